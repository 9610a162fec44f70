/* Takes jobs from the queue for the free workers.
 *
 * If every job waited for the commit of its claim, a sync would serve only one job for each worker.
 * So jobs start ahead of that commit, and while they end quickly, their ends and further claims
 * join it. A crash then leaves no trace of what ran. Jobs from before the daemon's start therefore
 * never start ahead: one that crashes the daemon goes uncounted only once. */
#ifndef CLEAVE_SERVER_JOBS_CLAIMS_H
#define CLEAVE_SERVER_JOBS_CLAIMS_H

#include "server/jobs/committer.h"

/* In the transaction. Sets `claimed` and `queue_is_empty`. */
void claim_jobs(Committer *committer, Transaction *transaction);

/* Stores the command's batch in its order. If its client waits and no job is ahead of it, its jobs
 * are claimed first, so that a quick one is written once, when it has ended. */
void claim_batch(const Committer *committer, Transaction *transaction, const Command *command,
                 Keys keys);

#endif
