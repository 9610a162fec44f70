#include "server/store/sqlite/store.h"

#include <stdlib.h>
#include <unistd.h>

#include "server/base/log.h"
#include "server/store/deferred_terms.h"
#include "server/store/rehearsal.h"
#include "server/store/sqlite/connection.h"
#include "server/store/sqlite/file.h"
#include "server/store/sqlite/reading.h"
#include "server/store/sqlite/terms.h"

/* A short log is soon written over again, and syncing a file that does not grow is quicker. */
enum { CHECKPOINT_PAGES = 500, BUSY_CHECKPOINT_PAGES = 4000 };

static StoreStatus next_queued(Store *store, Job **job) {
    return fetch_job(store, prepared(store, SQL_NEXT_QUEUED), job);
}

static StoreStatus peek_queue(Store *store, QueueHead *head) {
    Row row = prepared(store, SQL_PEEK_QUEUE);
    StoreStatus status = step_row(store, &row);
    if (status == STORE_OK) {
        head->number = row_get_integer(&row);
        head->priority = row_get_integer(&row);
        head->crashes = row_get_integer(&row);
    }
    return finish_row(store, &row, status);
}

static StoreStatus next_callback(Store *store, const char *origin, Job **job) {
    Row row = prepared(store, SQL_NEXT_CALLBACK);
    row_put_text(&row, origin);
    return fetch_job(store, row, job);
}

static StoreStatus callback_after(Store *store, const char *origin, Job **job) {
    Row row = prepared(store, SQL_CALLBACK_AFTER);
    row_put_text(&row, origin);
    return fetch_job(store, row, job);
}

static void update_callback(Store *store, const char *id, Callback callback) {
    Row row = prepared(store, SQL_UPDATE_CALLBACK);
    row_put_callback(&row, callback);
    row_put_text(&row, id);
    execute_row(store, row);
}

static void begin(Store *store) {
    sqlite_of(store)->in_transaction = true;
    store->term_count = 0;
    execute_row(store, prepared(store, SQL_BEGIN));
}

static void roll_back(Store *base) {
    SqliteStore *store = sqlite_of(base);
    store->in_transaction = store->has_inserted = false;
    store->first_unindexed = store->first_deferred = 0;
    store->failure = STORE_OK;
    if (!sqlite3_get_autocommit(store->database)) {
        execute_row(base, prepared(base, SQL_ROLLBACK));
    }
}

static StoreStatus failure(Store *store) {
    return sqlite_of(store)->failure;
}

static void probe(Store *store) {
    if (!store->had_room || disk_is_nearly_full(sqlite_of(store)->disk)) {
        rehearse_submission(store);
    }
}

static StoreStatus commit(Store *base) {
    SqliteStore *store = sqlite_of(base);
    sqlite_index_inserted(base);
    store->has_lost_files = !rescue_check_files(store->rescue);
    if (store->has_lost_files) {
        note_failure(store, STORE_GONE);
    } else if (store->has_inserted &&
               !disk_allocate(store->disk, fetch_integer(base, prepared(base, SQL_PAGE_COUNT)))) {
        fail_with_code(base, SQLITE_FULL);
    }
    StoreStatus status = execute_row(base, prepared(base, SQL_COMMIT));
    roll_back(base); /* whatever a failure has left open */
    /* After a checkpoint the log is written from its start, which takes no new space. */
    store->wants_checkpoint |= status == STORE_FULL;
    return status;
}

static int64_t queue_length(Store *store) {
    return fetch_integer(store, prepared(store, SQL_QUEUE_LENGTH));
}

static int64_t lock_version(Store *store, const char *id) {
    Row row = prepared(store, SQL_VERSION);
    row_put_text(&row, id);
    return fetch_integer(store, row);
}

static StoreStatus oldest_ended(Store *store, int64_t before, char id[JOB_ID_SIZE]) {
    Row row = prepared(store, SQL_OLDEST_ENDED);
    row_put_integer(&row, before);
    StoreStatus status = step_row(store, &row);
    if (status == STORE_OK) {
        row_get_text(&row, id, JOB_ID_SIZE);
    }
    return finish_row(store, &row, status);
}

static size_t note_crash(Store *store) {
    StoreStatus status = execute_row(store, prepared(store, SQL_NOTE_CRASH));
    return status == STORE_OK ? (size_t)sqlite3_changes(sqlite_of(store)->database) : 0;
}

