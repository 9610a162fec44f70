#include "server/store/postgres/store.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#include "server/store/postgres/format.h"
#include "server/store/postgres/reading.h"
#include "server/store/postgres/session.h"
#include "server/store/postgres/sharing.h"
#include "server/store/postgres/terms.h"
#include "server/store/rehearsal.h"
#include "solver/support/clock.h"

enum { MAX_TALLY_ROWS = 64 };

/* After an outage, the least time that holders get to renew their leases. */
static const double MIN_GRACE_SECONDS = 2;

static StoreStatus fetch_job(Store *store, PostgresSql sql, const Parameters *parameters,
                             Job **job) {
    Session *session = session_of(store);
    Rows rows = session_ask(store, sql, parameters);
    *job = rows_advance(&rows) ? row_get_whole_job(&rows.row) : NULL;
    if (*job && sql == PG_NEXT_QUEUED) {
        blob_release(session->claimed_request);
        session->claimed_request = row_get_blob(&rows.row);
        SET_TEXT(session->claimed_id, (*job)->id);
    }
    return session_finish(store, &rows, *job != NULL);
}

/* The lock has its own statement, so that the solution is read as of the time after the wait. */
static StoreStatus load(Store *store, const char *id, Job **job) {
    Parameters parameters = parameters_of_id(id);
    if (session_of(store)->in_transaction) {
        session_send(store, PG_LOCK_JOB, &parameters);
    }
    return fetch_job(store, PG_LOAD, &parameters, job);
}

static StoreStatus next_queued(Store *store, Job **job) {
    Session *session = session_of(store);
    StoreStatus status = fetch_job(
        store, session->has_met_damage ? PG_NEXT_QUEUED_ALONE : PG_NEXT_QUEUED, NULL, job);
    session->has_met_damage |= status == STORE_DAMAGED;
    return status;
}

static StoreStatus next_running(Store *store, Job **job) {
    return fetch_job(store, PG_NEXT_RUNNING, NULL, job);
}

static StoreStatus read_request(Store *store, const char *id, Blob **text) {
    Session *session = session_of(store);
    if (session->claimed_request && strcmp(session->claimed_id, id) == 0) {
        *text = blob_share(session->claimed_request);
        return STORE_OK;
    }
    Parameters parameters = parameters_of_id(id);
    Rows rows = session_ask(store, PG_READ_REQUEST, &parameters);
    *text = rows_advance(&rows) ? row_get_blob(&rows.row) : NULL;
    return session_finish(store, &rows, *text != NULL);
}

static StoreStatus peek_queue(Store *store, QueueHead *head) {
    Rows rows = session_ask(store, PG_PEEK_QUEUE, NULL);
    bool found = rows_advance(&rows);
    if (found) {
        head->number = row_get_integer(&rows.row);
        head->priority = row_get_integer(&rows.row);
        head->crashes = row_get_integer(&rows.row);
    }
    return session_finish(store, &rows, found);
}

static StoreStatus next_callback(Store *store, const char *origin, Job **job) {
    Parameters parameters = parameters_none();
    row_put_text(&parameters.row, origin);
    return fetch_job(store, PG_NEXT_CALLBACK, &parameters, job);
}

static StoreStatus callback_after(Store *store, const char *origin, Job **job) {
    Parameters parameters = parameters_none();
    row_put_text(&parameters.row, origin);
    return fetch_job(store, PG_CALLBACK_AFTER, &parameters, job);
}

static void update_callback(Store *store, const char *id, Callback callback) {
    Parameters parameters = parameters_none();
    row_put_callback(&parameters.row, callback);
    row_put_text(&parameters.row, id);
    session_send(store, PG_UPDATE_CALLBACK, &parameters);
}

static void begin(Store *store) {
    session_send(store, PG_BEGIN, NULL);
    session_of(store)->in_transaction = true;
    store->term_count = 0;
}

static void leave_transaction(Session *session) {
    session->in_transaction = false;
    session->transfer_milliseconds = 0;
    blob_release(session->claimed_request);
    session->claimed_request = NULL;
}

