#include "server/jobs/group_commit.h"

#include <math.h>

#include "server/base/date.h"
#include "server/jobs/claims.h"
#include "server/jobs/execute.h"
#include "server/jobs/job_log.h"
#include "server/jobs/leases.h"
#include "server/jobs/preemption.h"
#include "server/jobs/recovery.h"
#include "server/jobs/retention.h"
#include "solver/support/clock.h"
#include "solver/support/numbers.h"

/* How often a running job's progress is committed, with a solution and before the first one. */
static const double PROGRESS_SECONDS = 0.2;
static const double FIRST_PROGRESS_SECONDS = 0.02;

/* Staging encodes solutions, so it comes before the transaction. */
static void stage(Committer *committer, const Transaction *transaction) {
    for (Command *command = transaction->commands; command; command = command->next) {
        Attempt *cancelled =
            command->kind == COMMAND_CANCEL ? committer_find(committer, command->id) : NULL;
        if (cancelled && command->condition &&
            !command->condition(command->context, cancelled->shown->version)) {
            command->outcome = OUTCOME_UNMET;
        } else if (cancelled) {
            committer_cancel(cancelled);
        } else if (command->attempt && !attempt_stage(command->attempt)) {
            command->outcome = OUTCOME_NO_MEMORY;
        }
    }
    double now = clock_now();
    for (Attempt *attempt = committer->attempts; attempt; attempt = attempt->next) {
        if (now < attempt->due && !atomic_load(&attempt->returned)) {
            continue;
        }
        attempt->renews = true;
        if (atomic_load(&attempt->interrupt) != INTERRUPT_NONE) {
            attempt_cut_short(attempt);
        }
        if (attempt_stage(attempt)) {
            attempt->due =
                now + (attempt->draft->solution ? PROGRESS_SECONDS : FIRST_PROGRESS_SECONDS);
        } else {
            attempt->due = now + RETRY_SECONDS;
        }
    }
}

static bool is_sound(Store *store) {
    return store->type->failure(store) == STORE_OK;
}

static void execute_commands(Committer *committer, Transaction *transaction) {
    for (Command *command = transaction->commands; command && is_sound(committer->store);
         command = command->next) {
        if (command->outcome == OUTCOME_DONE) {
            command_execute(committer, transaction, command);
            transaction->failed_command = is_sound(committer->store) ? NULL : command;
        }
    }
}

static void write_transaction(Committer *committer, Transaction *transaction) {
    Store *store = committer->store;
    if (store->sharing) {
        leases_secure(committer, transaction);
    }
    for (const Attempt *attempt = committer->attempts; attempt; attempt = attempt->next) {
        if (attempt->staged) {
            store->type->update(store, attempt->staged);
            store_write_history(store, &attempt->shown->history, attempt->staged);
        }
    }
    execute_commands(committer, transaction);
    if (is_sound(store) && !transaction->claim_failed) {
        claim_jobs(committer, transaction);
        transaction->claim_failed = !is_sound(store);
    }
}

static void publish_command(Committer *committer, const Command *command) {
    job_log_command(command);
    if (command->kind == COMMAND_DELETE) {
        cache_publish_deletion(committer->cache, command->id);
        Attempt *attempt = committer_find(committer, command->id);
        if (attempt) {
            committer_forget(committer, attempt);
        }
    } else if (command->attempt) {
        committer_show(committer, command->attempt);
        committer_follow(committer, attempt_share(command->attempt));
    } else if (command->job) {
        committer_publish(committer, command->job);
    }
    for (int k = 0; command->batch && k < command->batch->count; k++) {
        committer_publish(committer, command->batch->jobs[k]);
    }
}

/* In the order of write_transaction, so that the cache ends up as the store did. */
static void publish_transaction(Committer *committer, const Transaction *transaction) {
    for (Attempt *attempt = committer->attempts, *next = NULL; attempt; attempt = next) {
        next = attempt->next;
        committer_show(committer, attempt);
        if (attempt->shown->progress.state != JOB_RUNNING) {
            committer_forget(committer, attempt);
        }
    }
    for (const Command *command = transaction->commands; command; command = command->next) {
        if (command->outcome == OUTCOME_DONE) {
            publish_command(committer, command);
        }
    }
    for (Attempt *attempt = transaction->claimed; attempt; attempt = attempt->next) {
        committer_show(committer, attempt);
    }
}

