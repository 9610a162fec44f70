/* A worker is one call of the problem's solve function on one thread, with its own memory and its
 * own place to unwind to. It is for the engine alone. */
#ifndef CLEAVE_ENGINE_WORKER_H
#define CLEAVE_ENGINE_WORKER_H

#include <setjmp.h>

#include "solver/engine/run.h"
#include "solver/engine/solver_state.h"

typedef struct Subtree Subtree;

/* A call of solver_attempt. */
typedef struct Attempt {
    struct Attempt *outer;
    int64_t work_limit;
    jmp_buf exit;
} Attempt;

/* See alternative.h. */
typedef struct Alternative {
    const char *method;
    void (*run)(void *context);
    void *context;
    int64_t credited_until; /* on the worker's meter */
} Alternative;

typedef struct Worker {
    Solver solver;          /* first, so that a pointer to it is one to the worker */
    const Subtree *subtree; /* its share of the search, or NULL for the whole problem */
    double aspiration;      /* while it is lower than the incumbent's cost, the solver's cutoff */
    double incumbent_cost;
    Statistics counted; /* the part of its statistics that the run has */
    Solution incumbent; /* a copy of the run's, which other threads may replace */
    Arena *root;        /* of all its memory */
    Attempt *attempt;   /* the innermost, or NULL */
    bool has_shared_search;
    Alternative alternative;
    jmp_buf exit;
} Worker;

/* Solves on this thread, until the run stops or the worker has done its share. */
void worker_solve(Run *run, int rank, size_t memory, const Subtree *subtree);

/* Takes the lock, and adds the worker's statistics to the run's. */
void worker_lock(Solver *solver);

/* Lets go of it, and unwinds if the run has stopped. */
void worker_unlock(Solver *solver);

/* Learns of the other threads' incumbent and bound. */
void worker_catch_up(Solver *solver);

/* Has the solver seek only solutions that cost less (aspiration.h), or with INFINITY, all that beat
 * the incumbent. Returns the aspiration that it had. */
double worker_aspire(Solver *solver, double aspiration);

/* A thread that only races may run out of memory or precision without harm to the others. */
bool worker_can_stop_run(const Solver *solver, StopReason reason);
_Noreturn void worker_stop(Solver *solver, StopReason reason);

/* Ends this worker alone. */
_Noreturn void worker_unwind(Solver *solver);

/* As solver_submit. */
bool worker_submit(Solver *solver, Solution solution, const char *source);

#endif
