/* Values and duals by iterative refinement from the last ones.
 *
 * A residual is a small difference of large sums. So each term is split into a high part, on a grid
 * common to all, and the rest. With small whole coefficients the high parts add up exactly, which
 * gives the residual some 25 more bits than a plain sum. */
#include "solver/engine/lp/native/simplex.h"

enum { MOST_CORRECTIONS = 5 };

static const double PRIMAL_TOLERANCE = 1e-9;
static const double ZERO = 1e-15;
/* These three are relative to the largest value. */
static const double ROUNDING = 2e-15;
static const double SMALL_CORRECTION = 1e-8;
static const double GRID = 0x1p27;

static Pair split(double value, double grid) {
    double high = (value + grid) - grid;
    return (Pair){high, value - high};
}

static void add_split_column(const Simplex *simplex, Pair *sums, int variable, Pair value) {
    if (variable < simplex->row_count) {
        sums[variable] -= value;
        return;
    }
    LpVector column = matrix_line(&simplex->model->columns.entries, variable - simplex->row_count);
    for (int k = 0; k < column.count; k++) {
        sums[column.index[k]] += column.value[k] * value;
    }
}

/* -[-I A] x */
static void primal_residual(Simplex *simplex, double grid, double *residual) {
    int rows = simplex->row_count;
    Pair *sums = (Pair *)simplex->pivot_row;
    dense_clear(simplex->pivot_row, 2 * rows);
    for (int p = 0; p < rows; p++) {
        if (simplex->basic_value[p] != 0) {
            add_split_column(simplex, sums, simplex->basic[p],
                             split(simplex->basic_value[p], grid));
        }
    }
    for (int v = 0; v < simplex->variable_count; v++) {
        if (simplex->value[v] != 0) {
            add_split_column(simplex, sums, v, split(simplex->value[v], grid));
        }
    }
    for (int i = 0; i < rows; i++) {
        residual[i] = -(sums[i][0] + sums[i][1]);
    }
}

/* The basic variables' reduced costs. */
static void dual_residual(Simplex *simplex, const double *duals, double grid, double *residual) {
    int rows = simplex->row_count;
    Pair *parts = (Pair *)simplex->pivot_row;
    for (int i = 0; i < rows; i++) {
        parts[i] = split(duals[i], grid);
    }
    for (int p = 0; p < rows; p++) {
        int variable = simplex->basic[p];
        if (variable < rows) {
            residual[p] = simplex->cost[variable] + duals[variable];
            continue;
        }
        LpVector column = matrix_line(&simplex->model->columns.entries, variable - rows);
        Pair sum = {0, 0};
        for (int k = 0; k < column.count; k++) {
            sum += column.value[k] * parts[column.index[k]];
        }
        residual[p] = (simplex->cost[variable] - sum[0]) - sum[1];
    }
}

typedef void Solve(Inverse *inverse, double *first, double *second);

/* Adds the correction for the residual in `spare`, and says whether another is needed. */
KERNEL bool correct(Simplex *simplex, Solve *solve_with, double *solution, double scale,
                    bool polish) {
    int rows = simplex->row_count;
    double *residual = simplex->spare;
    double error = dense_largest_magnitude(residual, rows);
    meter_spend(simplex->meter, 10 * (int64_t)rows + simplex->variable_count);
    if (error <= (polish ? ROUNDING * ROUNDING : ROUNDING) * scale) {
        return false;
    }
    double unit = ldexp(1, ilogb(error));
    for (int i = 0; i < rows; i++) {
        residual[i] *= 1 / unit;
    }
    solve_with(&simplex->inverse, residual, NULL);
    for (int i = 0; i < rows; i++) {
        double sum = solution[i] + unit * residual[i];
        solution[i] = fabs(sum) < ZERO ? 0 : sum;
    }
    return !(unit * dense_largest_magnitude(residual, rows) < SMALL_CORRECTION * scale);
}

KERNEL bool converge_values(Simplex *simplex, bool polish) {
    double resting = larger(dense_largest_magnitude(simplex->value, simplex->variable_count), 1);
    for (int round = 0; round < MOST_CORRECTIONS; round++) {
        double *values = simplex->basic_value;
        double scale = larger(resting, dense_largest_magnitude(values, simplex->row_count));
        primal_residual(simplex, GRID * scale, simplex->spare);
        if (!correct(simplex, inverse_solve, values, scale, polish)) {
            simplex->primal_tolerance = larger(PRIMAL_TOLERANCE, ROUNDING * scale);
            return true;
        }
    }
    return false;
}

static void compute_reduced_costs(Simplex *simplex, double *duals) {
    double *reduced_cost = simplex->reduced_cost;
    memcpy(reduced_cost, simplex->cost, (size_t)padded(simplex->variable_count) * sizeof(double));
    for (int i = 0; i < simplex->row_count; i++) {
        duals[i] = -duals[i];
    }
    price_by_rows(simplex, duals, 0, reduced_cost);
    for (int p = 0; p < simplex->row_count; p++) {
        reduced_cost[simplex->basic[p]] = 0;
    }
    meter_spend(simplex->meter, simplex->model->entry_count);
}

KERNEL bool converge_duals(Simplex *simplex, bool polish) {
    double *duals = simplex->inverse_row;
    for (int i = 0; i < simplex->row_count; i++) {
        duals[i] = simplex->reduced_cost[i] - simplex->cost[i];
    }
    for (int round = 0; round < MOST_CORRECTIONS; round++) {
        double scale = larger(dense_largest_magnitude(duals, simplex->row_count), 1);
        dual_residual(simplex, duals, GRID * scale, simplex->spare);
        if (!correct(simplex, inverse_solve_transposed, duals, scale, polish)) {
            simplex->dual_tolerance = larger(simplex->model->dual_tolerance, ROUNDING * scale);
            compute_reduced_costs(simplex, duals);
            return true;
        }
    }
    return false;
}

KERNEL void converge(Simplex *simplex, bool polish, bool *converged) {
    Model *model = simplex->model;
    *converged = (model->values_are_current || converge_values(simplex, polish)) &&
                 (model->duals_are_current || converge_duals(simplex, polish));
    model->values_are_current = model->duals_are_current = false;
}

VECTORISED(refine, converge, (Simplex * simplex, bool polish, bool *converged),
           (simplex, polish, converged))
