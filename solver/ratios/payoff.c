/* With t = 1 / denominator and y = t x, every constraint and every part is linear in y and t, and
 * the ratio is its numerator where its denominator is 1. The columns are y, t, and each term's
 * numerator and denominator. Each ratio has its own LP while memory allows, so that it starts from
 * the basis that last minimised it. */
#include "solver/ratios/payoff.h"

static const double MOST_ENTRIES = 4e6;

typedef struct Program {
    Lp *lp;
    int first_limit_row; /* two for each term */
    Interval *limits;    /* as those rows have them */
} Program;

struct Payoff {
    const Instance *instance;
    Interval scale; /* holds t with room to spare, whichever denominator is 1 */
    int program_count;
    Program *programs;
};

static int numerator_column(const Payoff *payoff, int term) {
    return payoff->instance->region.dimension + 1 + 2 * term;
}

static void add_pair_row(Lp *lp, int column, int other, double factor, Interval range) {
    lp_add_row(lp, range.low, range.high,
               (LpVector){2, (int[]){column, other}, (double[]){1, -factor}});
}

/* A bound of 0 stays a column's bound, and one that the box has passed is redundant. */
static void add_variable_bounds(const Region *region, Lp *lp) {
    for (int j = 0; j < region->dimension; j++) {
        Interval ends = region_column_bounds(region, j);
        if (isfinite(ends.low) && ends.low != 0 &&
            region->box[j].low == region->problem->lower[j]) {
            add_pair_row(lp, j, region->dimension, ends.low, (Interval){0, INFINITY});
        }
        if (isfinite(ends.high) && ends.high != 0 &&
            region->box[j].high == region->problem->upper[j]) {
            add_pair_row(lp, j, region->dimension, ends.high, (Interval){-INFINITY, 0});
        }
    }
}

static Program build_program(const Payoff *payoff) {
    const Instance *instance = payoff->instance;
    const Region *region = &instance->region;
    Arena *arena = instance->solver->arena;
    Lp *lp = region_empty_lp(region, arena);
    for (int j = 0; j < region->dimension; j++) {
        Interval bounds = interval_product(region_column_bounds(region, j), payoff->scale);
        lp_add_column(lp, 0, bounds.low, bounds.high, (LpVector){0});
    }
    int t = lp_add_column(lp, 0, payoff->scale.low, payoff->scale.high, (LpVector){0});
    region_add_constraints(region, lp, t);
    add_variable_bounds(region, lp);
    for (int k = 0; k < 2 * instance->term_count; k++) {
        const Term *term = &instance->terms[k / 2];
        const Part *part = k % 2 ? &term->denominator : &term->numerator;
        instance_add_part(instance, lp, part, interval_product(part->range, payoff->scale), t);
    }
    Program program = {lp, lp_row_count(lp), ARENA_NEW(arena, Interval, instance->term_count)};
    for (int k = 0; k < 2 * instance->term_count; k++) {
        int column = numerator_column(payoff, k / 2);
        program.limits[k / 2] = (Interval){-INFINITY, INFINITY};
        add_pair_row(lp, column, column + 1, 0, program.limits[k / 2]);
    }
    return program;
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
    payoff->program_count = (int)fmax(1, fmin(instance->term_count, MOST_ENTRIES / entries));
    payoff->programs = ARENA_NEW(arena, Program, payoff->program_count);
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

static void load(const Payoff *payoff, Program *program, int term, const Interval *limits) {
    for (int k = 0; k < payoff->instance->term_count; k++) {
        int column = numerator_column(payoff, k);
        int row = program->first_limit_row + 2 * k;
        if (limits[k].low != program->limits[k].low) {
            set_limit(program->lp, row, column + 1, limits[k].low, (Interval){0, INFINITY});
        }
        if (limits[k].high != program->limits[k].high) {
            set_limit(program->lp, row + 1, column + 1, limits[k].high, (Interval){-INFINITY, 0});
        }
        program->limits[k] = limits[k];
        Interval range = payoff->instance->terms[k].denominator.range;
        range = k == term ? (Interval){1, 1} : interval_product(range, payoff->scale);
        lp_set_column_bounds(program->lp, column + 1, range.low, range.high);
        lp_set_cost(program->lp, column, k == term);
    }
}

double payoff_minimise(Payoff *payoff, int term, const Interval *limits, double *point,
                       bool *solved) {
    const Region *region = &payoff->instance->region;
    Program *program = &payoff->programs[term % payoff->program_count];
    if (!program->lp) {
        *program = build_program(payoff);
    }
    load(payoff, program, term, limits);
    double bound = solve_safely(program->lp, solved, NULL);
    const double *values = lp_values(program->lp);
    *solved = *solved && values[region->dimension] > 0;
    if (*solved) {
        region_point(region, values, values[region->dimension], point);
    }
    return bound;
}
