/* Stock that serves every material of a list, and the few of its kinds that one material can need.
 * Thousands of materials may share thousands of kinds, so no material looks at them all. */
#ifndef CLEAVE_PACKING_COMMON_STOCK_H
#define CLEAVE_PACKING_COMMON_STOCK_H

#include "solver/packing/packing.h"
#include "solver/support/meter.h"

/* Of these kinds of unlimited stock, those that cost less than every longer one, by rising length.
 */
IntVector undominated_stock(const PackingProblem *problem, IntVector kinds, Arena *arena);

/* Of the undominated stock, the kinds that are the shortest, and so the cheapest, for some set of
 * the items' pieces. Where those sets have too many lengths, it is `undominated` itself. */
IntVector stock_for_items(const PackingProblem *problem, IntVector undominated, IntVector items,
                          Arena *arena, Meter *meter);

#endif
