#include "solver/engine/lp/native/inverse.h"

#include <math.h>

#include "solver/support/numbers.h"

enum { FEWEST_UPDATES = 8 };
enum { SCRATCH_IN, SCRATCH_OUT, SCRATCH_PAIRS, SCRATCH_LINES = SCRATCH_PAIRS + 2 };

/* The work that one entry of one eta adds to each later pivot. */
static const double ETA_WORK = 0.2;

void inverse_reset(Inverse *inverse, const Model *model) {
    int size = model->rows.count;
    inverse->meter = &model->solver->meter;
    inverse->size = size;
    inverse->update_count = 0;
    /* The mean work of a pivot is least where the etas have cost as much as the factorisation. */
    int best = (int)sqrt(2 * (double)inverse->lu.work / (ETA_WORK * (size + MOST_UPDATES)));
    inverse->update_limit = min_int(max_int(best, FEWEST_UPDATES), MOST_UPDATES);
    dense_shape(&inverse->etas, model->arena, inverse->update_limit, size);
    dense_shape(&inverse->triangle, model->arena, inverse->update_limit, inverse->update_limit);
    dense_shape(&inverse->scratch, model->arena, SCRATCH_LINES, max_int(size, MOST_UPDATES));
}

/* The functions that take a `width` work on that many vectors, 1 or 2, whose entries alternate. */

KERNEL void take_step(double *x, int width, int target, double factor, int source) {
    if (width == 1) {
        x[target] += factor * x[source];
    } else {
        ((Pair *)x)[target] += factor * ((Pair *)x)[source];
    }
}

KERNEL void scale(const Inverse *inverse, double *restrict x, int width) {
    const double *scales = inverse->lu.scale.at;
    for (ptrdiff_t i = 0, size = inverse->size; i < size; i++) {
        for (int side = 0; side < width; side++) {
            x[width * i + side] *= scales[i];
        }
    }
}

static void solve_core(Inverse *inverse, double *x, ptrdiff_t width, bool transposed) {
    const Lu *lu = &inverse->lu;
    int size = lu->core_rows.count;
    const int *from = transposed ? lu->core_rows.at : lu->core_inputs.at;
    const int *to = transposed ? lu->core_inputs.at : lu->core_rows.at;
    double *in = dense_line(&inverse->scratch, SCRATCH_IN);
    double *out = dense_line(&inverse->scratch, SCRATCH_OUT);
    for (int side = 0; side < width; side++) {
        dense_clear(transposed ? in : out, size);
        for (int k = 0; k < size; k++) {
            in[k] = x[width * from[k] + side];
        }
        if (transposed) {
            dense_project(&lu->core, size, size, in, out);
        } else {
            dense_combine(&lu->core, size, size, in, out);
        }
        for (int k = 0; k < size; k++) {
            x[width * to[k] + side] = out[k];
        }
    }
}

KERNEL void run_factors(Inverse *inverse, double *x, int width, bool transposed) {
    Steps lower = inverse->lu.lower;
    Steps upper = inverse->lu.upper;
    if (transposed) {
        for (int k = 0; k < upper.count; k++) {
            take_step(x, width, upper.at[k].source, upper.at[k].factor, upper.at[k].target);
        }
        solve_core(inverse, x, width, true);
        scale(inverse, x, width);
        for (int k = lower.count - 1; k >= 0; k--) {
            take_step(x, width, lower.at[k].source, lower.at[k].factor, lower.at[k].target);
        }
    } else {
        for (int k = 0; k < lower.count; k++) {
            take_step(x, width, lower.at[k].target, lower.at[k].factor, lower.at[k].source);
        }
        scale(inverse, x, width);
        solve_core(inverse, x, width, false);
        for (int k = upper.count - 1; k >= 0; k--) {
            take_step(x, width, upper.at[k].target, upper.at[k].factor, upper.at[k].source);
        }
    }
    int64_t dense = (int64_t)inverse->lu.core_rows.count * inverse->lu.core_rows.count +
                    (int64_t)inverse->update_count * inverse->size;
    meter_spend(inverse->meter,
                100 + inverse->size + lower.count + upper.count + width * dense / 8);
}

