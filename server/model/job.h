/* A job at one moment. Once shared it never changes: a change is a new Job with a higher version,
 * so readers need no lock. */
#ifndef CLEAVE_SERVER_MODEL_JOB_H
#define CLEAVE_SERVER_MODEL_JOB_H

#include "server/model/history.h"

enum { JOB_ID_SIZE = 37 };

typedef enum CallbackState {
    CALLBACK_NONE,
    CALLBACK_PENDING,
    CALLBACK_DELIVERED,
    CALLBACK_FAILED,
} CallbackState;

/* By state, and then NULL. */
extern const char *const CALLBACK_STATE_NAMES[];

/* The webhook that tells of a job's end. Nothing of it changes before that. */
typedef struct Callback {
    CallbackState state;
    int64_t attempts;
    int64_t due; /* the date of the next attempt, or until which one has it; 0 for at once */
} Callback;

typedef struct Job {
    atomic_int references;
    char id[JOB_ID_SIZE];
    Blob *name; /* NULL for none */
    char type[WORD_SIZE];
    char sense[WORD_SIZE];
    int64_t priority;
    Blob *warnings;  /* JSON */
    Blob *questions; /* JSON; NULL for none */
    int64_t created_at;
    Blob *labels;            /* JSON; NULL for none */
    char batch[JOB_ID_SIZE]; /* empty for none */
    Blob *callback_url;      /* both are NULL without a callback */
    Blob *callback_origin;
    Callback callback;

    int64_t version;
    JobProgress progress;
    int64_t started_at;
    int64_t finished_at;
    int64_t attempts;    /* how often a worker has taken it up */
    int64_t attempt_seq; /* `last_seq` when that last happened */
    int64_t last_seq;
    int64_t solution_seq; /* of the best incumbent, or 0 */
    Blob *solution;       /* JSON; NULL for none, and in lists */
    Blob *shortage;       /* JSON; NULL unless the job has ended infeasible */

    /* The store counts these, and they are 0 in lists. */
    int64_t crashes;      /* how often a daemon has died while the job ran */
    int64_t lone_crashes; /* those with no other job running, since its last better solution */

    bool has_history; /* if not, it is in the store alone */
    History history;
} Job;

/* For a job or a batch. Returns false if the system has no random bytes. */
bool make_id(int64_t date, char id[JOB_ID_SIZE]);

/* These three return NULL if memory ran out. job_create makes a queued job with a new id, from a
 * request whose callback_url has an origin. */
Job *job_blank(void);
Job *job_create(const Request *request);
Job *job_copy(const Job *job);

/* Both take NULL. */
Job *job_share(Job *job);
void job_release(Job *job);

bool job_has_ended(const Job *job);

/* Makes the next version of a job that is not yet shared, and dates its start and end. */
void job_advance(Job *job);

#endif
