/* A number as it stands in a spreadsheet: `1.250,5`, `1 250`, `23½ in`, `7' 6 1/2"`, `$4.50`. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_NUMERAL_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_NUMERAL_H

#include "schema/files/spreadsheet/sheet/sheet.h"
#include "schema/wire/length.h"

typedef enum Mark { MARK_POINT, MARK_COMMA, MARK_UNKNOWN } Mark;

enum { NUMERAL_SIZE = 64 };

typedef struct Numeral {
    /* The number alone, with each decimal mark. Empty if it is no number with that mark. */
    char plain[MARK_UNKNOWN][NUMERAL_SIZE];
    const char *unit; /* as unit_named gives it */
    bool is_compound; /* as feet and inches are; `plain` then has their units, for length_parse */
} Numeral;

/* Whether the cell is a number with either mark. */
bool numeral_parse(const char *cell, Numeral *numeral);
bool numeral_is(const char *cell);
bool numeral_spans(Text text);

/* The same, where a workbook's own number has a point whatever the mark. */
bool numeral_at(const SheetRow *row, int column, Numeral *numeral);

/* In its own unit, and with the other mark if it is no number with this one. */
Decimal numeral_decimal(const Numeral *numeral, Mark mark);
double numeral_value(const Numeral *numeral, Mark mark);

/* Whether it is whole, and has no unit but pieces. */
bool numeral_counts(const Numeral *numeral);

/* The unit of length that unit_named has given, or NO_UNIT. */
Unit unit_of_length(const char *unit);

/* The only mark with which it is a number, or MARK_UNKNOWN. */
Mark numeral_mark(const Numeral *numeral);

#endif
