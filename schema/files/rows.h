/* Files that are rows of numbers, set apart by blanks, as benchmark libraries keep them. */
#ifndef CLEAVE_SCHEMA_FILES_ROWS_H
#define CLEAVE_SCHEMA_FILES_ROWS_H

#include "schema/wire/decimal.h"
#include "schema/wire/text.h"

enum { MAX_ROW_WIDTH = 4 };

typedef struct Rows {
    Reader *reader;
    Text rest;

    /* The current row. */
    int line;
    int width; /* numbers past MAX_ROW_WIDTH are only counted */
    Text words[MAX_ROW_WIDTH];
    Decimal numbers[MAX_ROW_WIDTH];
} Rows;

/* Moves to the next row, past empty lines and comments from `#` on, and says whether there is one.
 * Refuses a word that is no number. */
bool rows_next(Rows *rows);

/* A number of the current row as it was written, for a codec to validate. */
json_t *rows_json(const Rows *rows, int column);

#endif
