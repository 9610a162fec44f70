#include "server/http/exchange.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/heap.h"
#include "solver/support/clock.h"

/* HTTP threads never find themselves idle, so they trim their heaps after a body this large. */
enum { TRIM_BODY_BYTES = 4 << 20 };

/* A smaller reply goes into the socket at once. */
enum { LARGE_REPLY_BYTES = 64 << 10 };

static void count_down(Service *service, int *count) {
    pthread_mutex_lock(&service->mutex);
    --*count;
    if (service->closing) {
        pthread_cond_signal(&service->quieter);
    }
    pthread_mutex_unlock(&service->mutex);
}

Exchange *exchange_create(Service *service, struct MHD_Connection *connection, const char *method) {
    Exchange *exchange = malloc(sizeof *exchange);
    if (exchange) {
        *exchange = (Exchange){.service = service,
                               .connection = connection,
                               .peer = peer_of(connection),
                               .method = method,
                               .path = "",
                               .arrival = clock_now()};
        pthread_mutex_lock(&service->mutex);
        service->exchange_count++;
        pthread_mutex_unlock(&service->mutex);
    }
    return exchange;
}

void exchange_free(Exchange *exchange) {
    Service *service = exchange->service;
    bool large = exchange->body_size + exchange->reply_bytes >= TRIM_BODY_BYTES;
    if (exchange->peer) {
        peer_on_leaving(exchange->peer, NULL, NULL);
    }
    exchange_hold_reply(exchange, 0);
    cache_unwatch(service->cache, &exchange->watch);
    job_release(exchange->job);
    exchange_drop_body(exchange);
    buffer_free(&exchange->stream);
    if (exchange->response) {
        MHD_destroy_response(exchange->response);
    }
    free(exchange->parameters);
    free(exchange);
    if (large) {
        heap_trim();
    }
    count_down(service, &service->exchange_count);
}

void exchange_drop_body(Exchange *exchange) {
    atomic_fetch_sub(&exchange->service->body_bytes, exchange->body.capacity);
    buffer_free(&exchange->body);
}

bool exchange_hold_reply(Exchange *exchange, size_t size) {
    Service *service = exchange->service;
    size_t share = size < LARGE_REPLY_BYTES ? 0 : size;
    size_t used = atomic_load(&service->reply_bytes);
    while (share != exchange->reply_bytes) {
        size_t others = used - exchange->reply_bytes;
        if (share > 0 && others > 0 && others + share > service->settings->reply_memory) {
            return false;
        }
        if (atomic_compare_exchange_weak(&service->reply_bytes, &used, others + share)) {
            exchange->reply_bytes = share;
        }
    }
    return true;
}

bool exchange_refuse(Exchange *exchange, int status, const char *format, ...) {
    exchange->refusal.status = status;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(exchange->refusal.detail, sizeof exchange->refusal.detail, format, arguments);
    va_end(arguments);
    return false;
}

const char *exchange_header(const Exchange *exchange, const char *name) {
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

bool exchange_knows(const Exchange *exchange, const char *etag) {
    /* With its quotes, a tag is found in a list and in its weak form, and never inside another. */
    const char *known = exchange_header(exchange, "If-None-Match");
    return known && (strstr(known, etag) || strcmp(known, "*") == 0);
}

bool exchange_expects(const Exchange *exchange, const char *etag) {
    const char *expected = exchange_header(exchange, "If-Match");
    if (!expected || strcmp(expected, "*") == 0) {
        return true;
    }
    const char *found = strstr(expected, etag);
    while (found && found > expected && found[-1] == '/') {
        found = strstr(found + 1, etag);
    }
    return found != NULL;
}

/* Suspended connections are counted, because libmicrohttpd must not be stopped with any. */
static bool suspend(Exchange *exchange, Step *next) {
    if (!exchange->suspended) {
        Service *service = exchange->service;
        pthread_mutex_lock(&service->mutex);
        exchange->suspended = !service->closing;
        service->suspended_count += exchange->suspended;
        pthread_mutex_unlock(&service->mutex);
        if (!exchange->suspended) {
            return false;
        }
        MHD_suspend_connection(exchange->connection);
    }
    exchange->next = next;
    return true;
}

static void resume(void *context) {
    Exchange *exchange = context;
    Service *service = exchange->service;
    MHD_resume_connection(exchange->connection);
    count_down(service, &service->suspended_count);
}

void exchange_resume(Exchange *exchange, Step *step) {
    exchange->next = step;
    if (exchange->suspended) {
        resume(exchange);
    }
}

static void run_parser(void *context, int thread) {
    (void)thread;
    Exchange *exchange = context;
    exchange->next(exchange);
}

static void run_reader(void *context, int thread) {
    Exchange *exchange = context;
    exchange->store = exchange->service->stores[thread];
    exchange->next(exchange);
}

static bool offload(Exchange *exchange, Step *step, TaskPool *pool, void (*run)(void *, int)) {
    if (!suspend(exchange, step)) {
        return false;
    }
    exchange->task = (Task){.run = run, .context = exchange};
    task_pool_add(pool, &exchange->task);
    return true;
}

bool exchange_parse(Exchange *exchange, Step *step) {
    return offload(exchange, step, exchange->service->parsers, run_parser);
}

bool exchange_read(Exchange *exchange, Step *step) {
    return offload(exchange, step, exchange->service->readers, run_reader);
}

static void abandon(void *context) {
    Exchange *exchange = context;
    atomic_store(&exchange->is_abandoned, true);
    cache_wake(exchange->service->cache, &exchange->watch);
}

bool exchange_yield(Exchange *exchange) {
    Service *service = exchange->service;
    pthread_mutex_lock(&service->mutex);
    bool is_closing = service->closing;
    pthread_mutex_unlock(&service->mutex);
    peer_on_leaving(exchange->peer, abandon, exchange);
    return !is_closing && exchange_read(exchange, exchange->next);
}

bool exchange_sleep(Exchange *exchange, int64_t version, Step *step) {
    if (atomic_load(&exchange->is_abandoned) || !suspend(exchange, step)) {
        return false;
    }
    peer_on_leaving(exchange->peer, abandon, exchange);
    Alarm alarm = {exchange->deadline, version, resume, exchange};
    cache_sleep(exchange->service->cache, &exchange->watch, alarm);
    return true;
}

bool exchange_command(Exchange *exchange, CommandKind kind, Step *step) {
    exchange->command = (Command){.kind = kind, .done = resume, .context = exchange};
    SET_TEXT(exchange->command.id, exchange->id);
    return suspend(exchange, step);
}
