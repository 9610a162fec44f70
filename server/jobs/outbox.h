/* Takes the webhooks that are due from the store to the sender, and their results back. It is for
 * the writer's thread.
 *
 * To take one is to move its due date a lease ahead, again and again while it is under way. So one
 * daemon has it at a time, and it comes due by itself if that daemon dies.
 *
 * A daemon that allows no origin has an outbox too, to end the webhooks that earlier ones left. */
#ifndef CLEAVE_SERVER_JOBS_OUTBOX_H
#define CLEAVE_SERVER_JOBS_OUTBOX_H

#include "server/jobs/job_cache.h"
#include "server/store/store.h"
#include "server/webhooks/sender.h"

typedef struct Outbox Outbox;

/* `wake` is called, on another thread, when there is news for outbox_serve. NULL on failure. */
Outbox *outbox_create(Store *store, JobCache *cache, const Webhooks *webhooks,
                      void (*wake)(void *context), void *context);

/* Makes one commit if one is due, and returns when the next is. The last takes no new webhooks. */
double outbox_serve(Outbox *outbox, bool has_news, bool is_last);

/* Takes NULL. */
void outbox_free(Outbox *outbox);

#endif
