/* Choosing how to divide a node. */
#ifndef CLEAVE_PACKING_BRANCHING_H
#define CLEAVE_PACKING_BRANCHING_H

#include "solver/packing/master/master.h"

/* Two kinds in rising order. They may be the same. */
typedef struct Pair {
    int first;
    int second;
} Pair;

/* Pairs that have closed nodes, the most useful first. */
typedef struct History {
    Arena *arena;
    VECTOR(Pair) pairs;
} History;

/* Both branches on the pair were pruned at once. */
void history_promote(History *history, Pair pair);
void history_demote(History *history, Pair pair);

/* Whether the subproblem has two such items, and they might or might not share a bar. */
bool pair_is_open(const Subproblem *subproblem, Pair pair);

/* Ryan and Foster's rule: a pair that shares a fractional number of bars. Returns false only if no
 * pair is open. */
bool choose_pair(const Master *master, Uses uses, const History *history, Pair *pair);

/* Ceselli and Righini's rule for an open end: the kind that is most nearly, but not wholly, the
 * last of its bar. Returns false if there is none. */
bool choose_last_item(const Master *master, Uses uses, int *kind);

/* A number of bars that is fractional in the LP: those that cover `shape`. */
typedef struct Sum {
    Sparse shape;
    double value;
} Sum;

/* Returns false if every pattern is used a whole number of times. The shape lives in `arena`. */
bool choose_sum(const Master *master, Uses uses, Sum *sum, Arena *arena);

#endif
