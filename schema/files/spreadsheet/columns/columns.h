/* Choosing the column of each field, by the evidence for each. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_COLUMNS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_COLUMNS_H

#include "schema/files/spreadsheet/table/table.h"

/* A clear winner is taken. Anything closer is a question. */
void columns_choose(Layout *layout);

/* Points of evidence, on the scale of Fit. */
enum {
    LAST_RESORT = 2,  /* numbers under a heading that says something else */
    NO_QUANTITY = 20, /* a list may well have none */
    UNNAMED = 30,     /* numbers under a heading that says nothing known */
    HINT = 15,        /* makes a reading more or less likely */
    SIGN = 50,        /* outweighs a loose heading, and not a plain one */
    PROOF = 80,       /* outweighs a plain one */
};

typedef struct Candidate {
    int index;  /* or NO_COLUMN, for leaving the field out */
    Fit fit;    /* of its heading */
    int points; /* the fit, and what the cells and the other columns add to it or take from it */
} Candidate;

typedef struct Ranking {
    Candidate at[MAX_COLUMNS + 1]; /* the likeliest first */
    int count;
} Ranking;

/* evidence.c: Those of the unread columns for which anything speaks. */
Ranking evidence_rank(const Layout *layout, const Column *column);

/* headerless.c: Tells a size, a quantity and a text apart. False if the rows have more than that.
 */
bool headerless_choose_columns(Layout *layout);

#endif
