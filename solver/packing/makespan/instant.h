/* Jobs of no duration. They change no load, and the packing needs sizes above 0, so they stay out
 * of the search and join each schedule that it finds. */
#ifndef CLEAVE_PACKING_MAKESPAN_INSTANT_H
#define CLEAVE_PACKING_MAKESPAN_INSTANT_H

#include "solver/packing/packing.h"

/* The same problem, in which they have the quantity 0. */
const PackingProblem *instant_jobs_remove(const PackingProblem *problem, Arena *arena);

/* Gives them all to one machine of a schedule of the other jobs. */
Solution instant_jobs_add(const PackingProblem *problem, Solution schedule, Arena *arena);

#endif
