/* Skiving, makespan, open-end and class-constrained packing through solve(). */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

#include "solver/engine/solve.h"
#include "solver/engine/solver.h"
#include "tests/solver/packing/cases.h"
#include "tests/support/with_solver.h"

enum { CASES = 700, MOST_JOBS = 1000 };

/* The heuristic's answer is true, and the exact methods prove the optimum, also from that answer.
 */
static void assert_solves(const Problem *problem, int64_t optimum, int variant) {
    Options options = options_default();
    options.method = METHOD_HEURISTIC;
    Result quick = solve(problem, &options, NULL);
    assert_non_null(quick.solution.data);
    assert_int_not_equal(quick.stop_reason, STOP_ERROR);
    assert_true(problem->sense * (quick.progress.objective - (double)optimum) >= 0);
    assert_true(problem->sense * (quick.progress.bound - (double)optimum) <= 0);

    options.method = variant % 2 ? METHOD_AUTO : "branch_cut_price";
    if (variant % 3 == 0) {
        options.start = quick.solution;
        options.known_bound = quick.progress.bound;
    }
    Result exact = solve_and_audit(problem, &options, NULL);
    assert_int_equal(exact.status, STATUS_OPTIMAL);
    assert_true(exact.progress.objective == (double)optimum);
    result_free(&quick);
    result_free(&exact);
}

static void compare_with_brute_force(const ProblemType *type, Sense sense, Rule rule) {
    Random random = {rule};
    for (int i = 0; i < CASES; i++) {
        Case instance;
        random_case(&instance, rule, &random);
        for (int item = 0; item < instance.problem.item_count && i % 5 == 0; item++) {
            instance.items[item].size = (instance.items[item].size + 2) / 3 * 3;
        }
        instance.problem.item_count *= i > 0;
        assert_solves(&(Problem){type, sense, &instance.problem}, sense * least_cost(&instance), i);
    }
}

static void skiving_agrees_with_brute_force(void **state) {
    (void)state;
    compare_with_brute_force(&SKIVING_STOCK, SENSE_MAX, RULE_COVER);
}

static void open_end_agrees_with_brute_force(void **state) {
    (void)state;
    compare_with_brute_force(&OPEN_END_BIN_PACKING, SENSE_MIN, RULE_OPEN_END);
}

static void classes_agree_with_brute_force(void **state) {
    (void)state;
    compare_with_brute_force(&CLASS_CONSTRAINED_BIN_PACKING, SENSE_MIN, RULE_CLASSES);
}

static void makespan_agrees_with_brute_force(void **state) {
    (void)state;
    Random random = {5};
    for (int i = 0; i < CASES; i++) {
        Case instance;
        random_case(&instance, RULE_FIT, &random);
        instance.problem.item_count *= i > 0;
        instance.problem.machines = random_between(&random, 1, 6);
        assert_solves(&(Problem){&MAKESPAN, SENSE_MIN, &instance.problem},
                      least_makespan(&instance.problem), i);
    }
}

static void jobs_of_no_duration_are_scheduled_too(void **state) {
    (void)state;
    Random random = {7};
    for (int i = 0; i < CASES / 2; i++) {
        Case instance;
        random_case(&instance, RULE_FIT, &random);
        instance.problem.machines = random_between(&random, 1, 6);
        for (int k = 0; k < instance.problem.item_count; k++) {
            instance.items[k].size *= i % 20 > 0 && random_between(&random, 0, 2) > 0;
        }
        assert_solves(&(Problem){&MAKESPAN, SENSE_MIN, &instance.problem},
                      least_makespan(&instance.problem), i);
    }
}

/* Each machine's work is cut into long jobs at random, so an even split exists. */
static void long_jobs_on_few_machines_are_split_evenly(void **state) {
    (void)state;
    static const int component_sets[][2] = {{2, 15}, {2, 100}, {3, 40}, {5, 50}, {10, 100}};
    static PackingItem items[MOST_JOBS];
    Random random = {6};
    for (int s = 0; s < 5; s++) {
        int machines = component_sets[s][0];
        int each = component_sets[s][1];
        int64_t load = INT64_C(650000000) * each + 1;
        for (int job = 0; job < machines * each; job += each) {
            int64_t left = load;
            for (int j = 0; j < each; j++) {
                int64_t share = left / (each - j);
                int64_t size =
                    j + 1 < each ? random_between(&random, share / 2, 3 * share / 2) : left;
                items[job + j] = (PackingItem){size, 1, 0};
                left -= size;
            }
        }
        Stock unused = {1, 1, STOCK_UNLIMITED};
        PackingProblem problem = {machines * each,      items,     1, &unused,
                                  .machines = machines, .scale = 1};
        assert_solves(&(Problem){&MAKESPAN, SENSE_MIN, &problem}, load, 1);
    }
}

