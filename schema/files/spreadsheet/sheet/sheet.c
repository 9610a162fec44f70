#include "schema/files/spreadsheet/sheet/sheet.h"

#include <string.h>

enum { TEXT_CHUNK = 4 << 10 };

void sheet_require_room(Reader *reader, int rows, int line) {
    if (rows > MAX_ROWS) {
        reader_refuse(reader, FAULT_INVALID, line, "the file has more rows than the limit of %d",
                      MAX_ROWS);
    }
}

Sheet sheet_checked(Reader *reader, Sheet sheet) {
    reader->sheet = sheet.name;
    if (sheet.flaw) {
        reader_refuse(reader, FAULT_UNREADABLE, sheet.flaw_line, "%s", sheet.flaw);
    }
    if (sheet.rows.count == 0) {
        reader_refuse(reader, FAULT_UNREADABLE, 1, "there is nothing in any cell");
    }
    sheet_require_room(reader, sheet.rows.count, sheet.rows.at[sheet.rows.count - 1].line);
    return sheet;
}

const char *sheet_first_cell(const SheetRow *row) {
    int column = 0;
    while (!*row->cells[column]) {
        column++;
    }
    return row->cells[column];
}

/* The bytes of the no-break, narrow, thin or zero-width space at `at`, or 0. */
static size_t odd_space_size(const char *at, size_t size) {
    static const char *const spaces[] = {"\u00A0", "\u202F", "\u2009", "\u200B", "\uFEFF"};
    for (size_t k = 0; (unsigned char)*at > 127 && k < sizeof spaces / sizeof *spaces; k++) {
        size_t length = strlen(spaces[k]);
        if (length <= size && memcmp(at, spaces[k], length) == 0) {
            return length;
        }
    }
    return 0;
}

const char *sheet_keep_trimmed(SheetBuilder *builder, Text text) {
    if (text.size >= builder->room) {
        builder->room = text.size + TEXT_CHUNK;
        builder->free_text = arena_resize(builder->arena, NULL, builder->room, 1);
    }
    char *start = builder->free_text;
    char *end = start;
    for (size_t k = 0; k < text.size;) {
        size_t odd = odd_space_size(text.at + k, text.size - k);
        if (end > start || (!odd && (unsigned char)text.at[k] > ' ')) {
            *end++ = (char)(odd ? ' ' : text.at[k]);
        }
        k += odd ? odd : 1;
    }
    while (end > start && (unsigned char)end[-1] <= ' ') {
        end--;
    }
    *end++ = '\0';
    builder->free_text = end;
    builder->room -= (size_t)(end - start);
    return start;
}

void sheet_note_flaw(SheetBuilder *builder, const char *flaw) {
    if (!builder->sheet.flaw) {
        builder->sheet.flaw = flaw;
        builder->sheet.flaw_line = builder->row.line;
    }
}

void sheet_set_cell(SheetBuilder *builder, int column, const char *cell, unsigned marks) {
    SheetRow *row = &builder->row;
    if (column >= MAX_COLUMNS) {
        if (*cell) {
            sheet_note_flaw(builder, "the row has more columns than the limit of 256");
        }
        return;
    }
    for (; row->fields <= column; row->fields++) {
        builder->cells[row->fields] = row->fields == column ? cell : "";
        builder->marks[row->fields] = (uint8_t)(row->fields == column ? marks : 0);
    }
    row->width = *cell ? row->fields : row->width;
    row->filled += *cell != '\0';
    builder->has_marks |= marks != 0;
}

void sheet_end_row(SheetBuilder *builder) {
    SheetRow row = builder->row;
    if (row.filled > 0) {
        row.cells = ARENA_COPY(builder->arena, const char *, builder->cells, row.width);
        if (builder->has_marks) {
            row.marks = ARENA_COPY(builder->arena, uint8_t, builder->marks, row.width);
        }
        VECTOR_PUSH(builder->arena, builder->sheet.rows, row);
    }
    builder->row = (SheetRow){0};
    builder->has_marks = false;
}
