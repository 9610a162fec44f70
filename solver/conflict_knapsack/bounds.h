/* Bounds that ignore the conflicts but count the items. Where profit follows weight, the number of
 * items nearly decides the profit. A bundle counts as its copies. */
#ifndef CLEAVE_CONFLICT_KNAPSACK_BOUNDS_H
#define CLEAVE_CONFLICT_KNAPSACK_BOUNDS_H

#include <float.h>

#include "solver/conflict_knapsack/graph.h"

/* More than rounding can lose in `steps` operations whose results stay within `magnitude`. */
static inline double rounding_margin(int steps, double magnitude) {
    return (steps + 8) * DBL_EPSILON * magnitude;
}

/* No solution with at most `limit` items has more profit than this whole number. */
double profit_of_few(const ItemGraph *graph, Solver *solver, int limit);

/* A bound on every solution: the worse of those with at most as many items as the fractional
 * optimum has whole, and with more (Martello and Toth). */
double profit_without_conflicts(const ItemGraph *graph, Solver *solver);

#endif
