#include "solver/spanning_tree/bound/subgraph.h"

#include <string.h>

#include "solver/spanning_tree/components.h"

Subgraph *subgraph_create(Solver *solver, const Graph *graph) {
    Arena *arena = solver->arena;
    Subgraph sub = {.solver = solver,
                    .graph = graph,
                    .states = ARENA_NEW(arena, int, graph->edge_count),
                    .vertices = ARENA_NEW(arena, Vertex, graph->vertex_count),
                    .scratch = ARENA_NEW(arena, int, graph->half_count)};
    int *live = ARENA_NEW(arena, int, graph->half_count);
    for (int h = 0; h < graph->half_count; h++) {
        live[h] = h;
        sub.states[graph->halves[h].edge] = EDGE_FREE;
    }
    for (int v = 0; v < graph->vertex_count; v++) {
        sub.vertices[v] = (Vertex){.live = live + graph->first_half[v],
                                   .live_count = graph->first_half[v + 1] - graph->first_half[v],
                                   .star_count = UNLISTED};
    }
    return ARENA_COPY(arena, Subgraph, &sub, 1);
}

void subgraph_set(Subgraph *sub, int *place, int value) {
    VECTOR_PUSH(sub->solver->arena, sub->trail, (Change){place, *place});
    *place = value;
}

void subgraph_undo(Subgraph *sub, int trail_length) {
    while (sub->trail.count > trail_length) {
        Change change = sub->trail.at[--sub->trail.count];
        *change.place = change.old;
    }
}

void subgraph_drop_star(Subgraph *sub, Vertex *vertex, int index) {
    subgraph_set(sub, &vertex->star_count, vertex->star_count - 1);
    Star star = vertex->stars.at[index];
    vertex->stars.at[index] = vertex->stars.at[vertex->star_count];
    vertex->stars.at[vertex->star_count] = star;
}

static void fix_half(Subgraph *sub, int half, int state) {
    Vertex *vertex = &sub->vertices[sub->graph->halves[half].vertex];
    meter_spend(&sub->solver->meter, 10 + vertex->live_count + 3 * vertex->star_count);
    for (int s = vertex->star_count - 1; s >= 0; s--) {
        bool holds = false;
        for (int i = 0; i < LISTED_HALVES; i++) {
            holds |= vertex->stars.at[s].halves[i] == half;
        }
        if (holds != (state == EDGE_IN)) {
            subgraph_drop_star(sub, vertex, s);
        }
    }
    if (state == EDGE_OUT) {
        int place = 0;
        while (vertex->live[place] != half) {
            place++;
        }
        subgraph_set(sub, &vertex->live_count, vertex->live_count - 1);
        vertex->live[place] = vertex->live[vertex->live_count];
        vertex->live[vertex->live_count] = half;
    }
}

void subgraph_recall_states(const Subgraph *sub, int trail_length, int *states) {
    size_t size = (size_t)sub->graph->edge_count * sizeof *states;
    memcpy(states, sub->states, size);
    for (int i = trail_length; i < sub->trail.count; i++) {
        uintptr_t offset = (uintptr_t)sub->trail.at[i].place - (uintptr_t)sub->states;
        if (offset < size) {
            states[offset / sizeof *states] = EDGE_FREE;
        }
    }
}

void subgraph_fix(Subgraph *sub, int edge, int state) {
    int half = sub->graph->edge_half[edge];
    subgraph_set(sub, &sub->states[edge], state);
    fix_half(sub, half, state);
    fix_half(sub, sub->graph->halves[half].mate, state);
}

bool subgraph_propagate(Subgraph *sub) {
    const Graph *graph = sub->graph;
    int *components = sub->scratch;
    components_reset(components, graph->vertex_count);
    meter_spend(&sub->solver->meter, 3 * (int64_t)graph->edge_count);
    for (int e = 0; e < graph->edge_count; e++) {
        const Half *half = &graph->halves[graph->edge_half[e]];
        if (sub->states[e] == EDGE_IN &&
            !components_join(components, half->vertex, half->neighbour)) {
            return false;
        }
    }
    for (int e = 0; e < graph->edge_count; e++) {
        const Half *half = &graph->halves[graph->edge_half[e]];
        if (sub->states[e] == EDGE_FREE &&
            component_of(components, half->vertex) == component_of(components, half->neighbour)) {
            subgraph_fix(sub, e, EDGE_OUT);
        }
    }
    return true;
}

StarChoice subgraph_choice(Subgraph *sub, int vertex) {
    const Vertex *at = &sub->vertices[vertex];
    int forced = 0;
    int end = at->live_count;
    for (int i = 0; i < at->live_count; i++) {
        bool in = sub->states[sub->graph->halves[at->live[i]].edge] == EDGE_IN;
        sub->scratch[in ? forced++ : --end] = at->live[i];
    }
    return (StarChoice){sub->scratch, at->live_count, forced};
}
