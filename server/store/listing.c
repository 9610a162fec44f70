#include "server/store/listing.h"

#include <assert.h>
#include <string.h>

#include "solver/support/numbers.h"

/* A slice takes a few milliseconds. The first has room for a whole page, however large. */
enum { SLICE_ROWS = 1000 };

Listing listing_start(ListQuery query) {
    Listing listing = {.query = query, .most_rows = query.limit + 1};
    if (query.search) {
        add_search_terms(&listing.terms, query.search);
    }
    if (listing.terms.failed) {
        buffer_free(&listing.terms); /* the answer is the same without them */
    }
    listing.by_terms = listing.terms.size > 0;
    return listing;
}

StoreStatus listing_advance(Listing *listing, Store *store) {
    assert(!listing->is_complete);
    listing->rows_taken = 0;
    StoreStatus status = store->type->list(store, listing);
    listing->is_complete = listing->has_more || listing->rows_taken < listing->most_rows;
    listing->most_rows = min_int(4 * listing->most_rows, SLICE_ROWS);
    if (listing->terms.size > 0 && (listing->query.state || listing->query.type)) {
        listing->by_terms = !listing->by_terms;
    }
    return status;
}

static bool is_wanted(const ListQuery *query, const Job *job) {
    return (!query->state || strcmp(query->state, JOB_STATE_NAMES[job->progress.state]) == 0) &&
           (!query->type || strcmp(query->type, job->type) == 0) &&
           (!query->search || search_wants_labels(query->search, blob_text(job->labels)));
}

bool listing_take(Listing *listing, Row *row) {
    ListQuery *query = &listing->query;
    query->cursor = row_get_integer(row);
    /* A scan turns most rows down by their name, which costs far less than to read the job. */
    bool has_name = !query->search || search_wants_name(query->search, row_peek_name(row));
    Job *job = has_name ? row_get_job(row) : NULL;
    if (job && !row->failed && is_wanted(query, job)) {
        listing->has_more = listing->count == query->limit;
        if (!listing->has_more) {
            query->visit(query->context, job);
            listing->count++;
            listing->last_shown = query->cursor;
        }
    }
    job_release(job);
    return ++listing->rows_taken < listing->most_rows && !listing->has_more;
}

int64_t listing_finish(Listing *listing) {
    buffer_free(&listing->terms);
    return listing->has_more ? listing->last_shown : 0;
}
