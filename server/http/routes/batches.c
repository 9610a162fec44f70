/* The routes of batches. A batch is no more than its jobs, and is gone with the last of them. */
#include <stdlib.h>
#include <string.h>

#include "server/http/query.h"
#include "server/http/reply.h"
#include "server/http/routes/lookup.h"
#include "server/http/routes/routes.h"
#include "server/http/routes/submission.h"
#include "server/model/render.h"
#include "solver/support/clock.h"

const char *const BATCH_PARAMETERS[] = {"wait", "solutions", NULL};

typedef struct BatchReply {
    Writer writer;
    bool with_solutions;
    size_t most_bytes; /* past which solutions are left out */
    int counts[JOB_FAILED + 1];
    int job_count;
} BatchReply;

static bool add_job(void *context, const Job *job) {
    BatchReply *reply = context;
    reply->with_solutions &=
        reply->writer.size + (job->solution ? job->solution->size : 0) <= reply->most_bytes;
    render_job(&reply->writer, job, reply->with_solutions);
    reply->counts[job->progress.state]++;
    reply->job_count++;
    return reply->with_solutions;
}

static StoreStatus write_batch(const Exchange *exchange, BatchReply *reply) {
    Writer *writer = &reply->writer;
    begin_object(writer, NULL);
    put_text(writer, "id", exchange->batch_id);
    begin_array(writer, "jobs");
    StoreStatus status = exchange->store->type->read_batch(
        exchange->store, (BatchQuery){exchange->batch_id, reply->with_solutions, add_job, reply});
    end_array(writer);
    begin_object(writer, "counts");
    for (int state = 0; JOB_STATE_NAMES[state]; state++) {
        put_integer(writer, JOB_STATE_NAMES[state], reply->counts[state]);
    }
    end_object(writer);
    /* The store does not know how many jobs a batch had, but a submission does. */
    if (exchange->batch_size > reply->job_count) {
        put_integer(writer, "deleted", exchange->batch_size - reply->job_count);
    }
    end_object(writer);
    return status;
}

static void refuse_batch(Exchange *exchange, StoreStatus status) {
    if (status == STORE_OK) {
        reply_error(exchange, 503, "the jobs have been stopped, but that is not yet on disk");
    } else if (status == STORE_MISSING) {
        reply_error(exchange, 404, "there is no batch with this id");
    } else {
        reply_store_failure(exchange, status);
    }
}

static void await_batch(Exchange *exchange);

static void reply_batch(Exchange *exchange) {
    BatchReply reply = {.with_solutions = exchange->wants_solutions,
                        .most_bytes = exchange->service->settings->reply_memory / 2};
    StoreStatus status = write_batch(exchange, &reply);
    size_t size = reply.writer.size + strlen("\n");
    char *text = writer_finish(&reply.writer);
    bool is_ending = exchange->command.kind == COMMAND_CANCEL_BATCH &&
                     reply.counts[JOB_QUEUED] + reply.counts[JOB_RUNNING] > 0;
    if (status != STORE_OK || is_ending) {
        free(text);
        refuse_batch(exchange, status);
        return;
    }
    bool is_command = exchange_has_command(exchange);
    if (is_command && exchange->wants_solutions && !exchange_hold_reply(exchange, size)) {
        free(text);
        exchange->wants_solutions = false;
        exchange_resume(exchange, await_batch);
        return;
    }
    bool is_submitted = exchange->command.kind == COMMAND_SUBMIT_BATCH;
    char location[sizeof "/v1/batches/" + JOB_ID_SIZE];
    snprintf(location, sizeof location, "/v1/batches/%s", exchange->batch_id);
    cache_settle(exchange->service->cache);
    reply_json(exchange,
               is_submitted && exchange->command.outcome == OUTCOME_DONE ? MHD_HTTP_CREATED
                                                                         : MHD_HTTP_OK,
               text, (Header[]){{is_command ? "Location" : NULL, location}, {0}});
}

static void sleep_until_job_ends(Exchange *exchange) {
    if (!exchange_sleep(exchange, INT64_MAX, await_batch)) {
        exchange->deadline = 0;
        await_batch(exchange);
    }
}

/* Returns whether the exchange now watches the job, and the cache knows it. */
static bool watch_job(Exchange *exchange, const char *id) {
    JobCache *cache = exchange->service->cache;
    if (!cache_watch(cache, &exchange->watch, id)) {
        return false;
    }
    Job *job = NULL;
    StoreStatus status = exchange->store->type->load(exchange->store, id, &job);
    if (status == STORE_OK) {
        cache_offer(cache, &exchange->watch, job);
    }
    job_release(job);
    return status == STORE_OK || status == STORE_MISSING;
}

