/* What is left to decide at a node of the search: a smaller knapsack of the items that are free. */
#ifndef CLEAVE_QUADRATIC_CORE_H
#define CLEAVE_QUADRATIC_CORE_H

#include "solver/engine/goal.h"
#include "solver/quadratic_knapsack/selection.h"
#include "solver/support/numbers.h"

typedef enum ItemFixing { ITEM_FREE, ITEM_OUT, ITEM_IN } ItemFixing;

/* The node itself. */
typedef struct Partial {
    Selection selection; /* the items whose fixing is ITEM_IN */
    ItemFixing *fixings;
    const bool *harmless; /* whether adding a copy of the item's good never lowers the profit */
    Range count;          /* of all chosen copies */
} Partial;

/* The free bundles of one good: the core's items from `first` to before `end`, by falling copies.
 */
typedef struct FreeGood {
    int first;
    int end;
    int copies;
    int64_t weight; /* of one */
} FreeGood;

typedef struct Core {
    Arena *arena; /* for all that lasts as long as the core */
    Goal *goal;
    Selection *selection;
    int size;
    int *items; /* their indices in the problem */
    int64_t *weights;
    int64_t *profits; /* with those of their pairs with items that are in */
    Bundle *bundles;  /* with the goods numbered as here */
    VECTOR(PairProfit) pairs;
    int good_count;
    FreeGood *goods;
    int copies;          /* of all goods */
    Range weight;        /* of the items chosen from the core */
    Range count;         /* of their copies */
    ItemFixing *fixings; /* what bounds have found out about every better solution */
} Core;

/* Returns false if the node has no selection to offer. Either way, the core is in `arena`. */
bool core_create(Core *core, Arena *arena, Partial *partial, Goal *goal);

/* The least profit from the core that beats the incumbent. */
int64_t core_target(const Core *core);

/* Records that the core gives no more profit than this. */
void core_limit(Core *core, int64_t profit);

/* What a choice from the core adds to the profit of the items that are in. */
int64_t core_profit(Core *core, const bool *chosen);

/* Submits a choice from the core, with the items that are in, if it fits and is better. */
void core_offer(Core *core, const bool *chosen, const char *source);

/* Chooses those of a good's bundles that have so many copies. Returns false if none do. */
bool core_choose_copies(const Core *core, int good, int copies, bool *chosen);

/* Searches locally from a choice that fits. */
void core_polish(Core *core, const bool *chosen);

int core_fixed_count(const Core *core);

/* Closes the core's goal by branch and cut, which suits a core with few pairs. */
void core_branch_and_cut(Core *core);

#endif
