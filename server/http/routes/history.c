/* The routes that show a job's history: as pages of points or incumbents, and as a stream of
 * server-sent events. A running job's history comes from memory, and any other's from the store. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/parse.h"
#include "server/http/query.h"
#include "server/http/reply.h"
#include "server/http/routes/lookup.h"
#include "server/http/routes/routes.h"
#include "server/model/render.h"
#include "solver/support/clock.h"

enum { PAGE_BYTES = 4 << 20, STREAM_BLOCK_BYTES = 16 << 10 };

/* This keeps proxies from closing a quiet stream, and finds out a client whose network has gone. */
static const double HEARTBEAT_SECONDS = 5;

/* Returns false if it has replied with an error. */
static bool read_history_query(Exchange *exchange, EventKind kinds) {
    HistoryQuery *query = &exchange->history_query;
    *query = (HistoryQuery){.id = exchange->id, .kinds = kinds, .max_bytes = PAGE_BYTES};
    return query_count(exchange, "after", 0, INT64_MAX, &query->after);
}

static bool needs_store(const Exchange *exchange) {
    return !exchange->job->has_history && exchange->history_query.after < exchange->job->last_seq;
}

static bool is_wanted(const HistoryQuery *query, const Event *event) {
    return event->seq > query->after && (event->kind & query->kinds);
}

static void reply_page(Exchange *exchange, const History *history) {
    const HistoryQuery *query = &exchange->history_query;
    Writer writer = {0};
    begin_object(&writer, NULL);
    put_text(&writer, "state", JOB_STATE_NAMES[exchange->job->progress.state]);
    begin_array(&writer, query->kinds == EVENT_POINT ? "progress" : "incumbents");
    for (int k = 0; k < history->count && writer.size < PAGE_BYTES; k++) {
        if (is_wanted(query, &history->events[k])) {
            render_event(&writer, &history->events[k]);
        }
    }
    end_array(&writer);
    end_object(&writer);
    reply_json(exchange, MHD_HTTP_OK, writer_finish(&writer), NULL);
}

static StoreStatus read_history(const Exchange *exchange, History *history) {
    return exchange->store->type->read_history(exchange->store, exchange->history_query, history);
}

static void show_stored_page(Exchange *exchange) {
    History history = {0};
    StoreStatus status = read_history(exchange, &history);
    if (status == STORE_OK) {
        reply_page(exchange, &history);
    } else {
        reply_store_failure(exchange, status);
    }
    history_free(&history);
}

static void show_page(Exchange *exchange) {
    if (needs_store(exchange)) {
        lookup_in_store(exchange, show_stored_page);
    } else {
        reply_page(exchange, &exchange->job->history);
    }
}

void route_progress(Exchange *exchange) {
    if (read_history_query(exchange, EVENT_POINT)) {
        lookup_job(exchange, show_page);
    }
}

void route_incumbents(Exchange *exchange) {
    if (read_history_query(exchange, EVENT_INCUMBENT)) {
        lookup_job(exchange, show_page);
    }
}

/* JSON from a writer is one line, as the data of a message must be. */
static void stream_message(Buffer *stream, const char *head, Writer *writer) {
    char *data = writer_finish(writer);
    buffer_add_text(stream, head);
    buffer_add_text(stream, "\ndata: ");
    buffer_add_text(stream, data);
    buffer_add_text(stream, "\n\n");
    free(data);
}

static void stream_events(Exchange *exchange, const History *history) {
    for (int k = 0; k < history->count && exchange->stream.size < PAGE_BYTES; k++) {
        const Event *event = &history->events[k];
        if (is_wanted(&exchange->history_query, event)) {
            char head[64];
            snprintf(head, sizeof head, "id: %" PRId64 "\nevent: %s", event->seq,
                     event->kind == EVENT_POINT ? "progress" : "incumbent");
            Writer writer = {0};
            render_event(&writer, event);
            stream_message(&exchange->stream, head, &writer);
            exchange->history_query.after = event->seq;
        }
    }
}

