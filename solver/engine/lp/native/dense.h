/* Dense vectors and matrices, aligned and padded with zeros to whole vector registers.
 * The order of additions is written out, so that every width of register gives the same result. */
#ifndef CLEAVE_ENGINE_LP_DENSE_H
#define CLEAVE_ENGINE_LP_DENSE_H

#include <math.h>
#include <stdint.h>
#include <string.h>

#include "solver/support/arena.h"
#include "solver/support/meter.h"
#include "solver/support/numbers.h"
#include "solver/support/simd.h"

enum { LANES = 8 };

/* Beside numbers of size 1, this is rounding noise. */
#define NEGLIGIBLE 1e-14

/* Sparse code waits for its indices, so a second vector travels with the first at no cost. */
typedef double Pair __attribute__((vector_size(2 * sizeof(double))));

static inline int padded(int count) {
    return (count + LANES - 1) & -LANES;
}

static inline void dense_clear(double *vector, int length) {
    memset(vector, 0, (size_t)padded(length) * sizeof *vector);
}

/* Unlike fmax and fmin, these ignore NaN, and so are one instruction. */
static inline double larger(double a, double b) {
    return a > b ? a : b;
}

static inline double smaller(double a, double b) {
    return a < b ? a : b;
}

/* The bits of a positive double rise with it, nearly as its logarithm does. Processors find the
 * largest of many integers faster than that of many doubles. */
static inline int64_t bits_of(double value) {
    int64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline double double_of(int64_t bits) {
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

typedef struct Dense {
    double *at;
    int stride;
    void *block;
    int capacity;
} Dense;

static inline double *dense_line(const Dense *matrix, int line) {
    return matrix->at + (size_t)line * (size_t)matrix->stride;
}

/* Zeros, which last as long as the arena. */
double *dense_vector(Arena *arena, int length);

/* Makes room for so many lines, whose contents are undefined. */
void dense_shape(Dense *matrix, Arena *arena, int lines, int length);

void dense_zip(Pair *pairs, const double *first, const double *second, int length);
void dense_unzip(const Pair *pairs, double *first, double *second, int length);

/* sum += weight * vector */
KERNEL void dense_add(double *restrict sum, double weight, const double *vector, int length) {
    for (int i = 0; i < padded(length); i++) {
        sum[i] += weight * vector[i];
    }
}

KERNEL double dense_largest_magnitude(const double *vector, int length) {
    int64_t largest = 0;
    for (int i = 0; i < padded(length); i++) {
        largest = max_i64(largest, bits_of(fabs(vector[i])));
    }
    return double_of(largest);
}

/* sum += weights[k] * line k, over the first `lines` lines and the first `length` places. */
void dense_combine(const Dense *matrix, int lines, int length, const double *weights, double *sum);

/* products[k] = line k . vector */
void dense_project(const Dense *matrix, int lines, int length, const double *vector,
                   double *products);

static inline double dense_dot(const double *a, const double *b, int length) {
    double product = 0;
    dense_project(&(Dense){.at = (double *)a}, 1, length, b, &product);
    return product;
}

/* Inverts in place the matrix whose columns are the lines. Line k is pivoted on place pivots[k], or
 * on -1 if it depends on those before it. If all lines and places are used, the solution of
 * M z = b is then the sum of b[pivots[k]] * line k, with z[k] at place pivots[k].
 * `scratch` holds `length` numbers. */
void dense_invert(Dense *matrix, int lines, int length, int *pivots, double *scratch, Meter *meter);

#endif
