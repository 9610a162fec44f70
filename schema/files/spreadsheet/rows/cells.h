/* The cells of a list's rows as JSON values: numbers by their decimal mark, and with their units.
 */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_CELLS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_CELLS_H

#include "schema/files/spreadsheet/rows/entries.h"

typedef struct Cells {
    const Layout *layout;
    Mark mark;                /* of numbers that have two readings; may be unknown */
    bool shown[MARK_UNKNOWN]; /* by a number that has no other reading */
    Unit unit;                /* of the sizes, or NO_UNIT */
} Cells;

/* Checks that the columns of numbers hold numbers, in units that go together. */
Cells cells_survey(const Layout *layout, const Entries *entries);

/* An object with the row's fields and its line. Numbers are strings, to be validated later. */
json_t *cells_read_row(const Cells *cells, const SheetRow *row);

#endif
