/* Plans built in one pass. Each packs all that a subproblem has left, heeding no conflict or sum,
 * and its work grows with the kinds of item, not with their demands. */
#ifndef CLEAVE_PACKING_GREEDY_H
#define CLEAVE_PACKING_GREEDY_H

#include "solver/packing/subproblem.h"
#include "solver/support/meter.h"

/* Best fit decreasing: each item, largest first, goes to the fullest bar that has room. */
Plan best_fit(const Subproblem *subproblem, Arena *arena, Meter *meter);

/* Bar by bar: the largest item, and with it the subset of the others that wastes the least, or no
 * more than the bar's share of `waste_budget`. */
Plan fill_bars(const Subproblem *subproblem, int64_t waste_budget, Arena *arena, Meter *meter);

#endif
