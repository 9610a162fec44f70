#include "server/http/reply.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/log.h"
#include "server/jobs/execute.h"
#include "server/model/render.h"

static void add_access_headers(const Exchange *exchange, unsigned status,
                               struct MHD_Response *response) {
    if (status == MHD_HTTP_UNAUTHORIZED) {
        MHD_add_response_header(response, "WWW-Authenticate", "Bearer realm=\"cleave\"");
    }
    if (exchange->service->settings->cors_origins.count > 0) {
        MHD_add_response_header(response, "Vary", "Origin");
    }
    if (exchange->listed_origin) {
        MHD_add_response_header(response, "Access-Control-Allow-Origin", exchange->listed_origin);
        MHD_add_response_header(
            response, "Access-Control-Expose-Headers",
            "ETag, Location, Retry-After, Content-Disposition, WWW-Authenticate");
    }
}

void reply_with(Exchange *exchange, unsigned status, struct MHD_Response *response,
                const char *content_type, const Header *headers) {
    if (response) {
        if (content_type) {
            MHD_add_response_header(response, "Content-Type", content_type);
            MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
        }
        MHD_add_response_header(response, "Cache-Control", "no-cache");
        if (status == MHD_HTTP_SERVICE_UNAVAILABLE || status == MHD_HTTP_TOO_MANY_REQUESTS) {
            MHD_add_response_header(response, "Retry-After", "1");
        }
        add_access_headers(exchange, status, response);
        for (; headers && headers->name; headers++) {
            MHD_add_response_header(response, headers->name, headers->value);
        }
    }
    exchange->status = status;
    exchange->response = response;
    exchange_resume(exchange, NULL);
}

void reply_empty(Exchange *exchange, unsigned status, const Header *headers) {
    reply_with(exchange, status, MHD_create_response_from_buffer(0, NULL, MHD_RESPMEM_PERSISTENT),
               NULL, headers);
}

/* Takes over the text. */
static struct MHD_Response *response_of(char *text, size_t size) {
    struct MHD_Response *response =
        text ? MHD_create_response_from_buffer_with_free_callback(size, text, free) : NULL;
    if (!response) {
        free(text);
    }
    return response;
}

/* For the sake of terminals, a line break takes the place of the NUL. Returns the size. */
static size_t end_line(char *json) {
    if (!json) {
        return 0;
    }
    size_t length = strlen(json);
    json[length] = '\n';
    return length + 1;
}

/* The status and the Location of a command's reply still say that it took effect, and on what. */
static void reply_without_room(Exchange *exchange, unsigned status, const Header *headers) {
    if (exchange_has_command(exchange)) {
        reply_empty(exchange, status, headers);
    } else {
        reply_error(exchange, MHD_HTTP_SERVICE_UNAVAILABLE,
                    "the replies under way would pass the %zu bytes that --reply-memory allows",
                    exchange->service->settings->reply_memory);
    }
}

void reply_text(Exchange *exchange, unsigned status, Content content, const Header *headers) {
    if (!exchange_hold_reply(exchange, content.size)) {
        free(content.text);
        reply_without_room(exchange, status, headers);
        return;
    }
    struct MHD_Response *response = response_of(content.text, content.size);
    if (response) {
        reply_with(exchange, status, response, content.type, headers);
    } else {
        reply_refusal(exchange, OUTCOME_NO_MEMORY);
    }
}

void reply_json(Exchange *exchange, unsigned status, char *json, const Header *headers) {
    reply_text(exchange, status, (Content){json, end_line(json), "application/json"}, headers);
}

static ssize_t read_nothing(void *context, uint64_t position, char *block, size_t room) {
    (void)context;
    (void)position;
    (void)block;
    (void)room;
    return MHD_CONTENT_READER_END_WITH_ERROR;
}

/* libmicrohttpd always sends a Content-Length, and RFC 9110 allows only that of the 200. */
void reply_not_modified(Exchange *exchange, size_t size, const Header *headers) {
    reply_with(exchange, MHD_HTTP_NOT_MODIFIED,
               MHD_create_response_from_callback(size, 1, read_nothing, NULL, NULL), NULL, headers);
}

static void reply_problem(Exchange *exchange, const Fault *fault, const char *questions,
                          const Header *headers) {
    unsigned status = (unsigned)fault->status;
    log_line("refused %u from %s: %.20s %.200s: %s", status, peer_address(exchange->peer),
             exchange->method, exchange->path, fault->detail);
    Writer writer = {0};
    render_fault(&writer, fault, questions, MHD_get_reason_phrase_for(status));
    char *json = writer_finish(&writer);
    reply_with(exchange, status, response_of(json, end_line(json)), "application/problem+json",
               headers);
}

void reply_fault(Exchange *exchange, const Fault *fault, const Header *headers) {
    reply_problem(exchange, fault, NULL, headers);
}

void reply_questions(Exchange *exchange, const Fault *fault, char *questions) {
    reply_problem(exchange, fault, questions, NULL);
    free(questions);
}

void reply_error(Exchange *exchange, int status, const char *format, ...) {
    Fault fault = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault.detail, sizeof fault.detail, format, arguments);
    va_end(arguments);
    reply_fault(exchange, &fault, NULL);
}

static const struct {
    int status;
    const char *detail;
} REFUSALS[] = {
    [OUTCOME_KEY_TAKEN] = {409, "this Idempotency-Key was first used with another request"},
    [OUTCOME_NO_JOB] = {404, "there is no job with this id"},
    [OUTCOME_UNMET] = {412, "the job has changed: If-Match does not name its ETag"},
    [OUTCOME_NO_MEMORY] = {503, "the daemon is out of memory"},
    [OUTCOME_DISK_FULL] = {507, "the database's disk is full"},
    [OUTCOME_DAMAGED] = {503, "the database is damaged where this job is kept"},
    [OUTCOME_STORE_GONE] = {503, "the database's files were deleted or moved; the log has more"},
    [OUTCOME_STORE_FAILED] = {503, "the database failed; the daemon's log has the cause"},
    [OUTCOME_STOPPING] = {503, "the daemon is stopping"},
};

void reply_refusal(Exchange *exchange, Outcome outcome) {
    reply_error(exchange, REFUSALS[outcome].status, "%s", REFUSALS[outcome].detail);
}

void reply_unready(Exchange *exchange, Outcome outcome) {
    reply_error(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "%s", REFUSALS[outcome].detail);
}

void reply_store_failure(Exchange *exchange, StoreStatus status) {
    reply_refusal(exchange, outcome_of_failure(status));
}
