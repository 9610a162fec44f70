#include "schema/files/spreadsheet/sheet.h"

#include <csv.h>
#include <ctype.h>
#include <string.h>

#define OPEN_QUOTE "a quote opens a cell and does not close it: remove it, or write it as \"\""

typedef struct Splitter {
    struct csv_parser parser;
    Arena *arena;
    Sheet sheet;
    char *free_text; /* no cell with its NUL is longer than it was with its delimiter */
    SheetRow row;
    const char *cells[MAX_COLUMNS];
    int line;
} Splitter;

bool sheet_resembles_row(const char *text, const char *delimiters) {
    for (const char *at = strpbrk(text, delimiters); at; at = strpbrk(at + 1, delimiters)) {
        if (isdigit((unsigned char)at[1]) || (at > text && isdigit((unsigned char)at[-1]))) {
            return true;
        }
    }
    return false;
}

static void note_flaw(Splitter *splitter, const char *flaw) {
    if (!splitter->sheet.flaw) {
        splitter->sheet.flaw = flaw;
        splitter->sheet.flaw_line = splitter->row.line;
    }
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

static const char *keep_trimmed(Splitter *splitter, const char *at, size_t size) {
    char *start = splitter->free_text;
    char *end = start;
    for (size_t k = 0; k < size;) {
        size_t odd = odd_space_size(at + k, size - k);
        if (end > start || (!odd && (unsigned char)at[k] > ' ')) {
            *end++ = (char)(odd ? ' ' : at[k]);
        }
        k += odd ? odd : 1;
    }
    while (end > start && (unsigned char)end[-1] <= ' ') {
        end--;
    }
    *end = '\0';
    splitter->free_text = end + 1;
    return start;
}

static void end_cell(void *bytes, size_t size, void *context) {
    Splitter *splitter = context;
    SheetRow *row = &splitter->row;
    const char *cell = keep_trimmed(splitter, bytes, size);
    /* An inch mark further down can close a stray quote, and the rows between would be lost. */
    if (strchr(cell, '\n') && sheet_resembles_row(cell, (char[]){splitter->sheet.delimiter, 0})) {
        note_flaw(splitter, OPEN_QUOTE);
    }
    if (row->fields < MAX_COLUMNS) {
        splitter->cells[row->fields++] = cell;
        row->width = *cell ? row->fields : row->width;
        row->filled += *cell != '\0';
    } else if (*cell) {
        note_flaw(splitter, "the row has more columns than the limit of 256");
    }
}

static void end_row(int terminator, void *context) {
    (void)terminator;
    Splitter *splitter = context;
    SheetRow row = splitter->row;
    if (row.filled > 0) {
        row.cells = ARENA_COPY(splitter->arena, const char *, splitter->cells, row.width);
        VECTOR_PUSH(splitter->arena, splitter->sheet.rows, row);
    }
    splitter->row = (SheetRow){.line = splitter->line + 1};
}

static void free_parser(void *parser) {
    csv_free(parser);
}

/* Takes Excel's `sep=;` line off the text, if it is there. */
static bool take_declaration(Text *text, char *delimiter) {
    Text rest = *text;
    Text line = text_take_line(&rest);
    size_t quote = line.size > 0 && *line.at == '"';
    const size_t key = strlen("sep=");
    if (line.size <= quote + key || strncasecmp(line.at + quote, "sep=", key) != 0 ||
        (unsigned char)line.at[quote + key] > 127) {
        return false;
    }
    *delimiter = line.at[quote + key];
    *text = rest;
    return true;
}

static void feed(Splitter *splitter, Text text) {
    if (csv_parse(&splitter->parser, text.at, text.size, end_cell, end_row, splitter) < text.size) {
        note_flaw(splitter, "there is no memory for a cell of this size");
    }
}

Sheet sheet_read(Reader *reader, Text text, char delimiter, int most) {
    Arena *arena = arena_child(reader->scratch);
    Splitter *splitter = ARENA_NEW(arena, Splitter, 1);
    splitter->arena = arena;
    splitter->line = take_declaration(&text, &delimiter);
    splitter->row.line = splitter->line + 1;
    splitter->sheet.delimiter = delimiter;
    splitter->free_text = arena_resize(arena, NULL, text.size + 2, 1);

    /* Not strict, since an inch mark is a quote within a cell. */
    csv_init(&splitter->parser, CSV_REPALL_NL);
    arena_on_destroy(arena, free_parser, &splitter->parser);
    csv_set_delim(&splitter->parser, (unsigned char)delimiter);
    csv_set_blk_size(&splitter->parser, text.size + 2);
    while (text.size > 0 && splitter->sheet.rows.count < most && !splitter->sheet.flaw) {
        splitter->line++;
        feed(splitter, text_take_line(&text));
        feed(splitter, (Text){"\n", 1});
    }
    csv_set_opts(&splitter->parser, CSV_STRICT | CSV_STRICT_FINI);
    if (csv_fini(&splitter->parser, end_cell, end_row, splitter) != 0) {
        note_flaw(splitter, OPEN_QUOTE);
    }
    return splitter->sheet;
}
