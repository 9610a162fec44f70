#include "server/store/postgres/session.h"

#include <math.h>
#include <string.h>

#include "server/base/log.h"
#include "solver/support/clock.h"

/* Other daemons may be waiting for the locks of an idle transaction. They must get them before
 * their patience or their own leases run out. */
static const double MAX_IDLE_SECONDS = 3;

Session *session_of(Store *store) {
    return (Session *)store;
}

/* The slowest link, in bytes a second, over which a large message is still waited for. */
enum { LEAST_RATE = 1 << 20 };

static int64_t idle_milliseconds(const Session *session) {
    return (int64_t)(1000 * fmin(session->base.lease_seconds / 2, MAX_IDLE_SECONDS));
}

/* The timeouts come first, since even preparing a statement may wait for a lock. */
static void set_up(Session *session) {
    Link *link = &session->link;
    Parameters settings = parameters_none();
    row_put_integer(&settings.row, session->holder);
    row_put_integer(&settings.row, (int64_t)(1000 * session->base.lease_seconds));
    row_put_integer(&settings.row, idle_milliseconds(session));
    link_prepare(link, PG_CONFIGURE, POSTGRES_SQL[PG_CONFIGURE]);
    link_send(link, PG_CONFIGURE, &settings);
    for (int sql = PG_CONFIGURE + 1; sql < (session->writes ? PG_COUNT : PG_READER_COUNT); sql++) {
        link_prepare(link, sql, POSTGRES_SQL[sql]);
    }
    if (session->writes) {
        Parameters none = parameters_none();
        link_send(link, PG_END_OLD_SESSION, &none);
        link_send(link, PG_MARK_SESSION, &none);
    }
    if (session->listens) {
        link_send_text(link, "LISTEN cleave");
    }
    link_collect(link, NULL);
}

bool session_connect(Session *session) {
    if (!session->in_transaction && !link_is_up(&session->link) && link_connect(&session->link)) {
        set_up(session);
        session->is_marked_idle = false;
        session->reconnected = clock_now();
    }
    return session->link.connection != NULL;
}

/* To the server, a transaction is idle until the next message has arrived whole. */
static void allow_for_transfer(Session *session, const Parameters *message) {
    enum { NEGLIGIBLE_MILLISECONDS = 100 };
    int64_t milliseconds = (int64_t)(1000 * parameters_size(message) / LEAST_RATE);
    if (session->in_transaction &&
        milliseconds > session->transfer_milliseconds + NEGLIGIBLE_MILLISECONDS) {
        session->transfer_milliseconds = milliseconds;
        Parameters timeout = parameters_none();
        row_put_integer(&timeout.row, idle_milliseconds(session) + milliseconds);
        link_send(&session->link, PG_ALLOW_IDLE, &timeout);
    }
}

void session_send(Store *store, PostgresSql sql, const Parameters *parameters) {
    Session *session = session_of(store);
    Parameters none = parameters_none();
    parameters = parameters ? parameters : &none;
    if (session_connect(session)) {
        allow_for_transfer(session, parameters);
        link_send(&session->link, (int)sql, parameters);
    }
}

Rows session_ask(Store *store, PostgresSql sql, const Parameters *parameters) {
    PGresult *result = NULL;
    session_send(store, sql, parameters);
    link_collect(&session_of(store)->link, &result);
    return rows_of(result);
}

StoreStatus session_finish(Store *store, Rows *rows, bool found) {
    Link *link = &session_of(store)->link;
    PQclear(rows->result);
    if (rows->row.failed) {
        log_line("the database failed: %s",
                 rows->row.lacks_memory ? "out of memory" : "a row is damaged");
        link_close(link);
        link->failure = rows->row.lacks_memory ? STORE_NO_MEMORY : STORE_DAMAGED;
    }
    if (!link->connection) {
        return link->failure == STORE_IN_DOUBT ? STORE_FAILED : link->failure;
    }
    return found ? STORE_OK : STORE_MISSING;
}

/* PostgreSQL refuses text that is not in the database's encoding. */
Parameters parameters_of_id(const char *id) {
    Parameters parameters = parameters_none();
    row_put_text(&parameters.row, id[strspn(id, "0123456789abcdef-")] ? "" : id);
    return parameters;
}
