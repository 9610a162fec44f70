#include "server/copy.h"

#include <inttypes.h>
#include <string.h>

#include "server/base/log.h"
#include "server/open_store.h"
#include "server/store/sqlite/file.h"
#include "server/store/sqlite/rows.h"

static const char JOBS_SQL[] = "SELECT " JOB_COLUMNS ", crashes, lone_crashes, number,"
                               " " KEY_COLUMNS ", request"
                               " FROM jobs LEFT JOIN requests ON job = number ORDER BY number";
static const char EVENTS_SQL[] = "SELECT " EVENT_COLUMNS " FROM events WHERE job = ? ORDER BY seq";

typedef struct Copy {
    sqlite3_stmt *jobs;
    sqlite3_stmt *events;
    Store *target;
    int64_t count;
} Copy;

static bool unreadable(const char *cause) {
    log_line("cannot read the jobs to copy: %s", cause);
    return false;
}

static bool is_sound(const Row *row) {
    return !row->failed || unreadable("a row is damaged, or memory ran out");
}

static bool has_run_out(int code) {
    return code == SQLITE_DONE || unreadable(sqlite3_errstr(code));
}

static bool has_free_batch_key(Store *target, const Job *job, Keys keys) {
    char holder[JOB_ID_SIZE];
    bool same = false;
    if (keys.of_batch && target->type->find_batch_key(target, keys, holder, &same) == STORE_OK &&
        strcmp(holder, job->batch) != 0) {
        log_line("the target's batch %s has the idempotency key of the batch %s", holder,
                 job->batch);
        return false;
    }
    return true;
}

/* The target's own constraints would refuse a clash too, but without naming the job. */
static bool is_new(Store *target, const Job *job, const Blob *request, Keys keys) {
    Job *twin = NULL;
    StoreStatus status = target->type->load(target, job->id, &twin);
    job_release(twin);
    if (status == STORE_OK) {
        log_line("the target already has the job %s", job->id);
    } else if (status == STORE_MISSING && keys.of_job) {
        char holder[JOB_ID_SIZE];
        bool same = false;
        status = target->type->find_key(target, keys.of_job, request, holder, &same);
        if (status == STORE_OK) {
            log_line("the target's job %s has the idempotency key of the job %s", holder, job->id);
        }
    }
    return status == STORE_MISSING && has_free_batch_key(target, job, keys);
}

static bool copy_events(Copy *copy, int64_t number, const char *id) {
    sqlite3_reset(copy->events);
    sqlite3_bind_int64(copy->events, 1, number);
    int code = SQLITE_OK;
    while ((code = sqlite3_step(copy->events)) == SQLITE_ROW) {
        Row row = sqlite_row(copy->events);
        Event event = row_get_event(&row);
        if (!is_sound(&row)) {
            return false;
        }
        copy->target->type->add_events(copy->target, id, &event, 1);
        blob_release(event.solution);
    }
    return has_run_out(code);
}

static bool copy_job(Copy *copy) {
    Row row = sqlite_row(copy->jobs);
    Job *job = row_get_job(&row);
    if (!job) {
        return unreadable("memory ran out");
    }
    job->crashes = row_get_integer(&row);
    job->lone_crashes = row_get_integer(&row);
    int64_t number = row_get_integer(&row);
    Blob *key = row_get_blob(&row);
    Blob *batch_key = row_get_blob(&row);
    Blob *digest = row_get_blob(&row);
    Blob *request = row_get_blob(&row);
    row.failed |= !request;
    Keys keys = {blob_text(key), blob_text(batch_key), blob_text(digest)};
    bool copied = is_sound(&row) && is_new(copy->target, job, request, keys);
    if (copied) {
        copy->target->type->insert(copy->target, job, request, keys);
        copied = copy_events(copy, number, job->id);
    }
    blob_release(request);
    blob_release(digest);
    blob_release(batch_key);
    blob_release(key);
    job_release(job);
    return copied;
}

static bool copy_jobs(Copy *copy) {
    Store *target = copy->target;
    target->is_bulk_load = true;
    target->type->begin(target);
    int code = SQLITE_OK;
    while ((code = sqlite3_step(copy->jobs)) == SQLITE_ROW && copy_job(copy)) {
        copy->count++;
    }
    if (code == SQLITE_ROW || !has_run_out(code)) {
        target->type->roll_back(target);
        log_line("nothing was copied");
        return false;
    }
    return target->type->commit(target) == STORE_OK;
}

static bool prepare(sqlite3 *source, const char *sql, sqlite3_stmt **statement) {
    return sqlite3_prepare_v2(source, sql, -1, statement, NULL) == SQLITE_OK ||
           unreadable(sqlite3_errmsg(source));
}

bool store_copy(const char *path, const char *location, double lease_seconds) {
    Copy copy = {0};
    sqlite3 *source = sqlite_file_snapshot(path);
    if (source && prepare(source, JOBS_SQL, &copy.jobs) &&
        prepare(source, EVENTS_SQL, &copy.events)) {
        copy.target = store_open(location, lease_seconds);
    }
    bool copied = copy.target && copy_jobs(&copy);
    if (copied) {
        log_line("copied %" PRId64 " job%s from %s", copy.count, copy.count == 1 ? "" : "s", path);
    }
    if (copy.target) {
        copy.target->type->close(copy.target);
    }
    sqlite3_finalize(copy.events);
    sqlite3_finalize(copy.jobs);
    sqlite3_close(source);
    return copied;
}
