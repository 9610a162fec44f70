#include "server/jobs/claims.h"

#include <math.h>

#include "server/base/date.h"
#include "server/jobs/preemption.h"
#include "server/jobs/recovery.h"
#include "solver/support/clock.h"
#include "solver/support/numbers.h"

/* How long a commit is put off for the next job to end, and for all of them. For a batch, whose
 * jobs would otherwise be written three times, these are the second and the third. */
static const double QUICK_JOB_SECONDS = 0.003;
static const double AHEAD_SECONDS = 0.01;
static const double BATCH_AHEAD_SECONDS = 0.06;

/* A job comes from the queue without its solution, which is among its events. */
static StoreStatus read_past(Store *store, Job *job) {
    HistoryQuery all = {.id = job->id, .kinds = EVENT_ANY, .max_bytes = SIZE_MAX};
    StoreStatus status =
        job->last_seq > 0 ? store->type->read_history(store, all, &job->history) : STORE_OK;
    for (int k = 0; status == STORE_OK && k < job->history.count; k++) {
        if (job->history.events[k].seq == job->solution_seq) {
            job->solution = blob_share(job->history.events[k].solution);
        }
    }
    job->has_history = status == STORE_OK;
    return status;
}

/* Returns NULL if the store failed or memory ran out. */
static Attempt *take_up(Store *store, Transaction *transaction, Job *job) {
    Blob *request = NULL;
    StoreStatus status = read_past(store, job);
    status = status == STORE_OK ? store->type->read_request(store, job->id, &request) : status;
    Attempt *attempt = status == STORE_OK ? attempt_create(job) : NULL;
    if (!attempt) {
        transaction->damaged =
            status == STORE_DAMAGED || status == STORE_MISSING ? job_share(job) : NULL;
        blob_release(request);
        return NULL;
    }
    attempt->request_text = request;
    if (!attempt_stage(attempt)) {
        attempt_release(attempt);
        return NULL;
    }
    store->type->update(store, attempt->staged);
    return attempt;
}

static bool has_lone_attempt(const Committer *committer) {
    const Attempt *attempt = committer->attempts;
    while (attempt && (job_has_ended(attempt->draft) || !must_run_alone(attempt->draft->crashes))) {
        attempt = attempt->next;
    }
    return attempt != NULL;
}

/* A job that must run alone keeps its place: those behind it wait while the workers run dry. */
static void write_claims(Committer *committer, Transaction *transaction, Attempt **end) {
    Store *store = committer->store;
    bool alone = has_lone_attempt(committer);
    for (; !alone && find_worker(committer, transaction); end = &(*end)->next) {
        Job *job = NULL;
        StoreStatus status = store->type->next_queued(store, &job);
        transaction->queue_is_empty = status == STORE_MISSING;
        alone = status == STORE_OK && must_run_alone(job->crashes);
        bool may_start = !alone || transaction->free_workers == committer->limits.workers;
        *end = status == STORE_OK && may_start ? take_up(store, transaction, job) : NULL;
        job_release(job);
        if (!*end) {
            return;
        }
        transaction->free_workers--;
    }
}

/* Returns the end of the list, or NULL at a job that must wait for the commit. */
static Attempt **start_ahead(const Committer *committer, const Workers *workers, Attempt **link) {
    for (; *link; link = &(*link)->next) {
        int64_t date = (*link)->draft->created_at;
        if (date < committer->ahead_since || date > date_now()) {
            return NULL;
        }
        workers->start(workers->context, *link);
    }
    return link;
}

/* Stages the latest version in place of the claim, which it returns. NULL if memory ran out. */
static Job *restage(Attempt *attempt) {
    Job *claim = attempt->staged;
    if (attempt_stage(attempt)) {
        return claim;
    }
    attempt->staged = claim;
    return NULL;
}

static void write_end(Store *store, Attempt *attempt) {
    Job *claim = restage(attempt);
    if (claim) {
        store->type->update(store, attempt->staged);
        store_write_history(store, &claim->history, attempt->staged);
        job_release(claim);
    }
}

static void write_ends(Store *store, Attempt *claimed) {
    for (Attempt *attempt = claimed; attempt; attempt = attempt->next) {
        if (!job_has_ended(attempt->staged) && atomic_load(&attempt->returned)) {
            write_end(store, attempt);
        }
    }
}

