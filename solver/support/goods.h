/* The equal items of a knapsack. Two items are copies of one *good* if they have the same weight,
 * the same profit and the same pairs with every other item. Exchanging them changes nothing, so
 * only the number of a good's copies is to be decided. */
#ifndef CLEAVE_SUPPORT_GOODS_H
#define CLEAVE_SUPPORT_GOODS_H

#include "solver/support/arena.h"
#include "solver/support/knapsack.h"

/* A problem's pairs, in rising order of `first` and then `second`, and none twice. */
typedef struct PairSource {
    const void *problem;
    int count;
    PairProfit (*at)(const void *problem, int index);
} PairSource;

typedef struct Good {
    int item; /* its first copy */
    int quantity;
    int64_t own_pair; /* the profit of a pair of its copies, or 0 if they have none */
} Good;

typedef struct Goods {
    int count;
    Good *at; /* in rising order of `item` */
    int item_count;
    int *of_item;             /* each item's good */
    VECTOR(PairProfit) pairs; /* of goods, in rising order; each holds for all their copies */
} Goods;

/* NULL if it finds no two equal items. */
Goods *goods_find(Arena *arena, const Knapsack *items, PairSource pairs);

#endif