static void solve_factors(Inverse *inverse, double *first, double *second, bool transposed) {
    if (!second) {
        run_factors(inverse, first, 1, transposed);
        return;
    }
    double *both = dense_line(&inverse->scratch, SCRATCH_PAIRS);
    dense_zip((Pair *)both, first, second, inverse->size);
    run_factors(inverse, both, 2, transposed);
    dense_unzip((Pair *)both, first, second, inverse->size);
}

/* vector += E G P vector */
static void apply_updates(Inverse *inverse, double *vector) {
    int count = inverse->update_count;
    double *picked = dense_line(&inverse->scratch, SCRATCH_IN);
    double *weights = dense_line(&inverse->scratch, SCRATCH_OUT);
    dense_clear(picked, count);
    for (int k = 0; k < count; k++) {
        picked[k] = vector[inverse->positions[k]];
    }
    dense_project(&inverse->triangle, count, count, picked, weights);
    dense_combine(&inverse->etas, count, inverse->size, weights, vector);
}

/* vector += P' G' products, where the products are those of the etas with the vector. */
static void spread_products(Inverse *inverse, const double *products, double *vector) {
    int count = inverse->update_count;
    double *sums = dense_line(&inverse->scratch, SCRATCH_OUT);
    dense_clear(sums, count);
    dense_combine(&inverse->triangle, count, count, products, sums);
    for (int k = 0; k < count; k++) {
        vector[inverse->positions[k]] += sums[k];
    }
}

static void apply_updates_transposed(Inverse *inverse, double *vector) {
    double *products = dense_line(&inverse->scratch, SCRATCH_IN);
    dense_project(&inverse->etas, inverse->update_count, inverse->size, vector, products);
    spread_products(inverse, products, vector);
}

static const double *etas_at(Inverse *inverse, int position) {
    double *entries = dense_line(&inverse->scratch, SCRATCH_IN);
    for (int k = 0; k < inverse->update_count; k++) {
        entries[k] = dense_line(&inverse->etas, k)[position];
    }
    return entries;
}

void inverse_solve(Inverse *inverse, double *first, double *second) {
    solve_factors(inverse, first, second, false);
    apply_updates(inverse, first);
    if (second) {
        apply_updates(inverse, second);
    }
}

void inverse_solve_transposed(Inverse *inverse, double *first, double *second) {
    apply_updates_transposed(inverse, first);
    if (second) {
        apply_updates_transposed(inverse, second);
    }
    solve_factors(inverse, first, second, true);
}

void inverse_row(Inverse *inverse, int position, double *row, double *second) {
    dense_clear(row, inverse->size);
    row[position] = 1;
    spread_products(inverse, etas_at(inverse, position), row);
    if (second) {
        apply_updates_transposed(inverse, second);
    }
    solve_factors(inverse, row, second, true);
}

KERNEL void write_eta(double *restrict eta, const double *column, int size, double factor) {
    for (int i = 0; i < padded(size); i++) {
        eta[i] = fabs(column[i]) > NEGLIGIBLE ? factor * column[i] : 0;
    }
}

KERNEL void update(Inverse *inverse, int position, const double *column) {
    int count = inverse->update_count;
    double *row = dense_line(&inverse->triangle, count);
    dense_clear(row, inverse->update_limit);
    dense_combine(&inverse->triangle, count, count, etas_at(inverse, position), row);
    row[count] = 1;
    double *eta = dense_line(&inverse->etas, count);
    write_eta(eta, column, inverse->size, -1 / column[position]);
    eta[position] = 1 / column[position] - 1;
    inverse->positions[inverse->update_count++] = position;
}

VECTORISED(inverse_update, update, (Inverse * inverse, int position, const double *column),
           (inverse, position, column))
