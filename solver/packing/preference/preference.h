/* Among the plans of least cost: few patterns, a long offcut or little scrap. */
#ifndef CLEAVE_PACKING_PREFERENCE_PREFERENCE_H
#define CLEAVE_PACKING_PREFERENCE_PREFERENCE_H

#include "solver/packing/preference/wish.h"

enum { PREFERENCE_WORK = 1000000000 }; /* about a second */

/* For a problem of one material. Spends that work, which its siblings share, or less if it proves
 * that the wish is met as well as it can be. */
void improve_preference(Solver *solver, const PackingProblem *problem, Solution plan,
                        PlanListener *improved, void *context);

#endif
