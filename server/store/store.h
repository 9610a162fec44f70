/* Where jobs are kept. A Store is one connection, for one thread at a time. The first connection
 * does all the writing, and others are opened from it to read. Failures are logged. */
#ifndef CLEAVE_SERVER_STORE_STORE_H
#define CLEAVE_SERVER_STORE_STORE_H

#include "server/base/buffer.h"
#include "server/model/job.h"
#include "server/model/search.h"

typedef enum StoreStatus {
    STORE_OK,
    STORE_MISSING,
    STORE_FULL,
    STORE_NO_MEMORY,
    STORE_DAMAGED, /* what the statement touched cannot be read; other jobs may be sound */
    STORE_GONE,    /* its files were deleted or replaced, so a commit would not last */
    STORE_FAILED,
    STORE_IN_DOUBT, /* a commit to a shared store that may or may not have taken place */
} StoreStatus;

typedef struct Store {
    const struct StoreType *type;
    const char *name;              /* for the log, without any password */
    const struct Sharing *sharing; /* NULL unless other daemons may use the store too */
    double lease_seconds;          /* with `sharing` */

    /* The writer's user keeps these for `probe`. */
    bool had_room;         /* for a job, and nothing has been refused for want of it since */
    int64_t refused_bytes; /* the most that refused submissions have needed since then */

    /* The writer's, for deferred_terms.h. */
    bool is_bulk_load; /* nobody waits behind its transactions, so they defer nothing */
    size_t term_count; /* about how many terms the transaction's jobs have */
    double terms_due;
} Store;

struct Listing;

typedef struct ListQuery {
    const char *state;    /* NULL for any */
    const char *type;     /* NULL for any */
    const Search *search; /* NULL for any */
    int64_t cursor;       /* from the page before, or INT64_MAX */
    int limit;
    void (*visit)(void *context, const Job *job);
    void *context;
} ListQuery;

/* What makes a submission safe to repeat. Each may be NULL. Every job of a batch has the batch's
 * key, and the digest of all its requests, so that the key lasts as long as any of them. */
typedef struct Keys {
    const char *of_job;
    const char *of_batch;
    const char *batch_digest;
} Keys;

typedef struct BatchQuery {
    const char *id;
    bool with_solutions;
    bool (*visit)(void *context, const Job *job); /* returns whether solutions are still wanted */
    void *context;
} BatchQuery;

typedef struct QueueHead {
    int64_t number; /* which tells it from other jobs */
    int64_t priority;
    int64_t crashes;
} QueueHead;

typedef struct HistoryQuery {
    const char *id;
    int64_t after;
    EventKind kinds;
    size_t max_bytes; /* no further event is read once the solutions have come to this */
} HistoryQuery;

