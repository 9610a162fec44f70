/* Bounds for the pricer's search where a bar has resources, of which its own table knows nothing.
 *
 * Any weighted sum of a bar's limits is a knapsack constraint too, and gets a coarse table. There
 * is one for each resource alone, which bites once that resource is nearly used up, and one whose
 * weights explain the prices best, which bites while all are used alike. */
#ifndef CLEAVE_PACKING_PRICING_SURROGATES_H
#define CLEAVE_PACKING_PRICING_SURROGATES_H

#include <math.h>

#include "solver/packing/model/rules.h"
#include "solver/packing/pricing/table.h"

typedef struct Surrogate {
    Table table;
    TableItem *items; /* by place, with sizes in the table's cells */
    int64_t room;     /* what the search's partial pattern leaves */
} Surrogate;

/* Empty when zeroed but for its arena, which keeps the tables from one search to the next. */
typedef struct Surrogates {
    Arena *arena;
    int count;
    Surrogate *at;
} Surrogates;

/* Fills the tables for the items, whose kinds are by place. Returns the work that this took. */
int64_t surrogates_fill(Surrogates *surrogates, const Instance *instance, const TableItem *items,
                        const int *kinds, int count, Meter *meter);

/* A negative number of copies puts items back. */
static inline void surrogates_take(Surrogates *surrogates, int place, int64_t copies) {
    for (int s = 0; s < surrogates->count; s++) {
        surrogates->at[s].room -= copies * surrogates->at[s].items[place].size;
    }
}

/* The most that later places can add after so many copies at this one, which must fit. */
static inline double surrogates_bound(const Surrogates *surrogates, int place, int64_t copies) {
    double bound = INFINITY;
    for (int s = 0; s < surrogates->count; s++) {
        const Surrogate *own = &surrogates->at[s];
        double value = own->items[place].after[own->room - copies * own->items[place].size];
        bound = value < bound ? value : bound;
    }
    return bound;
}

#endif
