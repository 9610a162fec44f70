/* The exact search of the method "combinatorial". */
#ifndef CLEAVE_QUADRATIC_TREE_H
#define CLEAVE_QUADRATIC_TREE_H

#include "solver/quadratic_knapsack/selection.h"

/* What the search may use. It is exact with any choice that has one of the bounds. */
typedef struct QuadraticTools {
    bool cuts;
    bool lp;                /* in the place of the ellipsoid, wherever that is too small */
    int least_for_tangents; /* in items, or 0 for no tangents */
    int largest_ellipsoid;  /* in items */
    int enumeration;        /* its budget, as a multiple of the work of fitting the ellipsoid */
} QuadraticTools;

extern const QuadraticTools DENSE_TOOLS;
extern const QuadraticTools SPARSE_TOOLS;

/* Whether the search does better with the copies of these goods one by one than in halves. */
bool quadratic_wants_copies(const QuadraticKnapsack *problem, int good_count);

/* Closes the gap. The solver must have an incumbent. */
void quadratic_search(Solver *solver, const PairGraph *graph, QuadraticTools tools);

/* A heuristic for few pairs: solves exactly for the few items whose change of sides costs the cut
 * bound least. */
void quadratic_search_kernel(Solver *solver, const PairGraph *graph);

#endif
