/* A change that a client asks for. It belongs to the scheduler from when it is placed until `done`
 * is called, by which time the change is on disk and in the cache. */
#ifndef CLEAVE_SERVER_JOBS_COMMAND_H
#define CLEAVE_SERVER_JOBS_COMMAND_H

#include "server/model/batch.h"
#include "server/model/job.h"

typedef enum CommandKind {
    COMMAND_SUBMIT,
    COMMAND_CANCEL,
    COMMAND_DELETE,
    COMMAND_SUBMIT_BATCH, /* for both, `id` is the batch's */
    COMMAND_CANCEL_BATCH,
    COMMAND_PROBE, /* changes nothing, and fails if the store could not take a job */
} CommandKind;

typedef enum Outcome {
    OUTCOME_DONE,      /* a running job that was cancelled ends in a commit soon after */
    OUTCOME_REPEATED,  /* the key came before, with this request; `id` is now that job's */
    OUTCOME_KEY_TAKEN, /* the key came before, with another request */
    OUTCOME_NO_JOB,
    OUTCOME_UNMET, /* the job does not meet the command's condition */
    OUTCOME_QUEUE_FULL,
    OUTCOME_NO_MEMORY,
    OUTCOME_DISK_FULL,
    OUTCOME_DAMAGED,
    OUTCOME_STORE_GONE,
    OUTCOME_STORE_FAILED,
    OUTCOME_STOPPING,
} Outcome;

typedef struct Command {
    CommandKind kind;
    char id[JOB_ID_SIZE];
    const char *key; /* a submission's idempotency key, or NULL */
    double patience; /* seconds for which a submitter would rather wait for the job's end */
    bool (*condition)(void *context, int64_t version); /* to cancel or delete; may be NULL */
    void (*done)(void *context);
    void *context;
    Outcome outcome;
    int64_t max_queue; /* with OUTCOME_QUEUE_FULL */

    /* The scheduler's own. */
    Job *job;     /* to be stored */
    Batch *batch; /* the same for a batch; or those of its jobs that the store has cancelled */
    Blob *request_text;
    Blob *older_texts[OLDER_FORM_COUNT]; /* of the same submission; each may be NULL */
    struct Attempt *attempt;             /* if the job went straight to a worker */
    bool is_written;                     /* in the transaction at hand */
    bool met_damage;                     /* in an earlier try */
    struct Command *next;
} Command;

static inline bool command_submits(const Command *command) {
    return command->kind == COMMAND_SUBMIT || command->kind == COMMAND_SUBMIT_BATCH;
}

/* How many jobs it adds to the queue. */
static inline int command_arrivals(const Command *command) {
    return command->kind == COMMAND_SUBMIT_BATCH
               ? command->batch->count
               : command->kind == COMMAND_SUBMIT && !command->attempt;
}

#endif
