/* Further threads for a solve. Each runs the problem's solve function by itself, from the start,
 * with a seed of its own, so methods share no state and need no locks. What the threads do share is
 * one incumbent and one bound. They start only if the solve lasts some milliseconds.
 *
 * In a *race* each solves the whole problem. In a shared search (search.h) each is handed subtrees.
 */
#ifndef CLEAVE_ENGINE_CREW_H
#define CLEAVE_ENGINE_CREW_H

#include <stdalign.h>

#include "solver/engine/solver.h"

/* Has the other threads race this one from now on. A method should then vary with solver->rank. */
void crew_race(Solver *solver);

/* Whether the solver only has a subtree to search. It can then skip its first heuristics. */
bool crew_has_subtree(const Solver *solver);

/* The rest is for the search. */

/* An open node, as the decisions that lead to it from the root. */
typedef struct Subtree {
    struct Subtree *next;
    double bound;
    int depth;
    alignas(max_align_t) unsigned char bytes[]; /* the method's briefing, then the decisions */
} Subtree;

/* NULL for the whole tree. */
const Subtree *crew_subtree(const Solver *solver);

/* Whether some thread waits for a subtree. */
bool crew_is_hungry(Solver *solver);

/* Hands over a copy of the subtree, which is `size` bytes long. */
void crew_give(Solver *solver, const Subtree *subtree, size_t size);

/* Notes the least bound in this thread's part of the tree, and returns that of the whole tree. */
double crew_lowest_bound(Solver *solver, double own);

/* This thread's part is done, with that bound. The thread goes on with other subtrees. Only the
 * first thread returns, once the whole tree is done, with the tree's bound. */
double crew_finish(Solver *solver, double own);

#endif
