/* The methods against a grid and against each other, on seeded samples. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "solver/ratios/taylor.h"
#include "tests/solver/ratios/samples.h"

/* The paper's bound closes slowly on the few optima that lie inside a face. */
enum { NODE_LIMIT = 500 };

static const char *const METHODS[] = {"envelope", "branch_and_cut", "spatial", METHOD_HEURISTIC};
enum { ENVELOPE, BRANCH_AND_CUT, SPATIAL, HEURISTIC, METHOD_COUNT };

/* What all answers so far say of a sample's least cost, and how often each method proved one. */
typedef struct Evidence {
    double slack; /* the share by which a point that is outside by rounding may beat a bound */
    int seed;
    double cost;
    double bound;
    int proofs[METHOD_COUNT];
} Evidence;

static void hear_each_method(const Sample *sample, Evidence *evidence) {
    for (int m = 0; m < METHOD_COUNT; m++) {
        Options options = options_default();
        options.method = METHODS[m];
        options.node_limit = NODE_LIMIT;
        options.lp = evidence->seed % 4 == 3 ? LP_GLPK : LP_AUTO;
        Result result = sample_solve(sample, &options);
        double cost = sample->problem.sense * result.progress.objective;
        double bound = sample->problem.sense * result.progress.bound;
        evidence->cost = fmin(evidence->cost, cost);
        evidence->bound = fmax(evidence->bound, bound);
        double size = fmax(1, fabs(evidence->cost));
        if (result.status == STATUS_INFEASIBLE || result.stop_reason == STOP_ERROR ||
            evidence->bound > evidence->cost + evidence->slack * size ||
            (result.status == STATUS_OPTIMAL && !(cost - bound <= 1e-6 * size))) {
            fail_msg("seed %d, %s: %s with cost %.12g and bound %.12g. %s", evidence->seed,
                     METHODS[m], status_name(result.status), evidence->cost, evidence->bound,
                     result.error);
        }
        evidence->proofs[m] += result.status == STATUS_OPTIMAL;
        result_free(&result);
    }
}

static Random begin(Evidence *evidence, int seed) {
    evidence->seed = seed;
    evidence->cost = INFINITY;
    evidence->bound = -INFINITY;
    return (Random){(uint64_t)seed};
}

static void expect_proofs(const Evidence *evidence, int runs, int envelope_misses) {
    assert_in_range(evidence->proofs[ENVELOPE], runs - envelope_misses, runs);
    assert_in_range(evidence->proofs[BRANCH_AND_CUT], runs * 9 / 10, runs);
    assert_in_range(evidence->proofs[SPATIAL], runs * 3 / 4, runs);
}

static void no_grid_point_beats_a_bound(void **state) {
    (void)state;
    enum { SAMPLES = 1000 };
    Evidence evidence = {.slack = 1e-10};
    for (int seed = 0; seed < SAMPLES; seed++) {
        Random random = begin(&evidence, seed);
        Sample sample;
        sample_draw(&sample, &random, 2, 1 + seed % 4, 0);
        sample_draw_rows(&sample, &random, seed % 5 ? 0 : 70);
        evidence.cost = sample_grid_cost(&sample);
        hear_each_method(&sample, &evidence);
    }
    expect_proofs(&evidence, SAMPLES, 0);
}

static void no_grid_point_beats_a_bound_on_hyperbolas(void **state) {
    (void)state;
    enum { SAMPLES = 500 };
    Evidence evidence = {.slack = 1e-10};
    for (int seed = 0; seed < SAMPLES; seed++) {
        Random random = begin(&evidence, seed);
        Sample sample;
        sample_draw(&sample, &random, 2, 2 + seed % 4, 0);
        for (int k = seed % 3 == 0; k < sample.problem.ratio_count; k++) {
            sample_make_hyperbola(&sample, &random, k);
        }
        evidence.cost = sample_grid_cost(&sample);
        hear_each_method(&sample, &evidence);
    }
    assert_int_equal(evidence.proofs[ENVELOPE], SAMPLES);
}

static int points_tried;

