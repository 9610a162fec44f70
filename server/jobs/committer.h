/* What the steps of a group commit share: the attempts that run here, and the transaction at hand.
 * It is used by one thread. */
#ifndef CLEAVE_SERVER_JOBS_COMMITTER_H
#define CLEAVE_SERVER_JOBS_COMMITTER_H

#include "server/jobs/attempt.h"
#include "server/jobs/command.h"
#include "server/jobs/job_cache.h"
#include "server/jobs/limits.h"
#include "server/store/store.h"

/* After a failure, the wait before the next try. */
#define RETRY_SECONDS 1.0

/* The workers, as a transaction sees them. */
typedef struct Workers {
    void (*start)(void *context, Attempt *attempt);
    /* Takes the workers that have come free, and waits until the deadline for the first. */
    int (*await)(void *context, double deadline);
    /* Each returns whether it could. The first two free a worker for the transaction, by taking one
     * that the attempt has borrowed or its own. The last gives a paused attempt one of them. */
    bool (*take_back)(void *context, Attempt *attempt);
    bool (*pause)(void *context, Attempt *attempt);
    bool (*resume)(void *context, Attempt *attempt);
    void *context;
} Workers;

typedef struct Committer {
    Store *store;
    JobCache *cache;
    JobLimits limits;
    Workers workers;
    int64_t ahead_since;   /* jobs created since this date may start ahead of their commit */
    bool needs_recovery;   /* the store may still have running jobs of a daemon that died */
    Attempt *attempts;     /* those whose start is committed and whose end is not */
    bool has_new_callback; /* a job with one has ended since the outbox was last looked at */
    Buffer withdrawn;      /* ids of refused jobs that may have been stored all the same */
    int64_t left_job;      /* the number of the last urgent job that was left to an idle daemon */
    double left_until;
} Committer;

typedef struct Transaction {
    Command *commands;  /* each gets its outcome */
    int free_workers;   /* less one for each job that is claimed */
    bool may_make_room; /* whether a running job may have to give up a worker */
    bool committed;
    bool queue_is_empty;
    bool left_a_job;  /* to an idle daemon, so the queue is worth another look soon */
    Attempt *claimed; /* to be started if they are not yet, and given to committer_follow */

    /* What failed the transaction, if that was one part which the others can do without. */
    Command *failed_command;
    bool claim_failed;
    Job *damaged; /* the queued job that could not be read, or NULL */
} Transaction;

/* The followed attempt at this job, or NULL. */
Attempt *committer_find(const Committer *committer, const char *id);

/* Has the attempt stop. Its end is committed soon after, with or without its worker's result. */
void committer_interrupt(Attempt *attempt, Interrupt why);
void committer_cancel(Attempt *attempt);

/* For each job that has been committed. */
void committer_publish(Committer *committer, Job *job);

/* Publishes an attempt's staged version, if it has one, which has been committed. */
void committer_show(Committer *committer, Attempt *attempt);

/* Stops an attempt that is followed, and lets go of it. */
void committer_forget(Committer *committer, Attempt *attempt);

#endif
