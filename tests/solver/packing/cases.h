/* Small random packing problems, and their optima by brute force. */
#ifndef CLEAVE_TESTS_PACKING_CASES_H
#define CLEAVE_TESTS_PACKING_CASES_H

#include "solver/packing/packing.h"
#include "solver/support/random.h"

enum { MOST_CASE_ITEMS = 14 };

/* `problem` points into the rest, so a case is not copied. */
typedef struct Case {
    PackingProblem problem;
    PackingItem items[MOST_CASE_ITEMS];
    Stock stock;
} Case;

/* A mix of shapes: loose and perfect packings, unit and larger demands, coarse and fine units. */
void random_case(Case *instance, Random *random);

/* The fewest bars, however many the stock has. */
int64_t fewest_bars(const PackingProblem *problem);

#endif
