/* The feasible region, scaled by powers of 2 so that no number is rounded, and its LPs. */
#ifndef CLEAVE_RATIOS_REGION_H
#define CLEAVE_RATIOS_REGION_H

#include "solver/engine/lp/lp.h"
#include "solver/ratios/interval.h"
#include "solver/ratios/ratios.h"

typedef struct Region {
    Solver *solver;
    const SumOfRatios *problem;
    int dimension;
    double *unit;  /* a variable is its column in an LP times this */
    Interval *box; /* holds the region, in the problem's units; an end may be infinite */
    int *index;    /* room for one row */
    double *value;
} Region;

/* Its box is the variables' bounds, and its units balance the coefficients. */
Region region_create(Solver *solver, const SumOfRatios *problem);

/* The greatest power of 2 up to `size`, within limits that keep products finite; 1 for 0. */
double power_of_two(double size);

Interval region_column_bounds(const Region *region, int column);

/* The largest coefficient in the columns' units. */
double region_largest_entry(const Region *region, const double *coefficients);

/* An LP with no rows or columns, set up for safe bounds. */
Lp *region_empty_lp(const Region *region, Arena *arena);

/* The region as an LP without costs, whose first columns are the variables. */
Lp *region_lp(const Region *region, Arena *arena);

/* Adds the constraints on those columns. See region_add_row for `homogeniser`. */
void region_add_constraints(const Region *region, Lp *lp, int homogeniser);

/* Adds a row that keeps `factor` * form - the column `result` within `range`. The form's constant
 * is multiplied by the column `homogeniser`. Either column may be -1 for none. The factor is a
 * power of 2 and the range's ends are 0 or infinite, so the row is exact. */
void region_add_row(const Region *region, Lp *lp, LinearForm form, double factor, Interval range,
                    int result, int homogeniser);

/* Solves, and returns a true bound: INFINITY only if the LP is proved infeasible. `*solved` says
 * whether its values are optimal. `rates` is as in lp_safe_bound. */
double solve_safely(Lp *lp, bool *solved, double *rates);

/* A true bound on `sign` * form over a region_lp: -INFINITY if there is none or none was found.
 * The LP's status goes to `*status`. */
double region_minimise(const Region *region, Lp *lp, LinearForm form, double sign,
                       LpStatus *status);

/* Whether the point, in the problem's units and within its bounds, meets the constraints up to
 * rounding. That is far stricter than the checker. */
bool region_contains(const Region *region, const double *point);

/* Turns the columns, divided by `divisor`, into a point within the problem's bounds. */
void region_point(const Region *region, const double *columns, double divisor, double *point);

_Noreturn void fail_for_precision(Solver *solver, const char *task);

#endif
