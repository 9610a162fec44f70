/* One connection to PostgreSQL, in pipeline mode. Statements are sent without waiting, and their
 * results are collected when one is needed. No wait is endless. Any failure closes the connection,
 * which rolls its transaction back, and link_connect makes a new one. */
#ifndef CLEAVE_SERVER_STORE_POSTGRES_LINK_H
#define CLEAVE_SERVER_STORE_POSTGRES_LINK_H

#include <libpq-fe.h>

#include "server/store/postgres/rows.h"
#include "server/store/store.h"

typedef struct Link {
    const char *url;
    PGconn *connection;  /* NULL while there is none */
    StoreStatus failure; /* why there is none */
    double patience;     /* seconds for which the server may be silent */
    double retry_time;   /* until then, link_connect fails at once */
    bool unreachable;    /* which the log has been told */
    int syncs;           /* that are still to be answered */
    int statements;      /* sent since results were last collected */
    size_t bytes;        /* sent since the last sync */
} Link;

/* Whether libpq can read the URL, and will not take a part of its password for something else. */
bool link_accepts(const char *url);

/* Between transactions: whether there is a connection that the server has not closed. */
bool link_is_up(Link *link);
bool link_connect(Link *link);
void link_close(Link *link);

/* Without a connection these do nothing. */
void link_prepare(Link *link, int number, const char *sql);
void link_send(Link *link, int number, const Parameters *parameters);
void link_send_text(Link *link, const char *sql);

/* Waits for all that was sent. `last` may be NULL. It gets the last statement's result, for the
 * caller to clear, or NULL on failure. STORE_IN_DOUBT means that the server's answer was lost. */
StoreStatus link_collect(Link *link, PGresult **last);

/* The next notification, for PQfreemem, or NULL if none has come by the deadline. */
PGnotify *link_await_notification(Link *link, double deadline);

#endif
