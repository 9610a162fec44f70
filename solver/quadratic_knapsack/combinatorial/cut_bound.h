/* The bound of Chaillou, Hansen and Mahieu, "Best network flow bounds for the quadratic knapsack
 * problem": with a price on weight in place of the capacity, the best selection is a minimum cut.
 * Negative pairs are left out, which can only raise the bound. */
#ifndef CLEAVE_QUADRATIC_CUT_BOUND_H
#define CLEAVE_QUADRATIC_CUT_BOUND_H

#include "solver/quadratic_knapsack/combinatorial/core.h"

typedef struct CutEffort {
    bool polish;    /* whether to search locally from the best cut that fits */
    int64_t probes; /* work that failed probes may waste, beyond as much as the bound took */
} CutEffort;

/* Bounds the core, and fixes the items that cannot change sides within the gap. Returns an item
 * that the bound takes only in part, or else one that it misjudges. The core has an item. */
int cut_bound(Core *core, CutEffort effort);

#endif
