/* Seeded quadratic knapsacks of every shape, and their optima by brute force. */
#ifndef CLEAVE_TESTS_QUADRATIC_SAMPLES_H
#define CLEAVE_TESTS_QUADRATIC_SAMPLES_H

#include "solver/quadratic_knapsack/quadratic_knapsack.h"

enum { MOST_SAMPLE_ITEMS = 48 };

/* The problem points into the sample, which therefore must not be copied. */
typedef struct Sample {
    QuadraticKnapsack problem;
    int64_t weights[MOST_SAMPLE_ITEMS];
    int64_t profits[MOST_SAMPLE_ITEMS];
    PairProfit pairs[MOST_SAMPLE_ITEMS * MOST_SAMPLE_ITEMS / 2];
} Sample;

/* The seed also chooses the density, the signs, and the sizes of weights and profits. */
void sample_create(Sample *sample, uint64_t seed, int count);

/* Returns the most profit, and writes the set of a selection that has it. */
int64_t sample_optimum(const Sample *sample, uint64_t *best_set);

#endif
