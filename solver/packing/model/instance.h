/* A packing problem as the search sees it. Items that can stand in for each other are one *kind*,
 * kerf and trim are folded into the sizes, and sizes have no common factor.
 *
 * A *pattern* is a sparse vector of counts by kind, tagged with its kind of bar. */
#ifndef CLEAVE_PACKING_INSTANCE_H
#define CLEAVE_PACKING_INSTANCE_H

#include "solver/support/numbers.h"
#include "solver/support/sparse.h"

/* What makes a pattern feasible. */
typedef enum Rule {
    RULE_FIT,      /* its load is at most the capacity */
    RULE_CLASSES,  /* the same, and it has at most max_classes classes */
    RULE_OPEN_END, /* the same, where the kind that arrives last counts only with its `foot` */
    RULE_COVER, /* its load is at least the capacity; a bar costs -1, and items may be left over */
} Rule;

typedef struct Kind {
    int64_t size;
    int64_t demand; /* 0 for a kind that only merging makes */
    int64_t foot;   /* what must be inside the bar if it is the last item; elsewhere its size */
    int arrival;
    Sparse classes; /* each with the value 1; only merging gives a kind several */
} Kind;

typedef struct Bar {
    int64_t capacity;
    int64_t cost;
    int64_t supply;
} Bar;

typedef struct Instance {
    Arena *arena;
    Rule rule;
    VECTOR(Kind) kinds; /* the problem's own by falling size, then those made by merging */
    int bar_count;
    Bar *bars; /* by rising cost for their capacity; if there is one, its cost is 1 or -1 */
    int class_count;
    int max_classes;
    int *class_scratch; /* by class; 0 between calls */
} Instance;

/* An instance with the same rule and bars, and no kinds yet. */
Instance instance_like(const Instance *original, Arena *arena);

/* The kind of two items that are made to share a bar. It is added if there is none yet. */
int instance_merged_kind(Instance *instance, int first, int second);

int64_t instance_pieces(const Instance *instance);
int64_t instance_largest_capacity(const Instance *instance);

/* No plan without empty bars costs more. */
int64_t instance_greatest_cost(const Instance *instance);

static inline int64_t size_of(const Instance *instance, int kind) {
    return instance->kinds.at[kind].size;
}

/* The first of a kind's classes, or 0. */
static inline int class_of(const Instance *instance, int kind) {
    Sparse classes = instance->kinds.at[kind].classes;
    return classes.count > 0 ? classes.terms[0].index : 0;
}

int64_t pattern_load(const Instance *instance, Sparse pattern);

/* The kind that arrives last in a pattern that is not empty. */
int pattern_last_kind(const Instance *instance, Sparse pattern);

/* What the pattern leaves unused of its bar, or under RULE_COVER has too much. It is negative if
 * the pattern is not feasible. */
int64_t pattern_waste(const Instance *instance, Sparse pattern);

/* Whether some bar could hold one item of each of the kinds, and both be of use there. */
bool kinds_can_share(const Instance *instance, int first, int second);

/* The classes in a bar that is being filled. */
typedef struct ClassTally {
    int *kinds; /* by class: how many kinds in the bar have it */
    int distinct;
} ClassTally;

/* Puts the kind in (`change` 1) or takes it out (-1). Returns whether the classes are few enough.
 */
static inline bool class_tally_change(ClassTally *tally, const Instance *instance, int kind,
                                      int change) {
    Sparse classes = instance->kinds.at[kind].classes;
    for (int i = 0; i < classes.count; i++) {
        int *kinds = &tally->kinds[classes.terms[i].index];
        tally->distinct += (*kinds + change > 0) - (*kinds > 0);
        *kinds += change;
    }
    return tally->distinct <= instance->max_classes;
}

#endif
