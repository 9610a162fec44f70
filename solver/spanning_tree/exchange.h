/* The local search of Pereira, Gendreau and da Cunha: an edge enters the tree, and the best edge of
 * its cycle leaves. The graph must be connected. */
#ifndef CLEAVE_SPANNING_TREE_EXCHANGE_H
#define CLEAVE_SPANNING_TREE_EXCHANGE_H

#include "solver/spanning_tree/graph.h"

typedef struct TreeExchange TreeExchange;

TreeExchange *tree_exchange_create(Solver *solver, const Graph *graph);

/* Descends from the incumbent and from `starts` - 1 random trees. It stops early once it has spent
 * `work`. */
void tree_exchange_multistart(TreeExchange *exchange, int starts, int64_t work);

/* Anneals the incumbent, with `sweeps` > 0 tries for each edge that it has or that has some
 * `usage`. */
void tree_exchange_anneal(TreeExchange *exchange, const double *usage, int sweeps);

/* Descends from the tree whose edges have the greatest sum of `usage`. */
void tree_exchange_round(TreeExchange *exchange, const double *usage);

#endif
