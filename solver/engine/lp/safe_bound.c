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

/* A dual counts only if the bound that its sign calls for exists. */
static double usable_dual(const Variables *rows, int row) {
    double dual = rows->reduced_cost[row];
    return isfinite(dual * (dual > 0 ? rows->lower[row] : rows->upper[row])) ? dual : 0;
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

double safe_bound(const Model *model, double *reduced_costs) {
    const Variables *rows = &model->rows;
    const Variables *columns = &model->columns;
    double *duals = ARENA_NEW(model->arena, double, rows->count);
    long double bound = 0;
    long double size = 0;
    for (int i = 0; i < rows->count; i++) {
        duals[i] = usable_dual(rows, i);
        if (duals[i] != 0) {
            long double term =
                (long double)duals[i] * (duals[i] > 0 ? rows->lower[i] : rows->upper[i]);
            bound += term;
            size += fabsl(term);
        }
    }
    for (int j = 0; j < columns->count; j++) {
        LpVector entries = matrix_line(&columns->entries, j);
        long double reduced = columns->cost[j];
        double magnitude = 0;
        for (int k = 0; k < entries.count; k++) {
            reduced -= (long double)entries.value[k] * duals[entries.index[k]];
            magnitude += fabs(entries.value[k] * duals[entries.index[k]]);
        }
        long double error = magnitude > 0 ? (entries.count + 2) * LDBL_EPSILON *
                                                (magnitude + fabs(columns->cost[j]))
                                          : 0;
        long double term =
            least_product(reduced - error, reduced + error, columns->lower[j], columns->upper[j]);
        bound += term;
        size += fabsl(term);
        if (reduced_costs) {
            double least = fmax(0, rounded_down(fabsl(reduced) - 2 * error));
            reduced_costs[j] = reduced < 0 ? -least : least;
        }
    }
    arena_free(model->arena, duals);
    meter_spend(&model->solver->meter,
                2 * (int64_t)model->entry_count + 10 * (int64_t)columns->count);
    return rounded_down(bound - (rows->count + columns->count + 2) * LDBL_EPSILON * size);
}
