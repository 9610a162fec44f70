/* A *penalty* is a sure rise of the bound. Those of the tree and of different vertices add up. So
 * do those of several edges that enter the tree, since each replaces another edge of its cycle. */
#include "solver/spanning_tree/bound/fixing.h"

#include "solver/support/numbers.h"

struct Fixer {
    Lagrangian *dual;
    int most_stars;
    int64_t gap;       /* the largest penalty that a better tree can bear */
    int64_t *entering; /* by edge: the tree's penalties */
    int64_t *leaving;
    int64_t *with; /* by half: the star's penalties */
    int64_t *without;
    int64_t *charged; /* by half: its price less the penalties that it causes elsewhere */
};

Fixer *fixer_create(Lagrangian *dual, int most_stars) {
    Arena *arena = dual->solver->arena;
    const Graph *graph = dual->graph;
    Fixer fixer = {.dual = dual,
                   .most_stars = most_stars,
                   .entering = ARENA_NEW(arena, int64_t, graph->edge_count),
                   .leaving = ARENA_NEW(arena, int64_t, graph->edge_count),
                   .with = ARENA_NEW(arena, int64_t, graph->half_count + 1),
                   .without = ARENA_NEW(arena, int64_t, graph->half_count),
                   .charged = ARENA_NEW(arena, int64_t, graph->half_count + 1)};
    return ARENA_COPY(arena, Fixer, &fixer, 1);
}

/* Tries a free edge in place of each free edge on the tree's path between its ends. */
static void walk_cycle(Fixer *fixer, int edge) {
    const Lagrangian *dual = fixer->dual;
    const Graph *graph = dual->graph;
    int half = graph->edge_half[edge];
    int64_t weight = lagrangian_weight(dual, half);
    int ends[] = {graph->halves[half].vertex, graph->halves[half].neighbour};
    int steps = 0;
    for (; ends[0] != ends[1]; steps++) {
        int *deeper = &ends[dual->depths[ends[1]] > dual->depths[ends[0]]];
        Half up = graph->halves[dual->up[*deeper]];
        if (dual->sub->states[up.edge] == EDGE_FREE) {
            int64_t rise = weight - lagrangian_weight(dual, up.mate);
            fixer->entering[edge] = min_i64(fixer->entering[edge], rise);
            if (up.edge != edge) {
                fixer->leaving[up.edge] = min_i64(fixer->leaving[up.edge], rise);
            }
        }
        *deeper = up.neighbour;
    }
    meter_spend(&dual->solver->meter, 8 * (int64_t)steps);
}

static void find_tree_penalties(Fixer *fixer) {
    const Lagrangian *dual = fixer->dual;
    const Graph *graph = dual->graph;
    for (int e = 0; e < graph->edge_count; e++) {
        fixer->entering[e] = dual->sub->states[e] == EDGE_IN ? 0 : fixer->gap + 1;
        fixer->leaving[e] = 0;
    }
    for (int v = 1; v < graph->vertex_count; v++) {
        fixer->leaving[graph->halves[dual->up[v]].edge] = fixer->gap + 1;
    }
    for (int e = 0; e < graph->edge_count; e++) {
        if (dual->sub->states[e] == EDGE_FREE) {
            walk_cycle(fixer, e);
        }
    }
}

static void find_star_penalties(Fixer *fixer, int v) {
    const Lagrangian *dual = fixer->dual;
    const Vertex *vertex = &dual->sub->vertices[v];
    int64_t none = vertex->star_count == UNLISTED ? 0 : fixer->gap + 1;
    for (int i = 0; i < vertex->live_count; i++) {
        fixer->with[vertex->live[i]] = none;
        fixer->without[vertex->live[i]] = 0;
    }
    const IntVector *best = &dual->stars[v];
    for (int i = 0; i < best->count; i++) {
        fixer->without[best->at[i]] = none;
    }
    for (int s = 0; s < vertex->star_count; s++) {
        const Star *star = &vertex->stars.at[s];
        int64_t penalty = star_value(star, dual->prices, dual->graph->half_count) - dual->least[v];
        for (int i = 0; i < LISTED_HALVES; i++) {
            fixer->with[star->halves[i]] = min_i64(fixer->with[star->halves[i]], penalty);
        }
        for (int j = 0; j < best->count; j++) {
            bool holds = false;
            for (int i = 0; i < LISTED_HALVES; i++) {
                holds |= star->halves[i] == best->at[j];
            }
            if (!holds) {
                fixer->without[best->at[j]] = min_i64(fixer->without[best->at[j]], penalty);
            }
        }
    }
    meter_spend(&dual->solver->meter, 20 + 2 * vertex->live_count + 15 * vertex->star_count);
}

/* Keeps the stars that fit in the gap, with what they cost the tree and their neighbours. */
static void sift_stars(Fixer *fixer, int v) {
    Lagrangian *dual = fixer->dual;
    const Graph *graph = dual->graph;
    Vertex *vertex = &dual->sub->vertices[v];
    for (int i = 0; i < vertex->live_count; i++) {
        int h = vertex->live[i];
        int64_t penalty =
            fixer->entering[graph->halves[h].edge] + fixer->with[graph->halves[h].mate];
        fixer->charged[h] = dual->prices[h] - min_i64(penalty, graph->price_limit);
    }
    int64_t limit = dual->least[v] + fixer->gap;
    for (int s = vertex->star_count - 1; s >= 0; s--) {
        if (star_value(&vertex->stars.at[s], fixer->charged, graph->half_count) > limit) {
            subgraph_drop_star(dual->sub, vertex, s);
        }
    }
    if (vertex->star_count == UNLISTED &&
        stars_list(dual->search, subgraph_choice(dual->sub, v), fixer->charged, limit,
                   fixer->most_stars, &vertex->stars)) {
        subgraph_set(dual->sub, &vertex->star_count, vertex->stars.count);
    }
    find_star_penalties(fixer, v);
}

void fixer_run(Fixer *fixer) {
    Lagrangian *dual = fixer->dual;
    const Graph *graph = dual->graph;
    fixer->gap = ((int64_t)dual->solver->cutoff - 1) * graph->unit - dual->value;
    find_tree_penalties(fixer);
    for (int v = 0; v < graph->vertex_count; v++) {
        find_star_penalties(fixer, v);
    }
    for (int v = 0; v < graph->vertex_count && fixer->most_stars > 0; v++) {
        sift_stars(fixer, v);
    }
    for (int e = 0; e < graph->edge_count; e++) {
        if (dual->sub->states[e] != EDGE_FREE) {
            continue;
        }
        int half = graph->edge_half[e];
        int mate = graph->halves[half].mate;
        if (fixer->entering[e] + fixer->with[half] + fixer->with[mate] > fixer->gap) {
            subgraph_fix(dual->sub, e, EDGE_OUT);
        } else if (fixer->leaving[e] + fixer->without[half] + fixer->without[mate] > fixer->gap) {
            subgraph_fix(dual->sub, e, EDGE_IN);
        }
    }
}
