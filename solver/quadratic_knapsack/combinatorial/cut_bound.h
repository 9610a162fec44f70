/* The bound of Chaillou, Hansen and Mahieu, "Best network flow bounds for the quadratic knapsack
 * problem": with a price on weight in place of the capacity, the best selection is a minimum cut.
 * Negative pairs are left out, which can only raise the bound. */
#ifndef CLEAVE_QUADRATIC_CUT_BOUND_H
#define CLEAVE_QUADRATIC_CUT_BOUND_H

#include "solver/quadratic_knapsack/combinatorial/core.h"

/* Bounds the core, and fixes the items that cannot change sides within the gap. Returns an item
 * that the bound takes only in part, or else one that it misjudges. The core has an item. */
int cut_bound(Core *core);

#endif
