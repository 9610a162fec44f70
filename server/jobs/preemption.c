#include "server/jobs/preemption.h"

#include <inttypes.h>

#include "server/base/log.h"
#include "server/jobs/recovery.h"
#include "server/metrics/metrics.h"
#include "solver/support/clock.h"

/* How long an urgent job is left to a daemon that seems idle, but may be frozen. One that has only
 * missed the notice looks at the queue within a second. */
static const double IDLE_DAEMON_SECONDS = 1.5;

int count_paused(const Committer *committer) {
    int count = 0;
    for (const Attempt *attempt = committer->attempts; attempt; attempt = attempt->next) {
        count += attempt->is_paused;
    }
    return count;
}

static bool goes_on(const Attempt *attempt) {
    return atomic_load(&attempt->interrupt) == INTERRUPT_NONE && !atomic_load(&attempt->returned);
}

/* The list has the latest start first. So among equals this is the oldest, and the next the newest.
 */
static Attempt *highest_paused(const Committer *committer) {
    Attempt *best = NULL;
    for (Attempt *attempt = committer->attempts; attempt; attempt = attempt->next) {
        if (attempt->is_paused && goes_on(attempt) &&
            (!best || attempt->draft->priority >= best->draft->priority)) {
            best = attempt;
        }
    }
    return best;
}

static Attempt *lowest_running(const Committer *committer) {
    Attempt *best = NULL;
    for (Attempt *attempt = committer->attempts; attempt; attempt = attempt->next) {
        if (!attempt->is_paused && goes_on(attempt) &&
            (!best || attempt->draft->priority < best->draft->priority)) {
            best = attempt;
        }
    }
    return best;
}

void resume_paused(const Committer *committer, Transaction *transaction, int64_t priority) {
    while (transaction->free_workers > 0) {
        Attempt *attempt = highest_paused(committer);
        if (!attempt || attempt->draft->priority < priority) {
            return;
        }
        if (committer->workers.resume(committer->workers.context, attempt)) {
            transaction->free_workers--;
            log_line("job %s resumed", attempt->draft->id);
        }
    }
}

static bool take_back_a_worker(const Committer *committer) {
    Attempt *attempt = committer->attempts;
    while (attempt && !committer->workers.take_back(committer->workers.context, attempt)) {
        attempt = attempt->next;
    }
    return attempt != NULL;
}

static bool leaves_to_idle_daemon(Committer *committer, QueueHead head) {
    if (head.number != committer->left_job) {
        committer->left_job = head.number;
        committer->left_until = clock_now() + IDLE_DAEMON_SECONDS;
    }
    return clock_now() < committer->left_until &&
           committer->store->sharing->is_another_idle(committer->store);
}

/* Locks the job that this daemon would claim, or else every daemon would pause one for it. */
static bool secures_job_above(Store *store, int64_t priority) {
    Job *job = NULL;
    bool is_secured = store->type->next_queued(store, &job) == STORE_OK &&
                      job->priority > priority && !must_run_alone(job->crashes);
    job_release(job);
    return is_secured;
}

static bool pause_for(Committer *committer, Transaction *transaction, QueueHead head) {
    Attempt *attempt = lowest_running(committer);
    if (!committer->limits.preempt || !attempt || attempt->draft->priority >= head.priority ||
        count_paused(committer) >= committer->limits.workers) {
        return false;
    }
    if (committer->store->sharing) {
        transaction->left_a_job = leaves_to_idle_daemon(committer, head);
        if (transaction->left_a_job ||
            !secures_job_above(committer->store, attempt->draft->priority)) {
            return false;
        }
    }
    if (!committer->workers.pause(committer->workers.context, attempt)) {
        return false;
    }
    metrics_count_preemption();
    log_line("job %s paused for one of priority %" PRId64, attempt->draft->id, head.priority);
    return true;
}

bool find_worker(Committer *committer, Transaction *transaction) {
    if (!transaction->may_make_room ||
        (transaction->free_workers > 0 && count_paused(committer) == 0)) {
        return transaction->free_workers > 0;
    }
    QueueHead head = {0};
    StoreStatus status = committer->store->type->peek_queue(committer->store, &head);
    transaction->queue_is_empty = status == STORE_MISSING;
    /* A job that must run alone waits for all others to end. */
    bool may_overtake = status == STORE_OK && !must_run_alone(head.crashes);
    resume_paused(committer, transaction, may_overtake ? head.priority : INT64_MIN);
    if (may_overtake && transaction->free_workers == 0) {
        transaction->free_workers =
            take_back_a_worker(committer) || pause_for(committer, transaction, head);
    }
    return status == STORE_OK && transaction->free_workers > 0;
}
