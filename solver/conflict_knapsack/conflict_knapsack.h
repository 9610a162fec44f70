/* The knapsack with conflicts: the most profit within a capacity, with no two items that conflict.
 * A solution is a selection (engine/selection.h). */
#ifndef CLEAVE_CONFLICT_KNAPSACK_H
#define CLEAVE_CONFLICT_KNAPSACK_H

#include "solver/engine/problem.h"
#include "solver/support/knapsack.h"

typedef struct ItemConflict {
    int first; /* below `second` */
    int second;
} ItemConflict;

/* The sizes of all profits sum to at most 2^53. */
typedef struct ConflictKnapsack {
    Knapsack items;
    int conflict_count;
    const ItemConflict
        *conflicts; /* in rising order of `first` and then `second`, and none twice */
} ConflictKnapsack;

/* In the order of the type's cut_families. */
typedef enum ConflictCut {
    CONFLICT_CUT_CLIQUE,
    CONFLICT_CUT_LIFTED_COVER,
    CONFLICT_CUT_EXTENDED_COVER,
    CONFLICT_CUT_ODD_CYCLE,
    CONFLICT_CUT_HYPERCYCLE,
    CONFLICT_CUT_CLIQUE_COVER,
    CONFLICT_CUT_CLIQUE_COVER_PARTITION,
} ConflictCut;

extern const ProblemType CONFLICT_KNAPSACK;

#endif
