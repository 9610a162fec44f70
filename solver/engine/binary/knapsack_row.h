/* The parts of a binary program whose choices are the items of a knapsack. The context of its
 * separators must begin with a pointer to that Knapsack. */
#ifndef CLEAVE_ENGINE_BINARY_KNAPSACK_ROW_H
#define CLEAVE_ENGINE_BINARY_KNAPSACK_ROW_H

#include "solver/engine/binary/binary.h"
#include "solver/support/cover.h"
#include "solver/support/sort.h"

/* The capacity row, written into `terms`. Items that are too heavy are left to propagation. */
Sparse knapsack_row_of(const Knapsack *knapsack, TermVector *terms, Arena *arena);

/* All items by falling value, and among equals by falling profit for their weight. */
Ranked *knapsack_row_order(const Knapsack *knapsack, const double *values, Arena *arena);

/* Whether the items fixed to 1 fit. Those that no longer do are fixed to 0. */
bool knapsack_row_propagate(const Knapsack *knapsack, Fixing *fixings);

/* The point of a separation, with scratch memory in `arena`. */
CoverPoint knapsack_row_point(const Separation *separation, Arena *arena);

int separate_covers(void *state);
int separate_extended_covers(void *state);
int separate_lifted_covers(void *state);

#endif
