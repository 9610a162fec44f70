/* The exact search of the method `combinatorial`. */
#ifndef CLEAVE_CONFLICT_KNAPSACK_TREE_H
#define CLEAVE_CONFLICT_KNAPSACK_TREE_H

#include "solver/conflict_knapsack/tabu.h"

enum { USUAL_DIVE_WORK = 8000000 };

/* Beats the incumbent, which must exist, or proves it optimal. `tabu` gets a share of the work. If
 * it is NULL, no heuristic runs at all. `dive_work` is each dive's allowance, or 0 for no dives. */
void conflict_tree_search(Solver *solver, const ItemGraph *graph, TabuSearch *tabu,
                          int64_t dive_work);

#endif
