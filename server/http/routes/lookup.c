#include "server/http/routes/lookup.h"

#include <inttypes.h>
#include <string.h>

#include "server/http/reply.h"
#include "server/model/render.h"
#include "solver/support/clock.h"

enum { ETAG_SIZE = 24 };

bool lookup_watch(Exchange *exchange) {
    if (!cache_watch(exchange->service->cache, &exchange->watch, exchange->id)) {
        reply_refusal(exchange, OUTCOME_NO_MEMORY);
        return false;
    }
    return true;
}

bool lookup_refresh(Exchange *exchange) {
    job_release(exchange->job);
    return cache_look(exchange->service->cache, &exchange->watch, &exchange->job);
}

void lookup_in_store(Exchange *exchange, Step *step) {
    if (!exchange_read(exchange, step)) {
        reply_refusal(exchange, OUTCOME_STOPPING);
    }
}

static void await_job(Exchange *exchange);

static void load_job(Exchange *exchange) {
    Job *job = NULL;
    StoreStatus status = exchange->store->type->load(exchange->store, exchange->id, &job);
    if (status != STORE_OK) {
        reply_store_failure(exchange, status);
        return;
    }
    cache_offer(exchange->service->cache, &exchange->watch, job);
    job_release(job);
    exchange_resume(exchange, await_job);
}

static void await_job(Exchange *exchange) {
    if (!lookup_refresh(exchange)) {
        lookup_in_store(exchange, load_job);
    } else if (!exchange->job) {
        reply_refusal(exchange, OUTCOME_NO_JOB);
    } else if (job_has_ended(exchange->job) || clock_now() >= exchange->deadline ||
               !exchange_sleep(exchange, INT64_MAX, await_job)) {
        exchange->with_job(exchange);
    }
}

void lookup_job(Exchange *exchange, Step *step) {
    exchange->with_job = step;
    if (!exchange->watch.entry && !lookup_watch(exchange)) {
        return;
    }
    if (cache_is_shared(exchange->service->cache)) {
        lookup_in_store(exchange, load_job);
    } else {
        await_job(exchange);
    }
}

void lookup_new_job(Exchange *exchange, Step *step) {
    exchange->with_job = step;
    await_job(exchange);
}

static void write_etag(int64_t version, char etag[ETAG_SIZE]) {
    snprintf(etag, ETAG_SIZE, "\"%" PRId64 "\"", version);
}

static bool is_expected(void *exchange, int64_t version) {
    char etag[ETAG_SIZE];
    write_etag(version, etag);
    return exchange_expects(exchange, etag);
}

void command_job(Exchange *exchange, CommandKind kind, Step *step) {
    bool is_conditional = exchange_header(exchange, "If-Match") != NULL;
    if (exchange_command(exchange, kind, step)) {
        exchange->command.condition = is_conditional ? is_expected : NULL;
        scheduler_place(exchange->service->scheduler, &exchange->command);
    } else {
        reply_refusal(exchange, OUTCOME_STOPPING);
    }
}

static size_t size_of_reply(const Job *job) {
    return render_job_size(job) + strlen("\n");
}

void reply_job(Exchange *exchange, unsigned status) {
    const Job *job = exchange->job;
    bool is_command = exchange_has_command(exchange);
    char etag[ETAG_SIZE];
    write_etag(job->version, etag);
    char location[sizeof "/v1/jobs/" + JOB_ID_SIZE];
    snprintf(location, sizeof location, "/v1/jobs/%s", job->id);
    Header headers[] = {{"ETag", etag}, {is_command ? "Location" : NULL, location}, {0}};
    bool lacks_room =
        is_command && job->solution && !exchange_hold_reply(exchange, size_of_reply(job));
    Writer writer = {0};
    render_job(&writer, job, !lacks_room);
    reply_json(exchange, status, writer_finish(&writer), headers);
}

void reply_job_if_changed(Exchange *exchange) {
    char etag[ETAG_SIZE];
    write_etag(exchange->job->version, etag);
    if (!exchange_expects(exchange, etag)) {
        reply_refusal(exchange, OUTCOME_UNMET);
    } else if (exchange_knows(exchange, etag)) {
        reply_not_modified(exchange, size_of_reply(exchange->job), (Header[]){{"ETag", etag}, {0}});
    } else {
        reply_job(exchange, MHD_HTTP_OK);
    }
}
