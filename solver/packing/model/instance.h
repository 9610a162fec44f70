/* A packing problem as the search sees it. Items that can stand in for each other are one *kind*,
 * kerf and trim are folded into the sizes, and sizes have no common factor.
 *
 * A *pattern* is a sparse vector of counts by kind, tagged with its kind of bar. What it may hold
 * is for rules.h to say, which alone reads `Rules` and the fields of a kind that serve them. */
#ifndef CLEAVE_PACKING_MODEL_INSTANCE_H
#define CLEAVE_PACKING_MODEL_INSTANCE_H

#include "solver/support/numbers.h"
#include "solver/support/sparse.h"

/* With none of these, a pattern's sizes add up to at most the capacity. */
typedef struct Rules {
    bool covers;     /* to at least that; a bar costs -1, and items may be left over */
    bool open_end;   /* the item that arrives last counts only with its `size_as_last` */
    int max_classes; /* in a pattern, or 0 for any number */
    int class_count;
    /* Beside length, a bar may have *resources*: further dimensions, and its number of items. */
    int resource_count;
    const int64_t *resource_limits;
    const int *resource_dimensions; /* in the problem */
    bool counts_items;              /* whether that number is the last of them */
    bool may_leave_uncut;
    /* For wishes, which tell apart what the cost does not. */
    bool keeps_entries_apart; /* no two items are one kind, and no two entries of stock one bar */
    bool keeps_stock; /* its lengths are not rounded, and only a cheaper bar replaces a shorter */
} Rules;

typedef struct Kind {
    int64_t size;
    int64_t demand; /* 0 for a kind that only merging makes */
    int64_t size_as_last;
    int arrival;
    Sparse classes;      /* each with the value 1; only merging gives a kind several */
    Sparse uses;         /* by resource, with a term for each, even one of 0 */
    bool may_stay_uncut; /* some of its items, for which there are uncut bars */
} Kind;

/* Sums over all bars of a plan that are whole numbers: how many they are, and their length in steps
 * of the lengths' common factor. Where costs follow one of them, the LP is flat along it. */
typedef enum Total { TOTAL_BARS, TOTAL_LENGTH, TOTAL_COUNT } Total;

enum { MOST_ADDED = 200 }; /* by one bar. A length of more steps would say no more than the LP. */

/* Leaving an item uncut is modelled as a bar of its own: an *uncut bar* holds one item of one kind,
 * has that item's size, and costs its penalty. So bounds and branching need not know penalties. */
typedef struct Bar {
    int64_t capacity;
    int64_t cost;
    int64_t supply;
    bool is_uncut;
    int kind;                  /* of an uncut bar */
    int64_t adds[TOTAL_COUNT]; /* to each total */
} Bar;

typedef struct Instance {
    Arena *arena;
    Rules rules;
    VECTOR(Kind) kinds; /* the problem's own by falling size, then those made by merging */
    int bar_count;
    Bar *bars; /* by rising cost for their capacity; if there is one, its cost is 1 or -1 */
    struct Load *scratch_load; /* empty between calls */
} Instance;

/* An instance with the same rules and bars, and no kinds yet. */
Instance instance_like(const Instance *original, Arena *arena);

int64_t instance_pieces(const Instance *instance);
int64_t instance_largest_capacity(const Instance *instance);

/* No plan without empty bars costs more. */
int64_t instance_greatest_cost(const Instance *instance);

static inline int64_t size_of(const Instance *instance, int kind) {
    return instance->kinds.at[kind].size;
}

int64_t pattern_size(const Instance *instance, Sparse pattern);

#endif
