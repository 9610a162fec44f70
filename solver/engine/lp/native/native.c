/* One solve: load the model, alternate the two simplexes until the basis is optimal under the true
 * bounds and costs, and store the results. */
#include "solver/engine/lp/native/simplex.h"

enum { MOST_ROUNDS = 20, ROUNDS_WITH_CUTOFF = 4 };

static const double FIRST_PERTURBATION = 1e-6;
static const double LAST_PERTURBATION = 1e-8;

Simplex *native_create(Model *model) {
    Simplex *simplex = ARENA_NEW(model->arena, Simplex, 1);
    simplex->model = model;
    simplex->price_list.arena = model->arena;
    simplex->meter = &model->solver->meter;
    return simplex;
}

void native_forget_basis(Simplex *simplex) {
    simplex->factorised = false;
}

void native_delete_columns(Simplex *simplex, const bool *doomed) {
    if (!simplex->factorised) {
        return;
    }
    int rows = simplex->row_count;
    price_forget(simplex);
    int *renumbered = simplex->list.at;
    for (int v = 0, kept = 0; v < simplex->variable_count; v++) {
        renumbered[v] = v >= rows && doomed[v - rows] ? -1 : kept++;
    }
    for (int p = 0; p < rows; p++) {
        simplex->basic[p] = renumbered[simplex->basic[p]];
        simplex->factorised &= simplex->basic[p] >= 0;
    }
    for (int v = rows, end = simplex->variable_count; v < end; v++) {
        simplex->variable_count -= doomed[v - rows];
    }
}

/* Sizes the vectors for the model, and zeroes their padding. Only `basic` keeps its contents. */
static void fit_workspace(Simplex *simplex) {
    const Model *model = simplex->model;
    int rows = model->rows.count;
    int variables = rows + model->columns.count;
    simplex->factorised &= rows == simplex->row_count;
    simplex->row_count = rows;
    simplex->variable_count = variables;
    bool grow = !simplex->workspace || rows > simplex->row_capacity ||
                variables > simplex->variable_capacity;
    if (grow) {
        arena_destroy(simplex->workspace);
        simplex->workspace = arena_child(model->arena);
        simplex->row_capacity = padded(rows + rows / 2 + 1);
        simplex->variable_capacity = padded(variables + variables / 2 + 1);
        size_t capacity = (size_t)simplex->variable_capacity;
        simplex->basic =
            arena_resize(model->arena, simplex->basic, (size_t)simplex->row_capacity, sizeof(int));
        simplex->place = ARENA_NEW(simplex->workspace, uint8_t, capacity);
        simplex->listed = ARENA_NEW(simplex->workspace, uint8_t, capacity);
        price_forget(simplex);
        simplex->pivot_row = dense_vector(simplex->workspace, 2 * simplex->variable_capacity);
        VECTOR_RESERVE(model->arena, simplex->list, capacity);
        VECTOR_RESERVE(model->arena, simplex->breakpoints, capacity);
    }
    double **by_variable[] = {&simplex->lower,    &simplex->upper,  &simplex->cost,
                              &simplex->value,    &simplex->weight, &simplex->reduced_cost,
                              &simplex->direction};
    double **by_position[] = {&simplex->basic_value,  &simplex->basic_lower, &simplex->basic_upper,
                              &simplex->basic_weight, &simplex->inverse_row, &simplex->pivot_column,
                              &simplex->spare};
    _Static_assert(sizeof by_variable == sizeof by_position, "one loop serves both");
    for (size_t k = 0; k < sizeof by_variable / sizeof *by_variable; k++) {
        if (grow) {
            *by_variable[k] = dense_vector(simplex->workspace, simplex->variable_capacity + LANES);
            *by_position[k] = dense_vector(simplex->workspace, simplex->row_capacity + LANES);
        }
        dense_clear(*by_variable[k] + variables, LANES);
        dense_clear(*by_position[k] + rows, LANES);
    }
}

static void load_variables(Simplex *simplex, const Variables *variables, int first) {
    size_t bytes = (size_t)variables->count * sizeof(double);
    memcpy(simplex->place + first, variables->place, (size_t)variables->count);
    memcpy(simplex->lower + first, variables->lower, bytes);
    memcpy(simplex->upper + first, variables->upper, bytes);
    memcpy(simplex->value + first, variables->value, bytes);
    memcpy(simplex->reduced_cost + first, variables->reduced_cost, bytes);
    memcpy(simplex->weight + first, variables->weight, bytes);
}

static void load(Simplex *simplex) {
    const Model *model = simplex->model;
    fit_workspace(simplex);
    int rows = simplex->row_count;
    load_variables(simplex, &model->rows, 0);
    load_variables(simplex, &model->columns, rows);
    dense_clear(simplex->cost, rows);
    if (!simplex->factorised) {
        price_forget(simplex);
        basis_factorise(simplex);
    }
    for (int p = 0; p < rows; p++) {
        int variable = simplex->basic[p];
        simplex->basic_value[p] = simplex->value[variable];
        simplex->basic_weight[p] = simplex->weight[variable];
    }
    simplex->free_variables.count = 0;
    for (int v = 0; v < simplex->variable_count; v++) {
        if (simplex->lower[v] == -INFINITY && simplex->upper[v] == INFINITY) {
            VECTOR_PUSH(model->arena, simplex->free_variables, v);
        }
    }
    meter_spend(simplex->meter, 200 + 3 * (int64_t)simplex->variable_count);
}

