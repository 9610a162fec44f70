#include "server/store/postgres/sharing.h"

#include <stdlib.h>
#include <string.h>

#include "server/base/buffer.h"
#include "server/base/hash.h"
#include "server/store/postgres/session.h"

enum {
    KEY_LOCK_COUNT = 2048, /* keys share locks, of which PostgreSQL has only a few thousand */
    QUEUE_MARGIN = 10000,  /* with more room than this, daemons fill the queue without a lock */
};

static void lock_keys(Store *store, const Buffer *keys) {
    Buffer locks = {.failed = keys->failed};
    for (size_t at = 0; at < keys->size; at += strlen(keys->bytes + at) + 1) {
        char lock[16];
        snprintf(lock, sizeof lock, "%u ",
                 hash_text(EMPTY_HASH, keys->bytes + at) % KEY_LOCK_COUNT);
        buffer_add_text(&locks, lock);
    }
    if (locks.size > 0 || locks.failed) {
        Parameters parameters = parameters_none();
        row_put_buffer(&parameters.row, &locks);
        session_send(store, PG_LOCK_KEYS, &parameters);
    }
    buffer_free(&locks);
}

static void lock_queue(Store *store, int64_t max_queue) {
    Parameters parameters = parameters_none();
    row_put_integer(&parameters.row, max_queue - QUEUE_MARGIN);
    session_send(store, PG_LOCK_QUEUE, &parameters);
    Rows rows = session_ask(store, PG_TALLY, NULL);
    session_of(store)->queued = rows_advance(&rows) ? row_get_integer(&rows.row) : 0;
    session_finish(store, &rows, true);
}

static StoreStatus renew(Store *store, const Job *job, VersionStamp *stored) {
    Parameters parameters = parameters_of_id(job->id);
    row_put_integer(&parameters.row, job->attempts);
    Rows rows = session_ask(store, PG_RENEW, &parameters);
    bool found = rows_advance(&rows);
    if (found) {
        stored->version = row_get_integer(&rows.row);
        stored->state = row_get_state(&rows.row);
    }
    return session_finish(store, &rows, found);
}

static int64_t running_count(Store *store) {
    return session_of(store)->running;
}

/* It does not wait for a new link, which the next transaction will make anyway. */
static void set_idle(Store *store, bool is_idle) {
    Session *session = session_of(store);
    if (session->link.connection && is_idle != session->is_marked_idle) {
        PQclear(session_ask(store, is_idle ? PG_MARK_IDLE : PG_MARK_BUSY, NULL).result);
        session->is_marked_idle = is_idle;
    }
}

static bool is_another_idle(Store *store) {
    Rows rows = session_ask(store, PG_OTHERS_IDLE, NULL);
    return session_finish(store, &rows, rows_advance(&rows)) == STORE_OK;
}

/* False for the daemon's own notices, and for whatever else is sent on the channel. */
static bool read_notice(const Session *session, const char *payload, Notice *notice) {
    char *rest = NULL;
    if (strtoll(payload, &rest, 10) == session->holder || strlen(rest) <= JOB_ID_SIZE) {
        return false;
    }
    snprintf(notice->id, sizeof notice->id, "%.*s", JOB_ID_SIZE - 1, rest + 1);
    notice->version = strtoll(rest + JOB_ID_SIZE, &rest, 10);
    notice->queued = strcmp(rest, " 1") == 0;
    return true;
}

static StoreStatus await_notice(Store *store, double deadline, Notice *notice) {
    Session *session = session_of(store);
    if (!session->listens) {
        session->listens = true;
        link_close(&session->link);
    }
    session_connect(session);
    PGnotify *notification = link_await_notification(&session->link, deadline);
    bool found = notification && read_notice(session, notification->extra, notice);
    PQfreemem(notification);
    if (!session->link.connection) {
        return STORE_FAILED;
    }
    return found ? STORE_OK : STORE_MISSING;
}

static void recall(Store *store, const Buffer *ids, void (*visit)(void *, const Notice *),
                   void *context) {
    Parameters parameters = parameters_none();
    row_put_buffer(&parameters.row, ids);
    Rows rows = session_ask(store, PG_RECALL, &parameters);
    while (rows_advance(&rows)) {
        Notice notice = {0};
        row_get_text(&rows.row, notice.id, sizeof notice.id);
        notice.version = row_get_integer(&rows.row);
        visit(context, &notice);
    }
    session_finish(store, &rows, true);
}

const Sharing POSTGRES_SHARING = {
    .lock_keys = lock_keys,
    .lock_queue = lock_queue,
    .renew = renew,
    .running_count = running_count,
    .set_idle = set_idle,
    .is_another_idle = is_another_idle,
    .await_notice = await_notice,
    .recall = recall,
};
