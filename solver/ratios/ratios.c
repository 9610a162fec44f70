#include "solver/ratios/ratios.h"

#include "solver/engine/alternative.h"
#include "solver/ratios/branch_and_cut.h"
#include "solver/ratios/check.h"
#include "solver/ratios/envelope.h"
#include "solver/ratios/payoff.h"
#include "solver/ratios/spatial.h"
#include "solver/support/numbers.h"

/* Each start costs a few LPs, and local optima are few. */
enum { HEURISTIC_STARTS = 20 };

/* An exact pivot cannot be interrupted. Within these limits it takes milliseconds. */
enum { MOST_EXACT_RANK = 30, MOST_EXACT_ENTRIES = 10000 };

/* Beyond so many variables, boxes get no turns unless the ratios are many. */
enum { FEW_AXES = 8 };

static void solve_single_ratio(const Instance *instance) {
    instance_prove_ranges(instance);
    bool solved = false;
    Interval range = {-INFINITY, INFINITY};
    range.low = payoff_minimise(payoff_create(instance), 0, &range, instance->point, &solved);
    if (solved) {
        instance_offer(instance, instance->point, "charnes_cooper");
    }
    solver_prove(instance->solver, ideal_cost(instance, &range));
}

static void take_spatial_turn(void *context) {
    Instance *instance = instance_copy(context, (Arithmetic){0});
    Axes axes;
    axes_find(instance, &axes);
    ratios_spatial(instance, &axes, ratio_descent_create(instance));
}

static void run_envelope(const Instance *original, Arithmetic arithmetic) {
    Instance *instance = instance_copy(original, arithmetic);
    instance->solver->statistics.method = "envelope";
    ratios_envelope(instance, ratio_descent_create(instance));
}

static void run_exact_branch_and_cut(void *context) {
    Instance *instance = instance_copy(context, (Arithmetic){.is_exact = true});
    instance->solver->statistics.method = "branch_and_cut";
    ratios_branch_and_cut(instance);
}

/* The envelopes give up early where exact LPs can follow, so the turn goes on with those. Such
 * problems have very steep ratios, and the pay-off tables are then as likely to be the faster. */
static void take_envelope_turn(void *context) {
    const Instance *instance = context;
    Solver *solver = instance->solver;
    run_envelope(instance, instance->region.arithmetic);
    if (instance->region.arithmetic.start_again) {
        solver_attempt(solver, alternative_turn_length(solver) / 2, run_exact_branch_and_cut,
                       context);
        run_envelope(instance, (Arithmetic){.is_exact = true});
    }
}

/* Each method is exponential in what it divides: one the variables, and the other the ratios. Where
 * both are few, the one that seems worse still takes turns. The boxes keep theirs if the solve
 * starts again with exact LPs. */
static void search(Instance *instance, Descent *descent) {
    Solver *solver = instance->solver;
    Axes axes;
    bool has_box = !instance->region.arithmetic.is_exact && axes_find(instance, &axes);
    bool may_choose = solver_wants(solver, METHOD_AUTO) && has_box && !instance_is_convex(instance);
    if (may_choose && instance->term_count > 2 * axes.count) {
        solver->statistics.method = "spatial";
        alternative_set(solver, "envelope", take_envelope_turn, instance);
        ratios_spatial(instance, &axes, descent);
        alternative_set(solver, NULL, NULL, NULL);
    } else if (may_choose && axes.count <= FEW_AXES) {
        alternative_set(solver, "spatial", take_spatial_turn, instance);
    } else if (has_box && solver_wants(solver, "spatial")) {
        ratios_spatial(instance, &axes, descent);
    }
    solver->statistics.method = "envelope";
    ratios_envelope(instance, descent);
}

/* Each step ends the solve if it closes the gap. */
static void solve_in(Solver *solver, const SumOfRatios *problem, Arithmetic arithmetic) {
    Instance *instance = instance_create(solver, problem, arithmetic);
    if (instance->term_count == 0) {
        instance_prove_ranges(instance);
        fail_for_precision(&instance->region, "find a point in the region");
    }
    if (instance->term_count == 1) {
        solve_single_ratio(instance);
    }
    if (solver_wants(solver, "branch_and_cut")) {
        ratios_branch_and_cut(instance);
    } else {
        Descent *descent = ratio_descent_create(instance);
        bool wants_heuristic = solver_wants(solver, METHOD_HEURISTIC);
        if (wants_heuristic || !instance_is_convex(instance)) {
            descend_from_best_extreme(descent);
        }
        if (wants_heuristic) {
            descend_from_random_vertices(descent, HEURISTIC_STARTS);
            return;
        }
        search(instance, descent);
    }
    fail_for_precision(&instance->region, "close the gap");
}

static bool suits_exact_lps(const SumOfRatios *problem) {
    int64_t forms = problem->constraint_count + 2 * (int64_t)problem->ratio_count;
    return min_i64(problem->variable_count, forms) <= MOST_EXACT_RANK &&
           problem->ratio_count <= MOST_EXACT_RANK &&
           problem->variable_count * forms <= MOST_EXACT_ENTRIES;
}

static void solve_ratios(Solver *solver, const void *data) {
    jmp_buf start_again;
    if (setjmp(start_again) == 0) {
        solve_in(solver, data,
                 (Arithmetic){.start_again = suits_exact_lps(data) ? &start_again : NULL});
    } else {
        solve_in(solver, data, (Arithmetic){.is_exact = true});
    }
}

const ProblemType SUM_OF_RATIOS = {
    .name = "sum_of_ratios",
    .methods = (const char *const[]){"envelope", "branch_and_cut", "spatial", NULL},
    .cut_families = (const char *const[]){"region", NULL},
    .continuous = true,
    .check = check_point,
    .solve = solve_ratios,
};
