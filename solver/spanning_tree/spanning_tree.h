/* The adjacent quadratic spanning tree: the cheapest tree, where two edges that meet may cost extra
 * together. A solution is a selection of edges (engine/selection.h). */
#ifndef CLEAVE_SPANNING_TREE_H
#define CLEAVE_SPANNING_TREE_H

#include <stdint.h>

#include "solver/engine/problem.h"

enum { MAX_TREE_VERTICES = 1000, MAX_TREE_EDGES = 100000 };

typedef struct TreeEdge {
    int ends[2];  /* two different vertices; several edges may join the same two */
    int64_t cost; /* of either sign */
} TreeEdge;

typedef struct EdgePair {
    int first; /* below `second`, and the two edges share a vertex */
    int second;
    int64_t cost; /* positive */
} EdgePair;

/* The sizes of all costs, of edges and pairs, sum to at most 2^53. The graph may be disconnected.
 */
typedef struct SpanningTree {
    int vertex_count; /* 0 to MAX_TREE_VERTICES */
    int edge_count;
    const TreeEdge *edges;
    int pair_count;
    const EdgePair *pairs; /* in rising order of `first` and then `second`, and none twice */
} SpanningTree;

extern const ProblemType QUADRATIC_SPANNING_TREE;

#endif