static void drop_claims(Committer *committer, Transaction *transaction) {
    while (transaction->claimed) {
        Attempt *attempt = transaction->claimed;
        transaction->claimed = attempt->next;
        if (attempt->scheduler) {
            attempt_interrupt(attempt, INTERRUPT_CANCEL); /* its worker comes free by itself */
        } else {
            transaction->free_workers++;
        }
        attempt_release(attempt);
    }
    /* Or else the same jobs would be solved over and over while the disk is full. */
    committer->ahead_since = date_now() + 1;
    transaction->queue_is_empty = false;
}

/* Progress stays in the drafts, and a later commit takes it along. */
static void unstage(Committer *committer) {
    for (Attempt *attempt = committer->attempts; attempt; attempt = attempt->next) {
        if (attempt->staged) {
            job_release(attempt->staged);
            attempt->staged = NULL;
            attempt->due = clock_now() + RETRY_SECONDS;
        }
    }
}

/* Commits the transaction, and publishes it if that succeeds. */
static StoreStatus commit_transaction(Committer *committer, Transaction *transaction) {
    cache_hold(committer->cache);
    StoreStatus status = committer->store->type->commit(committer->store);
    if (status == STORE_OK) {
        publish_transaction(committer, transaction);
    }
    cache_let_go(committer->cache);
    return status;
}

/* Indexes and pages that are partly filled take about as much again as the requests. */
static int64_t bytes_to_store(const Command *command) {
    enum { ROW_BYTES = 512 };
    size_t bytes = command->request_text ? ROW_BYTES + command->request_text->size : 0;
    for (int k = 0; command->kind == COMMAND_SUBMIT_BATCH && k < command->batch->count; k++) {
        bytes += ROW_BYTES + command->batch->request_texts[k]->size;
    }
    return 2 * (int64_t)bytes;
}

/* Other changes may fit where a job does not, so only a submission or a probe shows room. */
static void note_room(Store *store, const Transaction *transaction, StoreStatus status) {
    store->had_room &= status != STORE_FULL;
    for (const Command *command = transaction->commands; command; command = command->next) {
        if (status == STORE_FULL) {
            store->refused_bytes = max_i64(store->refused_bytes, bytes_to_store(command));
        } else if (status == STORE_OK && command->outcome == OUTCOME_DONE &&
                   (command_submits(command) || command->kind == COMMAND_PROBE)) {
            store->had_room = true;
            store->refused_bytes = 0;
        }
    }
}

static StoreStatus try_transaction(Committer *committer, Transaction *transaction) {
    transaction->failed_command = NULL;
    committer->store->type->begin(committer->store);
    write_transaction(committer, transaction);
    StoreStatus status = commit_transaction(committer, transaction);
    note_room(committer->store, transaction, status);
    if (status == STORE_IN_DOUBT) {
        leases_doubt(committer, transaction);
    }
    if (status != STORE_OK) {
        drop_claims(committer, transaction);
    }
    return status;
}

/* Returns whether there was a damaged job, and it has left the queue. */
static bool drop_damaged(Committer *committer, Transaction *transaction) {
    Job *job = transaction->damaged;
    transaction->damaged = NULL;
    bool dropped = job && set_aside_damaged(committer->store, committer->cache, job) == STORE_OK;
    job_release(job);
    return dropped;
}

static bool has_probe(const Transaction *transaction) {
    const Command *command = transaction->commands;
    while (command && (command->kind != COMMAND_PROBE || command->outcome != OUTCOME_DONE)) {
        command = command->next;
    }
    return command != NULL;
}

/* One job that cannot be read must not hold up the others, and nor must a probe that finds no room.
 * Returns whether the transaction is worth another try. */
