/* The problem as the methods see it: minimise a sum of terms, each a positive weight times a ratio
 * whose denominator is positive. */
#ifndef CLEAVE_RATIOS_INSTANCE_H
#define CLEAVE_RATIOS_INSTANCE_H

#include "solver/engine/goal.h"
#include "solver/ratios/program.h"
#include "solver/ratios/term.h"

typedef struct Instance {
    Solver *solver;
    Region region;
    Program *program; /* the region, whose costs anyone may change */
    int term_count;
    Term *terms;   /* the ratios whose weight is not 0 */
    double *point; /* room for one */
} Instance;

/* Submits a first point. It ends the solve if the region is empty, or if a ratio is not defined and
 * bounded throughout. */
Instance *instance_create(Solver *solver, const SumOfRatios *problem, Arithmetic arithmetic);

/* The same with an LP and room of its own, for a method that may be unwound alone. */
Instance *instance_copy(const Instance *instance, Arithmetic arithmetic);

/* Whether every term is convex or linear, so that every local optimum is the global one. */
bool instance_is_convex(const Instance *instance);

/* Points are in the problem's units. */
double part_at(const Instance *instance, const Part *part, const double *point);
double term_at(const Instance *instance, int term, const double *point);
double cost_at(const Instance *instance, const double *point);

/* Whether the point is in the region and clearly better than the incumbent. */
bool instance_improves(const Instance *instance, const double *point);

/* Submits the point if it improves, and returns whether it did. */
bool instance_offer(const Instance *instance, const double *point, const char *source);

/* A true bound on the cost where each ratio lies in its range. */
double ideal_cost(const Instance *instance, const Interval *ratios);

/* Proves the ideal_cost of the terms' own ranges. */
void instance_prove_ranges(const Instance *instance);

/* The solver's goal, without the bound that is proved so far. A search that orders its nodes by
 * their bounds, or judges its rounds by their rise, would see neither under another method's. */
Goal instance_fresh_goal(const Instance *instance);

/* Costa's cut: the value above which this ratio leaves no hope of beating the incumbent, given the
 * ranges' ideal_cost and the low end of its own. */
double highest_useful_ratio(const Instance *instance, int term, double ideal, double low);

/* A Method's `leave` where a decision describes its node in full: there is nothing to take back. */
static inline void leave_whole_node(void *state, const void *decision) {
    (void)state;
    (void)decision;
}

#endif
