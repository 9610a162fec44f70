/* The paper's method and each of its cut families against brute force. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "solver/conflict_knapsack/branch_and_cut/branch_and_cut.h"
#include "solver/support/cover.h"
#include "tests/support/binary_trial.h"
#include "tests/support/with_solver.h"

enum { CASES = 6000, FAMILIES = CONFLICT_CUT_CLIQUE_COVER_PARTITION + 1 };

static BinaryProgram program_of(Solver *solver, const void *data) {
    return conflict_program(solver, data);
}

static void agrees_with_brute_force_and_cuts_off_no_solution(void **state) {
    (void)state;
    Random random = {1};
    int64_t counts[FAMILIES] = {0};
    for (int c = 0; c < CASES; c++) {
        int64_t weights[MOST_TRIAL_ITEMS];
        int64_t profits[MOST_TRIAL_ITEMS];
        ItemConflict conflicts[MOST_TRIAL_ITEMS * MOST_TRIAL_ITEMS];
        int64_t unit = 0;
        ConflictKnapsack problem = {random_knapsack(weights, profits, &unit, &random), 0,
                                    conflicts};
        for (int i = 0; i < problem.items.count; i++) {
            /* Near-equal profits make odd cycles fractional. */
            profits[i] += c % 2 ? 50 * unit : 0;
            for (int j = i + 1; j < problem.items.count; j++) {
                conflicts[problem.conflict_count] = (ItemConflict){i, j};
                problem.conflict_count += random_below(&random, 10) < c % 7;
            }
        }
        BinaryTrial trial = {
            {&CONFLICT_KNAPSACK, SENSE_MAX, &problem}, problem.items.count, program_of, NULL};
        assert_binary_trial(&trial, (uint32_t)random_below(&random, 1 << FAMILIES), counts);
    }
    for (int family = 0; family < FAMILIES; family++) {
        assert_true(counts[family] > 10);
    }
}

/* Lifting by a greedy knapsack, as the paper does, would cut off items 3 and 4 together. */
static void lift_the_hard_cover(Solver *solver, void *context) {
    (void)context;
    Knapsack knapsack = {6, 14, (int64_t[]){7, 5, 6, 10, 4, 3}, NULL, 1};
    CoverPoint point = {&knapsack, (double[]){1, 1, 1, 0.3, 0.2, 0.1}, solver->arena,
                        &solver->meter};
    Sparse cover = {(Term[]){{0, 1}, {1, 1}, {2, 1}}, 3, 2};
    Sparse lifted = cover_strengthen(&point, cover, COVER_LIFTED, &(TermVector){0});
    assert_int_equal(sparse_value(lifted, 3), 2);
    assert_int_equal(sparse_value(lifted, 4), 0);
}

static void lifting_is_exact(void **state) {
    (void)state;
    with_solver(lift_the_hard_cover, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_brute_force_and_cuts_off_no_solution),
        cmocka_unit_test(lifting_is_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
