/* A connection of the SQLite store, and the running of its prepared statements. */
#ifndef CLEAVE_SERVER_STORE_SQLITE_CONNECTION_H
#define CLEAVE_SERVER_STORE_SQLITE_CONNECTION_H

#include "server/store/sqlite/disk.h"
#include "server/store/sqlite/rescue.h"
#include "server/store/sqlite/rows.h"
#include "server/store/sqlite/sql.h"

typedef struct SqliteStore {
    Store base;
    sqlite3 *database;
    int lock;       /* the writer's descriptor from sqlite_file_lock, or -1 */
    Disk *disk;     /* the writer's */
    Rescue *rescue; /* the writer's */
    sqlite3_stmt *statements[SQL_COUNT];
    bool in_transaction;
    bool has_inserted;       /* a job or an event, in this transaction */
    int64_t first_unindexed; /* the first of those jobs that has terms, or 0 */
    int64_t first_deferred;  /* the first that is to get the term 0 instead, or 0 */
    StoreStatus failure;     /* the first one in this transaction */
    bool has_lost_files;     /* at the last commit */
    int log_pages;
    bool wants_checkpoint;
} SqliteStore;

SqliteStore *sqlite_of(Store *store);
Row prepared(Store *store, Sql sql);

/* Both make it the transaction's failure, and return it. The second also logs SQLite's code. */
StoreStatus note_failure(SqliteStore *store, StoreStatus status);
StoreStatus fail_with_code(Store *store, int code);

/* Moves to the next row, and gives STORE_MISSING after the last. */
StoreStatus step_row(Store *store, Row *row);

/* Resets the statement. The second is for one that gives no rows, or whose rows may run out. */
StoreStatus finish_row(Store *store, const Row *row, StoreStatus status);
StoreStatus finish_rows(Store *store, const Row *row, StoreStatus status);

/* Each runs a statement to its first row. fetch_integer gives 0 on failure. */
StoreStatus execute_row(Store *store, Row row);
StoreStatus fetch_job(Store *store, Row row, Job **job);
int64_t fetch_integer(Store *store, Row row);

#endif
