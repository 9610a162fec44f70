#include "solver/engine/lp/native/dense.h"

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

KERNEL void zip(Pair *target, const double *first, const double *second, int length) {
    double *restrict pairs = (double *)target;
    for (ptrdiff_t i = 0; i < length; i++) {
        pairs[2 * i] = first[i];
        pairs[2 * i + 1] = second[i];
    }
}

KERNEL void unzip(const Pair *source, double *restrict first, double *restrict second, int length) {
    const double *pairs = (const double *)source;
    for (ptrdiff_t i = 0; i < length; i++) {
        first[i] = pairs[2 * i];
        second[i] = pairs[2 * i + 1];
    }
}

/* Half the lanes: a width that compilers keep in registers on every instruction set. */
typedef double Quad __attribute__((vector_size(4 * sizeof(double))));

typedef struct Lanes {
    Quad low;
    Quad high;
} Lanes;

KERNEL void add_products(Lanes *sum, const double *a, const double *b) {
    sum->low += ((const Quad *)a)[0] * ((const Quad *)b)[0];
    sum->high += ((const Quad *)a)[1] * ((const Quad *)b)[1];
}

KERNEL double total(const Lanes *sum) {
    Quad quad = sum->low + sum->high;
    Pair pair = (Pair){quad[0], quad[1]} + (Pair){quad[2], quad[3]};
    return pair[0] + pair[1];
}

KERNEL void project(const Dense *matrix, int lines, int length, const double *vector,
                    double *products) {
    ptrdiff_t stride = matrix->stride;
    int k = 0;
    for (; k + GROUP <= lines; k += GROUP) {
        const double *line = dense_line(matrix, k);
        Lanes a = {{0}, {0}};
        Lanes b = a;
        Lanes c = a;
        Lanes d = a;
        for (int i = 0; i < length; i += LANES) {
            add_products(&a, vector + i, line + i);
            add_products(&b, vector + i, line + stride + i);
            add_products(&c, vector + i, line + 2 * stride + i);
            add_products(&d, vector + i, line + 3 * stride + i);
        }
        products[k] = total(&a);
        products[k + 1] = total(&b);
        products[k + 2] = total(&c);
        products[k + 3] = total(&d);
    }
    for (; k < lines; k++) {
        Lanes sum = {{0}, {0}};
        for (int i = 0; i < length; i += LANES) {
            add_products(&sum, vector + i, dense_line(matrix, k) + i);
        }
        products[k] = total(&sum);
    }
}

KERNEL void add_group(double *restrict sum, int length, const double *const *line,
                      const double *weight) {
    const double *a = line[0];
    const double *b = line[1];
    const double *c = line[2];
    const double *d = line[3];
    for (int i = 0; i < padded(length); i++) {
        sum[i] += (weight[0] * a[i] + weight[1] * b[i]) + (weight[2] * c[i] + weight[3] * d[i]);
    }
}

KERNEL void combine(const Dense *matrix, int lines, int length, const double *weights,
                    double *sum) {
    const double *line[GROUP];
    double weight[GROUP];
    int waiting = 0;
    for (int k = 0; k < lines; k++) {
        line[waiting] = dense_line(matrix, k);
        weight[waiting] = weights[k];
        waiting += fabs(weights[k]) > NEGLIGIBLE ? 1 : 0;
        if (waiting == GROUP) {
            add_group(sum, length, line, weight);
            waiting = 0;
        }
    }
    for (int k = 0; k < waiting; k++) {
        dense_add(sum, weight[k], line[k], length);
    }
}

/* Gauss-Jordan elimination within a panel of lines. `open` is 1 at places without a pivot. */
KERNEL void invert_panel(const Dense *panel, int lines, int length, int *pivots, double *open) {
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
                dense_add(target, weight, line, length);
                target[place] = weight * inverse;
            }
        }
    }
}

KERNEL void apply_panel(const Dense *panel, int lines, int length, const int *pivots,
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

KERNEL void invert(Dense *matrix, int lines, int length, int *pivots, double *scratch,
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

/* clang-format off */
VECTORISED(dense_zip, zip, (Pair *pairs, const double *first, const double *second, int length),
           (pairs, first, second, length))
VECTORISED(dense_unzip, unzip, (const Pair *pairs, double *first, double *second, int length),
           (pairs, first, second, length))
VECTORISED(dense_project, project,
           (const Dense *matrix, int lines, int length, const double *vector, double *products),
           (matrix, lines, length, vector, products))
VECTORISED(dense_combine, combine,
           (const Dense *matrix, int lines, int length, const double *weights, double *sum),
           (matrix, lines, length, weights, sum))
VECTORISED(dense_invert, invert,
           (Dense *matrix, int lines, int length, int *pivots, double *scratch, Meter *meter),
           (matrix, lines, length, pivots, scratch, meter))
/* clang-format on */
