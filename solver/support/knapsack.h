/* What the knapsack problems have in common. */
#ifndef CLEAVE_SUPPORT_KNAPSACK_H
#define CLEAVE_SUPPORT_KNAPSACK_H

#include <stdint.h>

enum { MAX_KNAPSACK_ITEMS = 10000 };

typedef struct Knapsack {
    int count;              /* 0 to MAX_KNAPSACK_ITEMS */
    int64_t capacity;       /* 0 to 10^12 */
    const int64_t *weights; /* 0 to 10^12, and maybe above the capacity */
    const int64_t *profits; /* of either sign */
    int64_t scale; /* weights are the user's times this; it only serves to word violations */
} Knapsack;

typedef struct PairProfit {
    int first; /* below `second` */
    int second;
    int64_t profit; /* of either sign, but not 0 */
} PairProfit;

#endif
