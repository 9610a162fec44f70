/* One request and its reply.
 *
 * A request is served in steps, and each step ends by replying or by naming the next. Steps on the
 * HTTP threads must not block, so the connection is suspended while the work is elsewhere. Only one
 * thread has the exchange at a time: a step does not touch it after passing it on. */
#ifndef CLEAVE_SERVER_HTTP_EXCHANGE_H
#define CLEAVE_SERVER_HTTP_EXCHANGE_H

#include <microhttpd.h>
#include <pthread.h>

#include "server/base/buffer.h"
#include "server/base/task_pool.h"
#include "server/http/peers.h"
#include "server/http/tokens.h"
#include "server/jobs/scheduler.h"

enum { READER_COUNT = 2 };

typedef struct Exchange Exchange;
typedef void Step(Exchange *exchange);

typedef struct Router {
    /* Takes the first step of the exchange's route, or replies with the error. */
    void (*route)(Exchange *exchange);
    void (*count_reply)(const Exchange *exchange); /* in the metrics, under its route */
} Router;

/* What all exchanges share. */
typedef struct Service {
    Router router;
    JobCache *cache;
    Scheduler *scheduler;
    TaskPool *parsers;
    TaskPool *readers;
    Store *stores[READER_COUNT]; /* by reader thread */
    const Settings *settings;
    Tokens *tokens; /* NULL if none are asked for */
    Peers *peers;
    int max_connections;
    atomic_size_t body_bytes;  /* the capacity of all bodies */
    atomic_size_t reply_bytes; /* of all large replies */

    pthread_mutex_t mutex;
    pthread_cond_t quieter; /* a count has fallen while closing */
    int exchange_count;
    int suspended_count;
    bool closing; /* no connection may be suspended any more */
} Service;

struct Exchange {
    Service *service;
    struct MHD_Connection *connection;
    Peer *peer;
    const char *method;
    const char *path;            /* not decoded */
    const char *query;           /* nor is this; empty if there is none */
    const char *host;            /* or NULL */
    char authority[ORIGIN_SIZE]; /* of a target that is a whole URL */
    const char *listed_origin;   /* the Origin, if --cors-origin lists it */
    double arrival;
    Fault refusal; /* to be sent once the body has passed, unless its status is 0 */
    Buffer body;
    uint64_t body_size; /* counts on past the limit, where `body` is dropped */
    bool routed;
    Parameter *parameters;
    int parameter_count;
    char charset[64]; /* of the Content-Type, where a parameter points to it */

    /* What the steps of a route pass on to each other. */
    char id[JOB_ID_SIZE];
    char batch_id[JOB_ID_SIZE];
    bool wants_solutions; /* of a batch */
    int batch_size;       /* the requests in a batch that is being submitted */
    Watch watch;
    Job *job;
    Step *with_job;
    double deadline;
    Command command;
    HistoryQuery history_query;
    struct Page *page; /* of a list */
    Buffer stream;     /* events that wait to be sent */
    size_t stream_sent;
    bool stream_ends;
    size_t reply_bytes;       /* its share of --reply-memory */
    atomic_bool is_abandoned; /* its client has closed the connection */

    Step *next;
    bool suspended;
    Task task;
    Store *store; /* for a step on a reader thread */
    unsigned status;
    struct MHD_Response *response; /* NULL if memory ran out, which closes the connection */
};

/* NULL if memory ran out. */
Exchange *exchange_create(Service *service, struct MHD_Connection *connection, const char *method);
void exchange_free(Exchange *exchange);

/* Frees the body, and gives its share of --body-memory back. */
void exchange_drop_body(Exchange *exchange);

/* Makes `size` the exchange's share of --reply-memory. Returns false, and changes nothing, if that
 * is used up. One reply may always go, however large. */
bool exchange_hold_reply(Exchange *exchange, size_t size);

/* Its client must then learn the outcome, so a reply that is too large is cut down, not refused. */
static inline bool exchange_has_command(const Exchange *exchange) {
    return exchange->command.done != NULL;
}

/* Notes `refusal`, and returns false. */
bool exchange_refuse(Exchange *exchange, int status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A request header, or NULL. */
const char *exchange_header(const Exchange *exchange, const char *name);

/* Whether If-None-Match names this tag, which is given with its quotes. */
bool exchange_knows(const Exchange *exchange, const char *etag);

/* Whether If-Match is absent or names it. A weak tag does not count. */
bool exchange_expects(const Exchange *exchange, const char *etag);

/* Ways to pass an exchange on. Each returns false, and does nothing, once the daemon is closing. */

/* Runs the step on a thread that may take its time over the body. */
bool exchange_parse(Exchange *exchange, Step *step);
/* Runs the step on a thread that may use `store`. */
bool exchange_read(Exchange *exchange, Step *step);
/* On such a thread: runs the step again, after those that wait for one. From then on,
 * `is_abandoned` shows whether the client has left. */
bool exchange_yield(Exchange *exchange);
/* Runs the step when the watched job ends or is past `version`, or at `deadline`. It also
 * returns false once the client has left, which ends a sleep. */
bool exchange_sleep(Exchange *exchange, int64_t version, Step *step);
/* Readies `command` for the scheduler, after which the step runs. */
bool exchange_command(Exchange *exchange, CommandKind kind, Step *step);

/* From any thread: goes back to an HTTP thread to run the step, or with NULL to send the reply. */
void exchange_resume(Exchange *exchange, Step *step);

#endif
