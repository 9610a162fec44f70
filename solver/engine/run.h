/* What all threads of a solve share: its limits, its incumbent and bound, and its reports. It is
 * for the engine alone. */
#ifndef CLEAVE_ENGINE_RUN_H
#define CLEAVE_ENGINE_RUN_H

#include <pthread.h>
#include <stdatomic.h>

#include "solver/engine/options.h"

/* Those of the alternative method. They outlast a worker, and only the first thread has any. */
typedef struct Turns {
    int count;
    int64_t credit; /* work of the first method that no turn has matched yet */
} Turns;

typedef struct Run {
    const Problem *problem;
    const Options *options;
    Observer observer;
    double start_time;
    double debug_cost; /* of options.debug_solution, or INFINITY */
    atomic_int stop_reason;
    atomic_bool passed_budget; /* of memory */
    _Atomic int64_t nodes;
    bool is_refining; /* see ProblemType.refine */
    bool is_revised;
    Turns turns;
    struct ThreadPool *pool;
    void (*at_checkpoint)(Solver *solver); /* of the first thread; may be NULL */

    pthread_mutex_t lock; /* over all below, and over calls of the observer */
    Result result;
    double cutoff;
    double bound;
    double report_time;
    double reported_bound;
} Run;

double run_seconds(const Run *run);

/* Returns whether this is the first reason, which is the one that counts. */
bool run_stop(Run *run, StopReason reason);
bool run_has_stopped(Run *run);

/* Whether costs of at least `bound` could still beat `cutoff`. */
bool run_can_improve(const Run *run, double bound, double cutoff);

/* Checks a solution, and stops the run if it fails. NAN if there is no memory for the check. */
double run_cost_of(Run *run, Solution solution, const char *source);

/* Replaces `kept` by a copy from malloc. Solutions outlive the arenas, and are outside the budget
 * so that they can always be kept. Returns false, with the run stopped, if there is no memory. */
bool run_keep_solution(Run *run, Solution *kept, Solution solution);

/* These need the lock, and do not unwind. */
const Progress *run_progress(Run *run);
void run_report_if_due(Run *run);
void run_raise_bound(Run *run, double bound);
/* Returns whether the checked solution is better than the incumbent. */
bool run_offer(Run *run, Solution solution, double cost, const char *source);
/* Adds the LP's work that `done` has beyond `counted`, which then becomes `done`. */
void run_count_work(Run *run, const Statistics *done, Statistics *counted);
/* A cancel or the time limit, or else STOP_NONE. */
StopReason run_limit_reached(Run *run);

#endif
