#include "solver/engine/lp/native/inverse.h"

#include <math.h>

#include "solver/support/numbers.h"

enum { FEWEST_UPDATES = 8 };
enum { SCRATCH_IN, SCRATCH_OUT, SCRATCH_LINES };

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
    VECTOR_RESERVE(model->arena, inverse->pairs, size);
}

static void scale(Inverse *inverse) {
    Pair *pairs = inverse->pairs.at;
    const double *scales = inverse->lu.scale.at;
    for (int i = 0, size = inverse->size; i < size; i++) {
        pairs[i] *= scales[i];
    }
}

static void solve_core(Inverse *inverse, int side, bool transposed) {
    const Lu *lu = &inverse->lu;
    int size = lu->core_rows.count;
    const int *from = transposed ? lu->core_rows.at : lu->core_inputs.at;
    const int *to = transposed ? lu->core_inputs.at : lu->core_rows.at;
    double *in = dense_line(&inverse->scratch, SCRATCH_IN);
    double *out = dense_line(&inverse->scratch, SCRATCH_OUT);
    dense_clear(transposed ? in : out, size);
    for (int k = 0; k < size; k++) {
        in[k] = inverse->pairs.at[from[k]][side];
    }
    if (transposed) {
        dense_project(&lu->core, size, size, in, out);
    } else {
        dense_combine(&lu->core, size, size, in, out);
    }
    for (int k = 0; k < size; k++) {
        inverse->pairs.at[to[k]][side] = out[k];
    }
}

static void spend(const Inverse *inverse, int vectors) {
    const Lu *lu = &inverse->lu;
    int64_t dense = (int64_t)lu->core_rows.count * lu->core_rows.count +
                    (int64_t)inverse->update_count * inverse->size;
    meter_spend(inverse->meter,
                100 + inverse->size + lu->lower.count + lu->upper.count + vectors * dense / 8);
}

static void solve_factors(Inverse *inverse, double *first, double *second) {
    Steps lower = inverse->lu.lower;
    Steps upper = inverse->lu.upper;
    Pair *x = inverse->pairs.at;
    dense_zip(x, first, second ? second : first, inverse->size);
    for (int k = 0; k < lower.count; k++) {
        x[lower.at[k].target] += lower.at[k].factor * x[lower.at[k].source];
    }
    scale(inverse);
    for (int side = 0; side < (second ? 2 : 1); side++) {
        solve_core(inverse, side, false);
    }
    for (int k = upper.count - 1; k >= 0; k--) {
        x[upper.at[k].target] += upper.at[k].factor * x[upper.at[k].source];
    }
    dense_unzip(x, first, second ? second : dense_line(&inverse->scratch, SCRATCH_OUT),
                inverse->size);
    spend(inverse, second ? 2 : 1);
}

static void solve_factors_transposed(Inverse *inverse, double *first, double *second) {
    Steps lower = inverse->lu.lower;
    Steps upper = inverse->lu.upper;
    Pair *x = inverse->pairs.at;
    dense_zip(x, first, second ? second : first, inverse->size);
    for (int k = 0; k < upper.count; k++) {
        x[upper.at[k].source] += upper.at[k].factor * x[upper.at[k].target];
    }
    for (int side = 0; side < (second ? 2 : 1); side++) {
        solve_core(inverse, side, true);
    }
    scale(inverse);
    for (int k = lower.count - 1; k >= 0; k--) {
        x[lower.at[k].source] += lower.at[k].factor * x[lower.at[k].target];
    }
    dense_unzip(x, first, second ? second : dense_line(&inverse->scratch, SCRATCH_OUT),
                inverse->size);
    spend(inverse, second ? 2 : 1);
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
    solve_factors(inverse, first, second);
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
    solve_factors_transposed(inverse, first, second);
}

void inverse_row(Inverse *inverse, int position, double *row, double *second) {
    dense_clear(row, inverse->size);
    row[position] = 1;
    spread_products(inverse, etas_at(inverse, position), row);
    if (second) {
        apply_updates_transposed(inverse, second);
    }
    solve_factors_transposed(inverse, row, second);
}

KERNEL static void write_eta(double *restrict eta, const double *column, int size, double factor) {
    for (int i = 0; i < padded(size); i++) {
        eta[i] = fabs(column[i]) > NEGLIGIBLE ? factor * column[i] : 0;
    }
}

void inverse_update(Inverse *inverse, int position, const double *column) {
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
