/* A knapsack whose items are *bundles* of the copies of another's goods (goods.h). Every number of
 * copies is a sum of bundles, so the two knapsacks have the same optimum. */
#ifndef CLEAVE_SUPPORT_BUNDLES_H
#define CLEAVE_SUPPORT_BUNDLES_H

#include "solver/support/goods.h"

typedef struct Bundle {
    int good;
    int copies;
} Bundle;

typedef struct Bundles {
    const Goods *goods;
    Bundle *at; /* by good, and by falling copies; a good's last has one */
    Knapsack items;
    VECTOR(PairProfit) pairs; /* in rising order */
} Bundles;

typedef enum Splitting {
    /* Each bundle has half of the copies that are left, rounded up. Deciding the bundles in order
     * then halves the range of the good's number each time. */
    SPLIT_IN_HALVES,
    SPLIT_IN_COPIES,
} Splitting;

/* From the items in which the goods were found. Copies that no solution has room for are left out.
 */
Bundles *bundles_create(Arena *arena, const Knapsack *items, const Goods *goods,
                        Splitting splitting);

/* Without bundles, each item is a good of its own. */
static inline Bundle bundle_at(const Bundles *bundles, int index) {
    return bundles ? bundles->at[index] : (Bundle){index, 1};
}

/* Which items a choice of bundles stands for: the first copies of each good. */
bool *bundles_to_items(const Bundles *bundles, const bool *chosen, Arena *arena);

/* A choice of bundles with as many copies of each good as a feasible choice of items has. */
bool *bundles_from_items(const Bundles *bundles, const bool *chosen, Arena *arena);

#endif
