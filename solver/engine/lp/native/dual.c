/* The dual simplex, with dual steepest edge. It has no first phase: a reduced cost of the wrong
 * sign is cured by a flip to the other bound, or else by shifting the cost, which leaves work for
 * the primal simplex. Against degeneracy the costs are shifted at random. */
#include "solver/engine/lp/native/dual_ratio.h"

/* Degenerate pivots in a row, after which the costs are perturbed. */
enum { STALL_LIMIT = 20 };

static const double SMALLEST_WEIGHT = 1e-4;

static void shift_cost(Simplex *simplex, int variable, double shift) {
    simplex->cost[variable] += shift;
    simplex->reduced_cost[variable] += shift;
    simplex->costs_shifted = true;
}

static double random_margin(Simplex *simplex, int variable) {
    double size = simplex->perturbation * (1 + fabs(simplex->cost[variable]));
    return simplex->direction[variable] * size * (1 + random_unit(&simplex->random));
}

static void perturb_costs(Simplex *simplex) {
    for (int v = 0; v < simplex->variable_count; v++) {
        if (isfinite(simplex->lower[v]) || isfinite(simplex->upper[v])) {
            shift_cost(simplex, v, random_margin(simplex, v));
        }
    }
}

/* Sends the variables in `list` to their other bounds. Returns the change in the objective. */
static double flip_listed(Simplex *simplex) {
    if (simplex->list.count == 0) {
        return 0;
    }
    double change = 0;
    dense_clear(simplex->spare, simplex->row_count);
    for (int k = 0; k < simplex->list.count; k++) {
        int v = simplex->list.at[k];
        double move = simplex->direction[v] * (simplex->upper[v] - simplex->lower[v]);
        basis_rest(simplex, v, move > 0 ? AT_UPPER : AT_LOWER);
        add_column(simplex, simplex->spare, move, v);
        change += move * simplex->reduced_cost[v];
    }
    inverse_solve(&simplex->inverse, simplex->spare, NULL);
    dense_add(simplex->basic_value, -1, simplex->spare, simplex->row_count);
    return change;
}

static void make_dual_feasible(Simplex *simplex) {
    basis_turn_free_variables(simplex);
    simplex->list.count = 0;
    for (int v = 0; v < simplex->variable_count; v++) {
        if (simplex->direction[v] * simplex->reduced_cost[v] >= -simplex->dual_tolerance) {
            continue;
        }
        if (simplex->upper[v] - simplex->lower[v] < INFINITY) {
            simplex->list.at[simplex->list.count++] = v;
        } else {
            shift_cost(simplex, v, random_margin(simplex, v) - simplex->reduced_cost[v]);
        }
    }
    flip_listed(simplex);
}

KERNEL int choose_leaving(const Simplex *simplex) {
    const double *value = simplex->basic_value;
    const double *lower = simplex->basic_lower;
    const double *upper = simplex->basic_upper;
    const double *weight = simplex->basic_weight;
    double tolerance = simplex->primal_tolerance;
    int64_t best = 0;
    for (int p = 0; p < padded(simplex->row_count); p++) {
        double violation = larger(lower[p] - value[p], value[p] - upper[p]);
        best =
            max_i64(best, quotient_key(violation > tolerance, violation * violation, weight[p], p));
    }
    return key_index(best);
}

/* `inverse_row` has been multiplied by B^-1, and so holds its products with the other rows. */
KERNEL void update_weights(Simplex *simplex, int position, double leaving_weight) {
    const double *restrict column = simplex->pivot_column;
    const double *restrict products = simplex->inverse_row;
    double *restrict weight = simplex->basic_weight;
    double inverse = 1 / column[position];
    for (int p = 0, count = padded(simplex->row_count); p < count; p++) {
        double ratio = column[p] * inverse;
        double updated = weight[p] + ratio * (ratio * leaving_weight - 2 * products[p]);
        weight[p] = larger(updated, SMALLEST_WEIGHT);
    }
    weight[position] = leaving_weight * inverse * inverse;
}

