/* The search alone against brute force. Greedy plans would solve nearly all cases this small, so it
 * gets none, and runs with every choice of its optional techniques. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "solver/packing/model/model.h"
#include "solver/packing/model/vectors.h"
#include "solver/packing/search/tree.h"
#include "tests/solver/packing/cases.h"
#include "tests/support/with_solver.h"

enum { CASES = 800 };

typedef struct Trial {
    const Case *instance;
    uint64_t techniques;
    int64_t optimum;
    int64_t nodes;
    int64_t cuts;
    Plan best; /* from an earlier search of the case, or without an arena */
} Trial;

static void note_plan(void *context, const Plan *plan, const char *source) {
    (void)source;
    assert_true(plan->cost >= ((Trial *)context)->optimum);
    for (int kind = 0; kind < plan->instance->kinds.count; kind++) {
        int64_t cut = 0;
        for (int p = 0; p < plan_size(plan); p++) {
            assert_true(pattern_waste(plan->instance, plan_pattern(plan, p)) >= 0);
            cut += plan->repeats.at[p] * sparse_value(plan_pattern(plan, p), kind);
        }
        int64_t surplus = cut - plan->instance->kinds.at[kind].demand;
        assert_true(has(plan->instance, COVERS) ? surplus <= 0 : surplus >= 0);
    }
}

static void note_bound(void *context, double bound) {
    assert_true(bound <= (double)((Trial *)context)->optimum);
}

static Plan without_surplus(const Model *model, const Plan *plan) {
    Arena *arena = model->solver->arena;
    Aggregation demands = aggregation_of_demands(&model->instance, model->items.kind_count, arena);
    return plan->arena ? postsolve_plan(plan, &demands, arena, &model->solver->meter) : *plan;
}

static void search_below(Solver *solver, Trial *trial, int64_t limit) {
    const PackingProblem *problem = &trial->instance->problem;
    problem = problem->dimension_count > 0 ? with_surrogate_sizes(problem, solver->arena) : problem;
    Model *model = model_create(solver, problem, rules_of(trial->instance));
    Listener listener = {trial, note_plan, note_bound, NULL};
    Packer *packer = packer_create(solver, &model->instance, listener, (double)limit);
    uint64_t bits = trial->techniques;
    packer->techniques =
        (Techniques){bits & 1,          false,      bits & 2,  bits & 4, (bits & 24) == 24, false,
                     (bits & 96) == 96, bits & 128, bits & 256};
    packer->incumbent->debug_plan = trial->best;
    Subproblem *root = subproblem_create(packer->arena, &model->instance);
    goal_raise(&packer->incumbent->goal, (double)trial->optimum - 2);
    while (packer_is_open(packer)) {
        packer->incumbent->cutoff = packer->incumbent->best_cost;
        assert_true(search_tree(packer, root));
    }
    assert_true(packer->incumbent->best_cost == (double)trial->optimum);
    assert_int_equal(packer->incumbent->best.arena != NULL, limit > trial->optimum);
    trial->best = without_surplus(model, &packer->incumbent->best);
    if (trial->best.arena) {
        plan_leave_rest_uncut(&trial->best);
    }
}

static void search_around_optimum(Solver *solver, void *context) {
    Trial *trial = context;
    for (int64_t limit = trial->optimum; limit <= trial->optimum + 2; limit++) {
        search_below(solver, trial, limit);
    }
    trial->nodes += solver->statistics.nodes - 3;
    trial->cuts += solver->statistics.cuts[0];
}

static void finds_the_optimum_and_nothing_below(void **state) {
    (void)state;
    Random random = {1};
    for (Rule rule = 0; rule < (Rule)RULE_COUNT; rule++) {
        Case instance;
        Trial trial = {.instance = &instance};
        for (int i = 0; i < CASES; i++) {
            random_case(&instance, rule, &random);
            if ((rule == RULE_FIT || rule == RULE_CLASSES) && i % 4 == 0) {
                add_max_items(&instance, &random);
            }
            if (rule == RULE_FIT && i % 3 == 0) {
                add_dimensions(&instance, &random);
            }
            trial.techniques = random_bits(&random);
            trial.optimum = least_cost(&instance);
            trial.best = (Plan){0};
            with_solver(search_around_optimum, &trial);
        }
        /* Otherwise the cases are too easy to test anything. */
        assert_true(trial.nodes > CASES / 2);
        assert_true(trial.cuts > CASES / 50);
    }
}

