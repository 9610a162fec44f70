#include "solver/quadratic_knapsack/selection.h"

#include "solver/engine/selection.h"

enum { PAIR_WORK = 10 };

PairGraph pair_graph_create(Solver *solver, const QuadraticKnapsack *problem) {
    int count = problem->items.count;
    size_t entries = 2 * (size_t)problem->pair_count;
    PairGraph graph = {problem, solver->bundles, ARENA_NEW(solver->arena, int, count + 1),
                       ARENA_NEW(solver->arena, int, entries),
                       ARENA_NEW(solver->arena, int64_t, entries)};
    for (int p = 0; p < problem->pair_count; p++) {
        graph.first[problem->pairs[p].first]++;
        graph.first[problem->pairs[p].second]++;
    }
    for (int i = 0; i < count; i++) {
        graph.first[i + 1] += graph.first[i];
    }
    for (int p = problem->pair_count - 1; p >= 0; p--) {
        PairProfit pair = problem->pairs[p];
        int forward = --graph.first[pair.first];
        int backward = --graph.first[pair.second];
        graph.partners[forward] = pair.second;
        graph.partners[backward] = pair.first;
        graph.profits[forward] = graph.profits[backward] = pair.profit;
        meter_spend(&solver->meter, PAIR_WORK);
    }
    return graph;
}

Selection selection_create(Arena *arena, Meter *meter, const PairGraph *graph) {
    const Knapsack *items = &graph->problem->items;
    return (Selection){.graph = graph,
                       .meter = meter,
                       .chosen = ARENA_NEW(arena, bool, items->count),
                       .gains = ARENA_COPY(arena, int64_t, items->profits, items->count),
                       .room = items->capacity};
}

void selection_flip(Selection *selection, int item) {
    const PairGraph *graph = selection->graph;
    int sign = selection->chosen[item] ? -1 : 1;
    selection->chosen[item] = sign > 0;
    selection->count += sign * bundle_at(graph->bundles, item).copies;
    selection->profit += sign * selection->gains[item];
    selection->room -= sign * graph->problem->items.weights[item];
    int end = graph->first[item + 1];
    for (int e = graph->first[item]; e < end; e++) {
        selection->gains[graph->partners[e]] += sign * graph->profits[e];
    }
    meter_spend(selection->meter, end - graph->first[item] + PAIR_WORK);
}

void selection_assign(Selection *selection, const bool *chosen) {
    for (int i = 0; i < selection->graph->problem->items.count; i++) {
        if (selection->chosen[i] != chosen[i]) {
            selection_flip(selection, i);
        }
    }
}

void selection_offer(const Selection *selection, Solver *solver, const char *source) {
    const QuadraticKnapsack *problem = selection->graph->problem;
    if (selection->room >= 0 && -(double)selection->profit < solver->cutoff) {
        selection_submit(solver, selection->chosen, problem->items.count, source);
        meter_spend(&solver->meter, problem->items.count + 2 * (int64_t)problem->pair_count);
    }
}
