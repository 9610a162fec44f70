/* The quadratic knapsack: the most profit from items and from pairs of them, within a capacity. A
 * solution is a selection (engine/selection.h). */
#ifndef CLEAVE_QUADRATIC_KNAPSACK_H
#define CLEAVE_QUADRATIC_KNAPSACK_H

#include "solver/engine/problem.h"
#include "solver/support/knapsack.h"

/* The sizes of all profits, of items and pairs, sum to at most 2^53. */
typedef struct QuadraticKnapsack {
    Knapsack items;
    int pair_count;
    const PairProfit *pairs; /* in rising order of `first` and then `second`, and none twice */
} QuadraticKnapsack;

/* In the order of the type's cut_families. */
typedef enum QuadraticCut {
    QUADRATIC_CUT_LINKING,
    QUADRATIC_CUT_TRIANGLE,
    QUADRATIC_CUT_COVER,
    QUADRATIC_CUT_EXTENDED_COVER,
    QUADRATIC_CUT_LIFTED_COVER,
    QUADRATIC_CUT_MULTIPLIED_COVER,
    QUADRATIC_CUT_ODD_CYCLE,
} QuadraticCut;

extern const ProblemType QUADRATIC_KNAPSACK;

#endif
