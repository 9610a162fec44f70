/* A function f is dual feasible if items that fit a bar have values that sum to at most
 * f(capacity). The total value over f(capacity) then bounds the number of bars.
 *
 * Those used here are from Fekete and Schepers, "New classes of fast lower bounds for bin packing
 * problems": the identity and the staircases u(k), each applied after a threshold e that drops
 * items below e and counts those above capacity - e as whole bars. With the identity that is
 * Martello and Toth's L2. */
#include "solver/packing/reduction/bounds.h"

#include <math.h>

#include "solver/packing/model/shelf.h"
#include "solver/packing/reduction/costs.h"
#include "solver/packing/reduction/open_end.h"

enum { STAIRCASES = 12, WORK_PER_VALUE = 20 };

double volume_bound(const Subproblem *subproblem) {
    const Instance *instance = subproblem->instance;
    Wide volume = subproblem_volume(subproblem);
    Wide cost = subproblem->fixed.cost;
    for (int bar = 0;; bar++) {
        /* With its last item, an open-ended bar holds less than twice its capacity. */
        int64_t capacity =
            max_i64(1, instance->bars[bar].capacity) * (instance->rule == RULE_OPEN_END ? 2 : 1);
        Wide supplied = (Wide)subproblem->bars[bar].most * capacity;
        if (volume <= supplied || instance->bar_count == 1) {
            Wide whole = volume / capacity;
            int64_t each = instance->bars[bar].cost;
            return (double)(cost + whole * each + ceil_div(volume % capacity * each, capacity));
        }
        if (bar + 1 == instance->bar_count) {
            return INFINITY;
        }
        volume -= supplied;
        cost += (Wide)subproblem->bars[bar].most * instance->bars[bar].cost;
    }
}

/* u(k) times k (k + 1), which makes it whole. With k = 0, the size itself. */
static int64_t staircase(int64_t size, int64_t capacity, int k) {
    if (k == 0) {
        return size;
    }
    int64_t steps = size * (k + 1) / capacity;
    return steps * (steps * capacity == size * (k + 1) ? k : k + 1);
}

static Wide best_over_thresholds(const Shelf *shelf, int64_t capacity, int k, int64_t *values) {
    int64_t whole = staircase(capacity, capacity, k);
    Wide total = 0;
    for (int place = 0; place < shelf->count; place++) {
        values[place] = staircase(shelf->size[place], capacity, k);
        total += (Wide)shelf->left[place] * values[place];
    }
    Wide best = total;
    int large = 0;
    for (int small = shelf->count - 1; small >= 0 && 2 * shelf->size[small] <= capacity; small--) {
        for (; shelf->size[large] > capacity - shelf->size[small]; large++) {
            total += (Wide)shelf->left[large] * (whole - values[large]);
        }
        best = total > best ? total : best;
        total -= (Wide)shelf->left[small] * values[small];
    }
    return ceil_div(best, whole);
}

static Wide dual_feasible_bars(const Subproblem *subproblem, Arena *arena, Meter *meter) {
    Shelf shelf = shelf_of(subproblem, arena);
    int64_t *values = ARENA_NEW(arena, int64_t, shelf.count);
    Wide bars = 0;
    for (int k = 0; k <= STAIRCASES && shelf.count > 0; k++) {
        Wide bound = best_over_thresholds(&shelf, subproblem->instance->bars->capacity, k, values);
        bars = bound > bars ? bound : bars;
        meter_spend(meter, (int64_t)WORK_PER_VALUE * shelf.count);
    }
    return bars;
}

/* Each class is in as many bars as its volume needs, and a bar counts for max_classes of those. */
static Wide class_bars(const Subproblem *subproblem, Arena *arena) {
    const Instance *instance = subproblem->instance;
    Wide *volumes = ARENA_NEW(arena, Wide, instance->class_count);
    for (int kind = 0; kind < subproblem->wants.count; kind++) {
        volumes[class_of(instance, kind)] +=
            (Wide)demand_of(subproblem, kind) * size_of(instance, kind);
    }
    Wide slots = 0;
    for (int class_id = 0; class_id < instance->class_count; class_id++) {
        slots += ceil_div(volumes[class_id], instance->bars->capacity);
    }
    return ceil_div(slots, instance->max_classes);
}

/* A roll needs at least as many items as if they were all the largest. */
static Wide most_rolls(const Subproblem *subproblem, Arena *arena) {
    IntVector kinds = subproblem_kinds(subproblem, BY_SIZE, arena);
    int64_t capacity = subproblem->instance->bars->capacity;
    int64_t largest = kinds.count > 0 ? size_of(subproblem->instance, kinds.at[0]) : 1;
    return subproblem_pieces(subproblem) / ceil_div(capacity, largest);
}

double combinatorial_bound(const Subproblem *subproblem, Meter *meter) {
    if (subproblem->instance->bar_count > 1) {
        return round_to_bar_mix(subproblem, volume_bound(subproblem), meter);
    }
    Arena *arena = arena_child(subproblem->arena);
    Rule rule = subproblem->instance->rule;
    Wide cost = rule == RULE_OPEN_END ? choose_last_items(subproblem, 0, arena).count
                : rule == RULE_COVER  ? -most_rolls(subproblem, arena)
                                      : dual_feasible_bars(subproblem, arena, meter);
    if (rule == RULE_CLASSES) {
        Wide bars = class_bars(subproblem, arena);
        cost = bars > cost ? bars : cost;
    }
    arena_destroy(arena);
    meter_spend(meter, (int64_t)WORK_PER_VALUE * subproblem->wants.count);
    return fmax((double)(subproblem->fixed.cost + cost), volume_bound(subproblem));
}
