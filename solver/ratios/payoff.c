/* With t = 1 / denominator and y = t x, every constraint and every part is linear in y and t, and
 * the ratio is its numerator where its denominator is 1. The columns are y, t, and each term's
 * numerator and denominator. Each ratio has its own LP while memory allows, so that it starts from
 * the basis that last minimised it. */
#include "solver/ratios/payoff.h"

static const double MOST_ENTRIES = 4e6;

typedef struct Cone {
    Program program;
    int first_limit_row; /* two for each term */
    Interval *limits;    /* as those rows have them */
} Cone;

struct Payoff {
    const Instance *instance;
    Interval scale; /* holds t with room to spare, whichever denominator is 1 */
    int cone_count;
    Cone *cones;
};

static int numerator_column(const Payoff *payoff, int term) {
    return payoff->instance->region.dimension + 1 + 2 * term;
}

static Cone build_cone(const Payoff *payoff) {
    const Instance *instance = payoff->instance;
    Arena *arena = instance->solver->arena;
    Cone cone = {.program = program_create_cone(&instance->region, arena, payoff->scale),
                 .limits = ARENA_NEW(arena, Interval, instance->term_count)};
    for (int k = 0; k < 2 * instance->term_count; k++) {
        const Term *term = &instance->terms[k / 2];
        const Part *part = k % 2 ? &term->denominator : &term->numerator;
        program_add_form(&cone.program, part->form, part->factor,
                         interval_product(part->range, payoff->scale));
    }
    cone.first_limit_row = lp_row_count(cone.program.lp);
    for (int k = 0; k < 2 * instance->term_count; k++) {
        int column = numerator_column(payoff, k / 2);
        cone.limits[k / 2] = (Interval){-INFINITY, INFINITY};
        lp_add_row(cone.program.lp, -INFINITY, INFINITY, (LpVector){1, &column, (double[]){1}});
    }
    return cone;
}

Payoff *payoff_create(const Instance *instance) {
    Arena *arena = instance->solver->arena;
    Payoff *payoff = ARENA_NEW(arena, Payoff, 1);
    *payoff = (Payoff){.instance = instance, .scale = {INFINITY, 0}};
    for (int k = 0; k < instance->term_count; k++) {
        Interval range = instance->terms[k].denominator.range;
        payoff->scale.low = fmin(payoff->scale.low, 0.5 / range.high);
        payoff->scale.high = fmax(payoff->scale.high, 2 / range.low);
    }
    double entries = (instance->region.dimension + 20.0) *
                     (instance->region.problem->constraint_count + 4.0 * instance->term_count);
    payoff->cone_count = (int)fmax(1, fmin(instance->term_count, MOST_ENTRIES / entries));
    payoff->cones = ARENA_NEW(arena, Cone, payoff->cone_count);
    return payoff;
}

/* Keeps numerator - limit * denominator within `range`, unless the limit is infinite. */
static void set_limit(Lp *lp, int row, int denominator, double limit, Interval range) {
    if (isinf(limit)) {
        lp_set_row_bounds(lp, row, -INFINITY, INFINITY);
    } else {
        lp_set_entry(lp, row, denominator, -limit);
        lp_set_row_bounds(lp, row, range.low, range.high);
    }
}

static void load(const Payoff *payoff, Cone *cone, int term, const Interval *limits) {
    for (int k = 0; k < payoff->instance->term_count; k++) {
        int column = numerator_column(payoff, k);
        int row = cone->first_limit_row + 2 * k;
        if (limits[k].low != cone->limits[k].low) {
            set_limit(cone->program.lp, row, column + 1, limits[k].low, (Interval){0, INFINITY});
        }
        if (limits[k].high != cone->limits[k].high) {
            set_limit(cone->program.lp, row + 1, column + 1, limits[k].high,
                      (Interval){-INFINITY, 0});
        }
        cone->limits[k] = limits[k];
        Interval range = payoff->instance->terms[k].denominator.range;
        range = k == term ? (Interval){1, 1} : interval_product(range, payoff->scale);
        lp_set_column_bounds(cone->program.lp, column + 1, range.low, range.high);
        lp_set_cost(cone->program.lp, column, k == term);
    }
}

double payoff_minimise(Payoff *payoff, int term, const Interval *limits, double *point,
                       bool *solved) {
    Cone *cone = &payoff->cones[term % payoff->cone_count];
    if (!cone->limits) {
        *cone = build_cone(payoff);
    }
    load(payoff, cone, term, limits);
    double bound = program_bound(&cone->program, solved, NULL);
    if (*solved) {
        program_point(&cone->program, point);
    }
    return bound;
}
