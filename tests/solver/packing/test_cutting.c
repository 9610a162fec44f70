/* Cutting stock and bin packing through solve(). */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include <stdlib.h>
#include <string.h>

#include "solver/engine/solve.h"
#include "tests/solver/packing/cases.h"
#include "tests/support/with_solver.h"

enum { CASES = 1500, TRIPLETS = 20 };

static Result solve_with(const PackingProblem *problem, const Options *options,
                         const Observer *observer) {
    return solve(&(Problem){&CUTTING_STOCK, SENSE_MIN, problem}, options, observer);
}

static void assert_optimum(const PackingProblem *problem, const char *method, int64_t optimum) {
    Options options = options_default();
    options.method = method;
    Result result = solve_and_audit(&(Problem){&CUTTING_STOCK, SENSE_MIN, problem}, &options, NULL);
    assert_int_equal(result.status, STATUS_OPTIMAL);
    assert_int_equal((int64_t)result.progress.objective, optimum);
    assert_int_equal((int64_t)result.progress.bound, optimum);
    result_free(&result);
}

/* Whatever stopped it, what it says is true. */
static void assert_truthful(Result *result, int64_t optimum) {
    assert_int_not_equal(result->stop_reason, STOP_ERROR);
    assert_true(!(result->progress.bound > (double)optimum));
    assert_true(!(result->progress.objective < (double)optimum));
    assert_int_equal(result->solution.data != NULL, !isnan(result->progress.objective));
    result_free(result);
}

static void agrees_with_brute_force(void **state) {
    (void)state;
    Random random = {3};
    for (int i = 0; i < CASES; i++) {
        Case instance;
        random_case(&instance, RULE_FIT, &random);
        if (i % 3 == 0) {
            instance.problem.kerf = random_between(&random, 0, instance.stock.length / 10);
            instance.problem.trim = random_between(&random, 0, instance.stock.length / 10);
            instance.stock.length += instance.problem.trim;
            instance.stock.cost = random_between(&random, 0, 5);
        }
        int64_t optimum = least_cost(&instance) * instance.stock.cost;
        assert_optimum(&instance.problem, i % 2 ? METHOD_AUTO : "branch_cut_price", optimum);
        Options options = options_default();
        options.method = METHOD_HEURISTIC;
        Result result = solve_with(&instance.problem, &options, NULL);
        assert_non_null(result.solution.data);
        assert_int_equal(result.progress.statistics.nodes, 0);
        assert_truthful(&result, optimum);
    }
}

static void mixed_stock_agrees_with_brute_force(void **state) {
    (void)state;
    Random random = {5};
    int infeasible = 0;
    for (int i = 0; i < CASES; i++) {
        Case instance;
        random_mixed_case(&instance, &random);
        int64_t optimum = least_stock_cost(&instance.problem);
        Options options = options_default();
        options.method = METHOD_HEURISTIC;
        Result quick = solve_with(&instance.problem, &options, NULL);
        options.method = i % 2 ? METHOD_AUTO : "branch_cut_price";
        options.start = i % 3 ? (Solution){0} : quick.solution;
        Result exact = solve_with(&instance.problem, &options, NULL);
        assert_int_equal(exact.status, optimum == NO_CUTTING ? STATUS_INFEASIBLE : STATUS_OPTIMAL);
        assert_true(optimum == NO_CUTTING || exact.progress.objective == (double)optimum);
        assert_true(optimum == NO_CUTTING || quick.status != STATUS_INFEASIBLE);
        infeasible += optimum == NO_CUTTING;
        assert_truthful(&quick, optimum);
        result_free(&exact);
    }
    assert_true(infeasible > CASES / 20);
}

