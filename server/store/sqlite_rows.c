#include "server/store/sqlite_rows.h"

#include <math.h>

#define GET_TEXT(row, array) row_get_text(row, array, sizeof(array))

static void check(Row *row, int code) {
    row->failed |= code != SQLITE_OK;
}

void row_put_integer(Row *row, int64_t value) {
    check(row, sqlite3_bind_int64(row->statement, ++row->position, value));
}

void row_put_text(Row *row, const char *text) {
    check(row, sqlite3_bind_text(row->statement, ++row->position, text, -1, SQLITE_STATIC));
}

void row_put_blob(Row *row, const Blob *text) {
    check(row, sqlite3_bind_text64(row->statement, ++row->position, text ? text->bytes : NULL,
                                   text ? text->size : 0, SQLITE_STATIC, SQLITE_UTF8));
}

/* SQLite stores NAN as NULL. */
static void put_real(Row *row, double value) {
    check(row, sqlite3_bind_double(row->statement, ++row->position, value));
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

static bool is_null(const Row *row) {
    return sqlite3_column_type(row->statement, row->position) == SQLITE_NULL;
}

int64_t row_get_integer(Row *row) {
    return sqlite3_column_int64(row->statement, row->position++);
}

static double get_real(Row *row) {
    double value = is_null(row) ? NAN : sqlite3_column_double(row->statement, row->position);
    row->position++;
    return value;
}

static const char *get_bytes(Row *row, size_t *size) {
    bool null = is_null(row);
    const char *bytes = (const char *)sqlite3_column_text(row->statement, row->position);
    *size = (size_t)sqlite3_column_bytes(row->statement, row->position++);
    row->failed |= !bytes && !null;
    return bytes;
}

void row_get_text(Row *row, char *text, size_t size) {
    size_t length = 0;
    const char *bytes = get_bytes(row, &length);
    snprintf(text, size, "%s", bytes ? bytes : "");
}

Blob *row_get_blob(Row *row) {
    size_t size = 0;
    const char *bytes = get_bytes(row, &size);
    Blob *blob = bytes ? blob_copy(bytes, size) : NULL;
    row->failed |= bytes && !blob;
    return blob;
}

static void put_score(Row *row, const Score *score) {
    put_word(row, score->objective);
    put_word(row, score->bound);
    put_real(row, score->gap);
}

static void get_score(Row *row, Score *score) {
    GET_TEXT(row, score->objective);
    GET_TEXT(row, score->bound);
    score->gap = get_real(row);
}

static void put_standing(Row *row, const Standing *standing) {
    row_put_text(row, JOB_STATE_NAMES[standing->state]);
    row_put_text(row, standing->status);
    put_word(row, standing->stop_reason);
    put_word(row, standing->error);
    put_score(row, &standing->score);
    put_word(row, standing->method);
    put_real(row, standing->seconds);
    row_put_integer(row, standing->nodes);
    row_put_integer(row, standing->lp_iterations);
    row_put_integer(row, standing->columns);
    row_put_text(row, standing->cuts);
}

static void get_standing(Row *row, Standing *standing) {
    char state[WORD_SIZE];
    GET_TEXT(row, state);
    row->failed |= !job_state_parse(state, &standing->state);
    GET_TEXT(row, standing->status);
    GET_TEXT(row, standing->stop_reason);
    GET_TEXT(row, standing->error);
    get_score(row, &standing->score);
    GET_TEXT(row, standing->method);
    standing->seconds = get_real(row);
    standing->nodes = row_get_integer(row);
    standing->lp_iterations = row_get_integer(row);
    standing->columns = row_get_integer(row);
    GET_TEXT(row, standing->cuts);
}

void row_put_fixed(Row *row, const Job *job) {
    row_put_text(row, job->id);
    row_put_blob(row, job->name);
    row_put_text(row, job->type);
    row_put_text(row, job->sense);
    row_put_integer(row, job->priority);
    row_put_blob(row, job->warnings);
    put_date(row, job->created_at);
}

void row_put_changing(Row *row, const Job *job) {
    row_put_integer(row, job->version);
    put_standing(row, &job->standing);
    put_date(row, job->started_at);
    put_date(row, job->finished_at);
    row_put_integer(row, job->attempts);
    row_put_integer(row, job->attempt_seq);
    row_put_integer(row, job->last_seq);
    row_put_integer(row, job->solution_seq);
}

Job *row_get_job(Row *row) {
    Job *job = job_blank();
    if (!job) {
        row->failed = true;
        return NULL;
    }
    GET_TEXT(row, job->id);
    job->name = row_get_blob(row);
    GET_TEXT(row, job->type);
    GET_TEXT(row, job->sense);
    job->priority = row_get_integer(row);
    job->warnings = row_get_blob(row);
    job->created_at = row_get_integer(row);
    job->version = row_get_integer(row);
    get_standing(row, &job->standing);
    job->started_at = row_get_integer(row);
    job->finished_at = row_get_integer(row);
    job->attempts = row_get_integer(row);
    job->attempt_seq = row_get_integer(row);
    job->last_seq = row_get_integer(row);
    job->solution_seq = row_get_integer(row);
    return job;
}

void row_put_event(Row *row, const Event *event) {
    row_put_integer(row, event->seq);
    row_put_integer(row, event->kind);
    put_real(row, event->seconds);
    row_put_integer(row, event->nodes);
    put_score(row, &event->score);
    put_word(row, event->source);
    row_put_blob(row, event->solution);
}

Event row_get_event(Row *row) {
    Event event = {.seq = row_get_integer(row)};
    event.kind = (EventKind)row_get_integer(row);
    event.seconds = get_real(row);
    event.nodes = row_get_integer(row);
    get_score(row, &event.score);
    GET_TEXT(row, event.source);
    event.solution = row_get_blob(row);
    return event;
}
