/* The items that are worth choosing and their conflicts, as a graph. It never changes. */
#ifndef CLEAVE_CONFLICT_KNAPSACK_GRAPH_H
#define CLEAVE_CONFLICT_KNAPSACK_GRAPH_H

#include "solver/conflict_knapsack/conflict_knapsack.h"
#include "solver/engine/solver.h"
#include "solver/support/bitset.h"
#include "solver/support/bundles.h"

/* Items fit the capacity, have positive profits, and stand in falling order of profit by weight. */
typedef struct ItemGraph {
    const ConflictKnapsack *problem;
    int count;
    int64_t capacity;
    int64_t *weights;
    int64_t *profits;
    int64_t *copies; /* 1, unless the item is a bundle */
    int copy_count;
    int64_t profit_step; /* divides every profit */
    int *original;       /* each item's index in the problem */

    int words;    /* of a set of items */
    Word *matrix; /* a set of neighbours for each item */
    int *starts;  /* item i's neighbours again, as neighbours[starts[i]] to neighbours[starts[i + 1]
                     - 1] */
    uint16_t *neighbours;
} ItemGraph;

/* `bundles` are what the problem's items are, or NULL. */
ItemGraph *item_graph_create(Arena *arena, const ConflictKnapsack *problem, const Bundles *bundles);

/* The set of items that conflict with this one. */
static inline const Word *item_neighbours(const ItemGraph *graph, int item) {
    return graph->matrix + (size_t)item * (size_t)graph->words;
}

bool item_graph_has_conflict(const ItemGraph *graph, const Word *set);

/* The least profit that beats the incumbent, which must exist. */
int64_t item_graph_target(const ItemGraph *graph, const Solver *solver);

/* Submits a set of items. */
void item_graph_submit(const ItemGraph *graph, Solver *solver, const Word *set, const char *source);

/* Makes `set` the incumbent's items, without those that the graph leaves out. */
void item_graph_incumbent(const ItemGraph *graph, Solver *solver, Word *set);

/* Adds to a feasible set each of `order` that it can still take, and returns its profit. NULL
 * stands for the order of the graph. */
int64_t item_graph_fill(const ItemGraph *graph, const int *order, int count, Word *set);

#endif
