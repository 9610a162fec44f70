/* The thread that hears what other daemons commit to a shared store. It puts new versions of the
 * jobs that clients are watching on the board, and wakes the scheduler for jobs that are queued.
 * Notices are lost while the connection is down, so it also asks now and then. */
#ifndef CLEAVE_SERVER_JOBS_RELAY_H
#define CLEAVE_SERVER_JOBS_RELAY_H

#include "server/jobs/board.h"
#include "server/store/store.h"

typedef struct Relay Relay;

/* Opens a reader from `store`. NULL on failure. */
Relay *relay_start(Store *store, Board *board, void (*wake)(void *context), void *context);

/* Takes NULL. */
void relay_stop(Relay *relay);

#endif
