/* The Lagrangian bound of a node. Capacity and cliques of conflicting items have prices, and an
 * item's *gain* is its value less the prices of its weight and of its cliques. Then
 *
 *     value of a solution <= price of the room + prices of the cliques + the positive gains,
 *
 * for any prices that are not negative. The best ones give the bound of the clique LP. */
#ifndef CLEAVE_CONFLICT_KNAPSACK_COMBINATORIAL_MULTIPLIERS_H
#define CLEAVE_CONFLICT_KNAPSACK_COMBINATORIAL_MULTIPLIERS_H

#include "solver/conflict_knapsack/graph.h"

/* The choice that is left at a node. */
typedef struct Residual {
    Word *open; /* the undecided items, each of which can join the chosen ones */
    int64_t room;
    const int64_t *values; /* what is maximised: profits, or copies to count them */
} Residual;

typedef struct PricedClique {
    double price;
    int start; /* of its members */
    int size;
    int idle; /* rounds since it had a price */
} PricedClique;

typedef struct Multipliers {
    const int64_t *values; /* those that the prices were made for */
    double capacity_price;
    float *shares; /* by item: a fractional solution, which is nearly feasible */
    VECTOR(PricedClique) cliques;
    VECTOR(uint16_t) members;
} Multipliers;

void multipliers_copy(const ItemGraph *graph, Arena *arena, Multipliers *to,
                      const Multipliers *from);

/* Forgets the cliques, and takes the price and the solution of the knapsack without conflicts. */
void multipliers_reset(const ItemGraph *graph, Arena *arena, Multipliers *multipliers,
                       const Residual *residual);

/* Takes decided items out of the cliques, and drops the cliques that have become useless. */
void multipliers_restrict(Multipliers *multipliers, const Word *open);

/* The bound, safely rounded, for prices that are restricted to the residual. It also gives the open
 * items' gains: choosing an item against the sign of its gain lowers the bound by that much. */
double multipliers_bound(const ItemGraph *graph, const Multipliers *multipliers,
                         const Residual *residual, double *gains);

/* Completes a feasible set with open items, by falling share. Returns its profit. */
int64_t multipliers_round(const ItemGraph *graph, Solver *solver, const Multipliers *multipliers,
                          const Word *open, Word *set);

#endif