static void large_quantities_take_no_time(void **state) {
    (void)state;
    PackingItem items[] = {{7, 1000000000, 0}, {5, 1000000000, 1}, {3, 1000000000, 2}};
    Stock stock = {15, 1, STOCK_UNLIMITED};
    PackingProblem problem = {3, items, 1, &stock, .machines = 1000, .max_classes = 1, .scale = 1};
    assert_solves(&(Problem){&MAKESPAN, SENSE_MIN, &problem}, 15000000, 1);
    assert_solves(&(Problem){&SKIVING_STOCK, SENSE_MAX, &problem}, 1000000000, 1);
    assert_solves(&(Problem){&CLASS_CONSTRAINED_BIN_PACKING, SENSE_MIN, &problem},
                  500000000 + 333333334 + 200000000, 1);
}

static struct {
    const Meter *meter;
    int polls;
    int64_t last_work;
    int64_t longest_stretch; /* of work between two polls */
} watch;

static void solve_watched(Solver *solver, const void *data) {
    watch.meter = &solver->meter;
    CLASS_CONSTRAINED_BIN_PACKING.solve(solver, data);
}

static bool note_poll(void *context) {
    (void)context;
    int64_t work = watch.meter ? watch.meter->work : 0;
    watch.longest_stretch = max_i64(watch.longest_stretch, work - watch.last_work);
    watch.last_work = work;
    return ++watch.polls > 1000;
}

/* Pricing tries each number of copies that fits a bin, here 2 * 10^8. */
static void pricing_polls_between_numbers_of_copies(void **state) {
    (void)state;
    PackingItem items[] = {{9, 1000000000, 0}, {4, 3, 1}, {6, 3, 2}, {3, 1, 3}};
    Stock stock = {INT64_C(1) << 31, 1, STOCK_UNLIMITED};
    PackingProblem problem = {4, items, 1, &stock, .max_classes = 2, .scale = 1};
    ProblemType type = CLASS_CONSTRAINED_BIN_PACKING;
    type.solve = solve_watched;
    Options options = options_default();
    Result result = solve(&(Problem){&type, SENSE_MIN, &problem}, &options,
                          &(Observer){.cancelled = note_poll});
    assert_non_null(result.solution.data);
    assert_in_range(watch.longest_stretch, 1, 100 * METER_INTERVAL);
    result_free(&result);
}

static void assert_violation(const ProblemType *type, const PlanLine *lines, size_t count,
                             const char *expected) {
    PackingItem items[] = {{6, 1, 0}, {4, 1, 1}, {1, 1, 2}};
    Stock stock = {type == &OPEN_END_BIN_PACKING ? 10 : 11, 1, STOCK_UNLIMITED};
    PackingProblem problem = {3, items, 1, &stock, .machines = 2, .max_classes = 2, .scale = 1};
    Verdict verdict;
    Solution solution = {lines, count * sizeof *lines};
    assert_true(problem_check(&(Problem){type, SENSE_MIN, &problem}, solution, &verdict));
    assert_int_equal(verdict.violation_count, 1);
    assert_non_null(strstr(verdict.violations[0], expected));
}

static void the_checkers_name_each_fault(void **state) {
    (void)state;
    PlanLine together[] = {{0, 0, 1, 0, 1}, {0, 0, 1, 1, 1}, {0, 0, 1, 2, 1}};
    PlanLine apart[] = {{0, 0, 1, 0, 1}, {1, 0, 1, 1, 1}, {2, 0, 1, 2, 1}};
    assert_violation(&CLASS_CONSTRAINED_BIN_PACKING, together, 3, "holds 3 classes");
    assert_violation(&OPEN_END_BIN_PACKING, together, 3, "holds 10 before its last item");
    assert_violation(&SKIVING_STOCK, together, 2, "is 10 long");
    assert_violation(&SKIVING_STOCK, &(PlanLine){0, 0, 1, 0, 2}, 1, "item 0 is used 2 times");
    assert_violation(&MAKESPAN, apart, 3, "3 machines are used");
    assert_violation(&MAKESPAN, apart, 2, "item 2 is used 0 times");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(skiving_agrees_with_brute_force),
        cmocka_unit_test(open_end_agrees_with_brute_force),
        cmocka_unit_test(classes_agree_with_brute_force),
        cmocka_unit_test(makespan_agrees_with_brute_force),
        cmocka_unit_test(jobs_of_no_duration_are_scheduled_too),
        cmocka_unit_test(long_jobs_on_few_machines_are_split_evenly),
        cmocka_unit_test(large_quantities_take_no_time),
        cmocka_unit_test(pricing_polls_between_numbers_of_copies),
        cmocka_unit_test(the_checkers_name_each_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
