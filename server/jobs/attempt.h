/* One run of a job on a worker, from its start until it ends or the daemon stops. */
#ifndef CLEAVE_SERVER_JOBS_ATTEMPT_H
#define CLEAVE_SERVER_JOBS_ATTEMPT_H

#include "server/base/task_pool.h"
#include "server/jobs/recorder.h"

/* Why an attempt is to stop early. A later one in this list overrides an earlier one. */
typedef enum Interrupt {
    INTERRUPT_NONE,
    INTERRUPT_MEMORY,  /* an incumbent could not be recorded */
    INTERRUPT_REQUEUE, /* the job goes back in the queue */
    INTERRUPT_CANCEL,
} Interrupt;

typedef struct Attempt {
    atomic_int references;
    atomic_int interrupt;
    atomic_bool returned; /* the worker has recorded the end */
    int64_t number;       /* among the job's attempts, from 1 */
    Request *request;
    Blob *request_text; /* for the worker to read, if there is no `request` yet */
    Blob *start;        /* the best solution of earlier attempts, or NULL */
    Recorder recorder;
    bool lost_incumbent; /* there was no memory to record the solver's latest */
    Throttle throttle;

    /* The scheduler's own. */
    struct Scheduler *scheduler; /* NULL until it is given to a worker */
    Task task;
    /* These four change under its mutex. */
    int threads;    /* that the solve has started beside its first */
    int borrowed;   /* idle workers whose place those take */
    bool is_paused; /* and so without a worker */
    bool has_left;  /* its thread has given its workers back */
    Job *draft;     /* the latest version, never shared */
    Job *staged;    /* the version that is being committed, or NULL */
    Job *shown;     /* the version last committed, or NULL */
    Job *doubted;   /* a version whose commit may have taken place, or NULL */
    bool renews;    /* its lease, in the next transaction */
    double due;     /* when to commit next */
    struct Attempt *next;
} Attempt;

/* Begins the next attempt at a queued job that has its history. Returns NULL if memory ran out.
 * The caller sets `request` or `request_text`, which then belongs to the attempt. */
Attempt *attempt_create(const Job *job);
Attempt *attempt_share(Attempt *attempt);
void attempt_release(Attempt *attempt);

/* Solves on the calling thread, within the limits that earlier attempts have left. `borrow`
 * serves as Observer.borrow_threads, with the attempt as its context. */
void attempt_run(Attempt *attempt, size_t memory_limit, int (*borrow)(void *context, int wanted));

void attempt_interrupt(Attempt *attempt, Interrupt interrupt);

/* Ends an interrupted attempt with what has been recorded, without waiting for its worker. */
void attempt_cut_short(Attempt *attempt);

/* Sets `staged` if there is a version newer than `shown`. Returns false if memory ran out. */
bool attempt_stage(Attempt *attempt);

#endif