static void roll_back(Store *store) {
    Session *session = session_of(store);
    link_send_text(&session->link, "ROLLBACK");
    link_collect(&session->link, NULL);
    leave_transaction(session);
}

static StoreStatus failure(Store *store) {
    return session_finish(store, &(Rows){0}, true);
}

static void probe(Store *store) {
    session_send(store, PG_PROBE, NULL);
    if (!store->had_room) {
        rehearse_submission(store);
    }
}

/* The counts come back in the commit's round trip. If they fail, it may have succeeded. */
static StoreStatus commit(Store *store) {
    Session *session = session_of(store);
    bool sent = session->link.connection != NULL;
    session_send(store, PG_COMMIT, NULL);
    Rows rows = session_ask(store, PG_TALLY, NULL);
    if (rows_advance(&rows)) {
        session->queued = row_get_integer(&rows.row);
        session->running = row_get_integer(&rows.row);
        session->tally_rows = row_get_integer(&rows.row);
    }
    StoreStatus status = session_finish(store, &rows, true);
    leave_transaction(session);
    return sent && status == STORE_FAILED ? STORE_IN_DOUBT : status;
}

static int64_t lock_version(Store *store, const char *id) {
    Parameters parameters = parameters_of_id(id);
    Rows rows = session_ask(store, PG_LOCK_JOB, &parameters);
    int64_t version = rows_advance(&rows) ? row_get_integer(&rows.row) : 0;
    session_finish(store, &rows, true);
    return version;
}

static int64_t queue_length(Store *store) {
    return session_of(store)->queued;
}

static StoreStatus oldest_ended(Store *store, int64_t before, char id[JOB_ID_SIZE]) {
    Parameters parameters = parameters_none();
    row_put_integer(&parameters.row, before);
    Rows rows = session_ask(store, PG_OLDEST_ENDED, &parameters);
    bool found = rows_advance(&rows);
    if (found) {
        row_get_text(&rows.row, id, JOB_ID_SIZE);
    }
    return session_finish(store, &rows, found);
}

/* What cut this daemon off may have cut off the others, which are then about to renew. */
static size_t note_crash(Store *store) {
    double grace = fmax(store->lease_seconds / 2, MIN_GRACE_SECONDS);
    if (clock_now() < session_of(store)->reconnected + grace) {
        return 0;
    }
    Parameters parameters = parameters_none();
    parameters.row.type->put_real(&parameters.row, grace);
    Rows rows = session_ask(store, PG_NOTE_CRASH, &parameters);
    size_t count = (size_t)PQntuples(rows.result);
    session_finish(store, &rows, true);
    return count;
}

static StoreStatus fetch_holder(Store *store, Rows rows, char id[JOB_ID_SIZE], bool *same) {
    bool found = rows_advance(&rows);
    if (found) {
        row_get_text(&rows.row, id, JOB_ID_SIZE);
        *same = row_get_integer(&rows.row) != 0;
    }
    return session_finish(store, &rows, found);
}

static StoreStatus find_key(Store *store, const char *key, const Blob *text, char id[JOB_ID_SIZE],
                            bool *same) {
    Parameters parameters = parameters_none();
    row_put_text(&parameters.row, key);
    row_put_blob(&parameters.row, text);
    return fetch_holder(store, session_ask(store, PG_FIND_KEY, &parameters), id, same);
}

static StoreStatus find_batch_key(Store *store, Keys keys, char id[JOB_ID_SIZE], bool *same) {
    Parameters parameters = parameters_none();
    row_put_text(&parameters.row, keys.of_batch);
    row_put_text(&parameters.row, keys.batch_digest);
    return fetch_holder(store, session_ask(store, PG_FIND_BATCH_KEY, &parameters), id, same);
}

static void insert(Store *store, const Job *job, const Blob *request, Keys keys) {
    Parameters parameters = parameters_none();
    row_put_changing(&parameters.row, job);
    row_put_fixed(&parameters.row, job);
    row_put_integer(&parameters.row, job->crashes);
    row_put_integer(&parameters.row, job->lone_crashes);
    row_put_keys(&parameters.row, keys);
    row_put_blob(&parameters.row, request);
    Buffer terms = {0};
    postgres_add_terms(store, job, &terms);
    row_put_buffer(&parameters.row, &terms);
    session_send(store, PG_INSERT, &parameters);
    buffer_free(&terms);
    session_of(store)->queued += job->progress.state == JOB_QUEUED;
}