typedef struct StoreType {
    /* NULL on failure. Readers are closed before the writer. */
    Store *(*open_reader)(Store *writer);
    /* Returns false if the next start may not find the jobs that were committed. */
    bool (*close)(Store *store);

    /* Reading, on any connection. A job comes with its solution and without its history. In a
     * transaction, no other daemon can change a job once it has been read. */
    StoreStatus (*load)(Store *store, const char *id, Job **job);
    StoreStatus (*read_request)(Store *store, const char *id, Blob **text);
    StoreStatus (*read_history)(Store *store, HistoryQuery query, History *history);
    /* Gives listing_take the rows of the listing's slice, newest first. */
    StoreStatus (*list)(Store *store, struct Listing *listing);
    /* In their order. STORE_MISSING if the batch has no job. */
    StoreStatus (*read_batch)(Store *store, BatchQuery query);
    /* Adds the ids of the batch's jobs that have not ended, in their order and JOB_ID_SIZE apart.
     */
    StoreStatus (*list_unended)(Store *store, const char *batch, Buffer *ids);

    /* Everything below is the writer's. After a failure in a transaction the calls that follow do
     * nothing, and `commit` rolls back and reports it. Otherwise all is on disk when it returns. */
    void (*begin)(Store *store);
    StoreStatus (*commit)(Store *store);
    void (*roll_back)(Store *store);
    /* The transaction's first failure that is known so far, or STORE_OK. */
    StoreStatus (*failure)(Store *store);
    /* Fails the transaction or its commit if a job could not be inserted, and changes no job. */
    void (*probe)(Store *store);

    /* The job that has this idempotency key, and whether its request is `text`. */
    StoreStatus (*find_key)(Store *store, const char *key, const Blob *text, char id[JOB_ID_SIZE],
                            bool *same);
    /* The same for a batch. */
    StoreStatus (*find_batch_key)(Store *store, Keys keys, char id[JOB_ID_SIZE], bool *same);
    /* The queued job of the highest priority that came first, without its solution. */
    StoreStatus (*next_queued)(Store *store, Job **job);
    /* A look at that job which keeps no other daemon from it. */
    StoreStatus (*peek_queue)(Store *store, QueueHead *head);
    /* The outbox holds the ended jobs whose callback is pending, so a job enters it by the very
     * write that ends it. This gives the one of an origin that is due first, without its solution.
     */
    StoreStatus (*next_callback)(Store *store, const char *origin, Job **job);
    /* The same for the first origin in the outbox that sorts after this one. */
    StoreStatus (*callback_after)(Store *store, const char *origin, Job **job);
    /* For a job in the outbox. A new number of attempts makes a new version. */
    void (*update_callback)(Store *store, const char *id, Callback callback);
    /* The version of a job, which no other daemon can then change, or 0 if there is none. */
    int64_t (*lock_version)(Store *store, const char *id);
    /* In constant time. */
    int64_t (*queue_length)(Store *store);
    /* The job that ended first, if that was before this date, of those outside the outbox. */
    StoreStatus (*oldest_ended)(Store *store, int64_t before, char id[JOB_ID_SIZE]);

    /* Counts a crash against every running job whose daemon is gone, and returns how many there
     * are. `next_running` gives one of them that has not been updated, without its solution. */
    size_t (*note_crash)(Store *store);
    StoreStatus (*next_running)(Store *store, Job **job);

    /* Neither writes the history. */
    void (*insert)(Store *store, const Job *job, const Blob *request, Keys keys);
    void (*update)(Store *store, const Job *job);
    void (*add_events)(Store *store, const char *id, const Event *events, int count);
    void (*drop_event)(Store *store, const char *id, int64_t seq);
    StoreStatus (*remove)(Store *store, const char *id);
    /* For a job that `remove` found damaged: its request and history may stay behind. */
    StoreStatus (*remove_damaged)(Store *store, const char *id);
    /* Gives a little free space back to the system, and returns whether it found any. */
    bool (*shrink)(Store *store);

    /* Between transactions, on a full disk: frees what was kept back so that jobs can be removed.
     * Returns whether there was any. */
    bool (*release_reserve)(Store *store);

    /* Housekeeping between transactions. If `busy`, only what cannot be put off. */
    void (*tidy)(Store *store, bool busy);
    /* Between transactions: takes a step of the work that commits have left undone. Returns when
     * the next step is due, or INFINITY. */
    double (*catch_up)(Store *store);
} StoreType;

typedef struct VersionStamp {
    int64_t version;
    JobState state;
} VersionStamp;

/* Word of a commit by another daemon. */
typedef struct Notice {
    char id[JOB_ID_SIZE];
    int64_t version; /* 0 if the job was deleted */
    bool queued;
} Notice;

/* What a store adds if daemons share it. To insert or update a running job takes its lease. */
typedef struct Sharing {
    /* First in a transaction, and in this order. They make `find_key` hold for the keys, each of
     * which ends with a NUL, and `queue_length` for a queue of this limit. */
    void (*lock_keys)(Store *store, const Buffer *keys);
    void (*lock_queue)(Store *store, int64_t max_queue);
    /* In a transaction: extends the lease of this attempt at the job and locks the job. Gives
     * STORE_MISSING if another daemon or attempt has written it since. */
    StoreStatus (*renew)(Store *store, const Job *job, VersionStamp *stored);
    /* On all daemons, as of the last commit. */
    int64_t (*running_count)(Store *store);
    /* Between transactions: lets the other daemons know whether this one could start a job without
     * pausing any. That costs nothing unless it has changed, and lapses with the connection. */
    void (*set_idle)(Store *store, bool is_idle);
    bool (*is_another_idle)(Store *store);

    /* On a reader, which listens from the first call on. STORE_MISSING if there is no news. */
    StoreStatus (*await_notice)(Store *store, double deadline, Notice *notice);
    /* Gives a notice of how each job stands. Each of `ids` is followed by a space. */
    void (*recall)(Store *store, const Buffer *ids,
                   void (*visit)(void *context, const Notice *notice), void *context);
} Sharing;

/* In a transaction: turns the history that is `stored` into the job's. */
void store_write_history(Store *store, const History *stored, const Job *job);

#endif