static double draw_in(Random *random, Interval range) {
    double share = random_below(random, 2) ? random_below(random, 2) : random_unit(random);
    return fmin(range.high, range.low + share * interval_width(range));
}

static void try_points(const Instance *instance, const Axes *axes, const Interval *box,
                       double bound) {
    for (int trial = 0; trial < 50; trial++) {
        for (int i = 0; i < axes->count; i++) {
            instance->point[axes->variable[i]] = draw_in(&instance->solver->random, box[i]);
        }
        if (region_contains(&instance->region, instance->point)) {
            assert_true(bound <= cost_at(instance, instance->point));
            points_tried++;
        }
    }
}

static void try_boxes(Solver *solver, const void *problem) {
    const Instance *instance = instance_create(solver, problem, (Arithmetic){0});
    Axes axes;
    assert_true(axes_find(instance, &axes));
    const Taylor *taylor = taylor_create(instance, &axes);
    Interval box[MOST_AXES];
    for (int i = 0; i < axes.count; i++) {
        box[i] = instance->region.box[axes.variable[i]];
    }
    for (int depth = 0; depth < 6 * axes.count; depth++) {
        Underestimate under;
        double lowest[MOST_AXES];
        taylor_expand(taylor, box, &under);
        try_points(instance, &axes, box, underestimate_least(&under, axes.count, lowest));
        int i = random_below(&solver->random, axes.count);
        *(random_below(&solver->random, 2) ? &box[i].low : &box[i].high) = under.centre[i];
    }
}

/* A search that starts at the optimum would hide a false bound, so bounds are also tried alone. */
static void no_point_of_a_box_lies_under_its_quadratic(void **state) {
    (void)state;
    for (int seed = 0; seed < 1000; seed++) {
        Random random = {(uint64_t)seed};
        Sample sample;
        sample_draw(&sample, &random, 1 + seed % 6, 2 + seed % 4, seed % 3);
        ProblemType type = SUM_OF_RATIOS;
        type.solve = try_boxes;
        Options options = options_default();
        options.seed = (uint64_t)seed;
        Result result =
            solve(&(Problem){&type, sample.problem.sense, &sample.problem}, &options, NULL);
        result_free(&result);
    }
    assert_true(points_tried > 100000);
}

static void methods_agree_in_any_units(void **state) {
    (void)state;
    enum { SAMPLES = 800 };
    Evidence evidence = {.slack = 1e-10};
    for (int seed = 0; seed < SAMPLES; seed++) {
        Random random = begin(&evidence, seed);
        Sample sample;
        sample_draw(&sample, &random, 1 + seed % 7, seed % 6, 0);
        sample_draw_rows(&sample, &random, seed % 11 ? 0 : 70);
        hear_each_method(&sample, &evidence);
        if (seed % 3 == 0) {
            sample_add_slack(&sample);
        }
        sample_change_units(&sample, &random);
        hear_each_method(&sample, &evidence);
    }
    expect_proofs(&evidence, 2 * SAMPLES, 0);
}

/* No change of units cures these, so a few may end without a proof. */
static void wild_coefficients_give_no_false_answer(void **state) {
    (void)state;
    enum { SAMPLES = 1000 };
    Evidence evidence = {.slack = 2e-7};
    for (int seed = 0; seed < SAMPLES; seed++) {
        Random random = begin(&evidence, seed);
        Sample sample;
        int variables = seed % 2 ? 2 : 2 + seed % 5;
        sample_draw(&sample, &random, variables, 1 + seed / 2 % 4, 12);
        evidence.cost = variables == 2 ? sample_grid_cost(&sample) : INFINITY;
        sample_change_units(&sample, &random);
        hear_each_method(&sample, &evidence);
    }
    expect_proofs(&evidence, SAMPLES, SAMPLES / 80);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_grid_point_beats_a_bound),
        cmocka_unit_test(no_grid_point_beats_a_bound_on_hyperbolas),
        cmocka_unit_test(no_point_of_a_box_lies_under_its_quadratic),
        cmocka_unit_test(methods_agree_in_any_units),
        cmocka_unit_test(wild_coefficients_give_no_false_answer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
