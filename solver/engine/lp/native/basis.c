/* Changes of the basis: one pivot, or a new factorisation. */
#include "solver/engine/lp/native/simplex.h"

/* How far the two computations of a pivot may differ, relative to its size. */
static const double UPDATED_DISAGREEMENT = 1e-8;
static const double FRESH_DISAGREEMENT = 1e-5;
/* A smaller pivot may be nothing but the error of the updates. */
static const double SMALL_PIVOT = 1e-6;

void basis_rest(Simplex *simplex, int variable, Place place) {
    double lower = simplex->lower[variable];
    double upper = simplex->upper[variable];
    bool at_upper = upper < INFINITY && (place == AT_UPPER || lower == -INFINITY);
    simplex->place[variable] = at_upper ? AT_UPPER : AT_LOWER;
    simplex->value[variable] = at_upper ? upper : lower > -INFINITY ? lower : 0;
    simplex->direction[variable] = lower == upper ? 0 : at_upper ? -1 : 1;
}

/* The same for all non-basic variables, in a form that is vectorised. */
KERNEL void rest_each(int count, const double *restrict lowers, const double *restrict uppers,
                      const uint8_t *restrict places, double *restrict values,
                      double *restrict directions) {
    for (int v = 0; v < count; v++) {
        double lower = lowers[v];
        double upper = uppers[v];
        double place = places[v];
        double other = lower > -INFINITY ? place : AT_UPPER;
        double side = upper < INFINITY ? other : AT_LOWER;
        double value = side == AT_UPPER ? upper : lower;
        double resting = place == IN_BASIS ? 0 : 1;
        values[v] = resting * (value > -INFINITY ? value : 0);
        directions[v] = (lower == upper ? 0 : resting) * (side == AT_UPPER ? -1 : 1);
    }
}

KERNEL void rest_all(Simplex *simplex) {
    rest_each(simplex->variable_count, simplex->lower, simplex->upper, simplex->place,
              simplex->value, simplex->direction);
    for (int p = 0; p < simplex->row_count; p++) {
        simplex->basic_lower[p] = simplex->lower[simplex->basic[p]];
        simplex->basic_upper[p] = simplex->upper[simplex->basic[p]];
    }
}

VECTORISED(basis_rest_all, rest_all, (Simplex * simplex), (simplex))

void basis_turn_free_variables(Simplex *simplex) {
    for (int k = 0; k < simplex->free_variables.count; k++) {
        int v = simplex->free_variables.at[k];
        simplex->direction[v] = copysign(simplex->direction[v], -simplex->reduced_cost[v]);
    }
}

double basis_objective(const Simplex *simplex) {
    double objective = dense_dot(simplex->cost, simplex->value, simplex->variable_count);
    for (int p = 0; p < simplex->row_count; p++) {
        objective += simplex->cost[simplex->basic[p]] * simplex->basic_value[p];
    }
    return objective;
}

static void make_basic(Simplex *simplex, int variable) {
    simplex->place[variable] = IN_BASIS;
    simplex->value[variable] = simplex->direction[variable] = 0;
}

static bool factorise_places(Simplex *simplex) {
    IntVector *columns = &simplex->list;
    columns->count = 0;
    for (int v = simplex->row_count; v < simplex->variable_count; v++) {
        columns->at[columns->count] = v - simplex->row_count;
        columns->count += simplex->place[v] == IN_BASIS;
    }
    return lu_factorise(&simplex->inverse.lu, simplex->model, simplex->place, columns->at,
                        columns->count);
}

/* Columns without a pivot leave the basis, and rows without one enter it. */
static void mend(Simplex *simplex) {
    double *has_pivot = simplex->spare;
    dense_clear(has_pivot, simplex->row_count);
    for (int k = 0; k < simplex->list.count; k++) {
        int row = simplex->inverse.lu.pivot_rows.at[k];
        if (row < 0) {
            basis_rest(simplex, simplex->row_count + simplex->list.at[k], AT_LOWER);
        } else {
            has_pivot[row] = 1;
        }
    }
    for (int i = 0; i < simplex->row_count; i++) {
        if (has_pivot[i] == 0) {
            make_basic(simplex, i);
        }
    }
    simplex->model->values_are_current = simplex->model->duals_are_current = false;
    dense_clear(simplex->weight, simplex->variable_count);
    dense_clear(simplex->basic_weight, simplex->row_count);
    dense_clear(simplex->basic_value, simplex->row_count);
}

/* Gives each basic variable the position of its pivot row. */
static void assign_positions(Simplex *simplex) {
    for (int i = 0; i < simplex->row_count; i++) {
        simplex->basic[i] = i;
    }
    for (int k = 0; k < simplex->list.count; k++) {
        int row = simplex->inverse.lu.pivot_rows.at[k];
        simplex->basic[row] = simplex->row_count + simplex->list.at[k];
    }
}

bool basis_factorise(Simplex *simplex) {
    bool regular = true;
    while (!factorise_places(simplex)) {
        mend(simplex);
        regular = false;
    }
    assign_positions(simplex);
    inverse_reset(&simplex->inverse, simplex->model);

    simplex->factorised = true;
    return regular;
}

bool basis_renew(Simplex *simplex) {
    int rows = simplex->row_count;
    double *old_position = simplex->pivot_row;
    for (int p = 0; p < rows; p++) {
        old_position[simplex->basic[p]] = p;
    }
    if (!basis_factorise(simplex)) {
        return false;
    }
    double *arrays[] = {simplex->basic_value, simplex->basic_lower, simplex->basic_upper,
                        simplex->basic_weight};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++) {
        memcpy(simplex->spare, arrays[k], (size_t)rows * sizeof(double));
        for (int p = 0; p < rows; p++) {
            arrays[k][p] = simplex->spare[(int)old_position[simplex->basic[p]]];
        }
    }
    bool converged = false;
    refine(simplex, true, &converged);
    return converged;
}

bool basis_trusts_pivot(const Simplex *simplex, double from_column, double from_row) {
    double size = fabs(from_column);
    double error = fabs(from_column - from_row);
    if (simplex->inverse.update_count == 0) {
        return error < FRESH_DISAGREEMENT * size;
    }
    return size > SMALL_PIVOT && error < UPDATED_DISAGREEMENT * size;
}

void basis_exchange(Simplex *simplex, int entering, double reduced_cost, double step, int position,
                    Place place) {

    int leaving = simplex->basic[position];
    basis_rest(simplex, leaving, place);
    price_admit(simplex, leaving);
    simplex->reduced_cost[leaving] = -reduced_cost / simplex->pivot_column[position];
    simplex->basic[position] = entering;
    simplex->basic_value[position] = simplex->value[entering] + step;
    simplex->basic_lower[position] = simplex->lower[entering];
    simplex->basic_upper[position] = simplex->upper[entering];
    simplex->reduced_cost[entering] = 0;
    make_basic(simplex, entering);
    inverse_update(&simplex->inverse, position, simplex->pivot_column);
    simplex->limits.iterations--;
    simplex->model->solver->statistics.lp_iterations++;
    meter_spend(simplex->meter, 200 + 2 * simplex->row_count + simplex->variable_count);
}
