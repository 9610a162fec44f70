/* Where jobs are kept. A Store is one connection, for one thread at a time. The first connection
 * does all the writing, and others are opened from it to read. Failures are logged. */
#ifndef CLEAVE_SERVER_STORE_STORE_H
#define CLEAVE_SERVER_STORE_STORE_H

#include "server/jobs/job.h"

typedef enum StoreStatus { STORE_OK, STORE_MISSING, STORE_FULL, STORE_FAILED } StoreStatus;

typedef struct Store {
    const struct StoreType *type;
} Store;

typedef struct ListQuery {
    const char *state; /* NULL for any */
    const char *type;  /* NULL for any */
    int64_t cursor;    /* from the page before, or INT64_MAX */
    int limit;
    void (*visit)(void *context, const Job *job);
    void *context;
} ListQuery;

typedef struct HistoryQuery {
    const char *id;
    int64_t after;
    EventKind kinds;
    size_t max_bytes; /* no further event is read once the solutions have come to this */
} HistoryQuery;

typedef struct StoreType {
    /* NULL on failure. Readers are closed before the writer. */
    Store *(*open_reader)(Store *writer);
    void (*close)(Store *store);

    /* Reading, on any connection. A job comes with its solution and without its history. */
    StoreStatus (*load)(Store *store, const char *id, Job **job);
    StoreStatus (*read_request)(Store *store, const char *id, Blob **text);
    StoreStatus (*read_history)(Store *store, HistoryQuery query, History *history);
    /* Newest first and without solutions. `next` is the next page's cursor, or 0 for none. */
    StoreStatus (*list)(Store *store, ListQuery query, int64_t *next);

    /* Everything below is the writer's. After a failure in a transaction the calls that follow do
     * nothing, and `commit` rolls back and reports it. Otherwise all is on disk when it returns. */
    void (*begin)(Store *store);
    StoreStatus (*commit)(Store *store);
    void (*roll_back)(Store *store);

    /* The job that has this idempotency key, and whether its request is `text`. */
    StoreStatus (*find_key)(Store *store, const char *key, const Blob *text, char id[JOB_ID_SIZE],
                            bool *same);
    /* The queued job of the highest priority that came first. */
    StoreStatus (*next_queued)(Store *store, Job **job);
    /* In constant time. */
    int64_t (*queue_length)(Store *store);
    /* The job that ended first, if that was before this date. */
    StoreStatus (*oldest_ended)(Store *store, int64_t before, char id[JOB_ID_SIZE]);

    /* Counts a crash against every running job, and returns how many there are. */
    size_t (*note_crash)(Store *store);
    StoreStatus (*next_running)(Store *store, Job **job);

    /* Neither writes the history. `key` may be NULL. */
    void (*insert)(Store *store, const Job *job, const Blob *request, const char *key);
    void (*update)(Store *store, const Job *job);
    void (*add_event)(Store *store, const char *id, const Event *event);
    void (*drop_event)(Store *store, const char *id, int64_t seq);
    StoreStatus (*remove)(Store *store, const char *id);
    /* Gives a little free space back to the system, and returns whether it found any. */
    bool (*shrink)(Store *store);

    /* Housekeeping between transactions. If `busy`, only what cannot be put off. */
    void (*tidy)(Store *store, bool busy);
} StoreType;

/* Opens or creates the store that `--db` names, and brings its format up to date. NULL on failure.
 */
Store *store_open(const char *location);

/* In a transaction: turns the history that is `stored` into the job's. */
void store_write_history(Store *store, const History *stored, const Job *job);

#endif
