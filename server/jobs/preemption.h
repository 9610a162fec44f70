/* Finding a worker for the first job of the queue when none is free. One that a running job has
 * borrowed comes back first. Then, with --preempt, the running job of the lowest priority below
 * that job's is paused. It keeps its thread and its memory, and waits for a worker as if it were
 * queued. In a shared store, a daemon that is idle gets its chance before any job is paused. */
#ifndef CLEAVE_SERVER_JOBS_PREEMPTION_H
#define CLEAVE_SERVER_JOBS_PREEMPTION_H

#include "server/jobs/committer.h"

/* In a transaction. Returns whether one of its free workers is now there for that job. */
bool find_worker(Committer *committer, Transaction *transaction);

/* Gives the transaction's free workers to the paused jobs of at least this priority, highest first.
 */
void resume_paused(const Committer *committer, Transaction *transaction, int64_t priority);

int count_paused(const Committer *committer);

#endif
