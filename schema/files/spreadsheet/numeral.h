/* A number as it stands in a spreadsheet: `1.250,5`, `1 250`, `23 5/8"`, `23½ in`, `$4.50`. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_NUMERAL_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_NUMERAL_H

#include "schema/wire/decimal.h"

typedef enum Mark { MARK_POINT, MARK_COMMA, MARK_UNKNOWN } Mark;

enum { NUMERAL_SIZE = 64 };

typedef struct Numeral {
    /* For each decimal mark, the text for decimal_parse. Empty if it is no number with that mark.
     */
    char plain[MARK_UNKNOWN][NUMERAL_SIZE];
    const char *unit; /* as unit_named gives it */
} Numeral;

/* Whether the cell is a number with either mark. */
bool numeral_parse(const char *cell, Numeral *numeral);
bool numeral_is(const char *cell);

/* The only mark with which it is a number, or MARK_UNKNOWN. */
Mark numeral_mark(const Numeral *numeral);

#endif
