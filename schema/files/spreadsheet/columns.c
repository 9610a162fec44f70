#include "schema/files/spreadsheet/columns.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/files/spreadsheet/numeral.h"
#include "schema/files/spreadsheet/vocabulary.h"
#include "schema/wire/utf8.h"

enum { SAMPLE_SIZE = 8 << 10 };

static int count_numbers(const SheetRow *row) {
    int count = 0;
    for (int c = 0; c < row->width; c++) {
        count += numeral_is(row->cells[c]);
    }
    return count;
}

/* How many fields the row names, or 0 unless the size is among them. */
static int header_score(const Layout *layout, const SheetRow *row) {
    if (count_numbers(row) > 0) {
        return 0;
    }
    int score = 0;
    for (int k = 0; k < layout->count && (k == 0 || score > 0); k++) {
        const Column *column = &layout->columns[k];
        bool named = false;
        for (int c = 0; c < row->width; c++) {
            named |= heading_fit(row->cells[c], column->field->name) > 0 ||
                     (column->choice && strcasecmp(column->choice, row->cells[c]) == 0);
        }
        score += named;
    }
    return score > 0 ? score * MAX_COLUMNS + row->filled : 0;
}

/* The score of the best header, and its place. */
static int find_header(const Layout *layout, const Sheet *sheet, int *place) {
    int best = 0;
    for (int r = 0; r < sheet->rows.count && r < MAX_TITLE_ROWS; r++) {
        int score = header_score(layout, &sheet->rows.at[r]);
        if (score > best) {
            best = score;
            *place = r;
        }
    }
    return best;
}

/* The first row that holds a number, or the count of the rows. */
static int first_with_number(const Sheet *sheet) {
    int r = 0;
    while (r < sheet->rows.count && count_numbers(&sheet->rows.at[r]) == 0) {
        r++;
    }
    return r;
}

static bool is_table(const Sheet *sheet) {
    const SheetRow *rows = sheet->rows.at;
    int first = 0;
    while (first < sheet->rows.count && (rows[first].filled < 2 || *rows[first].cells[0] == '#' ||
                                         count_numbers(&rows[first]) == 0)) {
        first++;
    }
    if (first == sheet->rows.count || sheet->delimiter != '\t') {
        return first < sheet->rows.count;
    }
    /* Benchmark files may have tabs too, but their first rows differ in length. */
    first = first_with_number(sheet);
    for (int r = first; r < sheet->rows.count && r <= first + 2; r++) {
        if (rows[r].filled < 2 || rows[r].filled != rows[first].filled) {
            return false;
        }
    }
    return true;
}

/* Benchmark files open with counts that blanks alone set apart, or hold AMPL's assignments. */
static bool opens_as_benchmark(Text text) {
    if (memmem(text.at, text.size, ":=", 2)) {
        return true;
    }
    while (text.size > 0) {
        Text line = text_take_line(&text);
        Text word = text_take_word(&line);
        Decimal number;
        if (word.size > 0 && decimal_parse(word.at, word.size, &number)) {
            Text next = text_take_word(&line);
            return next.size == 0 || *next.at == '#';
        }
        if (word.size > 0 && *word.at != '#' && memchr(word.at, ',', word.size)) {
            return false;
        }
    }
    return false;
}

char layout_recognise(const Layout *layout, Text text) {
    text.size = text.size < SAMPLE_SIZE ? text.size : SAMPLE_SIZE;
    bool is_benchmark = opens_as_benchmark(text);
    char found = 0;
    int best = 0;
    /* The comma comes last, since it also stands within numbers. */
    for (const char *delimiter = ";\t|,"; *delimiter; delimiter++) {
        Sheet sheet = sheet_read(layout->reader, text, *delimiter, MAX_TITLE_ROWS);
        int place = 0;
        int score = find_header(layout, &sheet, &place);
        score = score > 0 ? score : !is_benchmark && is_table(&sheet);
        if (score > best) {
            best = score;
            found = *delimiter;
        }
    }
    return found;
}

static bool is_used(const Layout *layout, int index) {
    for (int k = 0; k < layout->count; k++) {
        if (layout->columns[k].index == index) {
            return true;
        }
    }
    return false;
}

/* The row that shows what columns there are. */
static const SheetRow *top_row(const Layout *layout) {
    return layout->header ? layout->header : &layout->sheet.rows.at[layout->first_row];
}