static void one_bar_too_few_is_infeasible(void **state) {
    (void)state;
    Random random = {4};
    for (int i = 0; i < CASES / 10; i++) {
        Case instance;
        random_case(&instance, RULE_FIT, &random);
        instance.stock.cost = i % 2;
        instance.stock.quantity = least_cost(&instance);
        assert_optimum(&instance.problem, METHOD_AUTO,
                       instance.stock.quantity * instance.stock.cost);
        instance.stock.quantity--;
        Options options = options_default();
        Result result = solve_with(&instance.problem, &options, NULL);
        assert_int_equal(result.status, STATUS_INFEASIBLE);
    }
}

static PackingProblem problem_of(const Stock *stock, const PackingItem *items, int count) {
    return (PackingProblem){
        .item_count = count, .items = items, .stock_count = 1, .stock = stock, .scale = 1};
}

static void no_items_need_no_bars(void **state) {
    (void)state;
    Stock stock = {10, 1, STOCK_UNLIMITED};
    PackingItem unwanted = {5, 0, 0};
    for (int count = 0; count <= 1; count++) {
        PackingProblem problem = problem_of(&stock, &unwanted, count);
        assert_optimum(&problem, METHOD_AUTO, 0);
    }
}

/* The volume leaves 1 unit to waste, and only bars of one size waste so little. The demands do not
 * divide into those, so the optimum is a bar above the LP's bound at any multiple. */
static void proves_more_than_the_lp_at_any_quantity(void **state) {
    (void)state;
    for (int64_t extra = 0; extra < 200000000; extra = 10 * extra + 1) {
        Stock stock = {30, 1, STOCK_UNLIMITED};
        PackingItem items[] = {
            {15, 3 + 2 * extra, 0}, {10, 5 + 3 * extra, 0}, {6, 9 + 5 * extra, 0}};
        PackingProblem problem = problem_of(&stock, items, 3);
        assert_optimum(&problem, METHOD_AUTO, 6 + 3 * extra);
    }
}

/* Bars cut into three pieces each, `quantity` times over. */
static PackingProblem triplets(Stock *stock, PackingItem *items, int64_t length, int64_t quantity,
                               uint64_t seed) {
    Random random = {seed};
    *stock = (Stock){length, 1, STOCK_UNLIMITED};
    for (int i = 0; i < 3 * TRIPLETS; i += 3) {
        int64_t first = random_between(&random, length / 4, length * 2 / 5);
        int64_t second = random_between(&random, length / 4, length * 7 / 20);
        items[i] = (PackingItem){first, quantity, 0};
        items[i + 1] = (PackingItem){second, quantity, 0};
        items[i + 2] = (PackingItem){length - first - second, quantity, 0};
    }
    return problem_of(stock, items, 3 * TRIPLETS);
}

static void finds_hidden_perfect_packings(void **state) {
    (void)state;
    static const int64_t lengths[] = {500, 2000, 1000000, 1000000000000};
    static const int64_t quantities[] = {1, 7, 1000000000};
    for (uint64_t seed = 0; seed < 36; seed++) {
        Stock stock;
        PackingItem items[3 * TRIPLETS];
        int64_t quantity = quantities[seed % 3];
        PackingProblem problem = triplets(&stock, items, lengths[seed % 4], quantity, seed);
        assert_optimum(&problem, METHOD_AUTO, TRIPLETS * quantity);
    }
}

static bool count_down(void *polls) {
    return (*(int *)polls)-- == 0;
}

static void a_cancel_at_any_poll_leaves_a_true_answer(void **state) {
    (void)state;
    Stock stock;
    PackingItem items[3 * TRIPLETS];
    PackingProblem problem = triplets(&stock, items, 500, 1, 5);
    Options options = options_default();
    int cancelled = 0;
    for (StopReason reason = STOP_CANCELLED; reason == STOP_CANCELLED; cancelled++) {
        int polls = cancelled;
        Result result =
            solve_with(&problem, &options, &(Observer){&polls, .cancelled = count_down});
        reason = result.stop_reason;
        assert_non_null(result.solution.data);
        assert_truthful(&result, TRIPLETS);
    }
    assert_true(cancelled > 3);
}

