/* One item's step in the dynamic programs over capacities. `out` and `in` do not overlap. */
#ifndef CLEAVE_SUPPORT_KNAPSACK_ROWS_H
#define CLEAVE_SUPPORT_KNAPSACK_ROWS_H

#include "solver/support/bitset.h"

/* out[c] = max(in[c], in[c - weight] + profit) for each c below `cells`. */
void knapsack_row(double *out, const double *in, int cells, int weight, double profit);

/* The same for a weight strictly between `weight` and `weight` + 1 cells, from which either of two
 * cells can be reached: the better one counts. */
void knapsack_row_between(double *out, const double *in, int cells, int weight, double profit);

/* The sums of `in`, with and without `weight` added, as far as `words` words hold them. */
void subset_sum_row(Word *out, const Word *in, int words, int64_t weight);

#endif
