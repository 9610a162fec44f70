/* The loop that bounds a node by linear programming: solve, price, separate, and solve again. */
#ifndef CLEAVE_ENGINE_RELAXATION_H
#define CLEAVE_ENGINE_RELAXATION_H

#include "solver/engine/goal.h"
#include "solver/engine/lp/lp.h"

typedef enum Pricing {
    PRICING_CHANGED, /* the LP has new columns or costs, and must be solved again */
    PRICING_PROVED,  /* no column can lower the LP's value */
    PRICING_GAVE_UP, /* some might, but they were not worth the search */
} Pricing;

typedef struct Separator {
    int family; /* the index in the problem type's cut_families */
    bool by_default;
    /* Adds rows that the LP's solution violates, and returns how many. */
    int (*separate)(void *state);
} Separator;

typedef struct Relaxation {
    Lp *lp;
    void *state;

    /* Runs after each solve. A restricted master's value bounds nothing, so it is the pricer that
     * raises the goal, by a Lagrangian bound on the duals. */
    Pricing (*price)(void *state, Goal *goal);

    const Separator *separators;
    int separator_count;
    int cut_rounds; /* the most that are made */
} Relaxation;

/* Returns whether the goal is still open and the LP holds an optimal solution. */
bool relaxation_solve(const Relaxation *relaxation, Goal *goal);

#endif
