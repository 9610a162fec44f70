/* The ratio test of the dual simplex. */
#ifndef CLEAVE_ENGINE_LP_DUAL_RATIO_H
#define CLEAVE_ENGINE_LP_DUAL_RATIO_H

#include "solver/engine/lp/native/simplex.h"

/* The leaving variable is `excess` above its upper bound, or that far below its lower one if
 * `excess` is negative, and its row is in `pivot_row`. Finds the variable to enter, or -1 if
 * nothing can mend the row. `list` receives the variables that go to their other bound. */
void dual_ratio_test(Simplex *simplex, double excess, int *entering);

#endif
