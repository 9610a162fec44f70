/* Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear programming". For any
 * duals y, with d = cost - y A,
 *
 *     cost . x  =  y . (A x) + d . x,
 *
 * and each term on the right is least at one of its bounds. The sums are made in long double, and
 * lowered by a bound on their rounding errors. */
#include "solver/engine/lp/safe_bound.h"

#include <float.h>
#include <math.h>

#include "solver/support/numbers.h"

/* See lp_forgive_unbounded_columns. */
static const double FORGIVEN_SHARE = 1e-13;
/* A multiplier that is this share of the largest may be nothing but rounding. */
static const double NOISE_SHARE = 1e-14;

/* The multipliers of the rows are `factor` times `values`. A ray goes with costs of 0. */
typedef struct Multipliers {
    const double *values;
    double factor;
    double negligible;
    bool is_ray;
} Multipliers;

typedef struct Sum {
    long double value;
    double magnitude; /* of its terms */
} Sum;

/* A dual counts only if the bound that its sign calls for exists. */
static double usable_dual(const Variables *rows, Multipliers multipliers, int row) {
    double dual = multipliers.factor * multipliers.values[row];
    bool has_bound = isfinite(dual * (dual > 0 ? rows->lower[row] : rows->upper[row]));
    return has_bound && fabs(dual) > multipliers.negligible ? dual : 0;
}

/* The least of d x, for d from `low` to `high` and x within its bounds. */
static long double least_product(long double low, long double high, double lower, double upper) {
    if ((low < 0 && isinf(upper)) || (high > 0 && isinf(lower))) {
        return -INFINITY;
    }
    long double at_lower = isinf(lower) ? INFINITY : (lower < 0 ? high : low) * lower;
    long double at_upper = isinf(upper) ? INFINITY : (upper < 0 ? high : low) * upper;
    return isinf(lower) && isinf(upper) ? 0 : at_lower < at_upper ? at_lower : at_upper;
}

static double bound_by(const Model *model, Multipliers multipliers, double *reduced_costs) {
    const Variables *rows = &model->rows;
    const Variables *columns = &model->columns;
    Sum *products = ARENA_NEW(model->arena, Sum, columns->count);
    long double bound = 0;
    long double size = 0;
    int64_t work = 2 * (int64_t)rows->count + 10 * (int64_t)columns->count;
    for (int i = 0; i < rows->count; i++) {
        double dual = usable_dual(rows, multipliers, i);
        if (dual == 0) {
            continue;
        }
        long double term = (long double)dual * (dual > 0 ? rows->lower[i] : rows->upper[i]);
        bound += term;
        size += fabsl(term);
        LpVector entries = matrix_line(&rows->entries, i);
        for (int k = 0; k < entries.count; k++) {
            products[entries.index[k]].value += (long double)entries.value[k] * dual;
            products[entries.index[k]].magnitude += fabs(entries.value[k] * dual);
        }
        work += 3 * (int64_t)entries.count;
    }
    for (int j = 0; j < columns->count; j++) {
        double cost = multipliers.is_ray ? 0 : columns->cost[j];
        long double reduced = cost - products[j].value;
        double magnitude = products[j].magnitude > 0 ? products[j].magnitude + fabs(cost) : 0;
        long double error = (columns->entries.lines.at[j].count + 2) * LDBL_EPSILON * magnitude;
        long double term =
            least_product(reduced - error, reduced + error, columns->lower[j], columns->upper[j]);
        if (model->forgives_unbounded_columns && term == -INFINITY &&
            fabsl(reduced) <= FORGIVEN_SHARE * magnitude) {
            term = -(fabsl(reduced) + error) * fabs(columns->value[j]);
        }
        bound += term;
        size += fabsl(term);
        if (reduced_costs) {
            double least = fmax(0, rounded_down(fabsl(reduced) - 2 * error));
            reduced_costs[j] = reduced < 0 ? -least : least;
        }
    }
    arena_free(model->arena, products);
    meter_spend(&model->solver->meter, work);
    return rounded_down(bound - (rows->count + columns->count + 2) * LDBL_EPSILON * size);
}

/* Any multipliers give a true bound, so if noise in them spoils it, it is tried without. */
static double denoised_bound(const Model *model, Multipliers multipliers, double *reduced_costs) {
    double bound = bound_by(model, multipliers, reduced_costs);
    if (bound > -INFINITY || !model->forgives_unbounded_columns) {
        return bound;
    }
    for (int i = 0; i < model->rows.count; i++) {
        multipliers.negligible =
            fmax(multipliers.negligible, NOISE_SHARE * fabs(multipliers.values[i]));
    }
    return bound_by(model, multipliers, reduced_costs);
}

double safe_bound(const Model *model, double *reduced_costs) {
    Multipliers duals = {.values = model->rows.reduced_cost, .factor = 1};
    return denoised_bound(model, duals, reduced_costs);
}

/* With costs of 0 every solution costs 0, so a bound above that leaves none. */
bool ray_proves_infeasibility(const Model *model) {
    if (model->ray.count == 0 || model->ray.count != model->rows.count) {
        return false;
    }
    Multipliers ray = {.values = model->ray.at, .factor = 1, .is_ray = true};
    Multipliers opposite = {.values = model->ray.at, .factor = -1, .is_ray = true};
    return denoised_bound(model, ray, NULL) > 0 || denoised_bound(model, opposite, NULL) > 0;
}
