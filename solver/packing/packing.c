#include "solver/packing/packing.h"

#include <math.h>

#include "solver/packing/check.h"
#include "solver/packing/makespan/makespan.h"
#include "solver/packing/method.h"
#include "solver/packing/model/model.h"

static void submit_plan(void *model, const Plan *plan, const char *source) {
    model_submit(model, plan, source);
}

/* A bound above the cost of all the stock says that there is too little. */
static void prove_bound(void *context, double bound) {
    const Model *model = context;
    bool too_little = bound > (double)model->instance.bars->supply;
    solver_prove(model->solver, too_little ? INFINITY : bound * (double)model->cost_unit);
}

static void solve_by_rule(Solver *solver, const PackingProblem *problem, Rule rule) {
    Model *model = model_create(solver, problem, rule);
    Client client = {model, submit_plan, prove_bound};
    double limit = rule == RULE_COVER ? 1 : (double)model->instance.bars->supply + 1;
    Packer *packer = packer_create(solver, &model->instance, client, limit);
    if (solver_incumbent(solver).data) {
        Plan start = model_incumbent(model, packer->arena);
        packer_offer_plan(packer, &start, "start");
    }
    if (model->cost_unit > 0) {
        goal_raise(&packer->goal, floor(solver->bound / (double)model->cost_unit));
    }
    bool exactly = !solver_wants(solver, METHOD_HEURISTIC);
    if (model->instance.rule == RULE_CLASSES && model->instance.max_classes == 1) {
        pack_class_by_class(packer, exactly);
        return;
    }
    Subproblem *root = pack_quickly(packer);
    if (exactly) {
        pack_exactly(packer, root);
    }
}

static void solve_cutting(Solver *solver, const void *data) {
    solve_by_rule(solver, data, RULE_FIT);
}

static void solve_with_classes(Solver *solver, const void *data) {
    solve_by_rule(solver, data, RULE_CLASSES);
}

static void solve_open_end(Solver *solver, const void *data) {
    solve_by_rule(solver, data, RULE_OPEN_END);
}

static void solve_skiving(Solver *solver, const void *data) {
    solve_by_rule(solver, data, RULE_COVER);
}

static const char *const METHODS[] = {"branch_cut_price", NULL};
static const char *const CUT_FAMILIES[] = {"subset_row", NULL};

#define PACKING_TYPE(type_name, checker, method)                                                   \
    {                                                                                              \
        .name = (type_name), .methods = METHODS, .cut_families = CUT_FAMILIES, .check = (checker), \
        .solve = (method)                                                                          \
    }

const ProblemType CUTTING_STOCK = PACKING_TYPE("cutting_stock", check_cutting_plan, solve_cutting);
const ProblemType BIN_PACKING = PACKING_TYPE("bin_packing", check_cutting_plan, solve_cutting);
const ProblemType CLASS_CONSTRAINED_BIN_PACKING =
    PACKING_TYPE("class_constrained_bin_packing", check_class_plan, solve_with_classes);
const ProblemType OPEN_END_BIN_PACKING =
    PACKING_TYPE("open_end_bin_packing", check_open_end_plan, solve_open_end);
const ProblemType SKIVING_STOCK = PACKING_TYPE("skiving_stock", check_skiving_plan, solve_skiving);
const ProblemType MAKESPAN = PACKING_TYPE("makespan", check_schedule, solve_makespan);
