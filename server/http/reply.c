#include "server/http/reply.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void reply_with(Exchange *exchange, unsigned status, struct MHD_Response *response,
                const char *content_type, const Header *headers) {
    if (response) {
        if (content_type) {
            MHD_add_response_header(response, "Content-Type", content_type);
            MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
        }
        MHD_add_response_header(response, "Cache-Control", "no-cache");
        if (status == MHD_HTTP_SERVICE_UNAVAILABLE) {
            MHD_add_response_header(response, "Retry-After", "1");
        }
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

static struct MHD_Response *response_of(Output *json) {
    output_text(json, "\n");
    struct MHD_Response *response =
        json->failed
            ? NULL
            : MHD_create_response_from_buffer_with_free_callback(json->size, json->bytes, free);
    if (!response) {
        output_free(json);
    }
    return response;
}

void reply_json(Exchange *exchange, unsigned status, Output *json, const Header *headers) {
    struct MHD_Response *response = response_of(json);
    if (response) {
        reply_with(exchange, status, response, JSON_TYPE, headers);
    } else {
        reply_refusal(exchange, OUTCOME_NO_MEMORY);
    }
}

void reply_text(Exchange *exchange, char *json) {
    size_t size = json ? strlen(json) : 0;
    reply_json(exchange, MHD_HTTP_OK, &(Output){json, size, size + 1, .failed = !json}, NULL);
}

void reply_blob(Exchange *exchange, const Blob *json) {
    Output output = {0};
    output_bytes(&output, json->bytes, json->size);
    reply_json(exchange, MHD_HTTP_OK, &output, NULL);
}

void reply_fault(Exchange *exchange, const Fault *fault, const Header *headers) {
    unsigned status = (unsigned)fault->status;
    Output json = {0};
    output_format(&json,
                  "{\"title\":\"%s\",\"status\":%u,\"detail\":", MHD_get_reason_phrase_for(status),
                  status);
    output_string(&json, fault->detail);
    if (fault->has_pointer) {
        output_text(&json, ",\"pointer\":");
        output_string(&json, fault->pointer);
    }
    if (fault->line > 0) {
        output_format(&json, ",\"line\":%d", fault->line);
    }
    output_text(&json, "}");
    reply_with(exchange, status, response_of(&json), "application/problem+json", headers);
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
