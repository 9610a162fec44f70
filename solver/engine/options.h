/* What a solve is given, what it reports, and what it returns.
 *
 * Objectives and bounds are in the problem's own sense and scaled units, and NAN until known. */
#ifndef CLEAVE_ENGINE_OPTIONS_H
#define CLEAVE_ENGINE_OPTIONS_H

#include <stdint.h>

#include "solver/engine/problem.h"
#include "solver/support/throttle.h"

#define METHOD_AUTO "auto"
#define METHOD_HEURISTIC "heuristic"

/* The source of Options.start, and that of a known solution which has become cheaper by being
 * written in a method's own form, as when a plan loses its empty bars. */
#define SOURCE_START "start"
#define SOURCE_TIDYING "tidying"

/* By default the engine's own simplex runs, and GLPK takes over a solve that it fails. */
typedef enum LpChoice { LP_AUTO, LP_NATIVE, LP_GLPK } LpChoice;

/* By choice, and then NULL. */
extern const char *const LP_NAMES[];

typedef struct Options {
    double time_limit;  /* seconds */
    int64_t work_limit; /* the same in a thread's counted work (meter.h), or 0 for none */
    double gap;         /* stop at this relative gap */
    int64_t node_limit; /* negative for none */
    const char *method; /* METHOD_AUTO, METHOD_HEURISTIC or one of the type's; outlives the solve */
    int threads;        /* the most that the solve may use */
    uint64_t seed;      /* of every random choice */
    bool cuts_chosen;   /* whether `cuts` replaces the method's own choice */
    uint32_t cuts;      /* bit k stands for the type's k-th family */
    size_t memory_limit; /* bytes */
    Solution start;      /* a feasible solution to begin from, or none */
    double known_bound;  /* proved by an earlier run on the same problem, or NAN */
    LpChoice lp;
    /* An optimal solution, or none. A build with assertions checks that no bound, cut or fixing
     * loses it before one as good is found. */
    Solution debug_solution;
    bool aspires_eagerly; /* for tests: the rounds of aspiration.h begin at once */
} Options;

Options options_default(void);

typedef enum Status { STATUS_UNKNOWN, STATUS_FEASIBLE, STATUS_OPTIMAL, STATUS_INFEASIBLE } Status;

typedef enum StopReason {
    STOP_NONE,
    STOP_PROVED,
    STOP_GAP,
    STOP_TIME_LIMIT,
    STOP_NODE_LIMIT,
    STOP_MEMORY_LIMIT,
    STOP_CANCELLED,
    STOP_HEURISTIC,
    STOP_NUMERICAL,
    STOP_ERROR,
} StopReason;

/* The names on the wire. That of STOP_NONE is NULL. */
const char *status_name(Status status);
const char *stop_reason_name(StopReason reason);

typedef struct Statistics {
    const char *method; /* the one that runs, which is never "auto" */
    double seconds;
    int64_t nodes;
    int threads;
    int64_t lp_iterations;
    int64_t glpk_iterations; /* of those */
    int64_t columns;
    int64_t cuts[MAX_CUT_FAMILIES];
} Statistics;

/* Adds `sign` times the LP's work: its iterations, columns and cuts. */
void statistics_add(Statistics *total, const Statistics *more, int sign);

typedef struct Progress {
    double objective;
    double bound;
    Statistics statistics;
} Progress;

/* |objective - bound| / max(|objective|, |bound|): 0 where both are 0, NAN if either is. */
double relative_gap(double objective, double bound);

/* The same, but an optimum is measured as it was proved: against at least 1. */
double reported_gap(Status status, double objective, double bound);

/* Any of the functions may be NULL. They are called from any of the solve's threads, but never at
 * the same time, and must be quick. */
typedef struct Observer {
    void *context;
    /* A checked solution, better than all before it, or with the source "preference" as good. It is
     * valid during the call alone, while `source` is a string constant. The start is the first,
     * and the only one with SOURCE_START. */
    void (*incumbent)(void *context, const Progress *progress, const char *source,
                      Solution solution);
    /* Within about 10 ms of a better bound, and otherwise about ten times a second. */
    void (*progress)(void *context, const Progress *progress);
    /* Asked thousands of times a second. True ends the solve with STOP_CANCELLED. */
    bool (*cancelled)(void *context);
    /* Asked at most once, when the solve could use `wanted` more threads, which are fewer than
     * options.threads. Returns how many it may start. NULL grants them all. */
    int (*borrow_threads)(void *context, int wanted);
    Throttle *throttle; /* which the calling thread has entered, or NULL */
} Observer;

typedef struct Result {
    Status status;
    StopReason stop_reason;
    Progress progress;
    Solution solution;         /* the best one, owned by the result */
    bool lacked_system_memory; /* STOP_MEMORY_LIMIT came from the system, within the budget */
    char error[MESSAGE_SIZE];  /* the cause of STOP_ERROR or STOP_NUMERICAL */
} Result;

void result_free(Result *result);

#endif
