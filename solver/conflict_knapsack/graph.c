#include "solver/conflict_knapsack/graph.h"

#include "solver/engine/selection.h"
#include "solver/support/numbers.h"
#include "solver/support/sort.h"

_Static_assert(MAX_KNAPSACK_ITEMS <= UINT16_MAX, "items are stored in 16 bits");

static void order_items(ItemGraph *graph, Arena *arena, const Bundles *bundles) {
    const Knapsack *items = &graph->problem->items;
    Ranked *ranked = ARENA_NEW(arena, Ranked, items->count);
    for (int i = 0; i < items->count; i++) {
        if (items->profits[i] > 0 && items->weights[i] <= items->capacity) {
            double price = (double)items->weights[i] / (double)items->profits[i];
            ranked[graph->count++] = (Ranked){price, i};
        }
    }
    sort_ranked(arena, ranked, graph->count);
    graph->weights = ARENA_NEW(arena, int64_t, graph->count);
    graph->profits = ARENA_NEW(arena, int64_t, graph->count);
    graph->copies = ARENA_NEW(arena, int64_t, graph->count);
    graph->original = ARENA_NEW(arena, int, graph->count);
    int64_t weight_step = 0;
    for (int i = 0; i < graph->count; i++) {
        graph->original[i] = ranked[i].index;
        graph->weights[i] = items->weights[ranked[i].index];
        graph->profits[i] = items->profits[ranked[i].index];
        graph->copies[i] = bundle_at(bundles, ranked[i].index).copies;
        graph->copy_count += (int)graph->copies[i];
        graph->profit_step = gcd_i64(graph->profits[i], graph->profit_step);
        weight_step = gcd_i64(graph->weights[i], weight_step);
    }
    graph->profit_step = max_i64(graph->profit_step, 1);
    graph->capacity = items->capacity - items->capacity % max_i64(weight_step, 1);
    arena_free(arena, ranked);
}

static void fill_matrix(ItemGraph *graph, Arena *arena) {
    const ConflictKnapsack *problem = graph->problem;
    int *place = ARENA_NEW(arena, int, problem->items.count); /* from 1; 0 if left out */
    for (int i = 0; i < graph->count; i++) {
        place[graph->original[i]] = i + 1;
    }
    graph->words = bitset_words(graph->count);
    graph->matrix = ARENA_NEW(arena, Word, graph->count * graph->words);
    for (int c = 0; c < problem->conflict_count; c++) {
        int a = place[problem->conflicts[c].first] - 1;
        int b = place[problem->conflicts[c].second] - 1;
        if (a >= 0 && b >= 0) {
            bitset_add(graph->matrix + a * graph->words, b);
            bitset_add(graph->matrix + b * graph->words, a);
        }
    }
    arena_free(arena, place);
}

static void list_neighbours(ItemGraph *graph, Arena *arena) {
    graph->starts = ARENA_NEW(arena, int, graph->count + 1);
    graph->neighbours = ARENA_NEW(arena, uint16_t, 2 * graph->problem->conflict_count);
    int size = 0;
    for (int i = 0; i < graph->count; i++) {
        BITSET_EACH(neighbour, item_neighbours(graph, i), graph->words) {
            graph->neighbours[size++] = (uint16_t)neighbour;
        }
        graph->starts[i + 1] = size;
    }
}

ItemGraph *item_graph_create(Arena *arena, const ConflictKnapsack *problem,
                             const Bundles *bundles) {
    ItemGraph *graph = ARENA_NEW(arena, ItemGraph, 1);
    graph->problem = problem;
    order_items(graph, arena, bundles);
    fill_matrix(graph, arena);
    list_neighbours(graph, arena);
    return graph;
}

bool item_graph_has_conflict(const ItemGraph *graph, const Word *set) {
    BITSET_EACH(item, set, graph->words) {
        bool has_neighbours = graph->starts[item + 1] > graph->starts[item];
        if (has_neighbours && bitset_meets(set, item_neighbours(graph, item), graph->words)) {
            return true;
        }
    }
    return false;
}

int64_t item_graph_target(const ItemGraph *graph, const Solver *solver) {
    Wide steps = floor_div((int64_t)-solver->cutoff, graph->profit_step);
    return (int64_t)(steps + 1) * graph->profit_step;
}

void item_graph_submit(const ItemGraph *graph, Solver *solver, const Word *set,
                       const char *source) {
    int count = graph->problem->items.count;
    bool *chosen = ARENA_NEW(solver->arena, bool, count);
    BITSET_EACH(item, set, graph->words) {
        chosen[graph->original[item]] = true;
    }
    selection_submit(solver, chosen, count, source);
    arena_free(solver->arena, chosen);
    meter_spend(&solver->meter, 4 * count + graph->problem->conflict_count);
}

void item_graph_incumbent(const ItemGraph *graph, Solver *solver, Word *set) {
    bool *chosen = selection_incumbent(solver, graph->problem->items.count, solver->arena);
    bitset_fill(set, graph->words, 0);
    for (int i = 0; i < graph->count; i++) {
        if (chosen[graph->original[i]]) {
            bitset_add(set, i);
        }
    }
    arena_free(solver->arena, chosen);
}

int64_t item_graph_fill(const ItemGraph *graph, const int *order, int count, Word *set) {
    int64_t room = graph->capacity;
    int64_t profit = 0;
    BITSET_EACH(item, set, graph->words) {
        room -= graph->weights[item];
        profit += graph->profits[item];
    }
    for (int k = 0; k < count; k++) {
        int item = order ? order[k] : k;
        if (graph->weights[item] <= room && !bitset_has(set, item) &&
            !bitset_meets(set, item_neighbours(graph, item), graph->words)) {
            bitset_add(set, item);
            room -= graph->weights[item];
            profit += graph->profits[item];
        }
    }
    return profit;
}
