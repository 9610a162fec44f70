/* The heuristic and combinatorial methods against brute force. The heuristic solves nearly all
 * cases this small, so the search also runs without it, with each choice of its tools. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "solver/engine/selection.h"
#include "solver/engine/solve.h"
#include "solver/quadratic_knapsack/combinatorial/cut_bound.h"
#include "solver/quadratic_knapsack/combinatorial/ellipsoid.h"
#include "solver/quadratic_knapsack/combinatorial/tangent_bound.h"
#include "solver/quadratic_knapsack/combinatorial/tree.h"
#include "tests/solver/quadratic_knapsack/samples.h"
#include "tests/support/with_solver.h"

enum { CASES = 2500, MOST_ITEMS = 14, LARGER_CASES = 120, LARGER_ITEMS = 26 };

static const QuadraticTools TOOL_CHOICES[] = {
    {.cuts = true},
    {.largest_ellipsoid = MOST_SAMPLE_ITEMS},
    {.largest_ellipsoid = MOST_SAMPLE_ITEMS, .enumeration = 1},
    {.cuts = true, .largest_ellipsoid = 8, .enumeration = 1},
    {.cuts = true, .lp = true},
    {.lp = true},
    {.least_for_tangents = 1},
};

typedef struct Trial {
    QuadraticKnapsack problem; /* first, so that the checker can read a trial */
    QuadraticTools tools;
    int64_t optimum;
    uint64_t best_set;
    int *fixed; /* counts the items that bounds have fixed */
} Trial;

static Result run(const Trial *trial, void (*body)(Solver *, const void *), const char *method) {
    ProblemType type = QUADRATIC_KNAPSACK;
    type.solve = body;
    Options options = options_default();
    options.time_limit = INFINITY;
    options.method = method;
    Result result = solve_and_audit(&(Problem){&type, SENSE_MAX, trial}, &options, NULL);
    assert_string_equal(result.error, "");
    result_free(&result);
    return result;
}

static Trial trial_create(Sample *sample, int seed) {
    sample_create(sample, (uint64_t)seed, seed % (MOST_ITEMS + 1));
    Trial trial = {.problem = sample->problem};
    trial.optimum = sample_optimum(sample, &trial.best_set);
    return trial;
}

static void assert_solved(Result result, int64_t optimum) {
    assert_int_equal(result.status, STATUS_OPTIMAL);
    assert_int_equal((int64_t)result.progress.objective, optimum);
}

static void search_alone(Solver *solver, const void *data) {
    const Trial *trial = data;
    selection_submit(solver, NULL, 0, "empty");
    PairGraph graph = pair_graph_create(solver, &trial->problem);
    quadratic_search(solver, &graph, trial->tools);
}

static void test_the_search_finds_the_optimum_with_any_tools(void **state) {
    (void)state;
    for (size_t t = 0; t < sizeof TOOL_CHOICES / sizeof *TOOL_CHOICES; t++) {
        int branched = 0;
        for (int seed = 0; seed < CASES; seed++) {
            Sample sample;
            Trial trial = trial_create(&sample, (int)t * CASES + seed);
            trial.tools = TOOL_CHOICES[t];
            Result result = run(&trial, search_alone, METHOD_AUTO);
            assert_solved(result, trial.optimum);
            branched += result.progress.statistics.nodes > 1;
        }
        assert_true(TOOL_CHOICES[t].enumeration > 0 || branched > CASES / 8);
    }
}

static void assert_optimum_survives(const Trial *trial, const Core *core) {
    assert_true(goal_is_open(core->goal));
    for (int k = 0; k < core->size; k++) {
        assert_int_not_equal(core->fixings[k], trial->best_set >> k & 1 ? ITEM_OUT : ITEM_IN);
    }
    *trial->fixed += core_fixed_count(core);
}

/* A cutoff just short of the optimum leaves the bounds no slack. No item counts as harmless, so
 * every optimum must survive. */
static void bound_tightly(Solver *solver, const void *data) {
    const Trial *trial = data;
    int count = trial->problem.items.count;
    PairGraph graph = pair_graph_create(solver, &trial->problem);
    Partial partial = {selection_create(solver->arena, &solver->meter, &graph),
                       ARENA_NEW(solver->arena, ItemFixing, count),
                       ARENA_NEW(solver->arena, bool, count),
                       {0, count}};
    double cutoff = (double)(1 - trial->optimum);
    Goal goal = {.solver = solver, .cutoff = &cutoff, .bound = -INFINITY};
    Core core;
    assert_true(core_create(&core, solver->arena, &partial, &goal));
    if (trial->tools.cuts) {
        assert_in_range(cut_bound(&core, (CutEffort){.polish = count % 2,
                                                     .probes = INT32_MAX,
                                                     .is_sparse = count % 3 == 0}),
                        0, count - 1);
        assert_optimum_survives(trial, &core);
        return;
    }
    if (trial->tools.least_for_tangents > 0) {
        CountBounds counts = tangent_bound(&core, false);
        assert_optimum_survives(trial, &core);
        if (counts.is_valid) {
            assert_in_range(__builtin_popcountll(trial->best_set), counts.open.least,
                            counts.open.most);
        }
        return;
    }
    Ellipsoid ellipsoid;
    ellipsoid_create(&ellipsoid, &core);
    assert_true(ellipsoid_fit(&ellipsoid));
    ellipsoid_fix(&ellipsoid);
    assert_optimum_survives(trial, &core);
    assert_true(ellipsoid_enumerate(&ellipsoid, INT32_MAX));
    assert_int_equal((int64_t)-solver->cutoff, trial->optimum);
}

