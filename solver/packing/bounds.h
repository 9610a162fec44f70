/* Lower bounds that need no LP. */
#ifndef CLEAVE_PACKING_BOUNDS_H
#define CLEAVE_PACKING_BOUNDS_H

#include "solver/packing/subproblem.h"
#include "solver/support/meter.h"

/* Both bound the cost of a whole plan, fixed patterns included. */
double volume_bound(const Subproblem *subproblem);
double dual_feasible_bound(const Subproblem *subproblem, Meter *meter);

#endif
