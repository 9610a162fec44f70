/* A pruned search among the stars of one vertex. A star's *value* is the cost of its pairs less the
 * prices of its halves. As in a tree, no star is empty or holds parallel edges. */
#ifndef CLEAVE_SPANNING_TREE_STARS_H
#define CLEAVE_SPANNING_TREE_STARS_H

#include "solver/spanning_tree/graph.h"

enum { LISTED_HALVES = 6 };

/* A small star. Unused places hold the graph's half_count, and come last. */
typedef struct Star {
    int64_t cost;
    int halves[LISTED_HALVES];
} Star;

typedef VECTOR(Star) StarVector;

/* The stars that hold the first `forced` of these halves, and any of the others. */
typedef struct StarChoice {
    const int *halves;
    int count;
    int forced;
} StarChoice;

typedef struct StarSearch StarSearch;

StarSearch *star_search_create(Solver *solver, const Graph *graph);

/* A bound on the values, which is the least one unless the search ran out of work, and UNREACHABLE
 * if there is no star. `best` gets the halves of the best star that it met. */
int64_t stars_price(StarSearch *search, StarChoice choice, const int64_t *prices, IntVector *best);

/* Makes `list` all stars of a value up to `limit`. Returns false if they are too large, or more
 * than `most`. */
bool stars_list(StarSearch *search, StarChoice choice, const int64_t *prices, int64_t limit,
                int most, StarVector *list);

int64_t star_cost(const Graph *graph, const int *halves, int count);

#endif
