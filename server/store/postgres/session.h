/* What the parts of the PostgreSQL store share: a link that is set up anew whenever it is remade,
 * and the transaction on it. */
#ifndef CLEAVE_SERVER_STORE_POSTGRES_SESSION_H
#define CLEAVE_SERVER_STORE_POSTGRES_SESSION_H

#include "server/store/postgres/link.h"
#include "server/store/postgres/sql.h"

enum { DATABASE_NAME_SIZE = 256 };

typedef struct Session {
    Store base;
    Link link;
    char name[DATABASE_NAME_SIZE];
    int64_t holder; /* random, and the same for all of a daemon's connections */
    bool writes;
    bool listens;
    bool is_marked_idle; /* on the link as it is now */
    bool in_transaction;
    int64_t transfer_milliseconds; /* for which this transaction may be idle beyond the usual */
    double reconnected;            /* when the link was last remade, or -INFINITY */

    /* As of the last commit or `lock_queue`. `queued` also counts what has been inserted since. */
    int64_t queued;
    int64_t running;
    int64_t tally_rows;

    /* The request comes along with a claim, which saves a round trip. Once that has met
     * damage it is read by itself, so that the job to blame is known. */
    bool has_met_damage;
    char claimed_id[JOB_ID_SIZE];
    Blob *claimed_request;

    Buffer deferred; /* the ids of the jobs to which it has given the term 0, JOB_ID_SIZE apart */
} Session;

Session *session_of(Store *store);

/* Outside a transaction, remakes the link if need be. Returns whether there is one. */
bool session_connect(Session *session);

/* Sends a statement, whose failure shows at the next wait. `parameters` may be NULL. */
void session_send(Store *store, PostgresSql sql, const Parameters *parameters);

/* Sends a statement and waits for its rows, of which there are none on failure. */
Rows session_ask(Store *store, PostgresSql sql, const Parameters *parameters);

/* Frees the rows. The status is STORE_MISSING if all went well but nothing was `found`. */
StoreStatus session_finish(Store *store, Rows *rows, bool found);

/* The id as the first parameter. One that no job can have is sent empty. */
Parameters parameters_of_id(const char *id);

#endif
