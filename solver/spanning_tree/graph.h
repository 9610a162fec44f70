/* The graph as the methods read it. Each edge has two *halves*, one at each end, and a *star* is a
 * set of halves at one vertex. Costs here are the problem's times `unit`, so that prices can be
 * fine and still whole numbers. */
#ifndef CLEAVE_SPANNING_TREE_GRAPH_H
#define CLEAVE_SPANNING_TREE_GRAPH_H

#include "solver/engine/solver.h"
#include "solver/spanning_tree/spanning_tree.h"

/* Above any sum of costs and prices, and three of it still fit an int64_t. */
#define UNREACHABLE (INT64_C(1) << 61)

typedef struct Half {
    int vertex;
    int neighbour;
    int edge;
    int mate; /* the edge's other half */
} Half;

/* What a half costs together with others at its vertex. */
typedef struct PairRow {
    int64_t *costs;
    int *halves; /* rising; NULL in a dense row, which has a cost for each half from `first` on */
    int first;
    int count;
} PairRow;

typedef struct Graph {
    int vertex_count;
    int edge_count;
    int half_count;
    int *first_half; /* by vertex, and one more: a vertex's halves are consecutive */
    Half *halves;
    PairRow *rows;
    int *edge_half; /* one of the two */
    int64_t *costs;
    int64_t unit;
    int64_t price_limit; /* prices up to this size overflow no sum */
} Graph;

Graph graph_create(Solver *solver, const SpanningTree *problem);

/* Of two halves at one vertex. */
static inline int64_t pair_cost(const Graph *graph, int half, int other) {
    const PairRow *row = &graph->rows[half];
    if (!row->halves) {
        return row->costs[other - row->first];
    }
    int low = 0;
    for (int high = row->count; low < high;) {
        int middle = (low + high) / 2;
        if (row->halves[middle] < other) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < row->count && row->halves[low] == other ? row->costs[low] : 0;
}

/* The nearest price that is allowed. NAN gives the lowest. */
static inline int64_t price_near(const Graph *graph, double price) {
    double limit = (double)graph->price_limit;
    return (int64_t)(price > limit ? limit : price > -limit ? price : -limit);
}

#endif
