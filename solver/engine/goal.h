/* A question put to a bounding or search routine: is there a solution that costs less than the
 * cutoff? It is asked of a whole problem, of a node, and of the subproblems that heuristics make.
 */
#ifndef CLEAVE_ENGINE_GOAL_H
#define CLEAVE_ENGINE_GOAL_H

#include "solver/engine/solver.h"

typedef struct Goal {
    Solver *solver;
    const double *cutoff; /* falls as solutions are found */
    double bound;         /* no solution below the cutoff costs less; never above the cutoff */
    void (*raised)(void *context, double bound); /* hears of each better bound; may be NULL */
    void *context;
} Goal;

/* The goal of the solve itself: beat the incumbent. Its bounds are the ones that users see. */
Goal goal_of_solver(Solver *solver);

/* Records a proved bound, rounded up if costs are whole. INFINITY says that there is nothing. */
void goal_raise(Goal *goal, double bound);

/* Whether the bound still leaves room below the cutoff. */
static inline bool goal_is_open(const Goal *goal) {
    return solver_can_improve(goal->solver, goal->bound, *goal->cutoff);
}

#endif
