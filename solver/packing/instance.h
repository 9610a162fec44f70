/* A packing problem as the search sees it. Items that can stand in for each other are one *kind*,
 * kerf and trim are folded into the sizes, and sizes have no common factor.
 *
 * A *pattern* is a sparse vector of counts by kind, tagged with its kind of bar. */
#ifndef CLEAVE_PACKING_INSTANCE_H
#define CLEAVE_PACKING_INSTANCE_H

#include "solver/support/numbers.h"
#include "solver/support/sparse.h"

typedef struct Kind {
    int64_t size;
    int64_t demand; /* 0 for a kind that only merging makes */
} Kind;

typedef struct Bar {
    int64_t capacity;
    int64_t cost;
    int64_t supply;
} Bar;

typedef struct Instance {
    Arena *arena;
    VECTOR(Kind) kinds; /* the problem's own by falling size, then those made by merging */
    int bar_count;
    Bar *bars;
} Instance;

/* An instance with the same bars and no kinds yet. */
Instance instance_like(const Instance *original, Arena *arena);

/* The kind of two items that are made to share a bar. It is added if there is none yet. */
int instance_merged_kind(Instance *instance, int first, int second);

int64_t instance_largest_capacity(const Instance *instance);

static inline int64_t size_of(const Instance *instance, int kind) {
    return instance->kinds.at[kind].size;
}

int64_t pattern_load(const Instance *instance, Sparse pattern);

/* What the pattern leaves unused of its bar. It is negative if the pattern does not fit. */
int64_t pattern_waste(const Instance *instance, Sparse pattern);

#endif
