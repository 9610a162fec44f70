#include "server/jobs/scheduler.h"

#include <math.h>
#include <stdlib.h>

#include "server/base/date.h"
#include "server/base/heap.h"
#include "server/jobs/group_commit.h"
#include "server/jobs/preemption.h"
#include "server/jobs/recovery.h"
#include "server/jobs/retention.h"
#include "server/jobs/workers.h"
#include "server/metrics/metrics.h"
#include "solver/support/clock.h"
#include "solver/support/numbers.h"
#include "solver/support/thread.h"

/* The longest that storing a job is put off, for a client who waits, in the hope of its end. */
static const double LINGER_SECONDS = 0.02;
/* How long a stopping daemon tries to store its running jobs. */
static const double STOP_SECONDS = 3;
/* How often, at least, a shared store is searched for lapsed leases and for jobs in the queue. */
static const double LEASE_SCAN_SECONDS = 1;
/* How soon the queue is looked at again after an urgent job was left to another daemon. */
static const double LEFT_JOB_SECONDS = 0.02;

/* With the mutex held. */
static bool may_make_room(const Scheduler *scheduler) {
    return scheduler->committer.limits.preempt || scheduler->lent_workers > 0;
}

static void start_attempt(Scheduler *scheduler, Attempt *attempt) {
    scheduler->committer.workers.start(scheduler, attempt);
}

static void note_delivery(void *context) {
    Scheduler *scheduler = context;
    pthread_mutex_lock(&scheduler->mutex);
    scheduler->has_delivered = true;
    commit_by_and_unlock(scheduler, 0);
}

/* Another daemon may have queued a job. */
static void look_at_queue(void *context) {
    Scheduler *scheduler = context;
    pthread_mutex_lock(&scheduler->mutex);
    scheduler->has_backlog = scheduler->has_news = true;
    commit_by_and_unlock(scheduler,
                         scheduler->free_workers > 0 || may_make_room(scheduler) ? 0 : INFINITY);
}

static void finish_command(Command *command) {
    Command own = *command;
    command->done(command->context);
    if (own.attempt) {
        if (own.outcome != OUTCOME_DONE) {
            attempt_interrupt(own.attempt, INTERRUPT_CANCEL);
        }
        attempt_release(own.attempt);
    }
    job_release(own.job);
    batch_free(own.batch);
    blob_release(own.request_text);
    for (OlderForm form = 0; form < OLDER_FORM_COUNT; form++) {
        blob_release(own.older_texts[form]);
    }
}

/* With the mutex held. */
static Transaction take_transaction(Scheduler *scheduler) {
    Transaction transaction = {.commands = scheduler->commands};
    scheduler->commands = NULL;
    scheduler->commands_end = &scheduler->commands;
    scheduler->due = INFINITY;
    scheduler->has_news = false;
    for (const Command *command = transaction.commands; command; command = command->next) {
        scheduler->arrivals -= command_arrivals(command);
        scheduler->has_backlog |= command_arrivals(command) > 0;
    }
    if (scheduler->has_backlog && !is_stopping(scheduler)) {
        transaction.free_workers = scheduler->free_workers;
        transaction.may_make_room = may_make_room(scheduler);
        scheduler->is_claiming = transaction.free_workers > 0;
        scheduler->free_workers = 0;
    }
    return transaction;
}

static void account_for_transaction(Scheduler *scheduler, const Transaction *transaction) {
    pthread_mutex_lock(&scheduler->mutex);
    scheduler->free_workers += transaction->free_workers;
    scheduler->is_claiming = false;
    pthread_cond_broadcast(&scheduler->transaction_ended);
    if (scheduler->has_news && (scheduler->free_workers > 0 || may_make_room(scheduler))) {
        scheduler->due = 0;
    } else if (transaction->queue_is_empty) {
        scheduler->has_backlog = scheduler->has_news || count_paused(&scheduler->committer) > 0;
    } else if (transaction->left_a_job) {
        scheduler->due = fmin(scheduler->due, clock_now() + LEFT_JOB_SECONDS);
    } else if (transaction->free_workers > 0) {
        scheduler->due = fmin(scheduler->due, clock_now() + RETRY_SECONDS);
    }
    pthread_mutex_unlock(&scheduler->mutex);
}

static void tidy_store(Scheduler *scheduler) {
    const Committer *committer = &scheduler->committer;
    if (clock_now() >= scheduler->retention_due) {
        scheduler->retention_due =
            retention_step(committer->store, committer->cache, committer->limits.retention_seconds);
    }
    scheduler->catch_up_due = committer->store->type->catch_up(committer->store);
    pthread_mutex_lock(&scheduler->mutex);
    bool busy = scheduler->due <= clock_now() || committer_expects_end(committer);
    pthread_mutex_unlock(&scheduler->mutex);
    committer->store->type->tidy(committer->store, busy);
}

