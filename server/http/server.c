#include "server/http/server.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "server/base/log.h"
#include "server/http/access.h"
#include "server/http/head.h"
#include "server/http/intake.h"
#include "server/http/reply.h"
#include "solver/support/clock.h"
#include "solver/support/numbers.h"
#include "solver/support/thread.h"

enum {
    PARSER_COUNT = 2, /* so that one long parse does not hold up all others */
    CORES_PER_HTTP_THREAD = 4,
    MAX_HTTP_THREADS = 8,
    SURPLUS_CONNECTIONS = 32, /* accepted past the limit, to be told of it */
    RESERVED_DESCRIPTORS = 64,
};

/* How long a stopping daemon waits for clients to take their replies. */
static const double FAREWELL_SECONDS = 1;

struct Server {
    Service service;
    const Credentials *credentials;
    struct MHD_Daemon *daemon;
};

static void take_step(Exchange *exchange) {
    exchange->suspended = false;
    if (exchange->routed) {
        if (exchange->next) {
            exchange->next(exchange);
        }
        return;
    }
    exchange->routed = true;
    if (exchange->refusal.status == MHD_HTTP_UNSUPPORTED_MEDIA_TYPE) {
        reply_fault(exchange, &exchange->refusal, (Header[]){{"Accept-Encoding", "gzip"}, {0}});
    } else if (exchange->refusal.status) {
        reply_fault(exchange, &exchange->refusal, NULL);
    } else if (access_is_preflight(exchange)) {
        access_answer_preflight(exchange);
    } else {
        exchange->service->router.route(exchange);
    }
}

static enum MHD_Result advance(Exchange *exchange) {
    if (!exchange->routed && !peer_await(exchange->peer, AWAIT_NOTHING)) {
        return MHD_NO;
    }
    take_step(exchange);
    if (exchange->suspended) {
        return MHD_YES;
    }
    if (!exchange->response) {
        return MHD_NO;
    }
    exchange->service->router.count_reply(exchange);
    return MHD_queue_response(exchange->connection, exchange->status, exchange->response);
}

/* The first sign of a request on a connection that was idle. Returns the request's context. */
static void *on_request_line(void *service, const char *target, struct MHD_Connection *connection) {
    (void)service;
    Peer *peer = peer_of(connection);
    if (peer && peer_await(peer, AWAIT_HEADERS) && !head_take_query(peer, target)) {
        peer_refuse(peer, MHD_HTTP_SERVICE_UNAVAILABLE, "the daemon is out of memory");
    }
    return NULL;
}

static enum MHD_Result begin_exchange(Exchange *exchange, const char *target) {
    if (!exchange || !exchange->peer || !peer_await(exchange->peer, AWAIT_BODY)) {
        return MHD_NO;
    }
    if (!head_read(exchange, target) && head_fills_memory(exchange)) {
        peer_refuse(exchange->peer, (unsigned)exchange->refusal.status, exchange->refusal.detail);
        return MHD_NO;
    }
    return intake_begin(exchange) ? MHD_YES : advance(exchange);
}

/* Called for the headers, for each piece of the body, at its end, and after each resume. */
static enum MHD_Result on_request(void *service, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *upload, size_t *upload_size, void **context) {
    (void)version;
    Exchange *exchange = *context;
    if (!exchange) {
        *context = exchange_create(service, connection, method);
        return begin_exchange(*context, path);
    }
    if (*upload_size > 0) {
        size_t size = *upload_size;
        *upload_size = 0;
        peer_has_sent(exchange->peer, size);
        if (intake_add(exchange, upload, size)) {
            return MHD_YES;
        }
        take_step(exchange); /* for the log: no reply can be sent in mid-upload */
        return MHD_NO;
    }
    return advance(exchange);
}

