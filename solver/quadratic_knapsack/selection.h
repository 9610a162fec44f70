/* A set of chosen items that knows what each change to it is worth. */
#ifndef CLEAVE_QUADRATIC_KNAPSACK_SELECTION_H
#define CLEAVE_QUADRATIC_KNAPSACK_SELECTION_H

#include "solver/engine/solver.h"
#include "solver/quadratic_knapsack/quadratic_knapsack.h"
#include "solver/support/bundles.h"

/* The pairs by item, read-only: those of item i are entries first[i] to first[i + 1] - 1, in
 * rising order of partner. */
typedef struct PairGraph {
    const QuadraticKnapsack *problem;
    const Bundles *bundles; /* that its items are, or NULL */
    int *first;
    int *partners;
    int64_t *profits;
} PairGraph;

typedef struct Selection {
    const PairGraph *graph;
    Meter *meter;
    bool *chosen;
    int64_t *gains; /* an item's own profit and that of its pairs with chosen items */
    int64_t profit;
    int64_t room; /* the capacity that is left, which may be negative */
    int count;    /* of copies */
} Selection;

PairGraph pair_graph_create(Solver *solver, const QuadraticKnapsack *problem);

/* An empty one. */
Selection selection_create(Arena *arena, Meter *meter, const PairGraph *graph);

/* Puts the item in, or takes it out. */
void selection_flip(Selection *selection, int item);

/* Flips the items that differ from `chosen`. */
void selection_assign(Selection *selection, const bool *chosen);

/* Submits the selection if it fits and beats the incumbent. */
void selection_offer(const Selection *selection, Solver *solver, const char *source);

#endif