static void serve_outbox(Scheduler *scheduler) {
    pthread_mutex_lock(&scheduler->mutex);
    bool has_news = scheduler->has_delivered || scheduler->committer.has_new_callback;
    bool is_last = is_stopping(scheduler);
    scheduler->has_delivered = scheduler->committer.has_new_callback = false;
    pthread_mutex_unlock(&scheduler->mutex);
    scheduler->outbox_due = outbox_serve(scheduler->outbox, has_news, is_last);
}

/* It follows a commit, which has renewed this daemon's own leases. */
static void scan_leases(Scheduler *scheduler, bool committed) {
    const Committer *committer = &scheduler->committer;
    if (committed) {
        recover_jobs(committer->store, committer->cache, committer->limits.max_attempts);
        look_at_queue(scheduler);
    }
    scheduler->lease_scan_due =
        clock_now() + fmin(LEASE_SCAN_SECONDS, committer->store->lease_seconds / 4);
}

static void note_load(const Committer *committer) {
    int64_t running = 0;
    for (const Attempt *attempt = committer->attempts; attempt; attempt = attempt->next) {
        running++;
    }
    Store *store = committer->store;
    metrics_set_load(store->type->queue_length(store),
                     store->sharing ? store->sharing->running_count(store) : running,
                     count_paused(committer));
}

static void announce_idleness(Scheduler *scheduler) {
    pthread_mutex_lock(&scheduler->mutex);
    bool is_idle = scheduler->free_workers + scheduler->lent_workers > 0 && !is_stopping(scheduler);
    pthread_mutex_unlock(&scheduler->mutex);
    Store *store = scheduler->committer.store;
    store->sharing->set_idle(store, is_idle);
}

static void carry_out(Scheduler *scheduler, Transaction *transaction) {
    bool idle = !transaction->commands && !scheduler->committer.attempts;
    committer_commit(&scheduler->committer, transaction);
    account_for_transaction(scheduler, transaction);
    for (Attempt *attempt = transaction->claimed, *next = NULL; attempt; attempt = next) {
        next = attempt->next;
        if (!attempt->scheduler) {
            start_attempt(scheduler, attempt);
        }
        committer_follow(&scheduler->committer, attempt);
    }
    workers_lend_idle(scheduler);
    note_load(&scheduler->committer);
    if (scheduler->committer.store->sharing) {
        announce_idleness(scheduler);
    }
    for (Command *command = transaction->commands, *next = NULL; command; command = next) {
        next = command->next;
        finish_command(command);
    }
    if (clock_now() >= scheduler->lease_scan_due) {
        scan_leases(scheduler, transaction->committed);
    }
    serve_outbox(scheduler);
    tidy_store(scheduler);
    if (!idle || transaction->claimed) {
        scheduler->trim_due = clock_now() + HEAP_IDLE_SECONDS;
    }
}

/* With the mutex held. */
static void await_commit(Scheduler *scheduler) {
    scheduler->due = fmin(scheduler->due, committer_due(&scheduler->committer));
    scheduler->due = fmin(scheduler->due, scheduler->retention_due);
    scheduler->due = fmin(scheduler->due, scheduler->lease_scan_due);
    scheduler->due = fmin(scheduler->due, scheduler->catch_up_due);
    scheduler->due = fmin(scheduler->due, scheduler->outbox_due);
    while (clock_now() < scheduler->due) {
        if (clock_now() < scheduler->trim_due) {
            clock_wait(&scheduler->woken, &scheduler->mutex,
                       fmin(scheduler->due, scheduler->trim_due));
        } else {
            pthread_mutex_unlock(&scheduler->mutex);
            heap_trim();
            scheduler->trim_due = INFINITY;
            pthread_mutex_lock(&scheduler->mutex);
        }
    }
}

static void *write_to_store(void *context) {
    Scheduler *scheduler = context;
    for (;;) {
        pthread_mutex_lock(&scheduler->mutex);
        await_commit(scheduler);
        Transaction transaction = take_transaction(scheduler);
        double stop_deadline = scheduler->stop_deadline;
        pthread_mutex_unlock(&scheduler->mutex);
        carry_out(scheduler, &transaction);
        if (isfinite(stop_deadline)) {
            if (!scheduler->committer.attempts || clock_now() >= stop_deadline) {
                return NULL;
            }
            committer_interrupt_all(&scheduler->committer);
        }
    }
}

