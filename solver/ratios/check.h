/* The checker of points. It knows no search. */
#ifndef CLEAVE_RATIOS_CHECK_H
#define CLEAVE_RATIOS_CHECK_H

#include "solver/ratios/ratios.h"

/* A point may miss a bound by this, and a constraint by this times max(1, |rhs|). */
#define RATIO_TOLERANCE 1e-6

void check_point(const void *data, Solution solution, Arena *scratch, Verdict *verdict);

#endif