static void on_completion(void *service, struct MHD_Connection *connection, void **context,
                          enum MHD_RequestTerminationCode reason) {
    (void)service;
    Peer *peer = peer_of(connection);
    if (peer && reason == MHD_REQUEST_TERMINATED_COMPLETED_OK) {
        peer_await(peer, AWAIT_REQUEST);
    }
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

/* Raises the limit on open files as far as is useful, and keeps some for the store and webhooks. */
static int connection_limit(const Settings *settings) {
    int spare = RESERVED_DESCRIPTORS + SURPLUS_CONNECTIONS +
                MAX_DELIVERIES_UNDER_WAY * settings->webhook_origins.count;
    rlim_t wanted = (rlim_t)(settings->max_connections + spare);
    struct rlimit files = {0};
    getrlimit(RLIMIT_NOFILE, &files);
    struct rlimit raised = {files.rlim_max < wanted ? files.rlim_max : wanted, files.rlim_max};
    if (files.rlim_cur >= wanted || setrlimit(RLIMIT_NOFILE, &raised) == 0) {
        files = raised;
    }
    return max_int((int)files.rlim_cur - spare, 1);
}

Server *server_create(Store *store, JobCache *cache, const Settings *settings,
                      const Credentials *credentials) {
    Server *server = calloc(1, sizeof *server);
    if (!server) {
        return NULL;
    }
    server->credentials = credentials;
    int max_connections = connection_limit(settings);
    Service *service = &server->service;
    *service = (Service){.cache = cache,
                         .parsers = task_pool_start("parser", PARSER_COUNT),
                         .readers = task_pool_start("reader", READER_COUNT),
                         .settings = settings,
                         .tokens = credentials->tokens,
                         .peers = peers_start(settings, max_connections),
                         .max_connections = max_connections,
                         .mutex = PTHREAD_MUTEX_INITIALIZER,
                         .quieter = PTHREAD_COND_INITIALIZER};
    bool ready = service->parsers && service->readers && service->peers;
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

/* Each new connection wakes all of them, so there are few. To libmicrohttpd, one is no pool. */
static unsigned pool_size(void) {
    int count = (int)sysconf(_SC_NPROCESSORS_ONLN) / CORES_PER_HTTP_THREAD;
    return count > 1 ? (unsigned)min_int(count, MAX_HTTP_THREADS) : 0;
}

bool server_start(Server *server, Router router, Scheduler *scheduler, int listener) {
    server->service.router = router;
    server->service.scheduler = scheduler;
    const Credentials *credentials = server->credentials;
    struct MHD_OptionItem options[] = {
        {MHD_OPTION_LISTEN_SOCKET, listener, NULL},
        {MHD_OPTION_THREAD_POOL_SIZE, pool_size(), NULL},
        {MHD_OPTION_CONNECTION_LIMIT, server->service.max_connections + SURPLUS_CONNECTIONS, NULL},
        {MHD_OPTION_CONNECTION_TIMEOUT, IDLE_CONNECTION_SECONDS, NULL},
        {MHD_OPTION_CONNECTION_MEMORY_LIMIT, CONNECTION_MEMORY, NULL},
        {MHD_OPTION_THREAD_STACK_SIZE, THREAD_STACK_BYTES, NULL},
        {MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)on_completion, NULL},
        {MHD_OPTION_UNESCAPE_CALLBACK, (intptr_t)leave_escaped, NULL},
        {MHD_OPTION_NOTIFY_CONNECTION, (intptr_t)peers_notice, server->service.peers},
        {MHD_OPTION_URI_LOG_CALLBACK, (intptr_t)on_request_line, NULL},
        /* Without TLS, the list ends here. */
        {credentials->key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, credentials->key},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, credentials->certificate},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2"},
        {MHD_OPTION_END, 0, NULL},
    };
    unsigned flags = MHD_USE_EPOLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_TURBO |
                     (credentials->key ? MHD_USE_TLS : 0);
    server->daemon = MHD_start_daemon(flags, 0, NULL, NULL, on_request, &server->service,
                                      MHD_OPTION_ARRAY, options, MHD_OPTION_END);
    if (!server->daemon && credentials->key) {
        log_line("cannot serve TLS: --tls-key must be the unencrypted key of --tls-cert");
    }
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
    peers_stop(service->peers);
    task_pool_stop(service->parsers);
    task_pool_stop(service->readers);
    for (int k = 0; k < READER_COUNT && service->stores[k]; k++) {
        service->stores[k]->type->close(service->stores[k]);
    }
    free(server);
}
