#include "solver/packing/common_stock.h"

#include <assert.h>

#include "solver/support/numbers.h"
#include "solver/support/sort.h"

/* Each material keeps a list of at most this many kinds. */
enum { MOST_SUMS = 1000, WORK_PER_SUM = 4 };

/* Distinct total lengths of pieces, each with its kerf, in rising order. */
typedef struct Sums {
    int64_t at[2 * MOST_SUMS];
    int count;
} Sums;

IntVector undominated_stock(const PackingProblem *problem, IntVector kinds, Arena *arena) {
    Ranked *order = ARENA_NEW(arena, Ranked, kinds.count);
    for (int k = 0; k < kinds.count; k++) {
        assert(problem->stock[kinds.at[k]].quantity == STOCK_UNLIMITED);
        order[k] = (Ranked){(double)-problem->stock[kinds.at[k]].length, kinds.at[k]};
    }
    sort_ranked(arena, order, kinds.count);
    for (int k = 0; k < kinds.count; k++) {
        order[k].key = (double)problem->stock[order[k].index].cost;
    }
    sort_ranked(arena, order, kinds.count);
    IntVector undominated = {0};
    int64_t longest = 0;
    for (int k = 0; k < kinds.count; k++) {
        if (problem->stock[order[k].index].length > longest) {
            longest = problem->stock[order[k].index].length;
            VECTOR_PUSH(arena, undominated, order[k].index);
        }
    }
    arena_free(arena, order);
    return undominated;
}

static int64_t room_in(const PackingProblem *problem, int stock) {
    return problem->stock[stock].length - problem->trim + problem->kerf;
}

/* Merges the sums with those that have `length` more and stay within `most`. */
static void add_length(Sums *merged, const Sums *sums, int64_t length, int64_t most) {
    merged->count = 0;
    for (int without = 0, with = 0;;) {
        int64_t a = without < sums->count ? sums->at[without] : INT64_MAX;
        int64_t b = with < sums->count ? sums->at[with] + length : INT64_MAX;
        if (min_i64(a, b) > most) {
            return;
        }
        merged->at[merged->count++] = min_i64(a, b);
        without += a <= b;
        with += b <= a;
    }
}

/* The subset sums up to `most`, in one of two empty buffers. NULL if they are more than `limit`. */
static const Sums *subset_sums(const PackingProblem *problem, IntVector items, int64_t most,
                               int limit, Sums buffers[2], Meter *meter) {
    int now = 0;
    buffers[now].at[buffers[now].count++] = 0;
    for (int i = 0; i < items.count; i++) {
        const PackingItem *item = &problem->items[items.at[i]];
        int64_t size = item->size + problem->kerf;
        /* Lots of 1, 2, 4, ... copies add up to any number. */
        for (int64_t left = min_i64(item->quantity, most / size), lot = 1; left > 0;
             left -= lot, lot *= 2) {
            add_length(&buffers[1 - now], &buffers[now], min_i64(lot, left) * size, most);
            now = 1 - now;
            meter_spend(meter, WORK_PER_SUM * (int64_t)buffers[now].count);
            if (buffers[now].count > limit) {
                return NULL;
            }
        }
    }
    return &buffers[now];
}

/* The first place with so much room. The last has it. */
static int first_with_room(const PackingProblem *problem, IntVector stock, int64_t room) {
    int low = 0;
    for (int high = stock.count - 1; low < high;) {
        int middle = (low + high) / 2;
        if (room_in(problem, stock.at[middle]) >= room) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

IntVector stock_for_items(const PackingProblem *problem, IntVector undominated, IntVector items,
                          Arena *arena, Meter *meter) {
    if (undominated.count <= 1) {
        return undominated;
    }
    Sums buffers[2];
    buffers[0].count = buffers[1].count = 0;
    int64_t most = max_i64(0, room_in(problem, undominated.at[undominated.count - 1]));
    const Sums *sums =
        subset_sums(problem, items, most, min_int(MOST_SUMS, undominated.count), buffers, meter);
    if (!sums) {
        return undominated;
    }
    IntVector needed = {0};
    for (int k = 0; k < sums->count; k++) {
        int stock = undominated.at[first_with_room(problem, undominated, sums->at[k])];
        if (needed.count == 0 || needed.at[needed.count - 1] != stock) {
            VECTOR_PUSH(arena, needed, stock);
        }
    }
    return needed;
}