Scheduler *scheduler_start(Store *store, JobCache *cache, JobLimits limits,
                           const Webhooks *webhooks) {
    Scheduler *scheduler = malloc(sizeof *scheduler);
    if (!scheduler) {
        return NULL;
    }
    bool expires = limits.retention_seconds > 0 && isfinite(limits.retention_seconds);
    *scheduler =
        (Scheduler){.committer = {.store = store,
                                  .cache = cache,
                                  .limits = limits,
                                  .workers = workers_of(scheduler),
                                  .ahead_since = date_now(),
                                  .needs_recovery = true},
                    .workers = task_pool_start("worker", (1 + limits.preempt) * limits.workers),
                    .retention_due = expires ? 0 : INFINITY,
                    .lease_scan_due = store->sharing ? 0 : INFINITY,
                    .mutex = PTHREAD_MUTEX_INITIALIZER,
                    .woken = PTHREAD_COND_INITIALIZER,
                    .worker_freed = PTHREAD_COND_INITIALIZER,
                    .transaction_ended = PTHREAD_COND_INITIALIZER,
                    .commands_end = &scheduler->commands,
                    .free_workers = limits.workers,
                    .has_backlog = true,
                    .stop_deadline = INFINITY};
    committer_recover(&scheduler->committer); /* on a full disk, the writer keeps trying */
    scheduler->listener =
        store->sharing ? notice_listener_start(store, cache, look_at_queue, scheduler) : NULL;
    scheduler->outbox = outbox_create(store, cache, webhooks, note_delivery, scheduler);
    if (!scheduler->workers || !scheduler->outbox || (store->sharing && !scheduler->listener) ||
        !thread_start(&scheduler->writer, write_to_store, scheduler)) {
        scheduler_free(scheduler);
        return NULL;
    }
    pthread_setname_np(scheduler->writer, "writer");
    return scheduler;
}

/* Hands the request to a free worker, unless that would overtake a job in the queue. */
static Attempt *start_at_once(Scheduler *scheduler, const Job *job, Request *request) {
    pthread_mutex_lock(&scheduler->mutex);
    bool first = !scheduler->has_backlog && scheduler->arrivals == 0 && !is_stopping(scheduler);
    Attempt *attempt = first && scheduler->free_workers > 0 ? attempt_create(job) : NULL;
    if (attempt) {
        scheduler->free_workers--;
    } else {
        scheduler->arrivals++;
    }
    pthread_mutex_unlock(&scheduler->mutex);
    if (attempt) {
        attempt->request = request;
        start_attempt(scheduler, attempt);
    }
    return attempt;
}

/* Returns false if memory ran out. */
static bool write_texts(Command *command, const Request *request) {
    command->request_text = blob_adopt(request_write(request));
    bool is_whole = command->request_text != NULL;
    for (OlderForm form = 0; form < OLDER_FORM_COUNT; form++) {
        if (command->key && request_has_older_form(request, form)) {
            command->older_texts[form] = blob_adopt(request_write_older(request, form));
            is_whole &= command->older_texts[form] != NULL;
        }
    }
    return is_whole;
}

void scheduler_submit(Scheduler *scheduler, Command *command, Job *job, Request *request) {
    command->job = job;
    command->attempt = start_at_once(scheduler, job, request);
    if (!write_texts(command, request)) {
        command->outcome = OUTCOME_NO_MEMORY;
    }
    if (!command->attempt) {
        request_free(request);
    }
    scheduler_place(scheduler, command);
}

void scheduler_submit_batch(Scheduler *scheduler, Command *command, Batch *batch) {
    command->batch = batch;
    pthread_mutex_lock(&scheduler->mutex);
    scheduler->arrivals += batch->count;
    pthread_mutex_unlock(&scheduler->mutex);
    scheduler_place(scheduler, command);
}

void scheduler_place(Scheduler *scheduler, Command *command) {
    pthread_mutex_lock(&scheduler->mutex);
    if (is_stopping(scheduler)) {
        pthread_mutex_unlock(&scheduler->mutex);
        command->outcome = OUTCOME_STOPPING;
        finish_command(command);
        return;
    }
    *scheduler->commands_end = command;
    scheduler->commands_end = &command->next;
    bool solving = command->attempt && !atomic_load(&command->attempt->returned);
    double linger = solving ? fmin(command->patience, LINGER_SECONDS) : 0;
    commit_by_and_unlock(scheduler, clock_now() + linger);
}

bool scheduler_stop(Scheduler *scheduler) {
    pthread_mutex_lock(&scheduler->mutex);
    scheduler->stop_deadline = clock_now() + STOP_SECONDS;
    commit_by_and_unlock(scheduler, 0);
    pthread_join(scheduler->writer, NULL);
    bool stored = !scheduler->committer.attempts;
    committer_free(&scheduler->committer);
    return stored;
}

void scheduler_free(Scheduler *scheduler) {
    notice_listener_stop(scheduler->listener);
    outbox_free(scheduler->outbox);
    task_pool_stop(scheduler->workers);
    free(scheduler);
}