static StoreStatus next_running(Store *store, Job **job) {
    return fetch_job(store, prepared(store, SQL_NEXT_RUNNING), job);
}

static StoreStatus fetch_holder(Store *store, Row row, char id[JOB_ID_SIZE], bool *same) {
    StoreStatus status = step_row(store, &row);
    if (status == STORE_OK) {
        row_get_text(&row, id, JOB_ID_SIZE);
        *same = row_get_integer(&row) != 0;
    }
    return finish_row(store, &row, status);
}

static StoreStatus find_key(Store *store, const char *key, const Blob *text, char id[JOB_ID_SIZE],
                            bool *same) {
    Row row = prepared(store, SQL_FIND_KEY);
    row_put_blob(&row, text);
    row_put_text(&row, key);
    return fetch_holder(store, row, id, same);
}

static StoreStatus find_batch_key(Store *store, Keys keys, char id[JOB_ID_SIZE], bool *same) {
    Row row = prepared(store, SQL_FIND_BATCH_KEY);
    row_put_text(&row, keys.batch_digest);
    row_put_text(&row, keys.of_batch);
    return fetch_holder(store, row, id, same);
}

static void insert(Store *base, const Job *job, const Blob *request, Keys keys) {
    sqlite_of(base)->has_inserted = true;
    Row row = prepared(base, SQL_INSERT);
    row_put_keys(&row, keys);
    row_put_fixed(&row, job);
    row_put_changing(&row, job);
    execute_row(base, row);
    sqlite_note_inserted(base, job);
    row = prepared(base, SQL_INSERT_REQUEST);
    row_put_blob(&row, request);
    execute_row(base, row);
}

static void update(Store *store, const Job *job) {
    Row row = prepared(store, SQL_UPDATE);
    row_put_changing(&row, job);
    row_put_text(&row, job->id);
    execute_row(store, row);
}

static void add_events(Store *store, const char *id, const Event *events, int count) {
    sqlite_of(store)->has_inserted = true;
    for (int k = 0; k < count; k++) {
        Row row = prepared(store, SQL_ADD_EVENT);
        row_put_text(&row, id);
        row_put_event(&row, &events[k]);
        execute_row(store, row);
    }
}

static void drop_event(Store *store, const char *id, int64_t seq) {
    Row row = prepared(store, SQL_DROP_EVENT);
    row_put_text(&row, id);
    row_put_integer(&row, seq);
    execute_row(store, row);
}

static StoreStatus remove_row(Store *store, const char *id) {
    Row row = prepared(store, SQL_REMOVE);
    row_put_text(&row, id);
    StoreStatus status = execute_row(store, row);
    bool missing = status == STORE_OK && sqlite3_changes(sqlite_of(store)->database) == 0;
    return missing ? STORE_MISSING : status;
}

static StoreStatus remove_job(Store *store, const char *id) {
    sqlite_unindex(store, id);
    return remove_row(store, id);
}

/* Freeing a row's pages takes reading them. The number of the job is not used again, so nothing
 * will ever meet the rows that stay. */
static StoreStatus remove_damaged(Store *store, const char *id) {
    sqlite3 *database = sqlite_of(store)->database;
    sqlite3_db_config(database, SQLITE_DBCONFIG_ENABLE_FKEY, 0, NULL);
    StoreStatus status = remove_row(store, id);
    sqlite3_db_config(database, SQLITE_DBCONFIG_ENABLE_FKEY, 1, NULL);
    return status;
}

static bool release_reserve(Store *store) {
    return disk_release_reserve(sqlite_of(store)->disk);
}

static bool shrink(Store *store) {
    Row row = prepared(store, SQL_SHRINK);
    bool freed = false;
    while (step_row(store, &row) == STORE_OK) {
        freed = true;
    }
    sqlite3_reset(row.statement);
    sqlite_of(store)->wants_checkpoint |= freed; /* which is when the file gets shorter */
    return freed;
}

/* This hook takes the place of SQLite's own, which would checkpoint inside the commit. */
static int note_log_size(void *context, sqlite3 *database, const char *name, int pages) {
    (void)database;
    (void)name;
    sqlite_of(context)->log_pages = pages;
    return SQLITE_OK;
}

