#include "solver/spanning_tree/graph.h"

#include <stdlib.h>

#include "solver/support/numbers.h"

enum {
    FINEST_UNIT = 1 << 20,
    DENSE_SHARE = 4, /* a row is dense if it fills one place in so many */
};

static const int64_t LARGEST_SUM = UNREACHABLE / 16;

static void choose_unit(Graph *graph, const SpanningTree *problem) {
    int64_t largest = 1;
    int64_t total = 0;
    for (int i = 0; i < problem->edge_count + problem->pair_count; i++) {
        int64_t size = i < problem->edge_count ? llabs(problem->edges[i].cost)
                                               : problem->pairs[i - problem->edge_count].cost;
        largest = max_i64(largest, size);
        total += size;
    }
    graph->price_limit = LARGEST_SUM / (problem->edge_count + 1);
    graph->unit = FINEST_UNIT;
    while (graph->unit > 1 &&
           (total > LARGEST_SUM / graph->unit || 8 * largest > graph->price_limit / graph->unit)) {
        graph->unit /= 2;
    }
}

static void place_halves(Graph *graph, const SpanningTree *problem, Arena *arena) {
    for (int e = 0; e < graph->edge_count; e++) {
        graph->first_half[problem->edges[e].ends[0] + 1]++;
        graph->first_half[problem->edges[e].ends[1] + 1]++;
    }
    for (int v = 0; v < graph->vertex_count; v++) {
        graph->first_half[v + 1] += graph->first_half[v];
    }
    int *next = ARENA_COPY(arena, int, graph->first_half, graph->vertex_count);
    for (int e = 0; e < graph->edge_count; e++) {
        const int *ends = problem->edges[e].ends;
        int half = next[ends[0]]++;
        int mate = next[ends[1]]++;
        graph->halves[half] = (Half){ends[0], ends[1], e, mate};
        graph->halves[mate] = (Half){ends[1], ends[0], e, half};
        graph->edge_half[e] = half;
        graph->costs[e] = problem->edges[e].cost * graph->unit;
    }
    arena_free(arena, next);
}

/* Finds the halves at which a pair meets. Parallel edges are never in one tree, so either of their
 * two vertices will do. */
static void find_meeting(const Graph *graph, EdgePair pair, int *half, int *other) {
    *half = graph->edge_half[pair.first];
    *other = graph->edge_half[pair.second];
    Half second = graph->halves[*other];
    int vertex = graph->halves[*half].vertex;
    if (vertex != second.vertex && vertex != second.neighbour) {
        *half = graph->halves[*half].mate;
    }
    if (graph->halves[*half].vertex != second.vertex) {
        *other = second.mate;
    }
}

static void allocate_row(Graph *graph, int half, Arena *arena) {
    PairRow *row = &graph->rows[half];
    int vertex = graph->halves[half].vertex;
    row->first = graph->first_half[vertex];
    int degree = graph->first_half[vertex + 1] - row->first;
    bool dense = DENSE_SHARE * row->count >= degree;
    row->costs = ARENA_NEW(arena, int64_t, dense ? degree : row->count);
    row->halves = dense ? NULL : ARENA_NEW(arena, int, row->count);
    row->count = dense ? degree : 0;
}

/* The order of the problem's pairs keeps each row sorted. */
static void add_to_row(PairRow *row, int other, int64_t cost) {
    if (row->halves) {
        row->halves[row->count] = other;
        row->costs[row->count++] = cost;
    } else {
        row->costs[other - row->first] = cost;
    }
}

Graph graph_create(Solver *solver, const SpanningTree *problem) {
    Arena *arena = solver->arena;
    int edges = problem->edge_count;
    Graph graph = {.vertex_count = problem->vertex_count,
                   .edge_count = edges,
                   .half_count = 2 * edges,
                   .first_half = ARENA_NEW(arena, int, problem->vertex_count + 1),
                   .halves = ARENA_NEW(arena, Half, 2 * edges),
                   .rows = ARENA_NEW(arena, PairRow, 2 * edges),
                   .edge_half = ARENA_NEW(arena, int, edges),
                   .costs = ARENA_NEW(arena, int64_t, edges)};
    choose_unit(&graph, problem);
    place_halves(&graph, problem, arena);
    int half;
    int other;
    for (int p = 0; p < problem->pair_count; p++) {
        find_meeting(&graph, problem->pairs[p], &half, &other);
        graph.rows[half].count++;
        graph.rows[other].count++;
        meter_spend(&solver->meter, 5);
    }
    for (int h = 0; h < graph.half_count; h++) {
        allocate_row(&graph, h, arena);
        meter_spend(&solver->meter, 100 + graph.rows[h].count);
    }
    for (int p = 0; p < problem->pair_count; p++) {
        find_meeting(&graph, problem->pairs[p], &half, &other);
        add_to_row(&graph.rows[half], other, problem->pairs[p].cost * graph.unit);
        add_to_row(&graph.rows[other], half, problem->pairs[p].cost * graph.unit);
        meter_spend(&solver->meter, 10);
    }
    return graph;
}
