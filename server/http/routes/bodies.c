/* The routes that read one request: submit, preview and check. */
#include <string.h>

#include "server/http/query.h"
#include "server/http/reply.h"
#include "server/http/routes/charset.h"
#include "server/http/routes/lookup.h"
#include "server/http/routes/routes.h"
#include "server/http/routes/submission.h"
#include "solver/support/clock.h"

const char *const SUBMIT_PARAMETERS[] = {"wait", "dry_run", NULL};

/* Returns NULL if it has replied with the fault. */
static Request *read_request(Exchange *exchange) {
    if (!unpack_body(exchange) || !heed_charset(exchange)) {
        return NULL;
    }
    Fault fault = {0};
    char *questions = NULL;
    Request *request =
        request_read_or_ask(body_of(exchange), exchange->body.size, exchange->parameters,
                            exchange->parameter_count, SUBMIT_PARAMETERS, &fault, &questions);
    exchange_drop_body(exchange);
    if (request && !admit_request(exchange->service->settings, request, &fault)) {
        request_free(request);
        request = NULL;
    }
    if (!request) {
        reply_questions(exchange, &fault, questions);
    }
    return request;
}

static void show_request(Exchange *exchange) {
    Request *request = read_request(exchange);
    if (request) {
        reply_json(exchange, MHD_HTTP_OK, request_preview(request), NULL);
        request_free(request);
    }
}

static void reply_submitted(Exchange *exchange) {
    bool created = exchange->command.outcome == OUTCOME_DONE;
    reply_job(exchange, created ? MHD_HTTP_CREATED : MHD_HTTP_OK);
}

static void after_submit(Exchange *exchange) {
    if (!check_submitted(exchange)) {
        return;
    }
    if (exchange->command.outcome == OUTCOME_REPEATED) {
        cache_unwatch(exchange->service->cache, &exchange->watch);
        SET_TEXT(exchange->id, exchange->command.id);
        lookup_job(exchange, reply_submitted);
    } else {
        lookup_new_job(exchange, reply_submitted);
    }
}

/* The watch begins before the command, so the commit that stores the job also delivers it. */
static Outcome prepare_command(Exchange *exchange, const Job *job) {
    if (!job || !cache_watch(exchange->service->cache, &exchange->watch, job->id)) {
        return OUTCOME_NO_MEMORY;
    }
    SET_TEXT(exchange->id, job->id);
    if (!exchange_command(exchange, COMMAND_SUBMIT, after_submit)) {
        return OUTCOME_STOPPING;
    }
    exchange->command.key = exchange_header(exchange, "Idempotency-Key");
    exchange->command.patience = exchange->deadline - clock_now();
    return OUTCOME_DONE;
}

static void submit(Exchange *exchange) {
    Request *request = read_request(exchange);
    if (!request) {
        return;
    }
    Job *job = job_create(request);
    Outcome outcome = prepare_command(exchange, job);
    if (outcome == OUTCOME_DONE) {
        scheduler_submit(exchange->service->scheduler, &exchange->command, job, request);
    } else {
        job_release(job);
        request_free(request);
        reply_refusal(exchange, outcome);
    }
}

void route_submit(Exchange *exchange) {
    bool dry_run = false;
    if (query_wait(exchange) && query_flag(exchange, "dry_run", &dry_run) &&
        check_idempotency_key(exchange)) {
        query_drop(exchange, SUBMIT_PARAMETERS);
        parse_body(exchange, dry_run ? show_request : submit);
    }
}

void route_preview(Exchange *exchange) {
    parse_body(exchange, show_request);
}

static void show_table(Exchange *exchange) {
    if (!unpack_body(exchange) || !heed_charset(exchange)) {
        return;
    }
    Fault fault = {0};
    char *table = list_table_write(body_of(exchange), exchange->body.size, exchange->parameters,
                                   exchange->parameter_count, &fault);
    exchange_drop_body(exchange);
    if (table) {
        reply_json(exchange, MHD_HTTP_OK, table, NULL);
    } else {
        reply_fault(exchange, &fault, NULL);
    }
}

void route_preview_table(Exchange *exchange) {
    parse_body(exchange, show_table);
}

static void check(Exchange *exchange) {
    if (!unpack_body(exchange)) {
        return;
    }
    Fault fault = {0};
    char *answer = check_answer(body_of(exchange), exchange->body.size, &fault);
    exchange_drop_body(exchange);
    if (answer || fault.status == 0) {
        reply_json(exchange, MHD_HTTP_OK, answer, NULL);
    } else {
        reply_fault(exchange, &fault, NULL);
    }
}

void route_check(Exchange *exchange) {
    parse_body(exchange, check);
}
