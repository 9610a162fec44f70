#include "server/metrics/journal.h"

#include <inttypes.h>

#include "server/base/log.h"
#include "server/metrics/metrics.h"

static const char *or_none(const char *text) {
    return *text ? text : "none";
}

static void note_start(const Job *job) {
    if (job->attempts == 1) {
        metrics_time(TIMING_WAIT, (double)(job->started_at - job->created_at) / 1000);
    }
    log_line("job %s started: attempt %" PRId64, job->id, job->attempts);
}

void journal_end(const Job *job) {
    const Standing *standing = &job->standing;
    metrics_count_end(job);
    if (job->attempts > 0) {
        metrics_time(TIMING_SOLVE, standing->seconds);
    }
    log_line("job %s %s: status %s, stop_reason %s, objective %s, bound %s, seconds %.3f%s%s",
             job->id, JOB_STATE_NAMES[standing->state], standing->status,
             or_none(standing->stop_reason), or_none(standing->score.objective),
             or_none(standing->score.bound), standing->seconds, *standing->error ? ", error " : "",
             standing->error);
}

/* A user's text comes last on its line, where it cannot pass for another field. */
void journal_order(const Order *order) {
    const Job *job = order->attempt ? order->attempt->staged : order->job;
    if (order->kind == ORDER_DELETE) {
        log_line("job %s deleted", order->id);
    } else if (order->kind == ORDER_SUBMIT) {
        metrics_count_submission();
        log_line("job %s submitted: type %s, priority %" PRId64 "%s%.200s", job->id, job->type,
                 job->priority, job->name ? ", name " : "", job->name ? job->name->bytes : "");
    } else if (job) {
        journal_end(job); /* cancelled in the queue */
    }
}

void journal_change(const Job *before, const Job *job) {
    if (!before) {
        note_start(job); /* a quick job starts and ends in one commit */
    }
    if (job_has_ended(job)) {
        journal_end(job);
    } else if (job->standing.state == JOB_QUEUED) {
        log_line("job %s queued again", job->id);
    }
}

void journal_threads(const char *id, int granted, int wanted) {
    log_line("job %s threads: %d of %d", id, granted, wanted);
}

void journal_load(const Ledger *ledger) {
    int64_t running = 0;
    for (const Attempt *attempt = ledger->attempts; attempt; attempt = attempt->next) {
        running++;
    }
    Store *store = ledger->store;
    metrics_set_load(store->type->queue_length(store),
                     store->sharing ? store->sharing->running_count(store) : running);
}
