#include "server/http/routes/submission.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "server/http/intake.h"
#include "server/http/reply.h"

enum { MAX_KEY_LENGTH = 255, MOST_QUICK_PARAMETERS = 100 };

const char *body_of(const Exchange *exchange) {
    return exchange->body.bytes ? exchange->body.bytes : "";
}

void parse_body(Exchange *exchange, Step *step) {
    if (body_is_quick(body_of(exchange), exchange->body.size) &&
        exchange->parameter_count <= MOST_QUICK_PARAMETERS) {
        step(exchange);
    } else if (!exchange_parse(exchange, step)) {
        reply_refusal(exchange, OUTCOME_STOPPING);
    }
}

bool unpack_body(Exchange *exchange) {
    if (intake_unpack(exchange)) {
        return true;
    }
    exchange_drop_body(exchange);
    reply_fault(exchange, &exchange->refusal, NULL);
    return false;
}

bool check_idempotency_key(Exchange *exchange) {
    const char *key = exchange_header(exchange, "Idempotency-Key");
    if (key && (!*key || strlen(key) > MAX_KEY_LENGTH)) {
        reply_error(exchange, 400, "an Idempotency-Key has 1 to %d bytes", MAX_KEY_LENGTH);
        return false;
    }
    return true;
}

bool refuse_field(Fault *fault, const char *pointer, const char *format, ...) {
    *fault = (Fault){.status = MHD_HTTP_UNPROCESSABLE_CONTENT, .has_pointer = true};
    SET_TEXT(fault->pointer, pointer);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->detail, sizeof fault->detail, format, arguments);
    va_end(arguments);
    return false;
}

/* The default is lowered to the limit, but a time that was asked for is not changed unseen. */
static bool limit_time(Request *request, double limit, Fault *fault) {
    if (request->names_time_limit && request->options.time_limit > limit) {
        return refuse_field(
            fault, "/options/time_limit",
            "time_limit is longer than the %.10g seconds that --max-time-limit allows", limit);
    }
    request->options.time_limit = fmin(request->options.time_limit, limit);
    return true;
}

/* Refusals are logged, so they repeat no more of the URL than its origin. */
static bool check_callback(const char *url, const Origins *allowed, Fault *fault) {
    char origin[ORIGIN_SIZE];
    if (!origin_of_url(url, origin)) {
        return refuse_field(fault, "/callback_url",
                            "callback_url must be an http or https URL, with no user or password");
    }
    return origins_have(allowed, origin) ||
           refuse_field(fault, "/callback_url",
                        "callback_url has the origin %s, which --webhook-allow does not list",
                        origin);
}

bool admit_request(const Settings *settings, Request *request, Fault *fault) {
    return limit_time(request, settings->max_time_limit_seconds, fault) &&
           (!request->callback_url ||
            check_callback(request->callback_url, &settings->webhook_origins, fault));
}

bool check_submitted(Exchange *exchange) {
    Outcome outcome = exchange->command.outcome;
    if (outcome == OUTCOME_QUEUE_FULL) {
        reply_error(exchange, 429, "the queue is full: --max-queue is %lld",
                    (long long)exchange->command.max_queue);
    } else if (outcome != OUTCOME_DONE && outcome != OUTCOME_REPEATED) {
        reply_refusal(exchange, outcome);
    }
    return outcome == OUTCOME_DONE || outcome == OUTCOME_REPEATED;
}
