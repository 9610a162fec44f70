/* Further threads for a solve. Each runs the problem's solve function by itself, from the start,
 * with a seed of its own, so methods share no state and need no locks. What the threads do share is
 * one incumbent and one bound. They start only if the solve lasts some milliseconds.
 *
 * In a *race* each solves the whole problem, and may pass on columns (exchange.h). In a shared
 * search (search.h) each is handed subtrees.
 */
#ifndef CLEAVE_ENGINE_THREAD_POOL_H
#define CLEAVE_ENGINE_THREAD_POOL_H

#include <pthread.h>
#include <stdalign.h>
#include <stdatomic.h>

#include "solver/engine/solver.h"
#include "solver/support/sparse.h"

/* Has the other threads race this one from now on. A method should then vary with solver->rank. */
void threads_race(Solver *solver);

/* Whether the solver only has a subtree to search. It can then skip its first heuristics. */
bool threads_has_subtree(const Solver *solver);

/* The rest is for the engine. */

/* An open node, as the decisions that lead to it from the root. */
typedef struct Subtree {
    struct Subtree *next;
    double bound;
    int depth;
    alignas(max_align_t) unsigned char bytes[]; /* the method's warm start, then the decisions */
} Subtree;

/* The other threads, and the subtrees that are on their way from one thread to another. */
typedef struct ThreadPool {
    enum { POOL_UNSTARTED, POOL_RACING, POOL_SHARING } task;
    int count; /* of threads, with the first */
    struct Thread *threads;
    size_t memory; /* of each */

    pthread_cond_t changed;
    atomic_int idle; /* idle threads, less the subtrees that wait for them */
    int busy;
    Subtree *waiting;
    double lowest_finished; /* the least bound of the subtrees that are done */

    Term *columns; /* see exchange.c */
    int column_terms;
} ThreadPool;

/* How many threads it gets beside its first. Only to be asked once. */
int run_borrow_threads(Run *run);

/* Whether the run may have more threads, and has lasted long enough for them to pay. */
bool run_wants_threads(const Run *run);
void thread_join(Run *run, pthread_t thread);

/* Waits for the threads of a run that has stopped. */
void threads_join(Run *run);

/* NULL for the whole tree. */
const Subtree *threads_subtree(const Solver *solver);

/* Whether some thread waits for a subtree. */
bool threads_want_work(Solver *solver);

/* Hands over a copy of the subtree, which is `size` bytes long. */
void threads_give(Solver *solver, const Subtree *subtree, size_t size);

/* Notes the least bound in this thread's part of the tree, and returns that of the whole tree. */
double threads_lowest_bound(Solver *solver, double own);

/* This thread's part is done, with that bound. The thread goes on with other subtrees. Only the
 * first thread returns, once the whole tree is done, with the tree's bound. */
double threads_finish(Solver *solver, double own);

#endif
