/* The primal simplex, with steepest edge (Forrest and Goldfarb, "Steepest-edge simplex algorithms
 * for linear programming") and Harris's ratio test. Against degeneracy the bounds of basic
 * variables are widened at random. */
#include "solver/engine/lp/native/simplex.h"

/* Degenerate pivots in a row, after which the bounds are widened. */
enum { STALL_LIMIT = 3 };

KERNEL int choose_entering(const Simplex *simplex) {
    const double *reduced_cost = simplex->reduced_cost;
    const double *direction = simplex->direction;
    const double *weight = simplex->weight;
    double tolerance = simplex->dual_tolerance;
    int64_t best = 0;
    for (int v = 0; v < padded(simplex->variable_count); v++) {
        double gain = -direction[v] * reduced_cost[v];
        best = max_i64(best, quotient_key(gain > tolerance, gain * gain, weight[v], v));
    }
    return key_index(best);
}

/* How far a basic variable that falls at `rate` is from the bound ahead of it. */
static inline double room_ahead(const Simplex *simplex, int position, double rate) {
    double below = simplex->basic_value[position] - simplex->basic_lower[position];
    double above = simplex->basic_upper[position] - simplex->basic_value[position];
    return larger(rate > 0 ? below : above, 0);
}

/* The longest step that takes no basic variable more than half the tolerance past its bound. */
KERNEL double longest_step(const Simplex *simplex, double direction) {
    const double *column = simplex->pivot_column;
    double slack = simplex->primal_tolerance / 2;
    int64_t shortest = bits_of(INFINITY);
    for (int p = 0; p < padded(simplex->row_count); p++) {
        double rate = direction * column[p];
        double step = (room_ahead(simplex, p, rate) + slack) / fabs(rate);
        shortest = min_i64(shortest, bits_of(fabs(rate) > PIVOT_TOLERANCE ? step : INFINITY));
    }
    return double_of(shortest);
}

/* The largest pivot among the variables that reach their bound within that step. */
KERNEL int choose_leaving(const Simplex *simplex, double direction, double step) {
    const double *column = simplex->pivot_column;
    int64_t best = 0;
    for (int p = 0; p < padded(simplex->row_count); p++) {
        double rate = direction * column[p];
        double size = fabs(rate) > PIVOT_TOLERANCE ? fabs(rate) : -1;
        best = max_i64(best,
                       quotient_key(room_ahead(simplex, p, rate) <= step * size, fabs(rate), 1, p));
    }
    return key_index(best);
}

static void widen_bounds(Simplex *simplex, int position) {
    double *lower = &simplex->basic_lower[position];
    double *upper = &simplex->basic_upper[position];
    if (*lower < *upper) {
        double size = larger(simplex->perturbation, 10 * simplex->primal_tolerance);
        double margin = size * (1 + random_unit(&simplex->random));
        *lower -= margin;
        *upper += margin;
    }
}

/* `pivot_row` pairs each variable's entry in that row with the product of its column of the tableau
 * and the entering one. */
KERNEL void update_prices(Simplex *simplex, double pivot, double entering_cost,
                          double entering_weight) {
    const double *restrict row = simplex->pivot_row;
    double *restrict reduced_cost = simplex->reduced_cost;
    double *restrict weight = simplex->weight;
    double inverse = 1 / pivot;
    for (ptrdiff_t v = 0, count = padded(simplex->variable_count); v < count; v++) {
        double ratio = row[2 * v] * inverse;
        reduced_cost[v] -= ratio * entering_cost;
        double updated = weight[v] + ratio * (ratio * entering_weight - 2 * row[2 * v + 1]);
        weight[v] = larger(updated, 1 + ratio * ratio);
    }
}

