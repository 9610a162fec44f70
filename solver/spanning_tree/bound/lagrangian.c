#include "solver/spanning_tree/bound/lagrangian.h"

#include "solver/support/numbers.h"

/* The lightest known way from the tree to a vertex outside it. */
struct Reach {
    int64_t weight;
    int vertex;
    int half; /* at the tree's end */
};

Lagrangian *lagrangian_create(Solver *solver, const Graph *graph) {
    Arena *arena = solver->arena;
    int count = graph->vertex_count;
    Lagrangian dual = {.solver = solver,
                       .graph = graph,
                       .sub = subgraph_create(solver, graph),
                       .search = star_search_create(solver, graph),
                       .prices = ARENA_NEW(arena, int64_t, graph->half_count + 1),
                       .usage = ARENA_NEW(arena, double, graph->edge_count),
                       .up = ARENA_NEW(arena, int, count),
                       .depths = ARENA_NEW(arena, int, count),
                       .stars = ARENA_NEW(arena, IntVector, count),
                       .least = ARENA_NEW(arena, int64_t, count),
                       .frontier = ARENA_NEW(arena, Reach, count),
                       .places = ARENA_NEW(arena, int, count)};
    for (int v = 0; v < count; v++) {
        VECTOR_RESERVE(arena, dual.stars[v], LISTED_HALVES);
    }
    return ARENA_COPY(arena, Lagrangian, &dual, 1);
}

/* Offers the edges of a vertex that joins the tree. No branch here could be predicted, so there is
 * none: vertices of the tree have the frontier's last place, which is never read. */
static void reach_out(Lagrangian *dual, int vertex) {
    const Vertex *at = &dual->sub->vertices[vertex];
    dual->places[vertex] = dual->graph->vertex_count - 1;
    for (int i = 0, count = at->live_count; i < count; i++) {
        int h = at->live[i];
        Half half = dual->graph->halves[h];
        Reach *reach = &dual->frontier[dual->places[half.neighbour]];
        int64_t weight =
            lagrangian_weight(dual, h) - UNREACHABLE * (dual->sub->states[half.edge] == EDGE_IN);
        reach->half ^= (reach->half ^ h) & -(weight < reach->weight);
        reach->weight = min_i64(reach->weight, weight);
    }
}

/* Prim's method, where the edges that are in come first. */
static int64_t lightest_tree(Lagrangian *dual) {
    const Graph *graph = dual->graph;
    Reach *frontier = dual->frontier;
    for (int v = 1; v < graph->vertex_count; v++) {
        dual->places[v] = v - 1;
        frontier[v - 1] = (Reach){.weight = UNREACHABLE, .vertex = v};
    }
    int64_t total = 0;
    reach_out(dual, 0);
    for (int size = graph->vertex_count - 1; size > 0;) {
        int best = 0;
        int64_t lightest = frontier[0].weight;
        for (int i = 1; i < size; i++) {
            best = frontier[i].weight < lightest ? i : best;
            lightest = min_i64(lightest, frontier[i].weight);
        }
        if (lightest == UNREACHABLE) {
            return UNREACHABLE;
        }
        Reach reach = frontier[best];
        frontier[best] = frontier[--size];
        dual->places[frontier[best].vertex] = best;
        dual->up[reach.vertex] = graph->halves[reach.half].mate;
        dual->depths[reach.vertex] = dual->depths[graph->halves[reach.half].vertex] + 1;
        total += lagrangian_weight(dual, reach.half);
        reach_out(dual, reach.vertex);
        meter_spend(&dual->solver->meter,
                    20 + size + 4 * dual->sub->vertices[reach.vertex].live_count);
    }
    return total;
}

static int64_t best_listed_star(Lagrangian *dual, const Vertex *vertex, IntVector *star) {
    int unused = dual->graph->half_count;
    int64_t least = UNREACHABLE;
    int best = 0;
    for (int s = 0; s < vertex->star_count; s++) {
        int64_t value = star_value(&vertex->stars.at[s], dual->prices, unused);
        best = value < least ? s : best;
        least = min_i64(least, value);
    }
    star->count = 0;
    for (int i = 0; i < LISTED_HALVES && vertex->star_count > 0; i++) {
        star->at[i] = vertex->stars.at[best].halves[i];
        star->count += star->at[i] != unused;
    }
    meter_spend(&dual->solver->meter, 10 + 2 * vertex->star_count);
    return least;
}

void lagrangian_evaluate(Lagrangian *dual, Goal *goal) {
    int64_t value = lightest_tree(dual);
    for (int v = 0; v < dual->graph->vertex_count && value != UNREACHABLE; v++) {
        const Vertex *vertex = &dual->sub->vertices[v];
        dual->least[v] = vertex->star_count == UNLISTED
                             ? stars_price(dual->search, subgraph_choice(dual->sub, v),
                                           dual->prices, &dual->stars[v])
                             : best_listed_star(dual, vertex, &dual->stars[v]);
        value = dual->least[v] == UNREACHABLE ? UNREACHABLE : value + dual->least[v];
    }
    dual->value = value;
    goal_raise(goal, value == UNREACHABLE
                         ? INFINITY
                         : rounded_down((int64_t)ceil_div(value, dual->graph->unit)));
}
