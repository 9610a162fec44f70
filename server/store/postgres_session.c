#include "server/store/postgres_session.h"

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

static void set_up(Session *session) {
    Link *link = &session->link;
    for (int sql = 0; sql < (session->writes ? PG_COUNT : PG_READER_COUNT); sql++) {
        link_prepare(link, sql, POSTGRES_SQL[sql]);
    }
    double lease = session->base.lease_seconds;
    Parameters settings = parameters_none();
    row_put_integer(&settings.row, session->holder);
    row_put_integer(&settings.row, (int64_t)(1000 * lease));
    row_put_integer(&settings.row, (int64_t)(1000 * fmin(lease / 2, MAX_IDLE_SECONDS)));
    link_send(link, PG_CONFIGURE, &settings);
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
        session->reconnected = clock_now();
    }
    return session->link.connection != NULL;
}

void session_send(Store *store, PostgresSql sql, const Parameters *parameters) {
    Session *session = session_of(store);
    Parameters none = parameters_none();
    if (session_connect(session)) {
        link_send(&session->link, (int)sql, parameters ? parameters : &none);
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
        log_line("the database failed: a row is damaged, or memory ran out");
        link_close(link);
    }
    if (!link->connection) {
        return link->failure == STORE_FULL ? STORE_FULL : STORE_FAILED;
    }
    return found ? STORE_OK : STORE_MISSING;
}

/* PostgreSQL refuses text that is not in the database's encoding. */
Parameters parameters_of_id(const char *id) {
    Parameters parameters = parameters_none();
    row_put_text(&parameters.row, id[strspn(id, "0123456789abcdef-")] ? "" : id);
    return parameters;
}
