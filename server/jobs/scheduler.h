/* The workers, and the one thread that writes to the store.
 *
 * The queue lives in the store. A job is claimed in the same commit that ends the job before it.
 * When nothing is queued and a worker is free, a new job skips the queue and is solved while it is
 * being stored, so a quick one is stored whole, with its result, by a single commit.
 */
#ifndef CLEAVE_SERVER_JOBS_SCHEDULER_H
#define CLEAVE_SERVER_JOBS_SCHEDULER_H

#include "server/jobs/command.h"
#include "server/jobs/job_cache.h"
#include "server/jobs/limits.h"
#include "server/store/store.h"
#include "server/webhooks/sender.h"

typedef struct Scheduler Scheduler;

/* `store` is the scheduler's to use until it is freed. Returns NULL if threads could not be
 * started. */
Scheduler *scheduler_start(Store *store, JobCache *cache, JobLimits limits,
                           const Webhooks *webhooks);

/* Places the command to submit a job from job_create, and takes over the job and its request. Takes
 * time in proportion to the request's size. */
void scheduler_submit(Scheduler *scheduler, Command *command, Job *job, Request *request);

/* The same for a batch that is sealed, whose jobs all join the queue. */
void scheduler_submit_batch(Scheduler *scheduler, Command *command, Batch *batch);

/* Places a command to cancel or delete. */
void scheduler_place(Scheduler *scheduler, Command *command);

/* Carries out the commands that are placed, refuses later ones, and puts the running jobs back in
 * the queue. Returns false if their latest progress could not be stored. */
bool scheduler_stop(Scheduler *scheduler);

/* Waits for the workers of a stopped scheduler. */
void scheduler_free(Scheduler *scheduler);

#endif
