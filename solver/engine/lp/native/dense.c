#include "solver/engine/lp/native/dense.h"

#include <math.h>

#include "solver/support/numbers.h"

enum {
    ALIGNMENT = LANES * sizeof(double),
    GROUP = 4,  /* lines that a kernel reads at once */
    PANEL = 16, /* pivots that are applied to a line while it is in the cache */
};

static const double SMALLEST_PIVOT = 1e-10;

static double *align(void *block) {
    return (double *)block + (-(uintptr_t)block % ALIGNMENT) / sizeof(double);
}

double *dense_vector(Arena *arena, int length) {
    return align(ARENA_NEW(arena, double, padded(length) + LANES));
}

void dense_shape(Dense *matrix, Arena *arena, int lines, int length) {
    matrix->stride = padded(length);
    size_t needed = (size_t)lines * (size_t)matrix->stride + LANES;
    matrix->block = arena_grow(arena, matrix->block, &matrix->capacity, needed, sizeof(double));
    matrix->at = align(matrix->block);
}

KERNEL static void zip(double *restrict pairs, const double *first, const double *second,
                       int length) {
    for (ptrdiff_t i = 0; i < length; i++) {
        pairs[2 * i] = first[i];
        pairs[2 * i + 1] = second[i];
    }
}

void dense_zip(Pair *pairs, const double *first, const double *second, int length) {
    zip((double *)pairs, first, second, length);
}

KERNEL static void unzip(const double *pairs, double *restrict first, double *restrict second,
                         int length) {
    for (ptrdiff_t i = 0; i < length; i++) {
        first[i] = pairs[2 * i];
        second[i] = pairs[2 * i + 1];
    }
}

void dense_unzip(const Pair *pairs, double *first, double *second, int length) {
    unzip((const double *)pairs, first, second, length);
}

static inline double sum_of_lanes(const double *lane) {
    return ((lane[0] + lane[4]) + (lane[2] + lane[6])) +
           ((lane[1] + lane[5]) + (lane[3] + lane[7]));
}

KERNEL static void project(const Dense *matrix, int lines, int length, const double *vector,
                           double *restrict products) {
    for (int k = 0; k < lines; k++) {
        const double *line = dense_line(matrix, k);
        double sum[LANES] = {0};
        for (ptrdiff_t i = 0; i < length; i += LANES) {
#pragma GCC unroll 1
            for (int lane = 0; lane < LANES; lane++) {
                sum[lane] += line[i + lane] * vector[i + lane];
            }
        }
        products[k] = sum_of_lanes(sum);
    }
}

void dense_project(const Dense *matrix, int lines, int length, const double *vector,
                   double *products) {
    project(matrix, lines, length, vector, products);
}

double dense_dot(const double *a, const double *b, int length) {
    double product = 0;
    project(&(Dense){.at = (double *)a}, 1, length, b, &product);
    return product;
}

KERNEL static int64_t largest_bits(const double *vector, int length) {
    int64_t largest = 0;
    for (int i = 0; i < padded(length); i++) {
        largest = max_i64(largest, bits_of(fabs(vector[i])));
    }
    return largest;
}

double dense_largest_magnitude(const double *vector, int length) {
    return double_of(largest_bits(vector, length));
}

static inline void add_group(double *restrict sum, int length, const double *const *line,
                             const double *weight) {
    const double *a = line[0];
    const double *b = line[1];
    const double *c = line[2];
    const double *d = line[3];
    for (int i = 0; i < padded(length); i++) {
        sum[i] += (weight[0] * a[i] + weight[1] * b[i]) + (weight[2] * c[i] + weight[3] * d[i]);
    }
}

static inline void add_line(double *restrict sum, int length, const double *line, double weight) {
    for (int i = 0; i < padded(length); i++) {
        sum[i] += weight * line[i];
    }
}

KERNEL static void combine(const Dense *matrix, int lines, int length, const double *weights,
                           double *sum) {
    const double *line[GROUP];
    double weight[GROUP];
    int waiting = 0;
    for (int k = 0; k < lines; k++) {
        line[waiting] = dense_line(matrix, k);
        weight[waiting] = weights[k];
        waiting += fabs(weights[k]) > NEGLIGIBLE;
        if (waiting == GROUP) {
            add_group(sum, length, line, weight);
            waiting = 0;
        }
    }
    for (int k = 0; k < waiting; k++) {
        add_line(sum, length, line[k], weight[k]);
    }
}

void dense_combine(const Dense *matrix, int lines, int length, const double *weights, double *sum) {
    combine(matrix, lines, length, weights, sum);
}

KERNEL static void add(double *sum, double weight, const double *vector, int length) {
    add_line(sum, length, vector, weight);
}

void dense_add(double *sum, double weight, const double *vector, int length) {
    add(sum, weight, vector, length);
}

/* Gauss-Jordan elimination within a panel of lines. `open` is 1 at places without a pivot. */
KERNEL static void invert_panel(const Dense *panel, int lines, int length, int *pivots,
                                double *open) {
    for (int k = 0; k < lines; k++) {
        double *line = dense_line(panel, k);
        int64_t best = 0;
        for (int i = 0; i < length; i++) {
            best = max_i64(best, (bits_of(fabs(line[i]) * open[i]) & ~(int64_t)INT32_MAX) | i);
        }
        int place = (int)(best & INT32_MAX);
        pivots[k] = best > bits_of(SMALLEST_PIVOT) ? place : -1;
        if (pivots[k] < 0) {
            continue;
        }
        open[place] = 0;
        double inverse = 1 / line[place];
        for (int i = 0; i < padded(length); i++) {
            line[i] *= -inverse;
        }
        line[place] = inverse;
        for (int other = 0; other < lines; other++) {
            double *target = dense_line(panel, other);
            double weight = target[place];
            if (other != k && weight != 0) {
                add_line(target, length, line, weight);
                target[place] = weight * inverse;
            }
        }
    }
}

static void apply_panel(const Dense *panel, int lines, int length, const int *pivots,
                        double *target) {
    double weights[PANEL] = {0};
    for (int k = 0; k < lines; k++) {
        if (pivots[k] >= 0) {
            weights[k] = target[pivots[k]];
            target[pivots[k]] = 0;
        }
    }
    combine(panel, lines, length, weights, target);
}

void dense_invert(Dense *matrix, int lines, int length, int *pivots, double *scratch,
                  Meter *meter) {
    for (int i = 0; i < length; i++) {
        scratch[i] = 1;
    }
    for (int first = 0; first < lines; first += PANEL) {
        int width = min_int(PANEL, lines - first);
        Dense panel = {.at = dense_line(matrix, first), .stride = matrix->stride};
        invert_panel(&panel, width, length, pivots + first, scratch);
        for (int k = 0; k < lines; k++) {
            if (k < first || k >= first + width) {
                apply_panel(&panel, width, length, pivots + first, dense_line(matrix, k));
            }
        }
        meter_spend(meter, (int64_t)lines * width * (2 + length / 12));
    }
}
