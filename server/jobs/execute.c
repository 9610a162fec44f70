#include "server/jobs/execute.h"

#include "server/base/log.h"
#include "server/jobs/claims.h"

/* If not, the command's outcome says so. */
static bool fits_queue(const Committer *committer, Command *command) {
    Store *store = committer->store;
    int arrivals = command_arrivals(command);
    command->max_queue = committer->limits.max_queue;
    if (arrivals > 0 && command->max_queue > 0 &&
        store->type->queue_length(store) + arrivals > command->max_queue) {
        command->outcome = OUTCOME_QUEUE_FULL;
    }
    return command->outcome == OUTCOME_DONE;
}

static void write_submission(const Committer *committer, Command *command) {
    Store *store = committer->store;
    bool same = false;
    if (command->key && store->type->find_key(store, command->key, command->request_text,
                                              command->id, &same) == STORE_OK) {
        for (OlderForm form = 0; !same && form < OLDER_FORM_COUNT; form++) {
            if (command->older_texts[form]) {
                store->type->find_key(store, command->key, command->older_texts[form], command->id,
                                      &same);
            }
        }
        command->outcome = same ? OUTCOME_REPEATED : OUTCOME_KEY_TAKEN;
        return;
    }
    if (fits_queue(committer, command)) {
        const Job *job = command->attempt ? command->attempt->staged : command->job;
        store->type->insert(store, job, command->request_text, (Keys){.of_job = command->key});
        store_write_history(store, &(History){0}, job);
    }
}

static void write_batch(const Committer *committer, Transaction *transaction, Command *command) {
    Store *store = committer->store;
    const Batch *batch = command->batch;
    Keys keys = {.of_batch = command->key, .batch_digest = command->key ? batch->digest : NULL};
    bool same = false;
    if (command->key && store->type->find_batch_key(store, keys, command->id, &same) == STORE_OK) {
        command->outcome = same ? OUTCOME_REPEATED : OUTCOME_KEY_TAKEN;
    } else if (fits_queue(committer, command)) {
        claim_batch(committer, transaction, command, keys);
    }
}

/* If not, the command's outcome says so. */
static bool meets_condition(Store *store, Command *command) {
    int64_t version = command->condition ? store->type->lock_version(store, command->id) : 0;
    if (version > 0 && !command->condition(command->context, version)) {
        command->outcome = OUTCOME_UNMET;
    }
    return command->outcome == OUTCOME_DONE;
}

/* Its own daemon, which may be dead, is not asked: it stops when it next renews the lease. */
static void write_last_point(Store *store, Job *job) {
    const JobProgress *progress = &job->progress;
    Event point = {.seq = ++job->last_seq,
                   .kind = EVENT_POINT,
                   .seconds = progress->seconds,
                   .nodes = progress->nodes,
                   .score = progress->score};
    store->type->add_events(store, job->id, &point, 1);
}

/* Takes over a job that no worker here has. Returns it if it had not ended before, or else NULL. */
static Job *cancel_in_store(Store *store, Job *job) {
    if (!job || job_has_ended(job)) {
        job_release(job);
        return NULL;
    }
    if (job->progress.state == JOB_RUNNING) {
        write_last_point(store, job);
    }
    job->progress.state = JOB_CANCELLED;
    SET_TEXT(job->progress.stop_reason, stop_reason_name(STOP_CANCELLED));
    job_advance(job);
    store->type->update(store, job);
    return job;
}

static void write_cancellation(Committer *committer, Command *command) {
    if (committer_find(committer, command->id)) {
        return; /* it has been interrupted, and its end comes as any other does */
    }
    Store *store = committer->store;
    Job *job = NULL;
    if (meets_condition(store, command) &&
        store->type->load(store, command->id, &job) != STORE_OK) {
        command->outcome = OUTCOME_NO_JOB;
    }
    command->job = cancel_in_store(store, job);
}

static void write_batch_cancellation(Committer *committer, Command *command) {
    Store *store = committer->store;
    Batch *cancelled = command->batch = batch_create();
    if (!cancelled) {
        command->outcome = OUTCOME_NO_MEMORY;
        return;
    }
    Buffer ids = {0};
    store->type->list_unended(store, command->id, &ids);
    for (size_t at = 0; at < ids.size && cancelled->count < MAX_BATCH_JOBS; at += JOB_ID_SIZE) {
        Attempt *attempt = committer_find(committer, ids.bytes + at);
        Job *job = NULL;
        if (attempt) {
            committer_cancel(attempt);
        } else if (store->type->load(store, ids.bytes + at, &job) == STORE_OK) {
            cancelled->jobs[cancelled->count] = cancel_in_store(store, job);
            cancelled->count += cancelled->jobs[cancelled->count] != NULL;
        }
    }
    buffer_free(&ids);
}

static void write_deletion(Store *store, Command *command) {
    if (meets_condition(store, command) &&
        (command->met_damage ? store->type->remove_damaged
                             : store->type->remove)(store, command->id) != STORE_OK) {
        command->outcome = OUTCOME_NO_JOB;
    }
}

void command_execute(Committer *committer, Transaction *transaction, Command *command) {
    command->is_written = true;
    switch (command->kind) {
    case COMMAND_SUBMIT:
        write_submission(committer, command);
        break;
    case COMMAND_CANCEL:
        write_cancellation(committer, command);
        break;
    case COMMAND_DELETE:
        write_deletion(committer->store, command);
        break;
    case COMMAND_SUBMIT_BATCH:
        write_batch(committer, transaction, command);
        break;
    case COMMAND_CANCEL_BATCH:
        write_batch_cancellation(committer, command);
        break;
    case COMMAND_PROBE:
        committer->store->type->probe(committer->store);
        break;
    }
}

void command_reset(Command *command) {
    if (!command->is_written) {
        return;
    }
    command->is_written = false;
    command->outcome = OUTCOME_DONE;
    if (command_submits(command)) {
        SET_TEXT(command->id, command->batch ? command->batch->id : command->job->id);
    } else {
        job_release(command->job);
        batch_free(command->batch);
        command->job = NULL;
        command->batch = NULL;
    }
}

void command_blame(Command *command, StoreStatus status) {
    if (status == STORE_DAMAGED && !command_submits(command) && !command->met_damage) {
        log_line("job %s is damaged in the database", command->id);
    }
    if (status == STORE_DAMAGED && command->kind == COMMAND_DELETE && !command->met_damage) {
        command->met_damage = true;
    } else {
        command->outcome = outcome_of_failure(status);
    }
}

Outcome outcome_of_failure(StoreStatus status) {
    switch (status) {
    case STORE_MISSING:
        return OUTCOME_NO_JOB;
    case STORE_FULL:
        return OUTCOME_DISK_FULL;
    case STORE_NO_MEMORY:
        return OUTCOME_NO_MEMORY;
    case STORE_DAMAGED:
        return OUTCOME_DAMAGED;
    case STORE_GONE:
        return OUTCOME_STORE_GONE;
    default:
        return OUTCOME_STORE_FAILED;
    }
}
