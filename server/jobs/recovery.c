#include "server/jobs/recovery.h"

#include <inttypes.h>
#include <stdlib.h>

#include "server/base/log.h"
#include "server/metrics/journal.h"

enum { SUSPICIOUS_CRASHES = 2 };

bool must_run_alone(const Job *job) {
    return job->crashes >= SUSPICIOUS_CRASHES;
}

static void requeue_or_fail(Job *job, int64_t max_attempts) {
    Standing *standing = &job->standing;
    standing->state = job->lone_crashes < max_attempts ? JOB_QUEUED : JOB_FAILED;
    if (standing->state == JOB_FAILED) {
        SET_TEXT(standing->stop_reason, stop_reason_name(STOP_ERROR));
        snprintf(standing->error, sizeof standing->error,
                 "the daemon kept crashing while this job ran alone and found no better solution, "
                 "so it was set aside (--max-attempts is %" PRId64 ")",
                 max_attempts);
    }
    job_advance(job);
}

static void announce(Board *board, Job *job) {
    log_line("job %s was running in a crash, its number %" PRId64 ", and is %s", job->id,
             job->crashes, job_has_ended(job) ? "set aside" : "queued again");
    if (job_has_ended(job)) {
        journal_end(job);
    }
    board_publish(board, job);
}

StoreStatus recover_jobs(Store *store, Board *board, int64_t max_attempts) {
    store->type->begin(store);
    size_t count = store->type->note_crash(store);
    Job **jobs = calloc(count + 1, sizeof(Job *));
    if (!jobs) {
        store->type->roll_back(store);
        return STORE_FAILED;
    }
    for (size_t k = 0; k < count && store->type->next_running(store, &jobs[k]) == STORE_OK; k++) {
        requeue_or_fail(jobs[k], max_attempts);
        store->type->update(store, jobs[k]);
    }
    board_hold(board);
    StoreStatus status = store->type->commit(store);
    for (Job **job = jobs; *job; job++) {
        if (status == STORE_OK) {
            announce(board, *job);
        }
        job_release(*job);
    }
    board_let_go(board);
    free(jobs);
    return status;
}
