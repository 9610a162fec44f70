/* A function f is dual feasible if items that fit a bar have values that sum to at most
 * f(capacity). The total value over f(capacity) then bounds the number of bars.
 *
 * Those used here are from Fekete and Schepers, "New classes of fast lower bounds for bin packing
 * problems": the identity and the staircases u(k), each applied after a threshold e that drops
 * items below e and counts those above capacity - e as whole bars. With the identity that is
 * Martello and Toth's L2. */
#include "solver/packing/bounds.h"

#include "solver/packing/shelf.h"

enum { STAIRCASES = 12, WORK_PER_VALUE = 20 };

double volume_bound(const Subproblem *subproblem) {
    int64_t capacity = max_i64(1, subproblem->instance->bars->capacity);
    return (double)(subproblem->fixed.cost + ceil_div(subproblem_volume(subproblem), capacity));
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

double dual_feasible_bound(const Subproblem *subproblem, Meter *meter) {
    Arena *arena = arena_child(subproblem->arena);
    Shelf shelf = shelf_of(subproblem, arena);
    int64_t *values = ARENA_NEW(arena, int64_t, shelf.count);
    Wide bars = 0;
    for (int k = 0; k <= STAIRCASES && shelf.count > 0; k++) {
        Wide bound = best_over_thresholds(&shelf, subproblem->instance->bars->capacity, k, values);
        bars = bound > bars ? bound : bars;
        meter_spend(meter, (int64_t)WORK_PER_VALUE * shelf.count);
    }
    arena_destroy(arena);
    return (double)(subproblem->fixed.cost + bars);
}
