/* Dense symmetric matrices and their Cholesky factors. */
#ifndef CLEAVE_QUADRATIC_CHOLESKY_H
#define CLEAVE_QUADRATIC_CHOLESKY_H

#include <stdbool.h>

#include "solver/support/arena.h"
#include "solver/support/meter.h"

/* Rows are padded with zeros to whole vectors. */
typedef struct Square {
    int size;
    int stride;
    double *entries;
    double *scratch; /* of one row */
    Meter *meter;
} Square;

Square square_create(Arena *arena, Meter *meter, int size);

static inline double *square_row(const Square *matrix, int row) {
    return matrix->entries + (size_t)row * (size_t)matrix->stride;
}

double vector_sum(const double *values, int count);
double vector_dot(const double *a, const double *b, int count);

/* Subtracts the product of `left` and `right` from `target`. */
void square_subtract_product(Square *target, const Square *left, const Square *right);

/* Replaces the matrix by the mean of it and its transpose. */
void square_symmetrise(Square *matrix);

/* Replaces the upper triangle of A by U with U'U = A. Returns false, and leaves rubbish, unless A
 * is positive definite. */
bool cholesky_factor(Square *matrix);

/* Replaces x by the solution y of U'y = x. */
void cholesky_forward(const Square *factor, double *x);

/* Replaces x by the solution y of U'Uy = x. */
void cholesky_solve(const Square *factor, double *x);

/* Writes the whole inverse of U'U. */
void cholesky_invert(const Square *factor, Square *inverse);

/* Orders the variables of a covariance matrix: 0 first, and then always the one
 * with the least variance given those before it. */
void cholesky_order(const Square *covariance, Arena *arena, int *order);

#endif
