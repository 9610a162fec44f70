/* Stock of one length and cost is one kind of bar. Stock that no best plan needs is left out: where
 * a longer bar without a limit costs no more, and where no item fits. */
#include "solver/packing/model/stock.h"

#include <stdlib.h>

#include "solver/support/sort.h"

static int64_t capacity_of(const Instance *instance, const PackingProblem *problem, int stock,
                           int64_t unit) {
    int64_t length = max_i64(0, problem->stock[stock].length - problem->trim + problem->kerf);
    return rules_capacity(instance, length, unit);
}

static int64_t quantity_of(const Stock *stock, int64_t pieces) {
    return stock->quantity == STOCK_UNLIMITED ? pieces : stock->quantity;
}

/* The useful stock by rising cost for its capacity, with equal stock together. It is never none. */
static Ranking useful_stock(const Instance *instance, const PackingProblem *problem, int64_t unit) {
    Ranking order = {.at = ARENA_NEW(instance->arena, Ranked, problem->stock_count),
                     .count = problem->stock_count};
    for (int s = 0; s < problem->stock_count; s++) {
        order.at[s] = (Ranked){(double)problem->stock[s].cost, s};
    }
    sort_ranked(instance->arena, order.at, order.count);
    for (int i = 0; i < order.count; i++) {
        order.at[i].key = (double)-problem->stock[order.at[i].index].length;
    }
    sort_ranked(instance->arena, order.at, order.count);
    int64_t smallest = instance->kinds.count > 0 ? size_of(instance, instance->kinds.count - 1) : 1;
    int64_t unlimited_cost = INT64_MAX;
    int kept = 0;
    for (int i = 0; i < order.count; i++) {
        const Stock *stock = &problem->stock[order.at[i].index];
        int64_t capacity = capacity_of(instance, problem, order.at[i].index, unit);
        bool is_dominated = stock->cost > unlimited_cost ||
                            (stock->cost == unlimited_cost && !instance->rules.keeps_stock);
        if (stock->quantity != 0 && capacity >= smallest && !is_dominated) {
            order.at[kept++] = (Ranked){(double)stock->cost / (double)capacity, order.at[i].index};
            unlimited_cost = stock->quantity == STOCK_UNLIMITED ? stock->cost : unlimited_cost;
        }
    }
    order.count = max_int(1, kept);
    sort_ranked(instance->arena, order.at, order.count);
    return order;
}

/* Returns the factor. With one kind of bar the cost counts bars, even free ones. */
static int64_t cancel_cost_factor(Instance *instance) {
    int64_t factor = 0;
    for (int bar = 0; bar < instance->bar_count; bar++) {
        factor = gcd_i64(factor, instance->bars[bar].cost);
    }
    for (int bar = 0; bar < instance->bar_count; bar++) {
        instance->bars[bar].cost /= max_i64(1, factor);
    }
    if (has(instance, ONE_BAR)) {
        instance->bars->cost = has(instance, COVERS) ? -1 : 1;
    }
    return factor;
}

/* A kind of bar, and its stock among the members of an aggregation. */
typedef struct Source {
    Bar bar;
    int first;
    int end;
} Source;

typedef VECTOR(Source) Sources;

static void add_stock(Sources *sources, const Instance *instance, const PackingProblem *problem,
                      Ranking order, int64_t size_unit) {
    int64_t pieces = instance_pieces(instance);
    for (int i = 0; i < order.count; i++) {
        const Stock *stock = &problem->stock[order.at[i].index];
        Bar bar = {.capacity = capacity_of(instance, problem, order.at[i].index, size_unit),
                   .cost = stock->cost};
        const Bar *before = i > 0 ? &sources->at[sources->count - 1].bar : NULL;
        if (!before || before->capacity != bar.capacity || before->cost != bar.cost ||
            instance->rules.keeps_entries_apart) {
            VECTOR_PUSH(instance->arena, *sources, (Source){bar, i, i});
        }
        Source *last = &sources->at[sources->count - 1];
        last->bar.supply = min_i64(pieces, last->bar.supply + quantity_of(stock, pieces));
        last->end++;
    }
}

/* The items of a kind stand in the order of their penalties. */
static void add_uncut_bars(Sources *sources, Instance *instance, const PackingProblem *problem,
                           const Aggregation *items) {
    for (int kind = 0; kind < items->kind_count; kind++) {
        int64_t before = MUST_CUT;
        for (int member = items->first[kind]; member < items->first[kind + 1]; member++) {
            int64_t penalty = penalty_of_item(problem, items->members[member].index);
            if (penalty != before) {
                Bar bar = {size_of(instance, kind), penalty, 0, .is_uncut = true, .kind = kind};
                VECTOR_PUSH(instance->arena, *sources, (Source){.bar = bar});
                instance->kinds.at[kind].may_stay_uncut = true;
            }
            if (penalty != MUST_CUT) {
                sources->at[sources->count - 1].bar.supply += items->members[member].value;
            }
            before = penalty;
        }
    }
}

