/* Limits on items, dimensions and penalties through solve(), alone and together. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "solver/engine/solve.h"
#include "tests/solver/packing/cases.h"
#include "tests/support/with_solver.h"

enum { CASES = 1200 };

/* Every third solve starts from the heuristic's plan, and some have two threads. */
static void assert_optimum(const ProblemType *type, const PackingProblem *data, int64_t optimum,
                           int i) {
    const Problem problem = {type, SENSE_MIN, data};
    Options options = options_default();
    options.method = METHOD_HEURISTIC;
    Result quick = solve(&problem, &options, NULL);
    assert_int_not_equal(quick.stop_reason, STOP_ERROR);
    assert_true(!(quick.progress.bound > (double)optimum));
    options.method = i % 2 ? METHOD_AUTO : "branch_cut_price";
    options.start = i % 3 ? (Solution){0} : quick.solution;
    options.threads = i % 10 ? 1 : 2;
    Result exact = solve_and_audit(&problem, &options, NULL);
    assert_string_equal(exact.error, "");
    assert_true(exact.status == (optimum >= NO_CUTTING ? STATUS_INFEASIBLE : STATUS_OPTIMAL));
    assert_true(optimum >= NO_CUTTING || exact.progress.objective == (double)optimum);
    result_free(&quick);
    result_free(&exact);
}

static void bins_with_a_limit_on_items_and_classes(void **state) {
    (void)state;
    Random random = {11};
    for (int i = 0; i < CASES; i++) {
        Case instance;
        bool has_classes = random_below(&random, 2);
        random_case(&instance, has_classes ? RULE_CLASSES : RULE_FIT, &random);
        add_max_items(&instance, &random);
        assert_optimum(has_classes ? &CLASS_CONSTRAINED_BIN_PACKING : &BIN_PACKING,
                       &instance.problem, least_cost(&instance), i);
    }
}

static void vectors(void **state) {
    (void)state;
    Random random = {12};
    for (int i = 0; i < CASES; i++) {
        Case instance;
        random_case(&instance, RULE_FIT, &random);
        add_dimensions(&instance, &random);
        if (random_below(&random, 4) == 0) {
            add_max_items(&instance, &random);
        }
        assert_optimum(&VECTOR_PACKING, &instance.problem, least_cost(&instance), i);
    }
}

static void random_short_case(Case *instance, Random *random) {
    random_mixed_case(instance, random);
    instance->problem.stock_count -= random_below(random, 2);
    add_penalties(instance, random);
    if (random_below(random, 2)) {
        add_max_items(instance, random);
    }
    if (instance->penalties[0] != MUST_CUT && random_below(random, 8) == 0) {
        instance->items[0].size = 2 * instance->stock.length;
    }
}

static void add_trim(Case *instance, int64_t trim) {
    instance->problem.trim = trim;
    for (int s = 0; s < instance->problem.stock_count; s++) {
        instance->mixed_stock[s].length += trim;
    }
}

static void penalties_with_stock_kerf_trim_and_knives(void **state) {
    (void)state;
    Random random = {13};
    for (int i = 0; i < 2 * CASES; i++) {
        Case instance;
        random_short_case(&instance, &random);
        int64_t optimum = least_stock_cost(&instance.problem);
        add_trim(&instance, random_below(&random, 3));
        assert_optimum(&CUTTING_STOCK, &instance.problem, optimum, i);
    }
}

/* Two copies of a case, as two materials, cost twice as much. */
static void penalties_in_each_material(void **state) {
    (void)state;
    Random random = {14};
    for (int i = 0; i < CASES / 4; i++) {
        Case one;
        random_short_case(&one, &random);
        PackingItem items[2 * MOST_CASE_ITEMS];
        int64_t penalties[2 * MOST_CASE_ITEMS];
        Stock stock[2 * MOST_CASE_STOCK];
        int materials[2 * MOST_CASE_ITEMS];
        for (int k = 0; k < 2 * MOST_CASE_ITEMS; k++) {
            items[k] = one.items[k / 2];
            penalties[k] = one.penalties[k / 2];
            stock[k % (2 * MOST_CASE_STOCK)] = one.mixed_stock[k / 2 % MOST_CASE_STOCK];
            materials[k] = k % 2;
        }
        PackingProblem both = one.problem;
        both.item_count *= 2;
        both.stock_count *= 2;
        both.items = items;
        both.penalties = penalties;
        both.stock = stock;
        both.material_count = 2;
        both.item_materials = both.stock_materials = materials;
        assert_optimum(&CUTTING_STOCK, &both, 2 * least_stock_cost(&one.problem), i);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bins_with_a_limit_on_items_and_classes),
        cmocka_unit_test(vectors),
        cmocka_unit_test(penalties_with_stock_kerf_trim_and_knives),
        cmocka_unit_test(penalties_in_each_material),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
