/* Finding out whether a store has room for a submission.
 *
 * Free space does not tell, since quotas, limits on a file's size and the disk of a server are out
 * of sight. Only a write does, and it must be as large as those that fail. */
#ifndef CLEAVE_SERVER_STORE_REHEARSAL_H
#define CLEAVE_SERVER_STORE_REHEARSAL_H

#include "server/store/store.h"

/* In a transaction: inserts jobs that take the store's `refused_bytes`, up to 4 MiB, and removes
 * them again. Nobody sees them, but the commit needs their room. */
void rehearse_submission(Store *store);

#endif