/* Doubles could tie two costs for a capacity that differ, and bounds rely on the order. */
static int compare_sources(const void *a, const void *b) {
    const Source *first = a;
    const Source *second = b;
    Wide difference = (Wide)first->bar.cost * max_i64(1, second->bar.capacity) -
                      (Wide)second->bar.cost * max_i64(1, first->bar.capacity);
    int order = (difference > 0) - (difference < 0);
    order = order ? order : first->bar.is_uncut - second->bar.is_uncut;
    return order ? order : first->first + first->bar.kind - second->first - second->bar.kind;
}

/* If the lengths have no large common factor, only the stock for sale counts, since offcuts have
 * any length. */
static void weigh_totals(Instance *instance, const PackingProblem *problem,
                         const Aggregation *stock) {
    for (int for_sale = 0; for_sale < 2; for_sale++) {
        int64_t step = 0;
        int64_t longest = 0;
        for (int b = 0; b < instance->bar_count; b++) {
            Bar *bar = &instance->bars[b];
            const Stock *own =
                bar->is_uncut ? NULL : &problem->stock[stock->members[stock->first[b]].index];
            bar->adds[TOTAL_BARS] = bar->cost > 0 && own;
            bar->adds[TOTAL_LENGTH] =
                bar->cost > 0 && own && (!for_sale || own->quantity == STOCK_UNLIMITED)
                    ? own->length
                    : 0;
            step = gcd_i64(step, bar->adds[TOTAL_LENGTH]);
            longest = max_i64(longest, bar->adds[TOTAL_LENGTH]);
        }
        bool is_coarse = step > 0 && longest <= MOST_ADDED * step;
        for (int b = 0; b < instance->bar_count; b++) {
            instance->bars[b].adds[TOTAL_LENGTH] =
                is_coarse ? instance->bars[b].adds[TOTAL_LENGTH] / step : 0;
        }
        if (is_coarse) {
            return;
        }
    }
}

Aggregation stock_to_bars(Instance *instance, const PackingProblem *problem,
                          const Aggregation *items, int64_t size_unit, int64_t *cost_unit) {
    Ranking order = useful_stock(instance, problem, size_unit);
    Sources sources = {0};
    VECTOR_RESERVE(instance->arena, sources, 1); /* qsort takes no NULL */
    add_stock(&sources, instance, problem, order, size_unit);
    add_uncut_bars(&sources, instance, problem, items);
    qsort(sources.at, (size_t)sources.count, sizeof *sources.at, compare_sources);
    instance->bar_count = sources.count;
    instance->bars = ARENA_NEW(instance->arena, Bar, sources.count);
    Aggregation bars = {sources.count, ARENA_NEW(instance->arena, int, sources.count + 1),
                        ARENA_NEW(instance->arena, Term, order.count)};
    int64_t pieces = instance_pieces(instance);
    for (int bar = 0, member = 0; bar < sources.count; bar++) {
        instance->bars[bar] = sources.at[bar].bar;
        for (int i = sources.at[bar].first; i < sources.at[bar].end; i++) {
            int stock = order.at[i].index;
            bars.members[member++] = (Term){stock, quantity_of(&problem->stock[stock], pieces)};
        }
        bars.first[bar + 1] = member;
    }
    weigh_totals(instance, problem, &bars);
    *cost_unit = cancel_cost_factor(instance);
    return bars;
}

Plan stock_assign(const Aggregation *stock, const Plan *plan, Arena *arena) {
    int *next = ARENA_COPY(arena, int, stock->first, stock->kind_count);
    Term *left = ARENA_COPY(arena, Term, stock->members, stock->first[stock->kind_count]);
    Plan assigned = plan_empty(arena, plan->instance);
    for (int p = 0; p < plan_size(plan); p++) {
        Sparse pattern = plan_pattern(plan, p);
        int bar = (int)pattern.tag;
        for (int64_t bars = plan->repeats.at[p]; bars > 0;) {
            /* The last stock takes any excess, which the checker then refuses. */
            bool last = next[bar] + 1 == stock->first[bar + 1];
            int64_t taken = last ? bars : min_i64(bars, left[next[bar]].value);
            pattern.tag = left[next[bar]].index;
            VECTOR_PUSH(arena, assigned.patterns.vectors, pattern);
            VECTOR_PUSH(arena, assigned.repeats, taken);
            bars -= taken;
            left[next[bar]].value -= taken;
            next[bar] += !last && left[next[bar]].value == 0;
        }
    }
    return assigned;
}
