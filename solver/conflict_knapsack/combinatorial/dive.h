/* A bitset search under one node, for few items with many conflicts. There the clique LP is weak,
 * and a greedy cover by cliques bounds nearly as well in far less time. */
#ifndef CLEAVE_CONFLICT_KNAPSACK_DIVE_H
#define CLEAVE_CONFLICT_KNAPSACK_DIVE_H

#include "solver/conflict_knapsack/combinatorial/prices.h"

typedef struct Diver Diver;

/* A search for open items that fit together and reach `profit`. */
typedef struct Dive {
    int64_t profit;
    int64_t value;         /* in the residual's values: such items are known to reach this too */
    double capacity_price; /* any that is not negative, but best the node's */
    Word *found;
    int last_item;
    int misses; /* sets that reached the value but not the profit */
} Dive;

typedef enum DiveEnd {
    DIVE_REFUTED,   /* there are no such items */
    DIVE_FOUND,     /* they have been added to `found` */
    DIVE_UNFINISHED /* the work ran out among the sets with `last_item` */
} DiveEnd;

/* A dive spends up to twice the allowance of work. */
Diver *diver_create(Solver *solver, const ItemGraph *graph, int64_t allowance);

/* Whether the open items are few enough, and conflict enough. */
bool dive_pays(const Diver *diver, const Word *open);

/* Closes the open items that it finds to be of no use, so an unfinished dive is not lost. */
DiveEnd diver_run(Diver *diver, Residual *residual, Dive *dive);

#endif