/* Returns the rise in the objective, or NAN with nothing changed if the pivot cannot be trusted. */
KERNEL double pivot_on(Simplex *simplex, int entering, int position, Place place) {

    load_column(simplex, simplex->pivot_column, entering);
    inverse_solve(&simplex->inverse, simplex->pivot_column, simplex->inverse_row);
    double pivot = simplex->pivot_column[position];
    if (!basis_trusts_pivot(simplex, pivot, simplex->pivot_row[entering])) {
        return NAN;
    }
    update_weights(simplex, position, simplex->basic_weight[position]);
    double rise = flip_listed(simplex);
    if (simplex->direction[entering] * simplex->reduced_cost[entering] < 0) {
        shift_cost(simplex, entering, -simplex->reduced_cost[entering]);
    }
    double reduced_cost = simplex->reduced_cost[entering];
    dense_add(simplex->reduced_cost, -reduced_cost / pivot, simplex->pivot_row,
              simplex->variable_count);
    double bound = (place == AT_UPPER ? simplex->basic_upper : simplex->basic_lower)[position];
    double step = (simplex->basic_value[position] - bound) / pivot;
    dense_add(simplex->basic_value, -step, simplex->pivot_column, simplex->row_count);
    basis_exchange(simplex, entering, reduced_cost, step, position, place);
    return rise + step * reduced_cost;
}

/* Stops for a review once the objective, under the shifted costs, has risen by `headroom`. */
KERNEL Outcome iterate(Simplex *simplex, double headroom) {
    int stalls = 0;
    bool doubtful = false;
    while (simplex->limits.iterations > 0 && headroom >= 0) {
        if ((doubtful || inverse_is_worn(&simplex->inverse)) && !basis_renew(simplex)) {
            break;
        }
        int position = choose_leaving(simplex);
        if (position < 0) {
            break;
        }
        double value = simplex->basic_value[position];
        Place place = value > simplex->basic_upper[position] ? AT_UPPER : AT_LOWER;
        double bound = (place == AT_UPPER ? simplex->basic_upper : simplex->basic_lower)[position];
        inverse_row(&simplex->inverse, position, simplex->inverse_row, NULL);
        if (correct_weight(simplex, &simplex->basic_weight[position], 0, simplex->inverse_row)) {
            continue;
        }
        price(simplex, simplex->inverse_row);
        int entering = -1;
        dual_ratio_test(simplex, value - bound, &entering);
        double rise = entering < 0 ? NAN : pivot_on(simplex, entering, position, place);
        doubtful = isnan(rise);
        if (doubtful) {
            if (simplex->inverse.update_count == 0) {
                return entering < 0 ? OUTCOME_INFEASIBLE : OUTCOME_FAILED;
            }
            continue;
        }
        headroom -= rise;
        stalls = rise > simplex->dual_tolerance ? 0 : stalls + 1;
        if (stalls == STALL_LIMIT) {
            perturb_costs(simplex);
            stalls = 0;
        }
    }
    return OUTCOME_REVIEW;
}

KERNEL Outcome restore_feasibility(Simplex *simplex) {
    if (simplex->limits.iterations <= 0) {
        return OUTCOME_OUT_OF_PIVOTS;
    }
    make_dual_feasible(simplex);
    /* Only under the true costs is the objective a bound. */
    double headroom = INFINITY;
    if (!simplex->costs_shifted && simplex->limits.cutoff < INFINITY) {
        headroom = simplex->limits.cutoff - basis_objective(simplex);
    }
    if (headroom < 0) {
        return OUTCOME_CUT_OFF;
    }
    price_admit_all(simplex);
    weigh_rows(simplex);
    Outcome outcome = iterate(simplex, headroom);
    dense_clear(simplex->weight, simplex->variable_count);
    return outcome;
}

KERNEL void run(Simplex *simplex, Outcome *outcome) {
    *outcome = choose_leaving(simplex) < 0 ? OUTCOME_IDLE : restore_feasibility(simplex);
}

VECTORISED(dual_simplex, run, (Simplex * simplex, Outcome *outcome), (simplex, outcome))