static void any_memory_limit_leaves_a_true_answer(void **state) {
    (void)state;
    Stock stock;
    PackingItem items[3 * TRIPLETS];
    PackingProblem problem = triplets(&stock, items, 500, 1, 5);
    Options options = options_default();
    options.memory_limit = 64;
    for (StopReason reason = STOP_MEMORY_LIMIT; reason != STOP_PROVED;) {
        assert_int_equal(reason, STOP_MEMORY_LIMIT);
        options.memory_limit += options.memory_limit / 40;
        Result result = solve_with(&problem, &options, NULL);
        reason = result.stop_reason;
        assert_truthful(&result, TRIPLETS);
    }
    assert_true(options.memory_limit > 50000);
}

static void runs_repeat_and_resume(void **state) {
    (void)state;
    Stock stock;
    PackingItem items[3 * TRIPLETS];
    PackingProblem problem = triplets(&stock, items, 500, 1, 5);
    Options options = options_default();
    Result first = solve_with(&problem, &options, NULL);
    Result second = solve_with(&problem, &options, NULL);
    assert_int_equal(first.solution.size, second.solution.size);
    assert_memory_equal(first.solution.data, second.solution.data, first.solution.size);

    options.node_limit = 0;
    Result stopped = solve_with(&problem, &options, NULL);
    assert_int_equal(stopped.stop_reason, STOP_NODE_LIMIT);
    options = options_default();
    options.start = stopped.solution;
    options.known_bound = stopped.progress.bound;
    Result resumed = solve_with(&problem, &options, NULL);
    assert_int_equal(resumed.status, STATUS_OPTIMAL);
    assert_truthful(&resumed, TRIPLETS);
    assert_truthful(&stopped, TRIPLETS);
    result_free(&first);
    result_free(&second);
}

static int violations(const PackingProblem *problem, const PlanLine *lines, size_t count,
                      const char *expected) {
    Verdict verdict;
    Problem checked = {&CUTTING_STOCK, SENSE_MIN, problem};
    assert_true(problem_check(&checked, (Solution){lines, count * sizeof *lines}, &verdict));
    assert_true(verdict.violation_count == 0 || strstr(verdict.violations[0], expected));
    return verdict.violation_count;
}

static void the_checker_names_each_fault(void **state) {
    (void)state;
    Stock stock = {21, 1, 2};
    PackingItem item = {10, 4, 0};
    PackingProblem problem = problem_of(&stock, &item, 1);
    problem.kerf = 1;
    assert_int_equal(violations(&problem, &(PlanLine){0, 0, 2, 0, 2}, 1, ""), 0);
    assert_int_equal(violations(&problem, &(PlanLine){0, 0, 1, 0, 4}, 1, "needs 43"), 1);
    assert_int_equal(violations(&problem, &(PlanLine){0, 0, 1, 0, 2}, 1, "used 2 times"), 1);
    assert_int_equal(violations(&problem, &(PlanLine){0, 0, 4, 0, 1}, 1, "stock 0 is used"), 1);
    assert_int_equal(violations(&problem, &(PlanLine){0, 0, 2, 1, 2}, 1, "item 1"), 2);
    assert_int_equal(violations(&problem, &(PlanLine){0, 1, 2, 0, 2}, 1, "stock 1"), 2);
    problem.trim = 1;
    assert_int_equal(violations(&problem, &(PlanLine){0, 0, 2, 0, 2}, 1, "needs 22"), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_brute_force),
        cmocka_unit_test(mixed_stock_agrees_with_brute_force),
        cmocka_unit_test(one_bar_too_few_is_infeasible),
        cmocka_unit_test(no_items_need_no_bars),
        cmocka_unit_test(proves_more_than_the_lp_at_any_quantity),
        cmocka_unit_test(finds_hidden_perfect_packings),
        cmocka_unit_test(a_cancel_at_any_poll_leaves_a_true_answer),
        cmocka_unit_test(any_memory_limit_leaves_a_true_answer),
        cmocka_unit_test(runs_repeat_and_resume),
        cmocka_unit_test(the_checker_names_each_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