static void tidy(Store *base, bool busy) {
    SqliteStore *store = sqlite_of(base);
    if (store->has_lost_files) {
        return; /* only the rescue knows whether a checkpoint is safe */
    }
    disk_restore_reserve(store->disk);
    if (store->wants_checkpoint ||
        store->log_pages >= (busy ? BUSY_CHECKPOINT_PAGES : CHECKPOINT_PAGES)) {
        int logged = 0;
        int copied = 0;
        int status = sqlite3_wal_checkpoint_v2(store->database, NULL, SQLITE_CHECKPOINT_PASSIVE,
                                               &logged, &copied);
        /* A reader holds a checkpoint back, and only a whole one shortens the file. */
        store->wants_checkpoint &= status != SQLITE_OK || copied < logged;
        store->log_pages = 0;
        disk_note_checkpoint(store->disk);
    }
}

static double catch_up(Store *store) {
    return sqlite_of(store)->has_lost_files ? rescue_try(sqlite_of(store)->rescue)
                                            : index_deferred(store, sqlite_index_next);
}

/* An older version that opens the file does not look for the term 0. */
static bool finish_writing(Store *store) {
    while (index_deferred(store, sqlite_index_next) == 0) {
    }
    return rescue_finish(sqlite_of(store)->rescue);
}

static bool close_store(Store *base) {
    SqliteStore *store = sqlite_of(base);
    bool is_saved = !store->rescue || finish_writing(base);
    for (int k = 0; k < SQL_COUNT; k++) {
        sqlite3_finalize(store->statements[k]);
    }
    sqlite3_close(store->database);
    if (store->lock >= 0) {
        close(store->lock);
    }
    free(store->disk);
    free(store->rescue);
    free(store);
    return is_saved;
}

/* Takes over the connection, which may be NULL, and the lock. */
static Store *create_store(const StoreType *type, sqlite3 *database, int lock) {
    SqliteStore *store = database ? malloc(sizeof *store) : NULL;
    if (!store) {
        sqlite3_close(database);
        if (lock >= 0) {
            close(lock);
        }
        return NULL;
    }
    *store = (SqliteStore){.base = {.type = type}, .database = database, .lock = lock};
    for (int k = 0; k < (lock >= 0 ? SQL_COUNT : SQL_READER_COUNT); k++) {
        if (sqlite3_prepare_v3(database, SQL_TEXTS[k], -1, SQLITE_PREPARE_PERSISTENT,
                               &store->statements[k], NULL) != SQLITE_OK) {
            log_line("the database is damaged: %s", sqlite3_errmsg(database));
            close_store(&store->base);
            return NULL;
        }
    }
    return &store->base;
}

static Store *open_reader(Store *writer) {
    return create_store(writer->type, sqlite_file_open_reader(sqlite_of(writer)->database), -1);
}

static const StoreType SQLITE_STORE = {
    .open_reader = open_reader,
    .close = close_store,
    .load = sqlite_load,
    .read_request = sqlite_read_request,
    .read_history = sqlite_read_history,
    .list = sqlite_list,
    .read_batch = sqlite_read_batch,
    .list_unended = sqlite_list_unended,
    .begin = begin,
    .commit = commit,
    .roll_back = roll_back,
    .failure = failure,
    .probe = probe,
    .find_key = find_key,
    .find_batch_key = find_batch_key,
    .next_queued = next_queued,
    .peek_queue = peek_queue,
    .next_callback = next_callback,
    .callback_after = callback_after,
    .update_callback = update_callback,
    .lock_version = lock_version,
    .queue_length = queue_length,
    .oldest_ended = oldest_ended,
    .note_crash = note_crash,
    .next_running = next_running,
    .insert = insert,
    .update = update,
    .add_events = add_events,
    .drop_event = drop_event,
    .remove = remove_job,
    .remove_damaged = remove_damaged,
    .shrink = shrink,
    .release_reserve = release_reserve,
    .tidy = tidy,
    .catch_up = catch_up,
};

Store *sqlite_store_open(const char *path) {
    /* To count its memory, SQLite takes a global lock at each allocation. Only the first call in a
     * process has an effect. */
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
    int lock = sqlite_file_lock(path);
    Store *store =
        lock >= 0 ? create_store(&SQLITE_STORE, sqlite_file_open_writer(path, lock), lock) : NULL;
    if (!store) {
        return NULL;
    }
    SqliteStore *own = sqlite_of(store);
    own->disk = disk_create(own->database, lock);
    own->rescue = own->disk ? rescue_create(own->database, lock) : NULL;
    if (!own->rescue) {
        close_store(store);
        return NULL;
    }
    store->name = path;
    sqlite3_wal_hook(own->database, note_log_size, store);
    return store;
}
