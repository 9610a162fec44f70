/* Turning a plan for kinds into a plan for the things that each kind stands for. */
#ifndef CLEAVE_PACKING_DEAL_H
#define CLEAVE_PACKING_DEAL_H

#include "solver/packing/model/plan.h"
#include "solver/support/meter.h"

/* Kind k stands for shares[first[k]] up to before shares[first[k + 1]], each an index and a
 * quantity. */
typedef struct Shares {
    int kind_count;
    int *first;
    Term *shares;
} Shares;

/* Hands out each kind's shares in order, and drops any surplus. Equal patterns are merged. */
Plan deal_plan(const Plan *plan, const Shares *shares, Arena *arena, Meter *meter);

#endif
