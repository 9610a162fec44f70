/* The exact search of the method `combinatorial`. */
#ifndef CLEAVE_CONFLICT_KNAPSACK_TREE_H
#define CLEAVE_CONFLICT_KNAPSACK_TREE_H

#include "solver/conflict_knapsack/tabu.h"

/* Beats the incumbent, which must exist, or proves it optimal. `tabu` gets a share of the work. If
 * it is NULL, no heuristic runs at all. */
void conflict_tree_search(Solver *solver, const ItemGraph *graph, TabuSearch *tabu);

#endif
