#include "solver/quadratic_knapsack/combinatorial/core.h"

#include "solver/quadratic_knapsack/branch_and_cut/branch_and_cut.h"
#include "solver/quadratic_knapsack/heuristic.h"
#include "solver/support/numbers.h"
#include "solver/support/sort.h"

enum { ITEM_WORK = 10, SORT_WORK = 60, PAIR_WORK = 3 };

static void gather_items(Core *core, const Partial *partial) {
    const Knapsack *items = &partial->selection.graph->problem->items;
    core->items = ARENA_NEW(core->arena, int, items->count);
    for (int i = 0; i < items->count; i++) {
        if (partial->fixings[i] == ITEM_FREE) {
            core->items[core->size++] = i;
        }
    }
    core->weights = ARENA_NEW(core->arena, int64_t, core->size);
    core->profits = ARENA_NEW(core->arena, int64_t, core->size);
    core->fixings = ARENA_NEW(core->arena, ItemFixing, core->size);
    for (int k = 0; k < core->size; k++) {
        core->weights[k] = items->weights[core->items[k]];
        core->profits[k] = partial->selection.gains[core->items[k]];
    }
    meter_spend(partial->selection.meter, ITEM_WORK * (int64_t)items->count);
}

static void gather_goods(Core *core) {
    const Bundles *bundles = core->selection->graph->bundles;
    core->bundles = ARENA_NEW(core->arena, Bundle, core->size);
    core->goods = ARENA_NEW(core->arena, FreeGood, core->size);
    for (int k = 0; k < core->size; k++) {
        Bundle bundle = bundle_at(bundles, core->items[k]);
        if (k == 0 || bundle.good != bundle_at(bundles, core->items[k - 1]).good) {
            core->goods[core->good_count++] = (FreeGood){k, k, 0, core->weights[k] / bundle.copies};
        }
        core->bundles[k] = (Bundle){core->good_count - 1, bundle.copies};
        core->goods[core->good_count - 1].end++;
        core->goods[core->good_count - 1].copies += bundle.copies;
        core->copies += bundle.copies;
    }
}

static void gather_pairs(Core *core, const Partial *partial) {
    const PairGraph *graph = partial->selection.graph;
    int *place = ARENA_NEW(core->arena, int, graph->problem->items.count);
    for (int k = 0; k < core->size; k++) {
        place[core->items[k]] = k;
    }
    for (int k = 0; k < core->size; k++) {
        int item = core->items[k];
        for (int e = graph->first[item]; e < graph->first[item + 1]; e++) {
            if (place[graph->partners[e]] > k) {
                PairProfit pair = {k, place[graph->partners[e]], graph->profits[e]};
                VECTOR_PUSH(core->arena, core->pairs, pair);
            }
        }
        meter_spend(partial->selection.meter,
                    PAIR_WORK * (graph->first[item + 1] - graph->first[item]));
    }
}

/* Some optimum has no room for any harmless copy that it leaves out, so only such are sought. */
static Range weight_range(const Core *core, const Partial *partial) {
    const PairGraph *graph = partial->selection.graph;
    const Knapsack *items = &graph->problem->items;
    int64_t room = partial->selection.room;
    int64_t total = 0;
    int64_t heaviest = 0;
    int64_t step = 0;
    bool all_harmless = true;
    for (int k = 0; k < core->size; k++) {
        total += core->weights[k];
        heaviest = max_i64(heaviest, core->goods[core->bundles[k].good].weight);
        step = step == 1 ? 1 : gcd_i64(core->weights[k], step);
        all_harmless &= partial->harmless[core->items[k]];
    }
    int64_t low = all_harmless ? min_i64(total, room - heaviest + 1) : 0;
    for (int i = 0; i < items->count; i++) {
        if (partial->fixings[i] == ITEM_OUT && partial->harmless[i]) {
            low = max_i64(low, room - items->weights[i] / bundle_at(graph->bundles, i).copies + 1);
        }
    }
    return (Range){max_i64(low, 0),
                   min_i64(room > 0 && step > 1 ? room - room % step : room, total)};
}

