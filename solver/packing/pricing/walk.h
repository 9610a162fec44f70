/* The pricer's depth-first search over patterns. It is exact, and heeds conflicts and side rows.
 * The table, which knows neither, only tells it what is not worth visiting. */
#ifndef CLEAVE_PACKING_WALK_H
#define CLEAVE_PACKING_WALK_H

#include "solver/packing/master/prices.h"
#include "solver/packing/pricing/table.h"

/* What the walk knows of the item at a place, beside its TableItem. */
typedef struct Place {
    int kind;
    int blocked;      /* by how many things it is ruled out just now */
    IntVector rivals; /* the later places that it is in conflict with */
    bool has_sides;   /* whether it is in a side row that has a price */
} Place;

/* Taking some copies of the item at a place, and the best value that can follow. */
typedef struct Step {
    int place;
    int64_t copies;
    double bound;
} Step;

typedef struct Walk {
    Arena *arena;
    Meter *meter;
    const Instance *instance;
    const Prices *prices;
    const Table *table;
    int count;
    TableItem *items;
    Place *places;
    int sorted_from;  /* from this place on, sizes fall */
    int64_t overfill; /* what a bar may hold beyond its capacity: under RULE_COVER, its waste */
    int64_t waste;

    /* The question. */
    int bar;
    double threshold;    /* only patterns of higher value count */
    int64_t work_limit;  /* the meter's reading at which to give up */
    SparseList *listing; /* if set, it gets them all; if not, each raises the threshold */
    Arena *listing_arena;
    int listing_limit;

    /* The answer. */
    TermVector best; /* by place; empty if there is none */
    bool gave_up;

    TermVector path;
    TermVector spare;
    VECTOR(Step) steps;
    int64_t *tallies; /* by row */
    ClassTally classes;
} Walk;

/* Searches the patterns whose first item is at a place from `first` to before `end`. */
void walk_run(Walk *walk, int first, int end);

/* No pattern on the walk's bar has a higher value. */
double walk_bound(const Walk *walk);

/* The pattern with these terms by place. It is valid until the next call. */
Sparse walk_pattern(Walk *walk, const TermVector *terms);

#endif
