/* A set of chosen items that knows what each change to it is worth. */
#ifndef CLEAVE_QUADRATIC_BASKET_H
#define CLEAVE_QUADRATIC_BASKET_H

#include "solver/engine/solver.h"
#include "solver/quadratic_knapsack/quadratic_knapsack.h"

/* The pairs by item, read-only: those of item i are entries first[i] to first[i + 1] - 1, in
 * rising order of partner. */
typedef struct PairGraph {
    const QuadraticKnapsack *problem;
    int *first;
    int *partners;
    int64_t *profits;
} PairGraph;

typedef struct Basket {
    const PairGraph *graph;
    Meter *meter;
    bool *chosen;
    int64_t *gains; /* an item's own profit and that of its pairs with chosen items */
    int64_t profit;
    int64_t room; /* the capacity that is left, which may be negative */
    int count;
} Basket;

PairGraph pair_graph_create(Solver *solver, const QuadraticKnapsack *problem);

/* An empty one. */
Basket basket_create(Arena *arena, Meter *meter, const PairGraph *graph);

/* Puts the item in, or takes it out. */
void basket_flip(Basket *basket, int item);

/* Flips the items that differ from `chosen`. */
void basket_assign(Basket *basket, const bool *chosen);

/* Submits the basket if it fits and beats the incumbent. */
void basket_offer(const Basket *basket, Solver *solver, const char *source);

#endif
