/* The least makespan on identical machines: the least capacity at which the jobs fit that many
 * bars. */
#ifndef CLEAVE_PACKING_MAKESPAN_H
#define CLEAVE_PACKING_MAKESPAN_H

#include "solver/engine/solver.h"

void solve_makespan(Solver *solver, const void *data);

#endif
