/* Holds a small binary program over a knapsack's items against all of its solutions. */
#ifndef CLEAVE_TESTS_BINARY_TRIAL_H
#define CLEAVE_TESTS_BINARY_TRIAL_H

#include "solver/engine/binary/binary.h"
#include "solver/support/knapsack.h"

enum { MOST_TRIAL_ITEMS = 11 };

typedef struct BinaryTrial {
    Problem problem;
    int item_count;
    BinaryProgram (*program)(Solver *solver, const void *data);
    /* Sets the columns after the items' own, in a solution. May be NULL. */
    void (*complete)(int item_count, double *columns);
} BinaryTrial;

/* Weights of 0 and above the capacity, profits of either sign, and sometimes both near 10^12. */
Knapsack random_knapsack(int64_t *weights, int64_t *profits, int64_t *profit_unit, Random *random);

/* Solves with the families in the mask `cuts` and no incumbent, checks the optimum, and checks that
 * no cut removes a solution. Adds the cuts of each family to `counts`. */
void assert_binary_trial(const BinaryTrial *trial, uint32_t cuts, int64_t *counts);

#endif
