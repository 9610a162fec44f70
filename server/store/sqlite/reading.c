#include "server/store/sqlite/reading.h"

#include "server/store/sqlite/connection.h"

StoreStatus sqlite_load(Store *store, const char *id, Job **job) {
    Row row = prepared(store, SQL_LOAD);
    row_put_text(&row, id);
    return fetch_job(store, row, job);
}

StoreStatus sqlite_read_request(Store *store, const char *id, Blob **text) {
    Row row = prepared(store, SQL_READ_REQUEST);
    row_put_text(&row, id);
    StoreStatus status = step_row(store, &row);
    *text = status == STORE_OK ? row_get_blob(&row) : NULL;
    return finish_row(store, &row, status);
}

StoreStatus sqlite_read_history(Store *store, HistoryQuery query, History *history) {
    Row row = prepared(store, SQL_READ_HISTORY);
    row_put_text(&row, query.id);
    row_put_integer(&row, query.after);
    row_put_integer(&row, query.kinds);
    StoreStatus status = STORE_OK;
    for (size_t bytes = 0;
         bytes < query.max_bytes && (status = step_row(store, &row)) == STORE_OK;) {
        bytes += row_get_event_into(&row, history);
    }
    return finish_rows(store, &row, status);
}

static Row statement_for(Store *store, const Listing *listing) {
    const ListQuery *query = &listing->query;
    if (listing->by_terms) {
        Row row = prepared(store, SQL_LIST_BY_TERMS);
        row_put_buffer(&row, &listing->terms);
        return row;
    }
    Row row = prepared(store, query->state ? (query->type ? SQL_LIST_BY_BOTH : SQL_LIST_BY_STATE)
                                           : (query->type ? SQL_LIST_BY_TYPE : SQL_LIST));
    row_put_filters(&row, query->state, query->type);
    return row;
}

StoreStatus sqlite_list(Store *store, Listing *listing) {
    Row row = statement_for(store, listing);
    row_put_integer(&row, listing->query.cursor);
    StoreStatus status = step_row(store, &row);
    while (status == STORE_OK && listing_take(listing, &row)) {
        status = step_row(store, &row);
    }
    return finish_rows(store, &row, status);
}

StoreStatus sqlite_read_batch(Store *store, BatchQuery query) {
    Row row = prepared(store, SQL_READ_BATCH);
    row_put_integer(&row, query.with_solutions);
    row_put_text(&row, query.id);
    StoreStatus status = step_row(store, &row);
    if (status != STORE_OK) {
        return finish_row(store, &row, status);
    }
    for (; status == STORE_OK; status = step_row(store, &row)) {
        row_visit_batch_job(&row, &query);
    }
    return finish_rows(store, &row, status);
}

StoreStatus sqlite_list_unended(Store *store, const char *batch, Buffer *ids) {
    Row row = prepared(store, SQL_LIST_UNENDED);
    row_put_text(&row, batch);
    StoreStatus status = STORE_OK;
    while ((status = step_row(store, &row)) == STORE_OK) {
        row_get_id_into(&row, ids);
    }
    return finish_rows(store, &row, status);
}
