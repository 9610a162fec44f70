#include "server/http/reply.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/log.h"
#include "server/http/render.h"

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

static struct MHD_Response *response_of(char *json) {
    if (!json) {
        return NULL;
    }
    /* For the sake of terminals, a line break takes the place of the NUL. */
    size_t length = strlen(json);
    json[length] = '\n';
    struct MHD_Response *response =
        MHD_create_response_from_buffer_with_free_callback(length + 1, json, free);
    if (!response) {
        free(json);
    }
    return response;
}

void reply_json(Exchange *exchange, unsigned status, char *json, const Header *headers) {
    struct MHD_Response *response = response_of(json);
    if (response) {
        reply_with(exchange, status, response, "application/json", headers);
    } else {
        reply_refusal(exchange, OUTCOME_NO_MEMORY);
    }
}

void reply_fault(Exchange *exchange, const Fault *fault, const Header *headers) {
    unsigned status = (unsigned)fault->status;
    log_line("refused %u from %s: %.20s %.200s: %s", status, peer_address(exchange->peer),
             exchange->method, exchange->path, fault->detail);
    Writer writer = {0};
    render_fault(&writer, fault, MHD_get_reason_phrase_for(status));
    reply_with(exchange, status, response_of(writer_finish(&writer)), "application/problem+json",
               headers);
}

void reply_error(Exchange *exchange, int status, const char *format, ...) {
    Fault fault = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault.detail, sizeof fault.detail, format, arguments);
    va_end(arguments);
    reply_fault(exchange, &fault, NULL);
}

void reply_refusal(Exchange *exchange, Outcome outcome) {
    static const struct {
        int status;
        const char *detail;
    } refusals[] = {
        [OUTCOME_KEY_TAKEN] = {409, "this Idempotency-Key was first used with another request"},
        [OUTCOME_NO_JOB] = {404, "there is no job with this id"},
        [OUTCOME_NO_MEMORY] = {503, "the daemon is out of memory"},
        [OUTCOME_DISK_FULL] = {507, "the database's disk is full"},
        [OUTCOME_STORE_FAILED] = {503, "the database failed; the daemon's log has the cause"},
        [OUTCOME_STOPPING] = {503, "the daemon is stopping"},
    };
    reply_error(exchange, refusals[outcome].status, "%s", refusals[outcome].detail);
}

void reply_store_failure(Exchange *exchange, StoreStatus status) {
    reply_refusal(exchange, status == STORE_MISSING ? OUTCOME_NO_JOB : OUTCOME_STORE_FAILED);
}
