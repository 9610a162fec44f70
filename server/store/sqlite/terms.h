/* Keeping SQLite's index of terms (model/search.h) in step with the jobs. All in a transaction. */
#ifndef CLEAVE_SERVER_STORE_SQLITE_TERMS_H
#define CLEAVE_SERVER_STORE_SQLITE_TERMS_H

#include "server/store/store.h"

/* Right after a job is inserted. FTS5 writes a segment for each statement, so one serves all of a
 * transaction's jobs: call sqlite_index_inserted before the commit. */
void sqlite_note_inserted(Store *store, const Job *job);
void sqlite_index_inserted(Store *store);

/* Before a job is removed. */
void sqlite_unindex(Store *store, const char *id);

/* The IndexNext of deferred_terms.h. */
StoreStatus sqlite_index_next(Store *store);

#endif
