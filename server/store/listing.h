/* Filling a page of a list from the rows that an index gives, in either store.
 *
 * A search may have to read every job, so a page is filled in slices, between which the connection
 * can serve others. Every wanted job is both in the index of terms and in that of states and types.
 * Where both apply, the slices take turns on them and share one cursor. The index with the fewer
 * rows then sets the pace, and no statistics are needed to choose it. */
#ifndef CLEAVE_SERVER_STORE_LISTING_H
#define CLEAVE_SERVER_STORE_LISTING_H

#include "server/store/rows.h"

typedef struct Listing {
    ListQuery query; /* whose cursor moves on with each row */
    Buffer terms;    /* of its search; empty if the index of terms is of no use */

    /* The slice that the store is to read. */
    bool by_terms;
    int most_rows;
    int rows_taken;

    int count; /* of the jobs shown */
    int64_t last_shown;
    bool has_more; /* the page is full, and a further job is known */
    bool is_complete;
} Listing;

Listing listing_start(ListQuery query);

/* Reads the next slice of a listing that is not complete, on any connection. */
StoreStatus listing_advance(Listing *listing, Store *store);

/* For the store: takes a row of a job's number and JOB_COLUMNS, and shows the job if the query
 * wants it. Returns whether the slice has room for another. */
bool listing_take(Listing *listing, Row *row);

/* Frees it. For a complete page, returns the next one's cursor, or 0 for none. */
int64_t listing_finish(Listing *listing);

#endif
