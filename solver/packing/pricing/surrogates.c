#include "solver/packing/pricing/surrogates.h"

enum {
    USUAL_CELLS = 512,   /* in a row: each item then gives away a fifth of a per cent at most */
    MOST_CELLS = 32768,  /* beyond which a table costs more than the search that it saves */
    FEWEST_CELLS = 16,   /* below which a table would bound nothing */
    ALL_CELLS = 1 << 21, /* 16 MiB, and under a millisecond */
    SWEEPS = 30,         /* of a least-squares fit that only steers */
    MOST_LIMITS = MAX_DIMENSIONS + 2,
};

/* The bar's limits are its resources and, last, its length. */
static int64_t limit_of(const Instance *instance, int limit) {
    return limit < resource_count(instance) ? resource_limit(instance, limit)
                                            : instance_largest_capacity(instance);
}

static double use_in(const Instance *instance, int kind, int limit) {
    return (double)(limit < resource_count(instance) ? use_of(instance, kind, limit)
                                                     : size_of(instance, kind));
}

/* Non-negative least squares of the prices on the uses, by coordinate descent. */
static void fit_weights(const Instance *instance, const TableItem *items, const int *kinds,
                        int count, double *weights) {
    int limits = resource_count(instance) + 1;
    double gram[MOST_LIMITS][MOST_LIMITS] = {{0}};
    double residuals[MOST_LIMITS] = {0};
    for (int place = 0; place < count; place++) {
        for (int a = 0; a < limits; a++) {
            double use = use_in(instance, kinds[place], a);
            residuals[a] += use * items[place].price;
            for (int b = 0; b < limits; b++) {
                gram[a][b] += use * use_in(instance, kinds[place], b);
            }
        }
    }
    for (int step = 0; step < SWEEPS * limits; step++) {
        int a = limits - 1 - step % limits;
        double change = gram[a][a] > 0 ? fmax(-weights[a], residuals[a] / gram[a][a]) : 0;
        weights[a] += change;
        for (int b = 0; b < limits; b++) {
            residuals[b] -= change * gram[a][b];
        }
    }
}

/* Sizes are rounded down and the room is not, so every pattern still fits. */
static void measure_items(Surrogate *surrogate, const Instance *instance, const int *kinds,
                          int count, const double *weights, double cells) {
    double capacity = 0;
    for (int limit = 0; limit <= resource_count(instance); limit++) {
        capacity += weights[limit] * (double)limit_of(instance, limit);
    }
    double scale = capacity > 0 ? cells / capacity : 0;
    surrogate->room = (int64_t)cells;
    for (int place = 0; place < count; place++) {
        double size = 0;
        for (int limit = 0; limit <= resource_count(instance); limit++) {
            size += weights[limit] * use_in(instance, kinds[place], limit);
        }
        TableItem *item = &surrogate->items[place];
        item->size = item->size_as_last = (int64_t)(size * scale * (1 + 1e-12));
        item->copies =
            min_i64(item->copies, item->size > 0 ? surrogate->room / item->size : INT64_MAX);
        item->group = 0;
    }
}

/* With fewer cells than a bar holds copies of an item, the item would take no room in the table. */
static int64_t cells_wanted(const TableItem *items, int count) {
    int64_t cells = USUAL_CELLS;
    for (int place = 0; place < count; place++) {
        cells = max_i64(cells, items[place].copies);
    }
    return min_i64(cells, MOST_CELLS);
}

int64_t surrogates_fill(Surrogates *surrogates, const Instance *instance, const TableItem *items,
                        const int *kinds, int count, Meter *meter) {
    int64_t work_before = meter->work;
    int tables = resource_count(instance) + 1;
    int64_t cells =
        min_i64(cells_wanted(items, count), ALL_CELLS / ((int64_t)tables * (count + 1)));
    if (!surrogates->at) {
        surrogates->at = ARENA_NEW(surrogates->arena, Surrogate, tables);
    }
    surrogates->count = cells >= FEWEST_CELLS ? tables : 0;
    for (int s = 0; s < surrogates->count; s++) {
        Surrogate *surrogate = &surrogates->at[s];
        double weights[MOST_LIMITS] = {0};
        int64_t room = cells;
        if (s < resource_count(instance)) {
            weights[s] = 1;
            room = min_i64(cells, resource_limit(instance, s));
        } else {
            fit_weights(instance, items, kinds, count, weights);
        }
        arena_free(surrogates->arena, surrogate->items);
        surrogate->items = ARENA_COPY(surrogates->arena, TableItem, items, count);
        measure_items(surrogate, instance, kinds, count, weights, (double)room);
        surrogate->table.arena = surrogates->arena;
        surrogate->table.layers = 1;
        table_fill(&surrogate->table, surrogate->items, count, room, room, meter);
        meter_spend(meter, (int64_t)count * (10 + 2 * tables));
    }
    return meter->work - work_before;
}
