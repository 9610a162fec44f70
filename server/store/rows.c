#include "server/store/rows.h"

#include <string.h>

#include "schema/wire/spelling.h"

#define GET_TEXT(row, array) row_get_text(row, array, sizeof(array))

void row_put_integer(Row *row, int64_t value) {
    row->type->put_integer(row, value);
}

void row_put_text(Row *row, const char *text) {
    row->type->put_bytes(row, text, text ? strlen(text) : 0);
}

void row_put_blob(Row *row, const Blob *text) {
    row->type->put_bytes(row, text ? text->bytes : NULL, text ? text->size : 0);
}

void row_put_buffer(Row *row, const Buffer *text) {
    row->type->put_bytes(row, text->bytes, text->size);
    row->lacks_memory |= text->failed;
    row->failed |= row->lacks_memory;
}

void row_put_filters(Row *row, const char *state, const char *type) {
    if (state) {
        row_put_text(row, state);
    }
    if (type) {
        row_put_text(row, type);
    }
}

static void put_word(Row *row, const char *word) {
    row_put_text(row, *word ? word : NULL);
}

static void put_date(Row *row, int64_t date) {
    if (date) {
        row_put_integer(row, date);
    } else {
        row_put_text(row, NULL);
    }
}

int64_t row_get_integer(Row *row) {
    return row->type->get_integer(row);
}

void row_get_text(Row *row, char *text, size_t size) {
    size_t length = 0;
    const char *bytes = row->type->get_bytes(row, &length);
    snprintf(text, size, "%s", bytes ? bytes : "");
}

Blob *row_get_blob(Row *row) {
    size_t size = 0;
    const char *bytes = row->type->get_bytes(row, &size);
    Blob *blob = bytes ? blob_copy(bytes, size) : NULL;
    row->lacks_memory |= bytes && !blob;
    row->failed |= row->lacks_memory;
    return blob;
}

JobState row_get_state(Row *row) {
    char name[WORD_SIZE];
    GET_TEXT(row, name);
    JobState state = JOB_QUEUED;
    row->failed |= !job_state_parse(name, &state);
    return state;
}

static void put_score_columns(Row *row, const Score *score) {
    put_word(row, score->objective);
    put_word(row, score->bound);
    row->type->put_real(row, score->gap);
}

static void get_score_columns(Row *row, Score *score) {
    GET_TEXT(row, score->objective);
    GET_TEXT(row, score->bound);
    score->gap = row->type->get_real(row);
}

static void put_progress(Row *row, const JobProgress *progress) {
    row_put_text(row, JOB_STATE_NAMES[progress->state]);
    row_put_text(row, progress->status);
    put_word(row, progress->stop_reason);
    put_word(row, progress->error);
    put_score_columns(row, &progress->score);
    put_word(row, progress->method);
    row->type->put_real(row, progress->seconds);
    row_put_integer(row, progress->nodes);
    row_put_integer(row, progress->lp_iterations);
    row_put_integer(row, progress->columns);
    row_put_text(row, progress->cuts);
}

static void get_progress(Row *row, JobProgress *progress) {
    progress->state = row_get_state(row);
    GET_TEXT(row, progress->status);
    GET_TEXT(row, progress->stop_reason);
    GET_TEXT(row, progress->error);
    get_score_columns(row, &progress->score);
    GET_TEXT(row, progress->method);
    progress->seconds = row->type->get_real(row);
    progress->nodes = row_get_integer(row);
    progress->lp_iterations = row_get_integer(row);
    progress->columns = row_get_integer(row);
    GET_TEXT(row, progress->cuts);
}

void row_put_callback(Row *row, Callback callback) {
    put_word(row, CALLBACK_STATE_NAMES[callback.state]);
    row_put_integer(row, callback.attempts);
    row_put_integer(row, callback.due);
}

static Callback get_callback(Row *row) {
    char name[WORD_SIZE];
    GET_TEXT(row, name);
    int state = name_index(name, CALLBACK_STATE_NAMES);
    row->failed |= state < 0;
    Callback callback = {.state = state < 0 ? CALLBACK_NONE : (CallbackState)state};
    callback.attempts = row_get_integer(row);
    callback.due = row_get_integer(row);
    return callback;
}

void row_put_keys(Row *row, Keys keys) {
    row_put_text(row, keys.of_job);
    row_put_text(row, keys.of_batch);
    row_put_text(row, keys.batch_digest);
}

