/* A second exact method, for where "auto" may have guessed wrong. It takes turns between the nodes
 * of the first method's search, for a quarter of all work. Each turn starts from nothing and is
 * twice as long as the last, so a wrong guess costs a constant factor and never the proof. The two
 * share the incumbent and the bound. */
#ifndef CLEAVE_ENGINE_ALTERNATIVE_H
#define CLEAVE_ENGINE_ALTERNATIVE_H

#include "solver/engine/solver.h"

/* A turn is unwound as in solver_attempt, so `run` must change nothing that the first method uses.
 * One that returns without a proof is not the last, since the next may have a better incumbent. A
 * NULL `run` withdraws the alternative. */
void alternative_set(Solver *solver, const char *method, void (*run)(void *context), void *context);

/* The work that the running turn has in all, for one that divides it further. */
int64_t alternative_turn_length(const Solver *solver);

/* For the search: gives it the turns that are due. */
void alternative_take_turn(Solver *solver);

#endif
