/* Let a plan use N_s bars of kind s, which cost c_s, and let no pattern on them have a value above
 * V_s. Its patterns' values add up to at least Y, the duals times the rows' bounds. So for every
 * t >= 0,
 *
 *     cost >= t Y + sum over s of N_s (c_s - t V_s),
 *
 * with each N_s at the end of its range that makes this least. The right side is concave in t and
 * bends where some c_s = t V_s. With one kind of bar that point gives Farley's bound, c Y / V. */
#include "solver/packing/pricing/duals.h"

#include <assert.h>
#include <float.h>
#include <math.h>

/* Values stay below 2^50, which leaves room for the sums in the pricer's table. */
enum { VALUE_BITS = 50 };

enum { MOST_BENDS = 64 /* that are tried */ };

/* Relative to the terms of a short sum in long double, more than its rounding error. */
#define MARGIN (16 * LDBL_EPSILON)

/* The dual, or 0 if its sign belongs to a bound that the row does not have. */
static double signed_dual(const Row *row, double dual) {
    bool bounded = dual > 0 ? isfinite(row->lower) : isfinite(row->upper);
    return bounded && !row_is_spent(row) && row->type != ROW_ANCHOR ? dual : 0;
}

/* No value of a pattern, or of a part of one, is larger in size. The tighter this is, the more
 * digits of the duals survive their rounding. */
static double largest_value(const Subproblem *subproblem, const Rows *rows, const double *duals) {
    const Instance *instance = subproblem->instance;
    /* A roll may be longer than its capacity, and the last item may pass an open end. */
    double capacity = (double)instance_largest_capacity(instance) * (has(instance, FITS) ? 1 : 3);
    double per_size = 0;
    double all_items = 0;
    double sides = 0;
    for (int r = 0; r < rows->list.count; r++) {
        const Row *row = &rows->list.at[r];
        if (row->type == ROW_DEMAND) {
            double size = (double)size_of(instance, row->index);
            int64_t copies = most_in_a_bar(instance, row->index, demand_of(subproblem, row->index));
            per_size = fmax(per_size, fabs(duals[r]) / size);
            all_items += fabs(duals[r]) * fmin((double)copies, capacity / size);
        } else {
            sides += fabs(duals[r]) * (row->type == ROW_CUT     ? row->upper
                                       : row->type == ROW_TOTAL ? MOST_ADDED
                                                                : 1);
        }
    }
    double cost = 1;
    for (int bar = 0; bar < instance->bar_count; bar++) {
        if (subproblem->bars[bar].most > 0) {
            cost = fmax(cost, fabs((double)instance->bars[bar].cost));
        }
    }
    return fmax(cost, fmin(per_size * capacity, all_items) + sides);
}

Duals duals_round(Subproblem *subproblem, Rows *rows, int64_t waste_limit, double *values,
                  Arena *arena) {
    const Instance *instance = subproblem->instance;
    Duals duals = {.subproblem = subproblem,
                   .rows = rows,
                   .waste_limit = waste_limit,
                   .of_row = values,
                   .break_even = ARENA_NEW(arena, double, instance->bar_count),
                   .best = ARENA_NEW(arena, double, instance->bar_count)};
    for (int r = 0; r < rows->list.count; r++) {
        values[r] = signed_dual(&rows->list.at[r], values[r]);
    }
    duals.scale = ldexp(1, VALUE_BITS - 1 - ilogb(largest_value(subproblem, rows, values)));
    for (int r = 0; r < rows->list.count; r++) {
        duals.of_row[r] = floor(duals.of_row[r] * duals.scale);
    }
    for (int bar = 0; bar < instance->bar_count; bar++) {
        duals.break_even[bar] = floor((double)instance->bars[bar].cost * duals.scale);
        duals.best[bar] = INFINITY;
        if (rows->of_bar.at[bar] != NO_ROW) {
            duals.break_even[bar] -= duals.of_row[rows->of_bar.at[bar]];
            duals.of_row[rows->of_bar.at[bar]] = 0;
        }
    }
    return duals;
}

double duals_value(const Duals *duals, Sparse pattern) {
    LpVector entries = rows_entries(duals->rows, pattern, false);
    double value = 0;
    for (int i = 0; i < entries.count; i++) {
        value += entries.value[i] * duals->of_row[entries.index[i]];
    }
    assert(value == floor(value) && fabs(value) < 0x1p53);
    return value;
}

double duals_of_bar(const Duals *duals, int bar) {
    return duals_value(duals, (Sparse){.tag = bar});
}

/* Y, exactly but for one rounding. */
static long double total_price(const Duals *duals) {
    const Rows *rows = duals->rows;
    Wide total = 0;
    for (int r = 0; r < rows->list.count; r++) {
        double price = duals->of_row[r];
        if (price != 0) {
            double side = price > 0 ? rows->list.at[r].lower : rows->list.at[r].upper;
            total += (Wide)(int64_t)price * (int64_t)side;
        }
    }
    return (long double)total;
}

/* The right side at t, rounded down. */
static long double bound_at(const Duals *duals, long double total, long double t) {
    const Subproblem *subproblem = duals->subproblem;
    const Instance *instance = subproblem->instance;
    long double bound = t * total + (long double)subproblem->fixed.cost;
    long double size = fabsl(t * total) + fabsl((long double)subproblem->fixed.cost);
    for (int bar = 0; bar < instance->bar_count; bar++) {
        long double cost = (long double)instance->bars[bar].cost;
        long double value = t * duals->best[bar];
        long double reduced = cost - value - MARGIN * (fabsl(cost) + fabsl(value));
        Range range = subproblem->bars[bar];
        long double term = reduced * (long double)(reduced > 0 ? range.least : range.most);
        bound += term;
        size += fabsl(term);
    }
    return bound - MARGIN * (long double)instance->bar_count * size;
}

double duals_bound(const Duals *duals) {
    const Instance *instance = duals->subproblem->instance;
    long double total = total_price(duals);
    long double bound = bound_at(duals, total, 1 / (long double)duals->scale);
    if (!has(instance, ONE_BAR)) {
        /* Far out, the right side grows without end if the stock is too little. */
        bound = fmaxl(bound, bound_at(duals, total, 0x1p64L));
    }
    for (int bar = 0; bar < min_int(instance->bar_count, MOST_BENDS); bar++) {
        long double cost = (long double)instance->bars[bar].cost;
        if (cost * duals->best[bar] > 0) {
            /* Just on the side of the bend where the bar's reduced cost is surely positive. */
            long double t = cost / duals->best[bar] * (1 - copysignl(4 * MARGIN, cost));
            bound = fmaxl(bound, bound_at(duals, total, t));
        }
    }
    return rounded_down(bound);
}

/* With t = 1 / scale, a bar of kind s adds V_s - value to the bound's excess. If none need be used,
 * its reduced cost was not counted either, and it adds c_s - value. */
double duals_gap(const Duals *duals, double cutoff, double *par) {
    const Subproblem *subproblem = duals->subproblem;
    for (int bar = 0; bar < subproblem->instance->bar_count; bar++) {
        double cost = floor((double)subproblem->instance->bars[bar].cost * duals->scale);
        bool counted = subproblem->bars[bar].least > 0;
        par[bar] = counted ? duals->best[bar] : fmax(duals->best[bar], cost);
    }
    long double bound = bound_at(duals, total_price(duals), 1 / (long double)duals->scale);
    return 1 - rounded_down((bound - (cutoff - 1)) * duals->scale);
}