void row_put_fixed(Row *row, const Job *job) {
    row_put_text(row, job->id);
    row_put_blob(row, job->name);
    row_put_text(row, job->type);
    row_put_text(row, job->sense);
    row_put_integer(row, job->priority);
    row_put_blob(row, job->warnings);
    put_date(row, job->created_at);
    row_put_blob(row, job->labels);
    put_word(row, job->batch);
    row_put_blob(row, job->callback_url);
    row_put_blob(row, job->callback_origin);
    row_put_blob(row, job->questions);
    row_put_callback(row, job->callback);
}

void row_put_changing(Row *row, const Job *job) {
    row_put_integer(row, job->version);
    put_progress(row, &job->progress);
    put_date(row, job->started_at);
    put_date(row, job->finished_at);
    row_put_integer(row, job->attempts);
    row_put_integer(row, job->attempt_seq);
    row_put_integer(row, job->last_seq);
    row_put_integer(row, job->solution_seq);
    row_put_blob(row, job->shortage);
    row_put_integer(row, job->progress.threads);
    row_put_integer(row, job->progress.glpk_iterations);
}

Job *row_get_job(Row *row) {
    Job *job = job_blank();
    if (!job) {
        row->failed = row->lacks_memory = true;
        return NULL;
    }
    GET_TEXT(row, job->id);
    job->name = row_get_blob(row);
    GET_TEXT(row, job->type);
    GET_TEXT(row, job->sense);
    job->priority = row_get_integer(row);
    job->warnings = row_get_blob(row);
    job->created_at = row_get_integer(row);
    job->labels = row_get_blob(row);
    GET_TEXT(row, job->batch);
    job->callback_url = row_get_blob(row);
    job->callback_origin = row_get_blob(row);
    job->questions = row_get_blob(row);
    job->callback = get_callback(row);
    job->version = row_get_integer(row);
    get_progress(row, &job->progress);
    job->started_at = row_get_integer(row);
    job->finished_at = row_get_integer(row);
    job->attempts = row_get_integer(row);
    job->attempt_seq = row_get_integer(row);
    job->last_seq = row_get_integer(row);
    job->solution_seq = row_get_integer(row);
    job->shortage = row_get_blob(row);
    job->progress.threads = row_get_integer(row);
    job->progress.glpk_iterations = row_get_integer(row);
    return job;
}

const char *row_peek_name(Row *row) {
    int start = row->position++; /* past the id */
    const char *name = row->type->get_bytes(row, &(size_t){0});
    row->position = start;
    return name;
}

void row_put_event(Row *row, const Event *event) {
    row_put_integer(row, event->seq);
    row_put_integer(row, event->kind);
    row->type->put_real(row, event->seconds);
    row_put_integer(row, event->nodes);
    put_score_columns(row, &event->score);
    put_word(row, event->source);
    row_put_blob(row, event->solution);
}

Event row_get_event(Row *row) {
    Event event = {.seq = row_get_integer(row)};
    event.kind = (EventKind)row_get_integer(row);
    event.seconds = row->type->get_real(row);
    event.nodes = row_get_integer(row);
    get_score_columns(row, &event.score);
    GET_TEXT(row, event.source);
    event.solution = row_get_blob(row);
    return event;
}

size_t row_get_event_into(Row *row, History *history) {
    Event event = row_get_event(row);
    row->lacks_memory |= !row->failed && !history_add(history, &event);
    row->failed |= row->lacks_memory;
    size_t size = event.solution ? event.solution->size : 0;
    blob_release(event.solution);
    return size;
}

Job *row_get_whole_job(Row *row) {
    Job *job = row_get_job(row);
    if (job) {
        job->crashes = row_get_integer(row);
        job->lone_crashes = row_get_integer(row);
        job->solution = row_get_blob(row);
    }
    if (row->failed) {
        job_release(job);
        return NULL;
    }
    return job;
}

void row_visit_batch_job(Row *row, BatchQuery *query) {
    Job *job = row_get_whole_job(row);
    if (job) {
        query->with_solutions &= query->visit(query->context, job);
    }
    job_release(job);
}

void row_get_id_into(Row *row, Buffer *ids) {
    char id[JOB_ID_SIZE] = "";
    GET_TEXT(row, id);
    buffer_add(ids, id, sizeof id);
    row->lacks_memory |= ids->failed;
    row->failed |= row->lacks_memory;
}
