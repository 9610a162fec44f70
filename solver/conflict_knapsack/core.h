/* The plain knapsack that is left when no open items conflict. Branching is poor at it where many
 * sets are nearly equal, and dominance between them is not. */
#ifndef CLEAVE_CONFLICT_KNAPSACK_CORE_H
#define CLEAVE_CONFLICT_KNAPSACK_CORE_H

#include "solver/conflict_knapsack/graph.h"

/* Adds to `set` the best of the `open` items that it finds for the room, if their profit reaches
 * `needed`. Returns whether it saw every better choice, which its memory may not allow. */
bool core_solve(const ItemGraph *graph, Solver *solver, const Word *open, int64_t room,
                int64_t needed, Word *set);

#endif