/* Jobs mostly end in their order, so waiting for the last takes few rounds. */
static void look_at_batch(Exchange *exchange) {
    Buffer ids = {0};
    Store *store = exchange->store;
    bool waits = clock_now() < exchange->deadline &&
                 store->type->list_unended(store, exchange->batch_id, &ids) == STORE_OK &&
                 ids.size > 0 && watch_job(exchange, ids.bytes + ids.size - JOB_ID_SIZE);
    buffer_free(&ids);
    if (waits) {
        exchange_resume(exchange, sleep_until_job_ends);
    } else {
        reply_batch(exchange);
    }
}

static void await_batch(Exchange *exchange) {
    lookup_in_store(exchange, look_at_batch);
}

static bool read_batch_query(Exchange *exchange) {
    SET_TEXT(exchange->batch_id, exchange->id);
    exchange->wants_solutions = true;
    return query_wait(exchange) && query_flag(exchange, "solutions", &exchange->wants_solutions);
}

void route_batch(Exchange *exchange) {
    if (read_batch_query(exchange)) {
        await_batch(exchange);
    }
}

static void refuse_size(Exchange *exchange) {
    Fault fault;
    refuse_field(&fault, "/jobs",
                 "the batch has %d jobs, but --max-queue lets only %lld wait: split it",
                 exchange->batch_size, (long long)exchange->command.max_queue);
    reply_fault(exchange, &fault, NULL);
}

/* The size is judged only now, since a key still finds a batch that a larger queue once took. */
static void after_submit(Exchange *exchange) {
    const Command *command = &exchange->command;
    if (command->outcome == OUTCOME_QUEUE_FULL && exchange->batch_size > command->max_queue) {
        refuse_size(exchange);
    } else if (check_submitted(exchange)) {
        SET_TEXT(exchange->batch_id, command->id);
        await_batch(exchange);
    }
}

typedef struct Gathering {
    const Settings *settings;
    Batch *batch;
} Gathering;

static bool lack_memory(Fault *fault) {
    *fault = (Fault){.status = FAULT_UNAVAILABLE, .detail = "the daemon is out of memory"};
    return false;
}

static bool take_request(void *context, Request *request, Fault *fault) {
    const Gathering *gathering = context;
    return admit_request(gathering->settings, request, fault) &&
           (batch_add(gathering->batch, request) || lack_memory(fault));
}

/* Returns NULL if it has replied with the fault. */
static Batch *read_batch(Exchange *exchange) {
    Fault fault = {0};
    char *questions = NULL;
    Gathering gathering = {exchange->service->settings, batch_create()};
    bool is_read =
        (gathering.batch || lack_memory(&fault)) &&
        batch_read(body_of(exchange), exchange->body.size, exchange->parameters,
                   exchange->parameter_count, take_request, &gathering, &fault, &questions) &&
        (batch_seal(gathering.batch) || lack_memory(&fault));
    exchange_drop_body(exchange);
    if (!is_read) {
        batch_free(gathering.batch);
        reply_questions(exchange, &fault, questions);
    }
    return is_read ? gathering.batch : NULL;
}

static void submit(Exchange *exchange) {
    Batch *batch = unpack_body(exchange) ? read_batch(exchange) : NULL;
    if (!batch) {
        return;
    }
    SET_TEXT(exchange->id, batch->id);
    exchange->batch_size = batch->count;
    if (exchange_command(exchange, COMMAND_SUBMIT_BATCH, after_submit)) {
        exchange->command.key = exchange_header(exchange, "Idempotency-Key");
        exchange->command.patience = exchange->deadline - clock_now();
        scheduler_submit_batch(exchange->service->scheduler, &exchange->command, batch);
    } else {
        batch_free(batch);
        reply_refusal(exchange, OUTCOME_STOPPING);
    }
}

void route_submit_batch(Exchange *exchange) {
    if (read_batch_query(exchange) && check_idempotency_key(exchange)) {
        query_drop(exchange, BATCH_PARAMETERS);
        if (!exchange_parse(exchange, submit)) {
            reply_refusal(exchange, OUTCOME_STOPPING);
        }
    }
}

static void after_cancel(Exchange *exchange) {
    if (exchange->command.outcome == OUTCOME_DONE) {
        exchange->deadline = clock_now() + CANCEL_SECONDS;
        await_batch(exchange);
    } else {
        reply_refusal(exchange, exchange->command.outcome);
    }
}

void route_cancel_batch(Exchange *exchange) {
    if (read_batch_query(exchange)) {
        command_job(exchange, COMMAND_CANCEL_BATCH, after_cancel);
    }
}
