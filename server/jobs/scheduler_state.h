/* What the scheduler's writer and its workers share. */
#ifndef CLEAVE_SERVER_JOBS_SCHEDULER_STATE_H
#define CLEAVE_SERVER_JOBS_SCHEDULER_STATE_H

#include "server/jobs/committer.h"
#include "server/jobs/notice_listener.h"
#include "server/jobs/outbox.h"
#include <math.h>

typedef struct Scheduler Scheduler;

struct Scheduler {
    Committer committer;
    TaskPool *workers;
    pthread_t writer;
    NoticeListener *listener; /* NULL unless the store is shared */

    /* The writer's own. */
    double retention_due;
    double lease_scan_due;
    double catch_up_due;
    double trim_due;
    Outbox *outbox;
    double outbox_due;

    pthread_mutex_t mutex;
    pthread_cond_t woken;
    pthread_cond_t worker_freed;
    pthread_cond_t transaction_ended;
    double due; /* of the next commit */
    Command *commands;
    Command **commands_end;
    int free_workers;
    int lent_workers;     /* to the threads of running jobs */
    int arrivals;         /* jobs on their way into the queue */
    bool is_claiming;     /* whether the writer's transaction has taken free workers */
    bool has_backlog;     /* whether the store may hold a queued job */
    bool has_news;        /* of a queued job, since the transaction was taken */
    bool has_delivered;   /* the sender has a result for the outbox */
    double stop_deadline; /* INFINITY until the scheduler is stopped */
};

static inline bool is_stopping(const Scheduler *scheduler) {
    return isfinite(scheduler->stop_deadline);
}

/* Unlocks before it signals, so that the writer does not wake only to wait for the mutex. */
static inline void commit_by_and_unlock(Scheduler *scheduler, double time) {
    bool sooner = time < scheduler->due;
    scheduler->due = fmin(scheduler->due, time);
    pthread_mutex_unlock(&scheduler->mutex);
    if (sooner) {
        pthread_cond_signal(&scheduler->woken);
    }
}

#endif
