/* Where a solver leaves its news for the thread that commits. The solver's side only copies: it
 * neither encodes a solution nor waits for the disk. */
#ifndef CLEAVE_SERVER_JOBS_RECORDER_H
#define CLEAVE_SERVER_JOBS_RECORDER_H

#include <pthread.h>

#include "server/model/job.h"

typedef struct Recorder {
    /* The solver's own. */
    const Request *request;
    Statistics earlier; /* of the attempts before this one */
    double objective;
    double bound;
    bool awaits_stored_incumbent; /* which a job that goes on hears of first, as its start */

    pthread_mutex_t mutex;
    JobProgress current;
    Blob *shortage;
    History fresh; /* not yet numbered, and with solutions in the solver's layout */
    Thinning points;
    Thinning incumbents;
    double point_seconds;
    bool changed;

    /* The committing thread's own: events that it has taken and not yet encoded. */
    History taken;
} Recorder;

/* Goes on from a running job that has its history. */
void recorder_init(Recorder *recorder, const Job *job);
void recorder_free(Recorder *recorder);

/* The solver's side. recorder_begin comes first, and sets `earlier`, `objective` and `bound`.
 * recorder_incumbent returns false if memory ran out. */
void recorder_begin(Recorder *recorder, const Request *request);
bool recorder_incumbent(Recorder *recorder, const Progress *progress, const char *source,
                        Solution solution);
void recorder_progress(Recorder *recorder, const Progress *progress);

typedef struct Ending {
    JobState state; /* JOB_QUEUED if the job is to go on another time */
    StopReason stop_reason;
    const Result *result; /* NULL if the solver has given none */
    const char *error;    /* for JOB_FAILED */
    Blob *shortage;       /* or NULL */
} Ending;

/* Records the end and a last point. Any thread may call it. Whatever comes later is ignored. */
void recorder_close(Recorder *recorder, Ending ending);

/* Brings `job` up to date, as a new version if anything has happened. Returns false if memory ran
 * out: then `job` is not fit to show until a later call has succeeded. */
bool recorder_update(Recorder *recorder, Job *job);

#endif
