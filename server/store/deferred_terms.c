#include "server/store/deferred_terms.h"

#include <math.h>

#include "solver/support/clock.h"

enum {
    TERMS_PER_TRANSACTION = 40000, /* enough for a batch with ordinary names */
    LABEL_BYTES_PER_TERM = 16,     /* which take as long to parse as a term takes to index */
};

static const double STEP_SECONDS = 0.01;
static const double REST_SECONDS = 1; /* after a failure */

bool defer_terms(Store *store, const Job *job) {
    store->term_count += job->name ? job->name->size : 0;
    store->term_count += job->labels ? job->labels->size / LABEL_BYTES_PER_TERM : 0;
    if (store->is_bulk_load || store->term_count <= TERMS_PER_TRANSACTION) {
        return false;
    }
    store->terms_due = 0;
    return true;
}

double index_deferred(Store *store, IndexNext *index_next) {
    if (clock_now() < store->terms_due) {
        return store->terms_due;
    }
    double deadline = clock_now() + STEP_SECONDS;
    StoreStatus status = STORE_OK;
    store->type->begin(store);
    do {
        status = index_next(store);
    } while (status == STORE_OK && clock_now() < deadline);
    if (store->type->commit(store) != STORE_OK) {
        store->terms_due = clock_now() + REST_SECONDS;
    } else {
        store->terms_due = status == STORE_OK ? 0 : INFINITY;
    }
    return store->terms_due;
}
