#include "solver/packing/packing.h"

#include <math.h>

#include "solver/engine/exchange.h"
#include "solver/engine/thread_pool.h"
#include "solver/packing/check.h"
#include "solver/packing/heuristics/tidy.h"
#include "solver/packing/makespan/makespan.h"
#include "solver/packing/model/model.h"
#include "solver/packing/model/vectors.h"
#include "solver/packing/parts.h"
#include "solver/packing/search/method.h"

static int longer_of(const PackingProblem *problem, int first, int second) {
    if (first == NO_STOCK || second == NO_STOCK) {
        return first == NO_STOCK ? second : first;
    }
    return problem->stock[second].length > problem->stock[first].length ? second : first;
}

const int *packing_longest_stock(const PackingProblem *problem, Arena *arena) {
    int materials = max_int(1, problem->material_count);
    int *longest = ARENA_NEW(arena, int, materials);
    for (int m = 0; m < materials; m++) {
        longest[m] = NO_STOCK;
    }
    int common = NO_STOCK;
    for (int s = 0; s < problem->stock_count; s++) {
        int material = material_of_stock(problem, s);
        int *kept = material == ANY_MATERIAL ? &common : &longest[material];
        *kept = longer_of(problem, *kept, s);
    }
    for (int m = 0; m < materials; m++) {
        longest[m] = longer_of(problem, longest[m], common);
    }
    return longest;
}

static void submit_plan(void *model, const Plan *plan, const char *source) {
    model_submit(model, plan, source);
}

static void submit_tidy_plan(void *context, const Plan *plan, const char *source) {
    Model *model = context;
    Plan tidied = tidy_plan(plan, model->items.kind_count, model->problem->siblings,
                            arena_child(model->solver->arena));
    model_submit(model, &tidied, source);
    arena_destroy(tidied.arena);
}

/* A bound above the cost of all the stock says that there is too little. */
static void prove_bound(void *context, double bound) {
    const Model *model = context;
    bool too_little = bound > (double)model->greatest_cost;
    solver_prove(model->solver, too_little ? INFINITY : bound * (double)model->cost_unit);
}

static void catch_up(void *context, Incumbent *incumbent) {
    Model *model = context;
    Solver *solver = model->solver;
    if (model->cost_unit == 0 || !exchange_is_open(solver)) {
        return;
    }
    if (solver_incumbent(solver).data &&
        solver->cutoff < incumbent->best_cost * (double)model->cost_unit) {
        Arena *arena = arena_child(incumbent->arena);
        Plan plan = model_plan_of(model, solver_incumbent(solver), arena);
        if (plan.arena) {
            incumbent_offer_plan(incumbent, &plan, SOURCE_TIDYING);
        }
        arena_destroy(arena);
    }
    goal_raise(&incumbent->goal, floor(solver->bound / (double)model->cost_unit));
}

static Packer *packer_for(Model *model, bool tidy) {
    Solver *solver = model->solver;
    const Instance *instance = &model->instance;
    if (has(instance, FITS) && instance->kinds.count > 0 &&
        size_of(instance, 0) > instance_largest_capacity(instance)) {
        solver_prove(solver, INFINITY);
    }
    Listener listener = {model, tidy ? submit_tidy_plan : submit_plan, prove_bound, catch_up};
    double limit = nextafter((double)model->greatest_cost, INFINITY);
    Packer *packer = packer_create(solver, &model->instance, listener, ceil(limit));
    if (ASSERTS && solver->options->debug_solution.data) {
        packer->incumbent->debug_plan =
            model_plan_of(model, solver->options->debug_solution, packer->arena);
    }
    Solution given = solver_incumbent(solver);
    Plan start = given.data ? model_plan_of(model, given, packer->arena) : (Plan){0};
    if (start.arena) {
        incumbent_offer_plan(packer->incumbent, &start, SOURCE_TIDYING);
    } else if (given.data && model->cost_unit > 0) {
        packer_restart(packer, fmin(packer->incumbent->best_cost,
                                    ceil(solver->cutoff / (double)model->cost_unit)));
    }
    if (model->cost_unit > 0) {
        goal_raise(&packer->incumbent->goal, floor(solver->bound / (double)model->cost_unit));
    }
    return packer;
}

static void solve_by_rules(Solver *solver, const PackingProblem *problem, Rules rules, bool tidy) {
    Model *model = model_create(solver, problem, rules);
    Packer *packer = packer_for(model, tidy);
    bool exactly = !solver_wants(solver, METHOD_HEURISTIC);
    if (exactly) {
        threads_race(solver);
        packer->source.common_kinds = model->instance.kinds.count;
        pricer_vary(packer->source.pricer, solver->rank > 0 ? &solver->random : NULL);
    }
    Subproblem *root = pack_quickly(packer);
    if (exactly) {
        pack_exactly(packer, root);
    }
}

static void solve_cutting(Solver *solver, const void *data) {
    const PackingProblem *problem = data;
    if (problem->material_count > 0 && problem->item_count > 0) {
        solve_each_material(solver, problem);
    }
    solve_by_rules(solver, problem, (Rules){0}, true);
}

static void refine_cutting(Solver *solver, const void *data) {
    if (((const PackingProblem *)data)->prefer != PREFER_NOTHING) {
        refine_each_material(solver, data);
    }
}

static void solve_bins(Solver *solver, const void *data) {
    solve_by_rules(solver, data, (Rules){0}, false);
}

static void solve_vectors(Solver *solver, const void *data) {
    solve_by_rules(solver, with_surrogate_sizes(data, solver->arena), (Rules){0}, false);
}

static void solve_with_classes(Solver *solver, const void *data) {
    const PackingProblem *problem = data;
    if (problem->max_classes == 1 && problem->item_count > 0) {
        solve_each_class(solver, problem);
    }
    Rules rules = {.max_classes = (int)min_i64(problem->max_classes, problem->item_count)};
    solve_by_rules(solver, problem, rules, false);
}

static void solve_open_end(Solver *solver, const void *data) {
    solve_by_rules(solver, data, (Rules){.open_end = true}, false);
}

static void solve_skiving(Solver *solver, const void *data) {
    solve_by_rules(solver, data, (Rules){.covers = true}, false);
}

static const char *const METHODS[] = {"branch_cut_price", NULL};
static const char *const CUT_FAMILIES[] = {"subset_row", NULL};

#define PACKING_TYPE(type_name, checker, ...)                                                      \
    {                                                                                              \
        .name = (type_name), .methods = METHODS, .cut_families = CUT_FAMILIES, .check = (checker), \
        .solve = __VA_ARGS__                                                                       \
    }

const ProblemType CUTTING_STOCK =
    PACKING_TYPE("cutting_stock", check_cutting_plan, solve_cutting, .refine = refine_cutting);
const ProblemType BIN_PACKING = PACKING_TYPE("bin_packing", check_cutting_plan, solve_bins);
const ProblemType VECTOR_PACKING = PACKING_TYPE("vector_packing", check_vector_plan, solve_vectors);
const ProblemType CLASS_CONSTRAINED_BIN_PACKING =
    PACKING_TYPE("class_constrained_bin_packing", check_class_plan, solve_with_classes);
const ProblemType OPEN_END_BIN_PACKING =
    PACKING_TYPE("open_end_bin_packing", check_open_end_plan, solve_open_end);
const ProblemType SKIVING_STOCK = PACKING_TYPE("skiving_stock", check_skiving_plan, solve_skiving);
const ProblemType MAKESPAN = PACKING_TYPE("makespan", check_schedule, solve_makespan);
