/* Telling a total from an item, by its label and by whether it adds up. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_TOTALS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_TOTALS_H

#include "schema/files/spreadsheet/table/layout.h"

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

#endif
