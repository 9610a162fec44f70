/* What the cells of a column hold, below the header. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_CONTENTS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_CONTENTS_H

#include "schema/files/spreadsheet/table/layout.h"

typedef struct Contents {
    int filled;
    int numbers;
    int counts;   /* whole numbers without a unit */
    int lengths;  /* numbers with a unit of length */
    int units;    /* such units alone */
    int formulas; /* whose values were not saved */
    int yes;
    int no;
    bool varies;
    bool rises; /* whether each number is above the one before */
    double sum;
    double largest;
} Contents;

Contents column_contents(const Layout *layout, int index);

/* Whether they give different numbers in some row, or with different units different lengths. */
bool columns_differ(const Layout *layout, int first, int second);

#endif
