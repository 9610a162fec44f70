/* Decisions that need no branching. They narrow a subproblem that has no sums, and keep some best
 * plan of it, if that costs less than the cutoff. */
#ifndef CLEAVE_PACKING_REDUCE_H
#define CLEAVE_PACKING_REDUCE_H

#include "solver/packing/model/packer.h"

/* Fixes the patterns of one or two items that dominate every other pattern of their larger item. */
void fix_dominant_patterns(Subproblem *subproblem, Meter *meter);

/* Merges items that cannot do without each other when little may be wasted. Returns whether it
 * changed anything. */
bool merge_forced_pairs(Subproblem *subproblem, double cutoff, Meter *meter);

/* Both of them, until neither finds more. */
void reduce(const Packer *packer, Subproblem *subproblem);

#endif
