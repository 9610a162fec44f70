/* Local search: good points, without proof. */
#ifndef CLEAVE_RATIOS_DESCENT_H
#define CLEAVE_RATIOS_DESCENT_H

#include "solver/ratios/instance.h"

typedef struct Descent Descent;

Descent *ratio_descent_create(Instance *instance);

/* Goes downhill from a point of the region, and offers the point where it ends. */
void descend_from(Descent *descent, const double *start);

/* Minimises each ratio alone, which raises the low end of its range and the global bound, and
 * descends from the best point so found. */
void descend_from_best_extreme(Descent *descent);

/* Descends from vertices in random directions. */
void descend_from_random_vertices(Descent *descent, int count);

#endif
