/* First weights for steepest edge: 1 + |B^-1 a|^2 for a column, and |e' B^-1|^2 for a row.
 *
 * Each simplex updates its own weights and spoils those of the other. A few missing ones are
 * computed exactly, at one solve each. Many are estimated together: if g has random signs, then
 * (g . v)^2 has mean |v|^2, and one solve gives that product for every row or column. */
#include "solver/engine/lp/native/simplex.h"

enum { SKETCHES = 8, MOST_EXACT = 64 };

/* Added to a row's estimate, which could otherwise be 0. */
static const double SKETCH_FLOOR = 0.1;

static void draw_signs(Simplex *simplex, double *vector) {
    uint64_t bits = 0;
    for (int i = 0; i < simplex->row_count; i++) {
        bits = i % 64 == 0 ? random_bits(&simplex->random) : bits >> 1;
        vector[i] = 1 - 2 * (double)(int)(bits & 1);
    }
}

static double squared_norm(const Simplex *simplex, const double *vector) {
    return dense_dot(vector, vector, simplex->row_count);
}

bool correct_weight(const Simplex *simplex, double *weight, double base, const double *edge) {
    double estimate = *weight;
    *weight = base + squared_norm(simplex, edge);
    return *weight > 2 * estimate;
}

static void sketch_columns(Simplex *simplex, IntVector unknown) {
    double *first = simplex->pivot_column;
    double *second = simplex->spare;
    for (int k = 0; k < unknown.count; k++) {
        simplex->weight[unknown.at[k]] = 1;
    }
    for (int sketch = 0; sketch < SKETCHES; sketch += 2) {
        draw_signs(simplex, first);
        draw_signs(simplex, second);
        inverse_solve_transposed(&simplex->inverse, first, second);
        price_pair(simplex, first, second);
        for (int k = 0; k < unknown.count; k++) {
            Pair sample = ((const Pair *)simplex->pivot_row)[unknown.at[k]];
            sample *= sample;
            simplex->weight[unknown.at[k]] += (sample[0] + sample[1]) / SKETCHES;
        }
    }
}

void weigh_columns(Simplex *simplex) {
    IntVector unknown = {.at = simplex->list.at};
    for (int v = 0; v < simplex->variable_count; v++) {
        unknown.at[unknown.count] = v;
        unknown.count += (simplex->weight[v] == 0) & (simplex->direction[v] != 0);
    }
    if (unknown.count > MOST_EXACT) {
        sketch_columns(simplex, unknown);
        return;
    }
    for (int k = 0; k < unknown.count; k += 2) {
        int first = unknown.at[k];
        int second = unknown.at[min_int(k + 1, unknown.count - 1)];
        load_column(simplex, simplex->pivot_column, first);
        load_column(simplex, simplex->spare, second);
        inverse_solve(&simplex->inverse, simplex->pivot_column, simplex->spare);
        simplex->weight[first] = 1 + squared_norm(simplex, simplex->pivot_column);
        simplex->weight[second] = 1 + squared_norm(simplex, simplex->spare);
    }
}

static void sketch_rows(Simplex *simplex, IntVector unknown) {
    double *first = simplex->pivot_column;
    double *second = simplex->spare;
    for (int k = 0; k < unknown.count; k++) {
        simplex->basic_weight[unknown.at[k]] = SKETCH_FLOOR;
    }
    for (int sketch = 0; sketch < SKETCHES; sketch += 2) {
        draw_signs(simplex, first);
        draw_signs(simplex, second);
        inverse_solve(&simplex->inverse, first, second);
        for (int k = 0; k < unknown.count; k++) {
            int p = unknown.at[k];
            simplex->basic_weight[p] += (first[p] * first[p] + second[p] * second[p]) / SKETCHES;
        }
    }
}

void weigh_rows(Simplex *simplex) {
    IntVector unknown = {.at = simplex->list.at};
    for (int p = 0; p < simplex->row_count; p++) {
        unknown.at[unknown.count] = p;
        unknown.count += simplex->basic_weight[p] == 0;
    }
    if (unknown.count > SKETCHES) {
        sketch_rows(simplex, unknown);
        return;
    }
    for (int k = 0; k < unknown.count; k++) {
        inverse_row(&simplex->inverse, unknown.at[k], simplex->inverse_row, NULL);
        simplex->basic_weight[unknown.at[k]] = squared_norm(simplex, simplex->inverse_row);
    }
}
