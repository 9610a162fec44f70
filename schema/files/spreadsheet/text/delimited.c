#include "schema/files/spreadsheet/text/text.h"

#include <csv.h>
#include <ctype.h>
#include <string.h>

#include "schema/files/spreadsheet/words/words.h"

#define OPEN_QUOTE "a quote opens a cell and does not close it: remove it, or write it as \"\""

typedef struct Splitter {
    struct csv_parser parser;
    SheetBuilder builder;
    int line;
} Splitter;

bool text_resembles_row(const char *text, const char *delimiters) {
    for (const char *at = strpbrk(text, delimiters); at; at = strpbrk(at + 1, delimiters)) {
        if (isdigit((unsigned char)at[1]) || (at > text && isdigit((unsigned char)at[-1]))) {
            return true;
        }
    }
    return false;
}

static void end_cell(void *bytes, size_t size, void *context) {
    SheetBuilder *builder = &((Splitter *)context)->builder;
    const char *cell = sheet_keep_trimmed(builder, (Text){bytes, size});
    /* An inch mark further down can close a stray quote, and the rows between would be lost. */
    if (strchr(cell, '\n') && text_resembles_row(cell, (char[]){builder->sheet.delimiter, 0})) {
        sheet_note_flaw(builder, OPEN_QUOTE);
    }
    sheet_set_cell(builder, builder->row.fields, cell, false);
}

static void end_row(int terminator, void *context) {
    (void)terminator;
    Splitter *splitter = context;
    sheet_end_row(&splitter->builder);
    splitter->builder.row.line = splitter->line + 1;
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
        sheet_note_flaw(&splitter->builder, "there is no memory for a cell of this size");
    }
}

Sheet delimited_read(Reader *reader, Text text, char delimiter, int most) {
    reader_poll(reader);
    Arena *arena = arena_child(reader->scratch);
    Splitter *splitter = ARENA_NEW(arena, Splitter, 1);
    Sheet *sheet = &splitter->builder.sheet;
    splitter->builder.arena = arena;
    splitter->line = take_declaration(&text, &delimiter);
    splitter->builder.row.line = splitter->line + 1;
    sheet->delimiter = delimiter;

    /* Not strict, since an inch mark is a quote within a cell. */
    csv_init(&splitter->parser, CSV_REPALL_NL);
    arena_on_destroy(arena, free_parser, &splitter->parser);
    csv_set_delim(&splitter->parser, (unsigned char)delimiter);
    csv_set_blk_size(&splitter->parser, text.size + 2);
    while (text.size > 0 && sheet->rows.count < most && !sheet->flaw) {
        splitter->line++;
        feed(splitter, text_take_line(&text));
        feed(splitter, (Text){"\n", 1});
    }
    csv_set_opts(&splitter->parser, CSV_STRICT | CSV_STRICT_FINI);
    if (csv_fini(&splitter->parser, end_cell, end_row, splitter) != 0) {
        sheet_note_flaw(&splitter->builder, OPEN_QUOTE);
    }
    return *sheet;
}

static bool has_numeral(Text line) {
    Text word = text_take_word(&line);
    while (word.size > 0 && !numeral_spans(word)) {
        word = text_take_word(&line);
    }
    return word.size > 0;
}

static Text joined(Text cell, Text word) {
    return (Text){cell.at, (size_t)(word.at - cell.at) + word.size};
}

/* Whether the word goes on with the cell, where a single blank can end one. */
static bool belongs_to(Text cell, Text word, bool among_numbers) {
    if (numeral_spans(joined(cell, word))) {
        /* A blank groups no thousands here: 4 120 is two numbers. */
        return !isdigit((unsigned char)*word.at) ||
               !isdigit((unsigned char)cell.at[cell.size - 1]) || memchr(word.at, '/', word.size);
    }
    return among_numbers ? !numeral_spans(cell) && !numeral_spans(word)
                         : strchr("([", *word.at) != NULL;
}

/* The cells of a line, and where it begins. */
typedef struct Spans {
    const char *line;
    Text cells[MAX_COLUMNS + 1];
    int count;
} Spans;

static void split_at_blanks(Text line, size_t gap, Spans *spans) {
    bool among_numbers = gap == 1 && has_numeral(line);
    spans->line = line.at;
    spans->count = 0;
    for (Text cell = text_take_word(&line); cell.size > 0 && spans->count <= MAX_COLUMNS;) {
        Text word = text_take_word(&line);
        const char *blanks = cell.at + cell.size;
        bool goes_on =
            word.size > 0 && (gap == 1 ? belongs_to(cell, word, among_numbers)
                                       : (size_t)(word.at - blanks) < gap && *blanks != '\t');
        if (!goes_on) {
            spans->cells[spans->count++] = cell;
        }
        cell = goes_on ? joined(cell, word) : word;
    }
}

/* Finds the columns of a short row, by the one cell of a full row that each of its cells is below.
 */
static bool align(const Spans *row, const Spans *full, int *columns) {
    for (int k = 0; k < row->count; k++) {
        ptrdiff_t start = row->cells[k].at - row->line;
        int overlaps = 0;
        for (int c = 0; c < full->count; c++) {
            ptrdiff_t above = full->cells[c].at - full->line;
            if (above < start + (ptrdiff_t)row->cells[k].size &&
                start < above + (ptrdiff_t)full->cells[c].size) {
                columns[k] = c;
                overlaps++;
            }
        }
        if (overlaps != 1 || (k > 0 && columns[k] == columns[k - 1])) {
            return false;
        }
    }
    return true;
}

Sheet spaced_read(Reader *reader, Text text, size_t gap, int most) {
    reader_poll(reader);
    SheetBuilder builder = {.arena = reader->scratch, .sheet.delimiter = ' '};
    Spans spans[2] = {0};
    Spans *row = spans;
    Spans *full = spans + 1;
    int columns[MAX_COLUMNS + 1];
    for (int line = 1; text.size > 0 && builder.sheet.rows.count < most; line++) {
        builder.row.line = line;
        split_at_blanks(text_take_line(&text), gap, row);
        bool is_aligned = gap > 1 && row->count < full->count && align(row, full, columns);
        for (int k = 0; k < row->count; k++) {
            sheet_set_cell(&builder, is_aligned ? columns[k] : k,
                           sheet_keep_trimmed(&builder, row->cells[k]), false);
        }
        builder.row.fields = is_aligned ? full->count : builder.row.fields;
        sheet_end_row(&builder);
        if (row->count >= full->count) {
            full = row;
            row = row == spans ? spans + 1 : spans;
        }
    }
    return builder.sheet;
}