/* Returns false, with nothing changed, if the pivot cannot be trusted. */
KERNEL bool pivot_on(Simplex *simplex, int entering, int position) {
    int rows = simplex->row_count;
    const double *column = simplex->pivot_column;
    double pivot = column[position];
    memcpy(simplex->spare, column, (size_t)rows * sizeof *column);
    inverse_row(&simplex->inverse, position, simplex->inverse_row, simplex->spare);
    price_pair(simplex, simplex->inverse_row, simplex->spare);
    if (!basis_trusts_pivot(simplex, pivot, simplex->pivot_row[2 * entering])) {
        return false;
    }
    double weight = simplex->weight[entering];
    double reduced_cost = simplex->reduced_cost[entering];
    update_prices(simplex, pivot, reduced_cost, weight);
    int leaving = simplex->basic[position];
    simplex->weight[leaving] = weight / (pivot * pivot);

    /* A variable that is already past its bound stays where it is, so no step goes backwards. */
    double direction = simplex->direction[entering];
    double rate = direction * pivot;
    double step = direction * room_ahead(simplex, position, rate) / fabs(rate);
    dense_add(simplex->basic_value, -step, column, rows);
    double last_value = simplex->basic_value[position];
    basis_exchange(simplex, entering, reduced_cost, step, position, rate > 0 ? AT_LOWER : AT_UPPER);
    simplex->value[leaving] = last_value;
    return true;
}

static void flip(Simplex *simplex, int variable) {
    double before = simplex->value[variable];
    basis_rest(simplex, variable, simplex->direction[variable] > 0 ? AT_UPPER : AT_LOWER);
    dense_add(simplex->basic_value, before - simplex->value[variable], simplex->pivot_column,
              simplex->row_count);
    simplex->limits.iterations--;
}

KERNEL Outcome iterate(Simplex *simplex) {
    int stalls = 0;
    bool doubtful = false;
    while (simplex->limits.iterations > 0) {
        if ((doubtful || inverse_is_worn(&simplex->inverse)) && !basis_renew(simplex)) {
            break;
        }
        basis_turn_free_variables(simplex);
        int entering = choose_entering(simplex);
        if (entering < 0) {
            break;
        }
        load_column(simplex, simplex->pivot_column, entering);
        inverse_solve(&simplex->inverse, simplex->pivot_column, NULL);
        if (correct_weight(simplex, &simplex->weight[entering], 1, simplex->pivot_column)) {
            continue;
        }
        double direction = simplex->direction[entering];
        double step = longest_step(simplex, direction);
        double range = simplex->upper[entering] - simplex->lower[entering];
        if (range < INFINITY && range <= step) {
            flip(simplex, entering);
            doubtful = false;
            continue;
        }
        int position = step < INFINITY ? choose_leaving(simplex, direction, step) : -1;
        double before = simplex->value[entering];
        doubtful = position < 0 || !pivot_on(simplex, entering, position);
        if (doubtful) {
            if (simplex->inverse.update_count == 0) {
                return position < 0 ? OUTCOME_UNBOUNDED : OUTCOME_FAILED;
            }
        } else if (stalls >= STALL_LIMIT) {
            widen_bounds(simplex, position);
        } else if (fabs(simplex->basic_value[position] - before) > simplex->primal_tolerance) {
            stalls = 0;
        } else if (++stalls == STALL_LIMIT) {
            for (int p = 0; p < simplex->row_count; p++) {
                widen_bounds(simplex, p);
            }
        }
    }
    return OUTCOME_REVIEW;
}

KERNEL void run(Simplex *simplex, Outcome *outcome) {
    basis_turn_free_variables(simplex);
    if (choose_entering(simplex) < 0) {
        *outcome = OUTCOME_IDLE;
        return;
    }
    if (simplex->limits.iterations <= 0) {
        *outcome = OUTCOME_OUT_OF_PIVOTS;
        return;
    }
    price_admit_all(simplex);
    weigh_columns(simplex);
    *outcome = iterate(simplex);
    dense_clear(simplex->basic_weight, simplex->row_count);
    for (int v = 0, count = padded(simplex->variable_count); v < count; v++) {
        simplex->weight[v] *= fabs(simplex->direction[v]);
    }
}

VECTORISED(primal_simplex, run, (Simplex * simplex, Outcome *outcome), (simplex, outcome))