static void store_variables(const Simplex *simplex, Variables *variables, int first) {
    size_t bytes = (size_t)variables->count * sizeof(double);
    memcpy(variables->place, simplex->place + first, (size_t)variables->count);
    memcpy(variables->value, simplex->value + first, bytes);
    memcpy(variables->reduced_cost, simplex->reduced_cost + first, bytes);
    memcpy(variables->weight, simplex->weight + first, bytes);
}

static void store(Simplex *simplex) {
    Model *model = simplex->model;
    model->objective = basis_objective(simplex);
    for (int p = 0; p < simplex->row_count; p++) {
        int variable = simplex->basic[p];
        simplex->value[variable] = simplex->basic_value[p];
        simplex->weight[variable] = simplex->basic_weight[p];
    }
    store_variables(simplex, &model->rows, 0);
    store_variables(simplex, &model->columns, simplex->row_count);
}

/* Takes back all shifts of bounds and costs. */
static void restore_true_problem(Simplex *simplex) {
    int rows = simplex->row_count;
    for (int i = 0; i < rows; i++) {
        simplex->reduced_cost[i] -= simplex->cost[i];
        simplex->cost[i] = 0;
    }
    const Variables *columns = &simplex->model->columns;
    memcpy(simplex->cost + rows, columns->cost, (size_t)columns->count * sizeof(double));
    simplex->costs_shifted = false;
    basis_rest_all(simplex);
}

/* The row of the inverse for which the dual ratio test found no column. */
static void keep_ray(const Simplex *simplex) {
    Model *model = simplex->model;
    VECTOR_RESERVE(model->arena, model->ray, simplex->row_count);
    model->ray.count = simplex->row_count;
    memcpy(model->ray.at, simplex->inverse_row, (size_t)simplex->row_count * sizeof(double));
}

static LpStatus optimise(Simplex *simplex) {
    simplex->perturbation = FIRST_PERTURBATION;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        restore_true_problem(simplex);
        bool converged = false;
        /* A ray is believed on fresh factors, so the numbers must then be at their best. */
        refine(simplex, round > 0 || simplex->inverse.update_count == 0, &converged);
        if (!converged) {
            if (simplex->inverse.update_count == 0) {
                break;
            }
            basis_renew(simplex);
            continue;
        }
        if (round == ROUNDS_WITH_CUTOFF) {
            simplex->limits.cutoff = INFINITY;
        }
        Outcome outcome = OUTCOME_IDLE;
        dual_simplex(simplex, &outcome);
        if (outcome == OUTCOME_INFEASIBLE) {
            keep_ray(simplex);
        } else if (outcome == OUTCOME_IDLE) {
            primal_simplex(simplex, &outcome);
        }
        switch (outcome) {
        case OUTCOME_IDLE:
            return LP_OPTIMAL;
        case OUTCOME_REVIEW:
            break;
        case OUTCOME_INFEASIBLE:
        case OUTCOME_UNBOUNDED:
            restore_true_problem(simplex);
            refine(simplex, false, &converged);
            return outcome == OUTCOME_UNBOUNDED ? LP_UNBOUNDED : LP_INFEASIBLE;
        case OUTCOME_OUT_OF_PIVOTS:
            return LP_ITERATION_LIMIT;
        case OUTCOME_CUT_OFF:
            return LP_CUT_OFF;
        case OUTCOME_FAILED:
            return LP_FAILED;
        }
        simplex->perturbation = larger(simplex->perturbation / 4, LAST_PERTURBATION);
    }
    return LP_FAILED;
}

void native_mend_basis(Simplex *simplex) {
    Model *model = simplex->model;
    load(simplex);
    memcpy(model->rows.place, simplex->place, (size_t)model->rows.count);
    memcpy(model->columns.place, simplex->place + model->rows.count, (size_t)model->columns.count);
}

LpStatus native_solve(Simplex *simplex, Limits limits) {
    load(simplex);
    /* So many pivots mean that it cycles. */
    int64_t patience = 10000 + 100 * (int64_t)simplex->variable_count;
    simplex->limits = (Limits){min_i64(limits.iterations, patience), limits.cutoff};
    LpStatus status = optimise(simplex);
    if (status == LP_FAILED || (status == LP_ITERATION_LIMIT && patience < limits.iterations)) {
        simplex->factorised = false;
        return LP_FAILED;
    }
    store(simplex);
    simplex->model->values_are_current = simplex->model->duals_are_current = status == LP_OPTIMAL;
    return status;
}
