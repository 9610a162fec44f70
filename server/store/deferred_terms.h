/* Putting off the indexing of long names.
 *
 * The terms (model/search.h) of a batch with long names take seconds to index, and no other change
 * could be committed meanwhile. So a transaction indexes only so much. Its further jobs get the
 * term 0, which every search finds, and short transactions give them their own terms afterwards. */
#ifndef CLEAVE_SERVER_STORE_DEFERRED_TERMS_H
#define CLEAVE_SERVER_STORE_DEFERRED_TERMS_H

#include "server/store/store.h"

/* For each job with a name or labels that is inserted. Once true, it is true until the next
 * transaction resets the store's `term_count`. */
bool defer_terms(Store *store, const Job *job);

/* Gives one such job its terms, in a transaction. STORE_MISSING if there is none. */
typedef StoreStatus IndexNext(Store *store);

/* Between transactions: indexes for a few milliseconds, if that is due. Returns when more is due,
 * which is 0 unless it has failed or is done. */
double index_deferred(Store *store, IndexNext *index_next);

#endif