/* The weight of the k lightest copies, for each k. */
static int64_t *lightest_copies(const Core *core) {
    Ranked *order = ARENA_NEW(core->arena, Ranked, core->good_count);
    for (int g = 0; g < core->good_count; g++) {
        order[g] = (Ranked){(double)core->goods[g].weight, g};
    }
    sort_ranked(core->arena, order, core->good_count);
    meter_spend(core->selection->meter, SORT_WORK * (int64_t)core->good_count + core->copies);
    int64_t *lightest = ARENA_NEW(core->arena, int64_t, core->copies + 1);
    for (int rank = 0, k = 0; rank < core->good_count; rank++) {
        FreeGood good = core->goods[order[rank].index];
        for (int end = k + good.copies; k < end; k++) {
            lightest[k + 1] = lightest[k] + good.weight;
        }
    }
    return lightest;
}

/* Narrows the count by the weight, and rules out items that are too heavy for the least count. */
static bool narrow(Core *core) {
    const int64_t *lightest = lightest_copies(core);
    Range *count = &core->count;
    while (count->least <= count->most && lightest[count->most] > core->weight.most) {
        count->most--;
    }
    while (count->least <= count->most &&
           lightest[core->copies] - lightest[core->copies - count->least] < core->weight.least) {
        count->least++;
    }
    if (count->least > count->most) {
        return false;
    }
    for (int k = 0; k < core->size; k++) {
        int64_t others = lightest[max_i64(count->least - core->bundles[k].copies, 0)];
        core->fixings[k] = others + core->weights[k] > core->weight.most ? ITEM_OUT : ITEM_FREE;
    }
    core->weight.least = max_i64(core->weight.least, lightest[count->least]);
    return core->weight.least <= core->weight.most;
}

bool core_create(Core *core, Arena *arena, Partial *partial, Goal *goal) {
    *core = (Core){.arena = arena, .goal = goal, .selection = &partial->selection};
    gather_items(core, partial);
    gather_goods(core);
    core->weight = weight_range(core, partial);
    core->count = (Range){max_i64(partial->count.least - partial->selection.count, 0),
                          min_i64(partial->count.most - partial->selection.count, core->copies)};
    if (!narrow(core)) {
        return false;
    }
    gather_pairs(core, partial);
    return true;
}

int64_t core_target(const Core *core) {
    return (int64_t)(-*core->goal->cutoff) + max_i64(core->goal->solver->cost_step, 1) -
           core->selection->profit;
}

void core_limit(Core *core, int64_t profit) {
    goal_raise(core->goal, -(double)(core->selection->profit + profit));
}

static void flip_all(Core *core, const bool *chosen) {
    for (int k = 0; k < core->size; k++) {
        if (chosen[k]) {
            selection_flip(core->selection, core->items[k]);
        }
    }
}

int64_t core_profit(Core *core, const bool *chosen) {
    flip_all(core, chosen);
    int64_t profit = core->selection->profit;
    flip_all(core, chosen);
    return profit - core->selection->profit;
}

void core_offer(Core *core, const bool *chosen, const char *source) {
    flip_all(core, chosen);
    selection_offer(core->selection, core->goal->solver, source);
    flip_all(core, chosen);
}

/* A bundle is one copy, or has as many as all later ones together or more, so greedy is exact. */
bool core_choose_copies(const Core *core, int good, int copies, bool *chosen) {
    for (int k = core->goods[good].first; k < core->goods[good].end; k++) {
        chosen[k] = core->bundles[k].copies <= copies;
        copies -= chosen[k] ? core->bundles[k].copies : 0;
    }
    return copies == 0;
}

void core_polish(Core *core, const bool *chosen) {
    flip_all(core, chosen);
    quadratic_tabu_search(core->goal->solver, core->selection->graph, core->selection->chosen,
                          core->size);
    flip_all(core, chosen);
}

int core_fixed_count(const Core *core) {
    int count = 0;
    for (int k = 0; k < core->size; k++) {
        count += core->fixings[k] != ITEM_FREE;
    }
    return count;
}

static void offer_from_lp(void *core, const bool *chosen) {
    core_offer(core, chosen, "rounding");
}

void core_branch_and_cut(Core *core) {
    QuadraticKnapsack part = {{core->size, core->weight.most, core->weights, core->profits, 1},
                              core->pairs.count,
                              core->pairs.at};
    quadratic_solve_sparse_part(core->goal, &part,
                                (Whole){core->selection->profit, offer_from_lp, core});
}
