#include "tests/solver/quadratic_knapsack/samples.h"

#include "solver/support/numbers.h"
#include "solver/support/random.h"

static const int64_t LARGEST = 1000000000000;

static Range any_profits(Random *random) {
    const Range spreads[] = {{0, 100}, {1, 100},     {-100, 100},         {-20, 100},
                             {1, 1},   {-2, 2},      {-100, 0},           {0, 100},
                             {0, 3},   {0, LARGEST}, {-LARGEST, LARGEST}, {LARGEST - 3, LARGEST}};
    return spreads[random_below(random, sizeof spreads / sizeof *spreads)];
}

static Range any_weights(Random *random) {
    const Range spreads[] = {{1, 50}, {1, 50},  {0, 3},           {7, 7},
                             {0, 50}, {40, 50}, {0, LARGEST / 4}, {LARGEST / 5 - 2, LARGEST / 5}};
    return spreads[random_below(random, sizeof spreads / sizeof *spreads)];
}

void sample_create(Sample *sample, uint64_t seed, int count) {
    Random random = {scramble(seed)};
    Range weights = any_weights(&random);
    Range pairs = any_profits(&random);
    Range profits = random_below(&random, 2) ? pairs : any_profits(&random);
    int percent = 25 * random_below(&random, 5);
    int64_t total = 0;
    int pair_count = 0;
    for (int i = 0; i < count; i++) {
        sample->weights[i] = random_between(&random, weights.least, weights.most);
        total += sample->weights[i];
        sample->weights[i] = random_below(&random, 40) ? sample->weights[i] : LARGEST;
        sample->profits[i] = random_between(&random, profits.least, profits.most);
        for (int j = i + 1; j < count; j++) {
            int64_t profit = random_between(&random, pairs.least, pairs.most);
            if (profit != 0 && random_below(&random, 100) < percent) {
                sample->pairs[pair_count++] = (PairProfit){i, j, profit};
            }
        }
    }
    int64_t capacity = random_between(&random, 0, min_i64(total + total / 8, LARGEST));
    sample->problem = (QuadraticKnapsack){
        {count, capacity, sample->weights, sample->profits, 1}, pair_count, sample->pairs};
}

/* All sets in the order of a Gray code, which flips one item at a time. */
int64_t sample_optimum(const Sample *sample, uint64_t *best_set) {
    const QuadraticKnapsack *problem = &sample->problem;
    int64_t matrix[MOST_SAMPLE_ITEMS][MOST_SAMPLE_ITEMS] = {{0}};
    for (int p = 0; p < problem->pair_count; p++) {
        PairProfit pair = problem->pairs[p];
        matrix[pair.first][pair.second] = matrix[pair.second][pair.first] = pair.profit;
    }
    int64_t best = 0;
    int64_t profit = 0;
    int64_t weight = 0;
    uint64_t set = *best_set = 0;
    for (uint64_t step = 1; step < UINT64_C(1) << problem->items.count; step++) {
        int item = __builtin_ctzll(step);
        int64_t gain = sample->profits[item];
        for (uint64_t rest = set; rest != 0; rest &= rest - 1) {
            gain += matrix[item][__builtin_ctzll(rest)];
        }
        set ^= UINT64_C(1) << item;
        int64_t sign = set >> item & 1 ? 1 : -1;
        profit += sign * gain;
        weight += sign * sample->weights[item];
        if (weight <= problem->items.capacity && profit > best) {
            best = profit;
            *best_set = set;
        }
    }
    return best;
}