static bool any_runs(const Attempt *attempt) {
    while (attempt && job_has_ended(attempt->staged)) {
        attempt = attempt->next;
    }
    return attempt != NULL;
}

static Attempt **end_of_claims(Transaction *transaction) {
    Attempt **end = &transaction->claimed;
    while (*end) {
        end = &(*end)->next;
    }
    return end;
}

/* Returns whether any came free. */
static bool await_workers(const Committer *committer, Transaction *transaction, double deadline) {
    int freed = committer->workers.await(committer->workers.context, deadline);
    transaction->free_workers += freed;
    return freed > 0;
}

void claim_jobs(Committer *committer, Transaction *transaction) {
    const Workers *workers = &committer->workers;
    double deadline = clock_now() + AHEAD_SECONDS;
    for (Attempt **end = end_of_claims(transaction);;) {
        write_claims(committer, transaction, end);
        end = start_ahead(committer, workers, end);
        if (!end || transaction->damaged || !any_runs(transaction->claimed) ||
            clock_now() >= deadline ||
            !await_workers(committer, transaction,
                           fmin(deadline, clock_now() + QUICK_JOB_SECONDS))) {
            return;
        }
        write_ends(committer->store, transaction->claimed);
    }
}

/* How many of the batch's jobs, from its first, would be the next to leave the queue. */
static int count_first_in_line(const Committer *committer, const Batch *batch) {
    Store *store = committer->store;
    if (batch->jobs[0]->created_at < committer->ahead_since || has_lone_attempt(committer) ||
        count_paused(committer) > 0 ||
        store->type->peek_queue(store, &(QueueHead){0}) != STORE_MISSING) {
        return 0;
    }
    int count = batch->count;
    int64_t highest = INT64_MIN;
    for (int k = batch->count - 1; k >= 0; k--) {
        count = batch->jobs[k]->priority < highest ? k : count;
        highest = max_i64(highest, batch->jobs[k]->priority);
    }
    return count;
}

typedef struct BatchWriting {
    Store *store;
    const Batch *batch;
    Keys keys;
    int started;
    int written;
    Attempt **unwritten; /* among the transaction's claims */
    Attempt **end;
} BatchWriting;

static bool start_next(const Workers *workers, BatchWriting *writing) {
    Attempt *attempt = attempt_create(writing->batch->jobs[writing->started]);
    if (!attempt) {
        return false;
    }
    if (!attempt_stage(attempt)) {
        attempt_release(attempt);
        return false;
    }
    attempt->request_text = blob_share(writing->batch->request_texts[writing->started++]);
    *writing->end = attempt;
    writing->end = &attempt->next;
    workers->start(workers->context, attempt);
    return true;
}

static void write_next(BatchWriting *writing) {
    Attempt *attempt = *writing->unwritten;
    if (attempt) {
        job_release(restage(attempt));
        writing->unwritten = &attempt->next;
    }
    const Job *job = attempt ? attempt->staged : writing->batch->jobs[writing->written];
    Store *store = writing->store;
    store->type->insert(store, job, writing->batch->request_texts[writing->written++],
                        writing->keys);
    store_write_history(store, &(History){0}, job);
}

void claim_batch(const Committer *committer, Transaction *transaction, const Command *command,
                 Keys keys) {
    Attempt **end = end_of_claims(transaction);
    BatchWriting writing = {committer->store, command->batch, keys, .unwritten = end, .end = end};
    double patience = fmin(command->patience, BATCH_AHEAD_SECONDS);
    bool may_start = transaction->free_workers > 0 && patience > 0;
    int count = may_start ? count_first_in_line(committer, command->batch) : 0;
    while (patience > 0) {
        while (transaction->free_workers > 0 && writing.started < count &&
               start_next(&committer->workers, &writing)) {
            transaction->free_workers--;
        }
        while (*writing.unwritten && atomic_load(&(*writing.unwritten)->returned)) {
            write_next(&writing);
        }
        double now = clock_now(); /* the writing does not count, since it is needed anyway */
        if (!*writing.unwritten && writing.started == count) {
            break;
        }
        bool goes_on = await_workers(committer, transaction, now + fmin(patience, AHEAD_SECONDS));
        patience = goes_on ? patience - (clock_now() - now) : 0;
    }
    while (writing.written < command->batch->count) {
        write_next(&writing);
    }
}
