#include "solver/support/knapsack_rows.h"

#include <string.h>

#include "solver/support/numbers.h"
#include "solver/support/simd.h"

/* Unlike fmax, this is one vector instruction. */
KERNEL double larger(double a, double b) {
    return a > b ? a : b;
}

KERNEL void exact_row(double *restrict out, const double *restrict in, int cells, int weight,
                      double profit) {
    memcpy(out, in, (size_t)min_int(weight, cells) * sizeof *out);
    for (int c = weight; c < cells; c++) {
        out[c] = larger(in[c], in[c - weight] + profit);
    }
}

KERNEL void blurred_row(double *restrict out, const double *restrict in, int cells, int weight,
                        double profit) {
    memcpy(out, in, (size_t)min_int(weight, cells) * sizeof *out);
    if (weight < cells) {
        out[weight] = larger(in[weight], in[0] + profit);
    }
    for (int c = weight + 1; c < cells; c++) {
        out[c] = larger(in[c], larger(in[c - weight], in[c - weight - 1]) + profit);
    }
}

KERNEL void sums_row(Word *restrict out, const Word *restrict in, int words, int64_t weight) {
    int whole = (int)min_i64(weight / WORD_BITS, words);
    int bits = (int)(weight % WORD_BITS);
    memcpy(out, in, (size_t)whole * sizeof *out);
    if (whole < words) {
        out[whole] = in[whole] | in[0] << bits;
    }
    for (int w = whole + 1; w < words; w++) {
        /* Two shifts, because one of 64 bits is undefined. */
        out[w] = in[w] | in[w - whole] << bits | in[w - whole - 1] >> 1 >> (WORD_BITS - 1 - bits);
    }
}

VECTORISED(knapsack_row, exact_row,
           (double *out, const double *in, int cells, int weight, double profit),
           (out, in, cells, weight, profit))
VECTORISED(knapsack_row_between, blurred_row,
           (double *out, const double *in, int cells, int weight, double profit),
           (out, in, cells, weight, profit))
VECTORISED(subset_sum_row, sums_row, (Word * out, const Word *in, int words, int64_t weight),
           (out, in, words, weight))
