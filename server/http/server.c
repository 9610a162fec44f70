#include "server/http/server.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "server/base/clock.h"
#include "server/base/parse.h"
#include "server/http/reply.h"
#include "server/http/routes.h"
#include "solver/support/numbers.h"

enum {
    PARSER_COUNT = 2, /* also bounds the memory that parsing can take */
    CORES_PER_HTTP_THREAD = 4,
    MAX_HTTP_THREADS = 8,
    MAX_CONNECTIONS = 10000,
    RESERVED_DESCRIPTORS = 64,
    IDLE_CONNECTION_SECONDS = 60,
    /* How far past the limit a body is still read, so that its sender gets to see the 413. */
    DRAIN_BYTES = 256 << 20,
};

/* How long a stopping daemon waits for clients to take their replies. */
static const double FAREWELL_SECONDS = 1;

struct Server {
    Service service;
    struct MHD_Daemon *daemon;
};

static void refuse_body(Exchange *exchange) {
    exchange->routed = true;
    reply_error(exchange, MHD_HTTP_CONTENT_TOO_LARGE,
                "the body is larger than the %zu bytes that --max-body allows",
                exchange->service->max_body);
}

/* A reply at the headers closes the connection, which a client in mid-upload sees as a broken pipe.
 * So it is given only to one that has asked before sending, or has too much to send. */
static bool should_refuse_at_headers(const Exchange *exchange) {
    const char *declared = exchange_header(exchange, "Content-Length");
    int64_t size = 0;
    if (!declared || !parse_count(declared, 0, INT64_MAX, &size)) {
        return false;
    }
    uint64_t drained = exchange_header(exchange, "Expect") ? 0 : DRAIN_BYTES;
    return (uint64_t)size > exchange->service->max_body + drained;
}

static enum MHD_Result receive(Exchange *exchange, const char *bytes, size_t size) {
    uint64_t limit = exchange->service->max_body;
    exchange->body_size += size;
    if (exchange->body_size <= limit) {
        buffer_add(&exchange->body, bytes, size);
    } else {
        buffer_free(&exchange->body);
    }
    return exchange->body_size <= limit + DRAIN_BYTES ? MHD_YES : MHD_NO;
}

static void take_step(Exchange *exchange, const char *method, const char *path) {
    exchange->suspended = false;
    if (exchange->routed) {
        if (exchange->next) {
            exchange->next(exchange);
        }
    } else if (exchange->body_size > exchange->service->max_body) {
        refuse_body(exchange);
    } else if (exchange->body.failed) {
        reply_refusal(exchange, OUTCOME_NO_MEMORY);
    } else {
        exchange->routed = true;
        route_exchange(exchange, method, path);
    }
}

static enum MHD_Result send_reply(Exchange *exchange) {
    return exchange->response
               ? MHD_queue_response(exchange->connection, exchange->status, exchange->response)
               : MHD_NO;
}

/* Called for the headers, for each piece of the body, at its end, and after each resume. */
static enum MHD_Result on_request(void *service, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *upload, size_t *upload_size, void **context) {
    (void)version;
    Exchange *exchange = *context;
    if (!exchange) {
        *context = exchange = exchange_create(service, connection);
        if (exchange && should_refuse_at_headers(exchange)) {
            refuse_body(exchange);
            return send_reply(exchange);
        }
        return exchange ? MHD_YES : MHD_NO;
    }
    if (*upload_size > 0) {
        size_t size = *upload_size;
        *upload_size = 0;
        return receive(exchange, upload, size);
    }
    take_step(exchange, method, path);
    return exchange->suspended ? MHD_YES : send_reply(exchange);
}

static void on_completion(void *service, struct MHD_Connection *connection, void **context,
                          enum MHD_RequestTerminationCode reason) {
    (void)service;
    (void)connection;
    (void)reason;
    if (*context) {
        exchange_free(*context);
        *context = NULL;
    }
}

