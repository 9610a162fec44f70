/* Delimited text, split into rows of cells by libcsv. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_SHEET_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_SHEET_H

#include "schema/wire/text.h"

enum { MAX_COLUMNS = 256 };

typedef struct SheetRow {
    int line;   /* on which it starts */
    int fields; /* with the empty ones */
    int width;  /* up to the last cell that is not empty */
    int filled; /* cells that are not empty */
    const char **cells;
} SheetRow;

/* It lives in the reader's scratch arena. Cells are trimmed, and empty rows are left out. */
typedef struct Sheet {
    char delimiter;
    VECTOR(SheetRow) rows;

    /* Why and where the splitting stopped, if it did. A trial of a delimiter must not refuse. */
    const char *flaw;
    int flaw_line;
} Sheet;

/* Reads the first `most` rows. A `sep=` line overrules `delimiter`. */
Sheet sheet_read(Reader *reader, Text text, char delimiter, int most);

/* Empty for a column that the row does not have, such as -1. */
static inline const char *sheet_cell(const SheetRow *row, int column) {
    return column >= 0 && column < row->width ? row->cells[column] : "";
}

/* Whether the text has one of `delimiters` beside a digit, as a whole row of items would. */
bool sheet_resembles_row(const char *text, const char *delimiters);

#endif