static void stream_stored_events(Exchange *exchange) {
    History history = {0};
    if (read_history(exchange, &history) == STORE_OK && history.count > 0) {
        stream_events(exchange, &history);
    } else {
        exchange->stream_ends = true; /* the job was deleted, or the store failed */
    }
    history_free(&history);
    exchange_resume(exchange, NULL);
}

/* Puts something into the empty stream, or ends it, or suspends the connection. A stream that ends
 * without the `end` event tells its client to connect again. */
static void refill_stream(Exchange *exchange) {
    lookup_refresh(exchange);
    const Job *job = exchange->job;
    bool goes_on = true;
    if (!job) {
        goes_on = false;
    } else if (needs_store(exchange)) {
        goes_on = exchange_read(exchange, stream_stored_events);
    } else if (exchange->history_query.after < job->last_seq) {
        stream_events(exchange, &job->history);
    } else if (job_has_ended(job)) {
        Writer writer = {0};
        render_job(&writer, job, true);
        stream_message(&exchange->stream, "event: end", &writer);
        goes_on = false;
    } else if (clock_now() >= exchange->deadline) {
        buffer_add_text(&exchange->stream, ": heartbeat\n\n");
    } else {
        goes_on = exchange_sleep(exchange, job->version, NULL);
    }
    if (!goes_on) {
        exchange->stream_ends = true;
    }
}

static ssize_t read_stream(void *context, uint64_t position, char *block, size_t room) {
    (void)position;
    Exchange *exchange = context;
    Buffer *stream = &exchange->stream;
    exchange->suspended = false;
    while (exchange->stream_sent == stream->size && !stream->failed) {
        if (exchange->stream_ends) {
            return MHD_CONTENT_READER_END_OF_STREAM;
        }
        buffer_free(stream);
        exchange_hold_reply(exchange, 0);
        exchange->stream_sent = 0;
        refill_stream(exchange);
        if (exchange->suspended) {
            return 0;
        }
    }
    if (stream->failed) {
        return MHD_CONTENT_READER_END_WITH_ERROR;
    }
    if (exchange->stream_sent == 0 && !exchange_hold_reply(exchange, stream->size)) {
        buffer_free(stream);
        return MHD_CONTENT_READER_END_OF_STREAM;
    }
    size_t left = stream->size - exchange->stream_sent;
    size_t size = left < room ? left : room;
    memcpy(block, stream->bytes + exchange->stream_sent, size);
    exchange->stream_sent += size;
    exchange->deadline = clock_now() + HEARTBEAT_SECONDS;
    return (ssize_t)size;
}

static void open_stream(Exchange *exchange) {
    struct MHD_Response *response = MHD_create_response_from_callback(
        MHD_SIZE_UNKNOWN, STREAM_BLOCK_BYTES, read_stream, exchange, NULL);
    /* libmicrohttpd would send a last chunk even in reply to HEAD. This way it sends none, and says
     * that it closes the connection. */
    if (response && strcmp(exchange->method, "HEAD") == 0) {
        MHD_set_response_options(response, MHD_RF_HTTP_1_0_COMPATIBLE_STRICT, MHD_RO_END);
    }
    /* This header keeps a reverse proxy from holding events back. */
    reply_with(exchange, MHD_HTTP_OK, response, "text/event-stream",
               (Header[]){{"X-Accel-Buffering", "no"}, {0}});
}

void route_events(Exchange *exchange) {
    if (!read_history_query(exchange, EVENT_ANY)) {
        return;
    }
    const char *last = exchange_header(exchange, "Last-Event-ID");
    if (last && *last && !parse_count(last, 0, INT64_MAX, &exchange->history_query.after)) {
        reply_error(exchange, 400, "Last-Event-ID must be the id of an event, not \"%.60s\"", last);
        return;
    }
    lookup_job(exchange, open_stream);
}
