#include "server/store/sqlite/terms.h"

#include "server/store/deferred_terms.h"
#include "server/store/sqlite/connection.h"

/* A transaction's first job of some kind is 0 while there is none. */
static int64_t or_beyond_all(int64_t first) {
    return first > 0 ? first : INT64_MAX;
}

void sqlite_note_inserted(Store *store, const Job *job) {
    if (!job->name && !job->labels) {
        return;
    }
    SqliteStore *own = sqlite_of(store);
    int64_t number = sqlite3_last_insert_rowid(own->database);
    if (own->first_unindexed == 0) {
        own->first_unindexed = number;
    }
    if (own->first_deferred == 0 && defer_terms(store, job)) {
        own->first_deferred = number;
    }
}

static StoreStatus index_range(Store *store, int64_t first, int64_t last) {
    Row row = prepared(store, SQL_INDEX_TERMS);
    row_put_integer(&row, or_beyond_all(sqlite_of(store)->first_deferred));
    row_put_integer(&row, first);
    row_put_integer(&row, last);
    return execute_row(store, row);
}

void sqlite_index_inserted(Store *store) {
    if (sqlite_of(store)->first_unindexed > 0) {
        index_range(store, sqlite_of(store)->first_unindexed, INT64_MAX);
    }
}

void sqlite_unindex(Store *store, const char *id) {
    Row row = prepared(store, SQL_UNINDEX_TERMS);
    row_put_text(&row, id);
    row_put_integer(&row, or_beyond_all(sqlite_of(store)->first_unindexed));
    execute_row(store, row);
}

StoreStatus sqlite_index_next(Store *store) {
    int64_t number = fetch_integer(store, prepared(store, SQL_NEXT_DEFERRED));
    if (number == 0) {
        return STORE_MISSING;
    }
    sqlite_of(store)->has_inserted = true;
    Row row = prepared(store, SQL_UNDEFER);
    row_put_integer(&row, number);
    execute_row(store, row);
    return index_range(store, number, number);
}
