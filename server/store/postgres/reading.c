#include "server/store/postgres/reading.h"

#include "server/store/postgres/session.h"

/* A statement's rows are all in memory at once. */
enum { MOST_ROWS = 2000, ROWS_WITH_SOLUTIONS = 50 };

StoreStatus postgres_read_history(Store *store, HistoryQuery query, History *history) {
    Parameters parameters = parameters_of_id(query.id);
    row_put_integer(&parameters.row, query.after);
    row_put_integer(&parameters.row, query.kinds);
    row_put_integer(&parameters.row,
                    query.max_bytes < INT64_MAX ? (int64_t)query.max_bytes : INT64_MAX);
    Rows rows = session_ask(store, PG_READ_HISTORY, &parameters);
    while (rows_advance(&rows)) {
        row_get_event_into(&rows.row, history);
    }
    return session_finish(store, &rows, true);
}

static Rows ask_for_list(Store *store, const Listing *listing) {
    const ListQuery *query = &listing->query;
    Parameters parameters = parameters_none();
    row_put_integer(&parameters.row, query->cursor);
    row_put_integer(&parameters.row, listing->most_rows);
    if (listing->by_terms) {
        row_put_buffer(&parameters.row, &listing->terms);
        return session_ask(store, PG_LIST_BY_TERMS, &parameters);
    }
    row_put_filters(&parameters.row, query->state, query->type);
    PostgresSql sql = query->state ? (query->type ? PG_LIST_BY_BOTH : PG_LIST_BY_STATE)
                                   : (query->type ? PG_LIST_BY_TYPE : PG_LIST);
    return session_ask(store, sql, &parameters);
}

StoreStatus postgres_list(Store *store, Listing *listing) {
    Rows rows = ask_for_list(store, listing);
    for (bool goes_on = true; goes_on;) {
        goes_on = rows_advance(&rows) && listing_take(listing, &rows.row);
    }
    return session_finish(store, &rows, true);
}

StoreStatus postgres_read_batch(Store *store, BatchQuery query) {
    int64_t last = 0;
    StoreStatus status = STORE_OK;
    while (status == STORE_OK) {
        int most = query.with_solutions ? ROWS_WITH_SOLUTIONS : MOST_ROWS;
        Parameters parameters = parameters_of_id(query.id);
        row_put_integer(&parameters.row, query.with_solutions);
        row_put_integer(&parameters.row, last);
        row_put_integer(&parameters.row, most);
        Rows rows = session_ask(store, PG_READ_BATCH, &parameters);
        while (rows_advance(&rows)) {
            row_visit_batch_job(&rows.row, &query);
            last = row_get_integer(&rows.row);
        }
        status = session_finish(store, &rows, PQntuples(rows.result) == most);
    }
    return status == STORE_MISSING && last > 0 ? STORE_OK : status;
}

StoreStatus postgres_list_unended(Store *store, const char *batch, Buffer *ids) {
    Parameters parameters = parameters_of_id(batch);
    Rows rows = session_ask(store, PG_LIST_UNENDED, &parameters);
    while (rows_advance(&rows)) {
        row_get_id_into(&rows.row, ids);
    }
    return session_finish(store, &rows, true);
}
