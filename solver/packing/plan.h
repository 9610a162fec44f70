/* Patterns and how often each is cut: a solution in terms of kinds, or a part of one. A plan may
 * hold more of a kind than is wanted. The surplus is dropped when it is turned into items. */
#ifndef CLEAVE_PACKING_PLAN_H
#define CLEAVE_PACKING_PLAN_H

#include "solver/packing/instance.h"

typedef struct Plan {
    Arena *arena;
    const Instance *instance;
    SparseList patterns;
    VECTOR(int64_t) repeats;
    int64_t cost;
} Plan;

/* `times` items of the kind `merged` each stand for one `first` and one `second`. */
typedef struct Merge {
    int first;
    int second;
    int merged;
    int64_t times;
} Merge;

Plan plan_empty(Arena *arena, const Instance *instance);
void plan_add(Plan *plan, Sparse pattern, int64_t repeats);
void plan_append(Plan *plan, const Plan *other);

static inline int plan_size(const Plan *plan) {
    return plan->repeats.count;
}

static inline Sparse plan_pattern(const Plan *plan, int index) {
    return plan->patterns.vectors.at[index];
}

/* Takes the merged items apart again, as far as the plan has them. It may leave patterns that are
 * repeated 0 times. */
void plan_unmerge(Plan *plan, Merge merge);

#endif
