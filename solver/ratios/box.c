#include "solver/ratios/box.h"

enum { PROPAGATION_PASSES = 2 };

/* An end of the box beyond so many units is worth an LP. */
static const double FAR = 1024;
/* Implied ends are moved out by this share, so that no vertex of an LP rests on one. */
static const double CLEARANCE = 1e-3;

/* The least value of a form over the box, apart from the terms that have none. */
typedef struct Activity {
    double least;
    double error;
    int unbounded_terms;
} Activity;

static double least_term(double coefficient, Interval range) {
    return coefficient == 0 ? 0 : coefficient * (coefficient > 0 ? range.low : range.high);
}

static Activity least_activity(const Region *region, LinearForm form, double sign) {
    Activity activity = {.least = sign * form.constant, .error = fabs(form.constant)};
    for (int j = 0; j < region->dimension; j++) {
        double term = least_term(sign * form.coefficients[j], region->box[j]);
        if (isinf(term)) {
            activity.unbounded_terms++;
        } else {
            activity.least += term;
            activity.error += fabs(term);
        }
    }
    activity.error *= (region->dimension + 4) * DBL_EPSILON;
    meter_spend(&region->solver->meter, 8 * (int64_t)region->dimension);
    return activity;
}

Interval range_in_box(const Region *region, LinearForm form) {
    Activity low = least_activity(region, form, 1);
    Activity high = least_activity(region, form, -1);
    return (Interval){low.unbounded_terms ? -INFINITY : low.least - low.error,
                      high.unbounded_terms ? INFINITY : high.error - high.least};
}

/* Tightens the box by sign * form <= 0. */
static void propagate(Region *region, LinearForm form, double sign) {
    Activity activity = least_activity(region, form, sign);
    for (int j = 0; j < region->dimension && activity.unbounded_terms <= 1; j++) {
        double coefficient = sign * form.coefficients[j];
        Interval *range = &region->box[j];
        double own = least_term(coefficient, *range);
        if (coefficient == 0 || (activity.unbounded_terms == 1 && !isinf(own))) {
            continue;
        }
        double room = (isinf(own) ? 0 : own) - activity.least + activity.error;
        double end = (room + CLEARANCE * fabs(room)) / coefficient;
        if (coefficient > 0 && end < range->high && isfinite(end)) {
            range->high = end;
        } else if (coefficient < 0 && end > range->low && isfinite(end)) {
            range->low = end;
        }
    }
}

static void propagate_constraints(Region *region) {
    for (int i = 0; i < region->problem->constraint_count; i++) {
        const Constraint *row = &region->problem->constraints[i];
        LinearForm form = {row->coefficients, -row->rhs};
        if (row->relation != RELATION_AT_LEAST) {
            propagate(region, form, 1);
        }
        if (row->relation != RELATION_AT_MOST) {
            propagate(region, form, -1);
        }
    }
}

static bool is_in_a_ratio(const SumOfRatios *problem, int j) {
    for (int k = 0; k < problem->ratio_count; k++) {
        const Ratio *ratio = &problem->ratios[k];
        if (ratio->numerator.coefficients[j] != 0 || ratio->denominator.coefficients[j] != 0) {
            return true;
        }
    }
    return false;
}

/* A wide box is a sign of a variable's size only if it is tight and the variable matters. */
static void fit_units(Region *region, bool is_tight) {
    for (int j = 0; j < region->dimension; j++) {
        double size = interval_size(region->box[j]);
        if (size > 0 && isfinite(size) &&
            (size < region->unit[j] || (is_tight && is_in_a_ratio(region->problem, j)))) {
            region->unit[j] = power_of_two(size);
        }
    }
}

/* End 2 j is the lower one of variable j, and end 2 j + 1 the upper one. */
static double *end_of(const Region *region, int end) {
    return end % 2 ? &region->box[end / 2].high : &region->box[end / 2].low;
}

static double outwards(int end) {
    return end % 2 ? 1 : -1;
}

/* How far out a column goes at that end: by a true bound or, failing `safely`, by the LP's word. */
static double reach(Program *program, int end, bool safely) {
    Lp *lp = program->lp;
    lp_set_cost(lp, end / 2, -outwards(end));
    bool solved = program_solve(program) == LP_OPTIMAL;
    double least = !solved ? -INFINITY : safely ? lp_safe_bound(lp, NULL) : lp_objective(lp);
    lp_set_cost(lp, end / 2, 0);
    return -least;
}

/* Guesses far ends with room to spare, and then proves that the part of the region inside them
 * touches none. The region is convex, so that part is all of it. */
static void pull_in_far_ends(Region *region, Program *program) {
    IntVector guessed = {0};
    for (int end = 0; end < 2 * region->dimension; end++) {
        double old = outwards(end) * *end_of(region, end) / region->unit[end / 2];
        if (old > FAR) {
            double guess = reach(program, end, false);
            guess += fabs(guess) / 2 + 1;
            if (guess < old) {
                *end_of(region, end) = outwards(end) * guess * region->unit[end / 2];
                Interval bounds = region_column_bounds(region, end / 2);
                lp_set_column_bounds(program->lp, end / 2, bounds.low, bounds.high);
                VECTOR_PUSH(program->arena, guessed, end);
            }
        }
    }
    for (int k = 0; k < guessed.count; k++) {
        int end = guessed.at[k];
        if (!(reach(program, end, true) <
              outwards(end) * *end_of(region, end) / region->unit[end / 2])) {
            fail_for_precision(region->solver, "bound the variables");
        }
    }
}

static bool has_far_end(const Region *region) {
    for (int j = 0; j < region->dimension; j++) {
        if (interval_size(region_column_bounds(region, j)) > FAR) {
            return true;
        }
    }
    return false;
}

void require_a_point(Program *program) {
    bool solved = false;
    Solver *solver = program->region->solver;
    if (program_bound(program, &solved, NULL) == INFINITY) {
        solver_prove(solver, INFINITY);
    }
    if (!solved) {
        fail_for_precision(solver, "tell whether the region is empty");
    }
}

void enclose_region(Region *region) {
    for (int pass = 0; pass < PROPAGATION_PASSES; pass++) {
        propagate_constraints(region);
    }
    fit_units(region, false);
    if (has_far_end(region)) {
        Arena *arena = arena_child(region->solver->arena);
        Program program = program_create(region, arena);
        require_a_point(&program);
        pull_in_far_ends(region, &program);
        arena_destroy(arena);
    }
    fit_units(region, true);
}