static void update(Store *store, const Job *job) {
    Parameters parameters = parameters_none();
    row_put_changing(&parameters.row, job);
    row_put_text(&parameters.row, job->id);
    session_send(store, PG_UPDATE, &parameters);
}

/* A statement costs more than a row, and three events are all that a quick job has. */
static void add_events(Store *store, const char *id, const Event *events, int count) {
    while (count > 0) {
        int rows = count >= 3 ? 3 : 1;
        Parameters parameters = parameters_of_id(id);
        for (int k = 0; k < rows; k++) {
            row_put_event(&parameters.row, events++);
        }
        session_send(store, rows == 3 ? PG_ADD_THREE_EVENTS : PG_ADD_EVENT, &parameters);
        count -= rows;
    }
}

static void drop_event(Store *store, const char *id, int64_t seq) {
    Parameters parameters = parameters_of_id(id);
    row_put_integer(&parameters.row, seq);
    session_send(store, PG_DROP_EVENT, &parameters);
}

static StoreStatus remove_job(Store *store, const char *id) {
    Parameters parameters = parameters_of_id(id);
    Rows rows = session_ask(store, PG_REMOVE, &parameters);
    return session_finish(store, &rows, rows_advance(&rows));
}

/* Autovacuum and the server's operator see to free space. */
static bool free_nothing(Store *store) {
    (void)store;
    return false;
}

static void tidy(Store *store, bool busy) {
    Session *session = session_of(store);
    if (session->tally_rows > (busy ? 2 * MAX_TALLY_ROWS : MAX_TALLY_ROWS)) {
        session->tally_rows = 0;
        PQclear(session_ask(store, PG_FOLD_TALLIES, NULL).result);
    }
}

static bool close_store(Store *store) {
    while (postgres_index_deferred(store) == 0) {
    }
    buffer_free(&session_of(store)->deferred);
    leave_transaction(session_of(store));
    link_close(&session_of(store)->link);
    free(store);
    return true;
}

static Store *open_session(Session model) {
    Session *session = malloc(sizeof *session);
    if (!session) {
        return NULL;
    }
    *session = model;
    if (!session_connect(session)) {
        free(session);
        return NULL;
    }
    const PGconn *connection = session->link.connection;
    snprintf(session->name, sizeof session->name, "%s on PostgreSQL at %s:%s", PQdb(connection),
             PQhost(connection), PQport(connection));
    session->base.name = session->name;
    session->reconnected = -INFINITY;
    return &session->base;
}

static Store *open_reader(Store *writer) {
    const Session *session = session_of(writer);
    return open_session(
        (Session){.base = *writer, .link = {.url = session->link.url}, .holder = session->holder});
}

static const StoreType POSTGRES_STORE = {
    .open_reader = open_reader,
    .close = close_store,
    .load = load,
    .read_request = read_request,
    .read_history = postgres_read_history,
    .list = postgres_list,
    .read_batch = postgres_read_batch,
    .list_unended = postgres_list_unended,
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
    .remove_damaged = remove_job, /* which reads no value that it removes */
    .shrink = free_nothing,
    .release_reserve = free_nothing,
    .tidy = tidy,
    .catch_up = postgres_index_deferred,
};

Store *postgres_store_open(const char *url, double lease_seconds) {
    Link link = {.url = url};
    bool migrated = link_accepts(url) && link_connect(&link) && postgres_migrate(&link);
    link_close(&link);
    uint64_t noise = 0;
    if (!migrated || getrandom(&noise, sizeof noise, 0) != (ssize_t)sizeof noise) {
        return NULL;
    }
    Store base = {
        .type = &POSTGRES_STORE, .sharing = &POSTGRES_SHARING, .lease_seconds = lease_seconds};
    Store *store = open_session((Session){
        .base = base, .link = {.url = url}, .holder = (int64_t)(noise >> 1), .writes = true});
    if (store) {
        postgres_index_missing(store);
    }
    return store;
}