static bool leave_out_culprit(Committer *committer, Transaction *transaction, StoreStatus status,
                              bool had_claims) {
    bool blames_probes = status == STORE_FULL && has_probe(transaction);
    if (status != STORE_DAMAGED && status != STORE_NO_MEMORY && !blames_probes) {
        return false;
    }
    for (Command *command = transaction->commands; command; command = command->next) {
        command_reset(command);
        if (blames_probes && command->kind == COMMAND_PROBE) {
            command_blame(command, status);
        }
    }
    if (blames_probes) {
        return true;
    }
    if (transaction->failed_command) {
        command_blame(transaction->failed_command, status);
        return true;
    }
    if (transaction->damaged) {
        transaction->claim_failed = !drop_damaged(committer, transaction);
        return true;
    }
    return had_claims && transaction->claim_failed;
}

/* Deleting is the way out of a full disk, so it goes on by itself, in the room kept for that. */
static void delete_on_full_disk(Committer *committer, const Transaction *transaction) {
    Store *store = committer->store;
    for (Command *command = transaction->commands; command; command = command->next) {
        if (command->kind != COMMAND_DELETE || !store->type->release_reserve(store)) {
            continue;
        }
        Command deletion = *command;
        deletion.outcome = OUTCOME_DONE;
        deletion.next = NULL;
        Transaction alone = {.commands = &deletion};
        store->type->begin(store);
        execute_commands(committer, &alone);
        if (commit_transaction(committer, &alone) == STORE_OK) {
            command->outcome = deletion.outcome;
        }
        store->type->tidy(store, false);
    }
}

StoreStatus committer_recover(Committer *committer) {
    if (!committer->needs_recovery) {
        return STORE_OK;
    }
    StoreStatus status =
        recover_jobs(committer->store, committer->cache, committer->limits.max_attempts);
    committer->needs_recovery = status != STORE_OK;
    return status;
}

void committer_commit(Committer *committer, Transaction *transaction) {
    StoreStatus status = committer_recover(committer);
    if (status == STORE_OK) {
        stage(committer, transaction);
        bool has_claims = true;
        while ((status = try_transaction(committer, transaction)) != STORE_OK &&
               leave_out_culprit(committer, transaction, status, has_claims)) {
            has_claims = !transaction->claim_failed;
        }
    }
    transaction->committed = status == STORE_OK;
    resume_paused(committer, transaction, INT64_MIN);
    if (transaction->committed) {
        buffer_free(&committer->withdrawn);
        drop_damaged(committer, transaction); /* a request that is missing fails no transaction */
        return;
    }
    job_release(transaction->damaged);
    unstage(committer);
    for (Command *command = transaction->commands; command; command = command->next) {
        command->outcome = outcome_of_failure(status);
    }
    if (status == STORE_FULL) {
        delete_on_full_disk(committer, transaction);
        give_back_space(committer->store);
    }
}

void committer_follow(Committer *committer, Attempt *attempt) {
    if (attempt->shown->progress.state != JOB_RUNNING) {
        attempt_release(attempt);
        return;
    }
    attempt->due = clock_now() + FIRST_PROGRESS_SECONDS;
    attempt->next = committer->attempts;
    committer->attempts = attempt;
}

double committer_due(const Committer *committer) {
    double due = committer->needs_recovery ? clock_now() + RETRY_SECONDS : INFINITY;
    for (const Attempt *attempt = committer->attempts; attempt; attempt = attempt->next) {
        due = fmin(due, attempt->due);
    }
    return due;
}

bool committer_expects_end(const Committer *committer) {
    const Attempt *attempt = committer->attempts;
    while (attempt && atomic_load(&attempt->interrupt) == INTERRUPT_NONE) {
        attempt = attempt->next;
    }
    return attempt != NULL;
}

void committer_interrupt_all(Committer *committer) {
    for (Attempt *attempt = committer->attempts; attempt; attempt = attempt->next) {
        committer_interrupt(attempt, INTERRUPT_REQUEUE);
    }
}

void committer_free(Committer *committer) {
    buffer_free(&committer->withdrawn);
    while (committer->attempts) {
        committer_forget(committer, committer->attempts);
    }
}