/* Costs are the model's, and without a plan the search must get past the cost of all the stock. */
static void search_mixed_stock(Solver *solver, void *context) {
    Trial *trial = context;
    const Model *model = model_create(solver, &trial->instance->problem, rules_of(trial->instance));
    const Instance *instance = &model->instance;
    if (model->cost_unit == 0 || size_of(instance, 0) > instance_largest_capacity(instance)) {
        return;
    }
    int64_t optimum = least_stock_cost(&trial->instance->problem);
    trial->optimum = optimum == NO_CUTTING ? model->greatest_cost + 1 : optimum / model->cost_unit;
    search_below(solver, trial, trial->optimum);
    search_below(solver, trial, model->greatest_cost + 1);
    search_below(solver, trial, model->greatest_cost + 1);
    trial->nodes += solver->statistics.nodes - 3;
}

static void finds_the_cheapest_mix_of_stock(void **state) {
    (void)state;
    Random random = {2};
    Case instance;
    Trial trial = {.instance = &instance};
    for (int i = 0; i < 2 * CASES; i++) {
        random_mixed_case(&instance, &random);
        if (i % 4 == 0) {
            add_max_items(&instance, &random);
        }
        if (i % 3 == 0) {
            add_penalties(&instance, &random);
        }
        trial.techniques = random_bits(&random);
        trial.best = (Plan){0};
        with_solver(search_mixed_stock, &trial);
    }
    assert_true(trial.nodes > 2 * (int64_t)CASES);
}

enum { PLANTED_BARS = 24, PLANTED_CASES = 120 };

static void search_planted(Solver *solver, void *context) {
    Trial *trial = context;
    search_below(solver, trial, trial->optimum + 1);
    trial->nodes += solver->statistics.nodes;
}

/* Bars cut into three or four pieces fit exactly, and at this size the tree gets deep enough for
 * inherited conflicts, splaying and enumerations to meet. */
static void finds_planted_plans_in_deep_trees(void **state) {
    (void)state;
    static const Rule rules[] = {RULE_FIT, RULE_COVER, RULE_CLASSES};
    Random random = {3};
    PackingItem items[4 * PLANTED_BARS];
    Case instance;
    Trial trial = {.instance = &instance};
    for (int i = 0; i < PLANTED_CASES; i++) {
        instance = (Case){.rule = rules[i % 3],
                          .stock = {random_between(&random, 150, 900), 1, STOCK_UNLIMITED}};
        instance.problem = (PackingProblem){0,
                                            items,
                                            1,
                                            &instance.stock,
                                            .max_classes = instance.rule == RULE_CLASSES ? 2 : 0,
                                            .scale = 1};
        int64_t copies = i % 7 == 0 ? 5 : 1;
        for (int bar = 0; bar < PLANTED_BARS; bar++) {
            int classes[] = {random_below(&random, 4), random_below(&random, 4)};
            int64_t left = instance.stock.length;
            for (int64_t pieces = 3 + (random_below(&random, 4) == 0); pieces > 0; pieces--) {
                int64_t size = pieces > 1 ? random_between(&random, 2 * left / (3 * pieces),
                                                           4 * left / (3 * pieces))
                                          : left;
                items[instance.problem.item_count++] =
                    (PackingItem){size, copies, classes[pieces % 2]};
                left -= size;
            }
        }
        trial.optimum = copies * (instance.rule == RULE_COVER ? -PLANTED_BARS : PLANTED_BARS);
        trial.techniques = random_bits(&random);
        trial.techniques &= random_bits(&random);
        trial.best = (Plan){0};
        with_solver(search_planted, &trial);
    }
    assert_true(trial.nodes > 5 * (int64_t)PLANTED_CASES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_the_optimum_and_nothing_below),
        cmocka_unit_test(finds_the_cheapest_mix_of_stock),
        cmocka_unit_test(finds_planted_plans_in_deep_trees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
