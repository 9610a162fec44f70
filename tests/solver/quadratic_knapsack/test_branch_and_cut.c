/* The paper's method and each of its cut families against brute force. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "solver/quadratic_knapsack/branch_and_cut/branch_and_cut.h"
#include "tests/support/binary_trial.h"

enum { CASES = 1500, FAMILIES = QUADRATIC_CUT_ODD_CYCLE + 1 };

static BinaryProgram program_of(Solver *solver, const void *data) {
    return quadratic_program(solver, data);
}

static void add_products(int count, double *columns) {
    double *product = columns + count;
    for (int i = 0; i < count; i++) {
        for (int j = i + 1; j < count; j++) {
            *product++ = columns[i] * columns[j];
        }
    }
}

static void agrees_with_brute_force_and_cuts_off_no_solution(void **state) {
    (void)state;
    Random random = {1};
    int64_t counts[FAMILIES] = {0};
    for (int c = 0; c < CASES; c++) {
        int64_t weights[MOST_TRIAL_ITEMS];
        int64_t profits[MOST_TRIAL_ITEMS];
        PairProfit pairs[MOST_TRIAL_ITEMS * MOST_TRIAL_ITEMS];
        int64_t unit = 0;
        QuadraticKnapsack problem = {random_knapsack(weights, profits, &unit, &random), 0, pairs};
        for (int i = 0; i < problem.items.count; i++) {
            for (int j = i + 1; j < problem.items.count; j++) {
                pairs[problem.pair_count] =
                    (PairProfit){i, j, random_between(&random, c % 2 ? -40 * unit : 0, 40 * unit)};
                problem.pair_count +=
                    pairs[problem.pair_count].profit != 0 && random_below(&random, 4) <= c % 5;
            }
        }
        BinaryTrial trial = {{&QUADRATIC_KNAPSACK, SENSE_MAX, &problem},
                             problem.items.count,
                             program_of,
                             add_products};
        assert_binary_trial(&trial, (uint32_t)random_below(&random, 1 << FAMILIES), counts);
    }
    for (int family = 0; family < FAMILIES; family++) {
        assert_true(counts[family] > 100);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_brute_force_and_cuts_off_no_solution)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
