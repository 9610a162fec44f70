/* Cutting stock and its relatives: the problems, and the plan that solves one. */
#ifndef CLEAVE_PACKING_PACKING_H
#define CLEAVE_PACKING_PACKING_H

#include <stdint.h>

#include "solver/engine/problem.h"

#define STOCK_UNLIMITED INT64_C(-1)
#define ANY_MATERIAL (-1)
#define NO_STOCK (-1)
#define MAX_MACHINES 100000
#define MAX_STOCK_KINDS 100000
#define MAX_DIMENSIONS 32
#define MUST_CUT INT64_C(-1)

typedef struct PackingItem {
    int64_t size;     /* 1 to 10^12; in makespan also 0 */
    int64_t quantity; /* 0 to 10^9 */
    int class_id;     /* from 0 to below the number of items; 0 where there are no classes */
} PackingItem;

typedef struct Stock {
    int64_t length;   /* 1 to 10^12 */
    int64_t cost;     /* 0 to 10^12 */
    int64_t quantity; /* 0 to 10^9, or STOCK_UNLIMITED */
} Stock;

/* What is wished for among the plans of least cost. */
typedef enum Preference {
    PREFER_NOTHING,
    PREFER_FEW_PATTERNS,
    PREFER_LONG_OFFCUT, /* in each material */
    PREFER_LEAST_SCRAP,
} Preference;

/* One of the measures in which a bin of vector packing is limited. */
typedef struct Dimension {
    int64_t capacity; /* 1 to 10^12 */
    const int64_t
        *sizes;    /* by item: 0 to the capacity, and for each item not 0 in all dimensions */
    int64_t scale; /* these are the user's times this */
} Dimension;

/* In cutting stock, n pieces fit a bar when their sizes + (n - 1) * kerf + trim <= its length, and
 * every item without a penalty fits some bar that serves its material. The other types have one
 * kind of stock, unlimited and of cost 1, with no kerf or trim. */
typedef struct PackingProblem {
    int item_count;
    const PackingItem *items;
    int stock_count; /* 1 to MAX_STOCK_KINDS */
    const Stock *stock;
    int64_t kerf;        /* 0 to 10^12 */
    int64_t trim;        /* 0 to 10^12 */
    int64_t machines;    /* makespan alone: 1 to MAX_MACHINES */
    int64_t max_classes; /* class-constrained packing alone: at least 1 */
    int64_t max_items;   /* in a bar or bin, or 0 for any number; not where items may stick out */

    /* Vector packing alone has these, in place of the items' sizes and the stock's length. */
    int dimension_count;
    const Dimension *dimensions;

    /* Cutting stock alone. */
    const int64_t *penalties; /* by item: what an uncut piece costs, or MUST_CUT; may be NULL */
    int64_t min_offcut;       /* a shorter offcut is scrap; 0 if all are */
    Preference prefer;

    /* Cutting stock alone may have materials. A bar then gives pieces of one. Stock serves its own
     * material, or with ANY_MATERIAL each, and is then unlimited if the items have several. */
    int material_count; /* of items and stock; 0 for none */
    const int *item_materials;
    const int *stock_materials;
    int siblings; /* if it is one material of a list, how many others share the effort of tidying */
    /* Lengths are the user's times this. It only serves to word violations. */
    int64_t scale;
} PackingProblem;

static inline int64_t penalty_of_item(const PackingProblem *problem, int64_t item) {
    return problem->penalties ? problem->penalties[item] : MUST_CUT;
}

static inline int material_of_item(const PackingProblem *problem, int64_t item) {
    return problem->material_count > 0 ? problem->item_materials[item] : 0;
}

static inline int material_of_stock(const PackingProblem *problem, int stock) {
    return problem->material_count > 0 ? problem->stock_materials[stock] : ANY_MATERIAL;
}

/* By material, or for the one that there is: the longest stock that serves it, or NO_STOCK. */
const int *packing_longest_stock(const PackingProblem *problem, Arena *arena);

extern const ProblemType CUTTING_STOCK;
extern const ProblemType BIN_PACKING;

/* A bin's items are within its capacity in every dimension. */
extern const ProblemType VECTOR_PACKING;

/* A bin holds items of at most max_classes classes. */
extern const ProblemType CLASS_CONSTRAINED_BIN_PACKING;

/* Items arrive in their order, and have any size and the quantity 1. Those before a bin's last sum
 * to less than its length. */
extern const ProblemType OPEN_END_BIN_PACKING;

/* The most rolls of at least the stock's length. Items have any size, and may be left over. */
extern const ProblemType SKIVING_STOCK;

/* The least load of the busiest machine. The stock's length is not used, and the sizes times the
 * quantities sum to at most 2^53. A pattern is the work of `repeats` machines, and idle ones need
 * no pattern. */
extern const ProblemType MAKESPAN;

/* A solution is a plan: an array of these lines. Those of one pattern stand together, and agree in
 * `pattern`, `stock` and `repeats`. A pattern with nothing in it is one line with the item NO_ITEM.
 * The solver's plans number their patterns 0, 1, 2, ..., have no empty or equal patterns, and name
 * an item once in a pattern. The pieces that a plan lacks are left uncut. */
typedef struct PlanLine {
    int32_t pattern;
    int32_t stock;
    int64_t repeats; /* how many bars are cut this way */
    int64_t item;
    int64_t count; /* copies of the item in each of them */
} PlanLine;

#define NO_ITEM INT64_MIN

#endif