static void test_bounds_and_fixings_keep_every_optimum(void **state) {
    (void)state;
    int fixed[3] = {0};
    for (int seed = 0; seed < 3 * CASES; seed++) {
        Sample sample;
        Trial trial = trial_create(&sample, seed);
        int tool = seed / CASES;
        trial.tools = (QuadraticTools){.cuts = tool == 1, .least_for_tangents = tool == 2};
        trial.fixed = &fixed[tool];
        if (trial.problem.items.count > 0) {
            run(&trial, bound_tightly, METHOD_AUTO);
        }
    }
    assert_true(fixed[0] > 3 * CASES && fixed[1] > 3 * CASES && fixed[2] > CASES);
}

static void test_the_methods_as_users_run_them(void **state) {
    (void)state;
    int misses = 0;
    for (int seed = 0; seed < CASES; seed++) {
        Sample sample;
        Trial trial = trial_create(&sample, seed);
        assert_solved(run(&trial, QUADRATIC_KNAPSACK.solve, "combinatorial"), trial.optimum);
        if (seed % 8 == 0) {
            Result result = run(&trial, QUADRATIC_KNAPSACK.solve, METHOD_HEURISTIC);
            assert_true(result.progress.bound >= (double)trial.optimum);
            misses += result.progress.objective < (double)trial.optimum;
        }
    }
    assert_in_range(misses, 0, 3);
}

/* Past brute force, the search by minimum cuts, which is all in integers, is the reference. */
static void test_the_two_bounds_agree_on_larger_cases(void **state) {
    (void)state;
    for (int seed = 0; seed < LARGER_CASES; seed++) {
        Sample sample;
        sample_create(&sample, (uint64_t)seed, LARGER_ITEMS - seed % 8);
        Trial trial = {.problem = sample.problem, .tools = TOOL_CHOICES[0]};
        int64_t optimum = (int64_t)run(&trial, search_alone, METHOD_AUTO).progress.objective;
        trial.tools = TOOL_CHOICES[2];
        trial.tools.least_for_tangents = seed % 2;
        assert_solved(run(&trial, search_alone, METHOD_AUTO), optimum);
    }
}

/* Large enough for the kernel and the linear program. Steps of profit and weight vary. */
static void test_sparse_cases_agree_with_the_ellipsoid(void **state) {
    (void)state;
    enum { ITEMS = 70 };
    Random random = {5};
    for (int c = 0; c < 60; c++) {
        int64_t weights[ITEMS];
        int64_t profits[ITEMS];
        PairProfit pairs[ITEMS * ITEMS];
        int64_t step = 1 + c % 3;
        Trial trial = {.problem = {{ITEMS, 101 * step + 1, weights, profits, 1}, 0, pairs},
                       .tools = DENSE_TOOLS};
        for (int i = 0; i < ITEMS; i++) {
            weights[i] = step * random_between(&random, 1, 9);
            profits[i] = step * random_between(&random, -5, 20);
            for (int j = i + 1; j < ITEMS; j++) {
                int64_t profit = step * random_between(&random, 1, 20);
                pairs[trial.problem.pair_count] =
                    (PairProfit){i, j, (i + j) % 2 ? profit : -profit};
                trial.problem.pair_count += random_below(&random, ITEMS) < 1 + c % 4;
            }
        }
        int64_t optimum = (int64_t)run(&trial, search_alone, METHOD_AUTO).progress.objective;
        assert_solved(run(&trial, QUADRATIC_KNAPSACK.solve, METHOD_AUTO), optimum);
        trial.tools = (QuadraticTools){.cuts = true, .lp = true};
        assert_solved(run(&trial, search_alone, METHOD_AUTO), optimum);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_search_finds_the_optimum_with_any_tools),
        cmocka_unit_test(test_bounds_and_fixings_keep_every_optimum),
        cmocka_unit_test(test_the_methods_as_users_run_them),
        cmocka_unit_test(test_sparse_cases_agree_with_the_ellipsoid),
        cmocka_unit_test(test_the_two_bounds_agree_on_larger_cases),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