static int chosen_column(const Layout *layout, const Column *column) {
    const SheetRow *top = top_row(layout);
    if (strcmp(column->choice, "none") == 0 && !column->field->required) {
        return NO_COLUMN;
    }
    char *end = NULL;
    long number = strtol(column->choice, &end, 10);
    int matches = 0;
    int index = NO_COLUMN;
    for (int c = 0; c < top->fields; c++) {
        if (*end ? layout->header && strcasecmp(sheet_cell(top, c), column->choice) == 0
                 : number == c + 1) {
            matches++;
            index = c;
        }
    }
    if (matches != 1 || is_used(layout, index)) {
        reader_refuse(layout->reader, FAULT_INVALID, top->line,
                      "%s_column=%.60s must name one column that gives no other field, by its "
                      "heading or by its number from 1 to %d",
                      column->field->name, column->choice, top->fields);
    }
    return index;
}

static int fitting_column(const Layout *layout, const Column *column) {
    const SheetRow *header = layout->header;
    const char *name = column->field->name;
    int best = 0;
    int index = NO_COLUMN;
    int rival = NO_COLUMN;
    for (int c = 0; c < header->width; c++) {
        int fit = is_used(layout, c) ? 0 : heading_fit(header->cells[c], name);
        if (fit > best) {
            best = fit;
            index = c;
            rival = NO_COLUMN;
        } else if (fit > 0 && fit == best) {
            rival = c;
        }
    }
    if (rival != NO_COLUMN && column != layout->id) {
        reader_refuse(layout->reader, FAULT_UNREADABLE, header->line,
                      "both \"%.60s\" and \"%.60s\" could be the %s: add %s_column=%d or "
                      "%s_column=%d to the query",
                      header->cells[index], header->cells[rival], name, name, index + 1, name,
                      rival + 1);
    }
    return index;
}

/* Without a header, only a size, a quantity and a text can be told apart. */
static void assume_columns(Layout *layout) {
    const SheetRow *row = top_row(layout);
    Column *size = layout->columns;
    bool is_plain = !size->choice && !layout->quantity->choice && count_numbers(row) == 2;
    for (int k = 1; k < layout->count; k++) {
        is_plain &= !layout->columns[k].field->required;
    }
    for (int c = 0; c < row->width; c++) {
        bool is_number = numeral_is(row->cells[c]);
        Column *column = !is_number                 ? layout->id
                         : size->index == NO_COLUMN ? size
                                                    : layout->quantity;
        if (*row->cells[c] && (is_plain || !is_number) && !column->choice &&
            column->index == NO_COLUMN && !is_used(layout, c)) {
            column->index = c;
        }
    }
    if (is_plain) {
        reader_warn(layout->reader,
                    "the file has no header, so column %d was read as the %s and column %d as the "
                    "quantity",
                    size->index + 1, size->field->name, layout->quantity->index + 1);
    }
}

/* A quantity under an unknown heading would leave one of each item. */
static void refuse_hidden_quantity(const Layout *layout) {
    const SheetRow *row = &layout->sheet.rows.at[layout->first_row];
    for (int c = 0; c < row->width; c++) {
        const char *heading = layout->header ? sheet_cell(layout->header, c) : "";
        if (!is_used(layout, c) && !heading_is_known(heading) && numeral_is(row->cells[c])) {
            reader_refuse(layout->reader, FAULT_UNREADABLE, top_row(layout)->line,
                          "column %d (\"%.60s\") could be the quantity: add quantity_column=%d or "
                          "quantity_column=none to the query",
                          c + 1, sheet_cell(top_row(layout), c), c + 1);
        }
    }
}

static void list_column(char text[FAULT_TEXT_SIZE], const Layout *layout, int index,
                        const char *field) {
    size_t used = strlen(text);
    const char *heading = layout->header ? sheet_cell(layout->header, index) : "";
    snprintf(text + used, FAULT_TEXT_SIZE - used, "%s%d%s%.40s%s%s%s", used ? ", " : "", index + 1,
             *heading ? " (\"" : "", heading, *heading ? "\")" : "", *field ? " as " : "", field);
}

