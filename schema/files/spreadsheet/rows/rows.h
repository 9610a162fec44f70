/* Telling the items from the other rows, and reading their cells. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_ROWS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_ROWS_H

#include "schema/files/spreadsheet/table/table.h"

/* entries.c: Which rows of a list are items. Every other one is named in a warning. */
typedef struct Entry {
    const SheetRow *row;
    const char *section; /* the lone text that heads its part of the list; empty for none */
} Entry;

typedef VECTOR(Entry) Entries;

Entries entries_select(const Layout *layout);

/* remarks.c: What is said of a line that was skipped, is in doubt or cannot be read. */
typedef enum Remark {
    NO_REMARK,
    READ_LIKE_TOTAL,
    READ_LIKE_STOCK,
    READ_LIKE_GOODS,
    READ_LIKE_TITLE,
    READ_LIKE_SEVERAL,
    READ_FOLDED,
    READ_STRUCK_OUT,
    UNREADABLE,
    SKIPPED_ASKED,
    SKIPPED_RULE,
    SKIPPED_TOTAL,
    SKIPPED_NOTE,
    SKIPPED_HEADER,
    SKIPPED_COLUMN_NUMBERS,
    SKIPPED_MERGED,
    SKIPPED_HIDDEN,
    SKIPPED_OFF,
    SKIPPED_EMPTY,
    SKIPPED_NO_BAR,
    REMARK_COUNT,
} Remark;

static inline bool remark_skips(Remark remark) {
    return remark >= UNREADABLE;
}

/* Warns once for each kind of the remarks, which are by row, and asks of the rows in doubt.
 * `question` tells why the first UNREADABLE row is so, and is NULL if there is none. */
void remarks_report(const Layout *layout, const Remark *remarks, Question *question);

/* totals.c: Telling a total from an item, by its label and by whether it adds up. */

/* Sizes are added up with either decimal mark, which is not known yet. */
typedef struct Sums {
    int rows;
    int named; /* rows that have a text */
    double quantity;
    double sizes[MARK_UNKNOWN];
    double products[MARK_UNKNOWN]; /* of size and quantity */
} Sums;

/* Of the items so far. Zeroed, it is ready. */
typedef struct Tally {
    Sums group;   /* since the last total or heading */
    Sums section; /* since the last heading */
    Sums all;
} Tally;

typedef enum TotalVerdict {
    IS_ITEM,
    IS_ITEM_LIKE_TOTAL, /* by its label or by its numbers, but not enough */
    IS_TOTAL,
} TotalVerdict;

/* Judges the next row below the header, and takes it into the tally. */
TotalVerdict tally_judge(Tally *tally, const Layout *layout, const SheetRow *row);

void tally_begin_section(Tally *tally);

/* cells.c: The cells of a list's rows as JSON values: numbers by their decimal mark, and with their
 * units.
 */
typedef struct Cells {
    const Layout *layout;
    Mark mark;                /* of numbers that have two readings; may be unknown */
    bool shown[MARK_UNKNOWN]; /* by a number that has no other reading */
    Unit unit;                /* of the sizes, or NO_UNIT */
} Cells;

/* Why a cell of the row cannot be read, or NULL. Sets the status of such a refusal. */
const char *cells_fault(const Layout *layout, const SheetRow *row, int *status);

/* Checks that the units of the entries go together, and finds their decimal mark. */
Cells cells_survey(const Layout *layout, const Entries *entries);

/* An object with the row's fields and its line. Numbers are strings, to be validated later. */
json_t *cells_read_row(Cells *cells, const SheetRow *row);

#endif
