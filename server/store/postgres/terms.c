#include "server/store/postgres/terms.h"

#include <math.h>

#include "server/store/deferred_terms.h"
#include "server/store/postgres/session.h"

void postgres_add_terms(Store *store, const Job *job, Buffer *terms) {
    if ((job->name || job->labels) && defer_terms(store, job)) {
        buffer_add(&session_of(store)->deferred, job->id, JOB_ID_SIZE);
        buffer_add_text(terms, "0 ");
    } else {
        add_job_terms(terms, blob_text(job->name), blob_text(job->labels));
    }
}

/* Takes a row of a job's number, name and labels, and returns the number. */
static int64_t set_terms(Store *store, Row *row) {
    int64_t number = row_get_integer(row);
    Blob *name = row_get_blob(row);
    Blob *labels = row_get_blob(row);
    Buffer terms = {.failed = row->failed};
    add_job_terms(&terms, blob_text(name), blob_text(labels));
    Parameters parameters = parameters_none();
    row_put_integer(&parameters.row, number);
    row_put_buffer(&parameters.row, &terms);
    session_send(store, PG_SET_TERMS, &parameters);
    buffer_free(&terms);
    blob_release(labels);
    blob_release(name);
    return number;
}

/* It goes by the id and not by the term 0, which an older daemon that starts meanwhile replaces
 * with the terms of the name alone. */
static StoreStatus index_next(Store *store) {
    Buffer *ids = &session_of(store)->deferred;
    if (ids->size == 0) {
        return STORE_MISSING;
    }
    ids->size -= JOB_ID_SIZE;
    Parameters parameters = parameters_of_id(ids->bytes + ids->size);
    Rows rows = session_ask(store, PG_TO_INDEX, &parameters);
    if (rows_advance(&rows)) {
        set_terms(store, &rows.row);
    }
    return session_finish(store, &rows, true);
}

double postgres_index_deferred(Store *store) {
    Buffer *ids = &session_of(store)->deferred;
    size_t size = ids->size;
    double due = size > 0 ? index_deferred(store, index_next) : INFINITY;
    if (isinf(due)) {
        buffer_free(ids);
    } else if (due > 0) {
        ids->size = size; /* nothing was committed */
    }
    return due;
}

void postgres_index_missing(Store *store) {
    int64_t last = 0;
    for (bool goes_on = true; goes_on;) {
        Parameters after = parameters_none();
        row_put_integer(&after.row, last);
        store->type->begin(store);
        Rows rows = session_ask(store, PG_WITHOUT_TERMS, &after);
        while (rows_advance(&rows)) {
            last = set_terms(store, &rows.row);
        }
        goes_on = session_finish(store, &rows, PQntuples(rows.result) > 0) == STORE_OK;
        goes_on &= store->type->commit(store) == STORE_OK;
    }
}