static void warn_of_ignored(const Layout *layout) {
    bool filled[MAX_COLUMNS] = {0};
    for (int r = layout->first_row; r < layout->sheet.rows.count; r++) {
        const SheetRow *row = &layout->sheet.rows.at[r];
        for (int c = 0; c < row->width; c++) {
            filled[c] |= *row->cells[c] != '\0';
        }
    }
    char ignored[FAULT_TEXT_SIZE] = "";
    for (int c = 0; c < MAX_COLUMNS; c++) {
        if (filled[c] && !is_used(layout, c)) {
            list_column(ignored, layout, c, "");
        }
    }
    if (*ignored) {
        reader_warn(layout->reader, "columns ignored: %s", ignored);
    }
}

static void check_title(const Layout *layout) {
    const SheetRow *rows = layout->sheet.rows.at;
    for (const SheetRow *row = rows; row < top_row(layout); row++) {
        if (numeral_is(sheet_cell(row, layout->columns->index)) &&
            numeral_is(sheet_cell(row, layout->quantity->index))) {
            reader_refuse(layout->reader, FAULT_UNREADABLE, row->line,
                          "this looks like an item above the header on line %d: move or remove it",
                          top_row(layout)->line);
        }
    }
    if (top_row(layout) > rows) {
        reader_warn(layout->reader, "what stands above line %d was skipped as a title",
                    top_row(layout)->line);
    }
}

static void place_header(Layout *layout) {
    const Sheet *sheet = &layout->sheet;
    int place = first_with_number(sheet) - 1;
    /* A row of several words above the numbers is a header too, if an unknown one. */
    if (find_header(layout, sheet, &place) > 0 ||
        (place >= 0 && sheet->rows.at[place].filled > 1)) {
        layout->header = &sheet->rows.at[place];
    }
    layout->first_row = place + 1;
    if (!layout->header && layout->first_row == sheet->rows.count) {
        reader_refuse(layout->reader, FAULT_UNREADABLE, 1, "the file has no row of numbers");
    }
}

static _Noreturn void refuse_missing(const Layout *layout, const char *name) {
    reader_refuse(
        layout->reader, FAULT_UNREADABLE, top_row(layout)->line,
        "%s: head a column \"%s\", or add %s_column=NUMBER to the query",
        layout->header
            ? "a heading is missing or not known"
            : "there is no header, and the row cannot be read as just a size and a quantity",
        name, name);
}

/* A row without numbers below the header, whose size is a unit or a dash. */
static void take_row_of_units(Layout *layout) {
    if (!layout->header || layout->first_row == layout->sheet.rows.count) {
        return;
    }
    const SheetRow *row = &layout->sheet.rows.at[layout->first_row];
    const char *cell = sheet_cell(row, layout->columns->index);
    if (count_numbers(row) == 0 &&
        (unit_named(cell) || (strcmp(cell, "-") == 0 && row->filled > 1))) {
        reader_warn(layout->reader, "line %d was read as the units of the columns", row->line);
        layout->units = row;
        layout->first_row++;
    }
}

void layout_find_columns(Layout *layout) {
    place_header(layout);
    Column *end = layout->columns + layout->count;
    for (Column *column = layout->columns; column < end; column++) {
        column->index = column->choice ? chosen_column(layout, column) : NO_COLUMN;
    }
    if (!layout->header) {
        assume_columns(layout);
    }
    for (Column *column = layout->columns; column < end; column++) {
        if (layout->header && !column->choice) {
            column->index = fitting_column(layout, column);
        }
        if (column->index == NO_COLUMN && column->field->required) {
            refuse_missing(layout, column->field->name);
        }
    }
    take_row_of_units(layout);
    if (layout->quantity->index == NO_COLUMN && !layout->quantity->choice &&
        layout->has_quantities && layout->first_row < layout->sheet.rows.count) {
        refuse_hidden_quantity(layout);
    }
    check_title(layout);
    warn_of_ignored(layout);
}

const char *layout_describe(const Layout *layout) {
    char used[FAULT_TEXT_SIZE] = "";
    for (const Column *column = layout->columns; column < layout->columns + layout->count;
         column++) {
        if (column->index != NO_COLUMN) {
            list_column(used, layout, column->index, column->field->name);
        }
    }
    const size_t size = sizeof used + sizeof "columns read: ";
    char *text = ARENA_NEW(layout->reader->arena, char, size);
    snprintf(text, size, "columns read: %s", used);
    utf8_repair(text);
    return text;
}