/* Decoded early, %2F would pass for a slash and %00 would cut a text short unseen. */
static size_t leave_escaped(void *service, struct MHD_Connection *connection, char *text) {
    (void)service;
    (void)connection;
    return strlen(text);
}

Server *server_create(Store *store, Board *board, size_t max_body) {
    Server *server = calloc(1, sizeof *server);
    if (!server) {
        return NULL;
    }
    Service *service = &server->service;
    *service = (Service){.board = board,
                         .parsers = task_pool_start("parser", PARSER_COUNT),
                         .readers = task_pool_start("reader", READER_COUNT),
                         .max_body = max_body,
                         .mutex = PTHREAD_MUTEX_INITIALIZER,
                         .quieter = PTHREAD_COND_INITIALIZER};
    bool ready = service->parsers && service->readers;
    for (int k = 0; ready && k < READER_COUNT; k++) {
        service->stores[k] = store->type->open_reader(store);
        ready = service->stores[k] != NULL;
    }
    if (!ready) {
        server_free(server);
        return NULL;
    }
    return server;
}

/* Raises the limit on open files as far as is useful, and keeps some for the store. */
static unsigned connection_limit(void) {
    struct rlimit files = {0};
    getrlimit(RLIMIT_NOFILE, &files);
    rlim_t wanted = MAX_CONNECTIONS + RESERVED_DESCRIPTORS;
    struct rlimit raised = {files.rlim_max < wanted ? files.rlim_max : wanted, files.rlim_max};
    if (files.rlim_cur >= wanted || setrlimit(RLIMIT_NOFILE, &raised) == 0) {
        files = raised;
    }
    return (unsigned)max_int((int)files.rlim_cur - RESERVED_DESCRIPTORS, MAX_HTTP_THREADS);
}

/* Each new connection wakes all of them, so there are few. To libmicrohttpd, one is no pool. */
static unsigned pool_size(void) {
    int count = (int)sysconf(_SC_NPROCESSORS_ONLN) / CORES_PER_HTTP_THREAD;
    return count > 1 ? (unsigned)min_int(count, MAX_HTTP_THREADS) : 0;
}

bool server_start(Server *server, Scheduler *scheduler, int listener) {
    server->service.scheduler = scheduler;
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, listener, NULL},
        {MHD_OPTION_THREAD_POOL_SIZE, pool_size(), NULL},
        {MHD_OPTION_CONNECTION_LIMIT, connection_limit(), NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, IDLE_CONNECTION_SECONDS, NULL},
        {MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)on_completion, NULL},
        {MHD_OPTION_UNESCAPE_CALLBACK, (intptr_t)leave_escaped, NULL},
        {MHD_OPTION_END, 0, NULL},
    };
    server->daemon = MHD_start_daemon(
        MHD_USE_EPOLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_TURBO, 0, NULL, NULL,
        on_request, &server->service, MHD_OPTION_ARRAY, options, MHD_OPTION_END);
    return server->daemon != NULL;
}

void server_close(Server *server) {
    pthread_mutex_lock(&server->service.mutex);
    server->service.closing = true;
    pthread_mutex_unlock(&server->service.mutex);
}

static void await_zero(Service *service, const int *count, double deadline) {
    pthread_mutex_lock(&service->mutex);
    while (*count > 0 && clock_now() < deadline) {
        clock_wait(&service->quieter, &service->mutex, deadline);
    }
    pthread_mutex_unlock(&service->mutex);
}

void server_free(Server *server) {
    if (!server) {
        return;
    }
    Service *service = &server->service;
    if (server->daemon) {
        await_zero(service, &service->suspended_count, INFINITY);
        await_zero(service, &service->exchange_count, clock_now() + FAREWELL_SECONDS);
        MHD_stop_daemon(server->daemon);
    }
    task_pool_stop(service->parsers);
    task_pool_stop(service->readers);
    for (int k = 0; k < READER_COUNT && service->stores[k]; k++) {
        service->stores[k]->type->close(service->stores[k]);
    }
    free(server);
}
