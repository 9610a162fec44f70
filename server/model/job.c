#include "server/model/job.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#include "server/base/date.h"
#include "server/base/origin.h"
#include "solver/support/numbers.h"

const char *const CALLBACK_STATE_NAMES[] = {"", "pending", "delivered", "failed", NULL};

Job *job_blank(void) {
    Job *job = calloc(1, sizeof *job);
    if (job) {
        job->references = 1;
        job->progress.score.gap = NAN;
    }
    return job;
}

/* A version 7 UUID (RFC 9562). It begins with the date, so new ids meet at one end of an index. */
bool make_id(int64_t date, char id[JOB_ID_SIZE]) {
    uint16_t noise[5];
    if (getrandom(noise, sizeof noise, 0) != (ssize_t)sizeof noise) {
        return false;
    }
    snprintf(id, JOB_ID_SIZE, "%08x-%04x-7%03x-%04x-%04x%04x%04x", (unsigned)(date >> 16),
             (unsigned)(date & 0xFFFF), noise[0] & 0xFFFU, 0x8000U | (noise[1] & 0x3FFFU), noise[2],
             noise[3], noise[4]);
    return true;
}

/* Returns false if memory ran out. */
static bool copy_text(Blob **copy, const char *text) {
    *copy = text ? blob_copy(text, strlen(text)) : NULL;
    return *copy || !text;
}

static bool set_callback(Job *job, const char *url) {
    char origin[ORIGIN_SIZE];
    job->callback.state = url ? CALLBACK_PENDING : CALLBACK_NONE;
    return !url || (origin_of_url(url, origin) && copy_text(&job->callback_origin, origin) &&
                    copy_text(&job->callback_url, url));
}

Job *job_create(const Request *request) {
    Job *job = job_blank();
    if (!job) {
        return NULL;
    }
    SET_TEXT(job->type, request->problem.type->name);
    SET_TEXT(job->sense, request->problem.sense == SENSE_MIN ? "min" : "max");
    job->priority = request->priority;
    job->created_at = date_now();
    job->version = 1;
    job->has_history = true;
    SET_TEXT(job->progress.status, status_name(STATUS_UNKNOWN));
    job_progress_set_work(&job->progress, request->problem.type, &(Statistics){0});
    if (!copy_text(&job->name, request->name) || !copy_text(&job->labels, request->labels) ||
        !copy_text(&job->warnings, request->warnings) ||
        !copy_text(&job->questions, request->questions) ||
        !set_callback(job, request->callback_url) || !make_id(job->created_at, job->id)) {
        job_release(job);
        return NULL;
    }
    return job;
}

Job *job_copy(const Job *job) {
    Job *copy = malloc(sizeof *copy);
    if (!copy) {
        return NULL;
    }
    *copy = *job;
    copy->references = 1;
    blob_share(job->name);
    blob_share(job->labels);
    blob_share(job->callback_url);
    blob_share(job->callback_origin);
    blob_share(job->warnings);
    blob_share(job->questions);
    blob_share(job->solution);
    blob_share(job->shortage);
    if (!history_copy(&copy->history, &job->history)) {
        job_release(copy);
        return NULL;
    }
    return copy;
}

Job *job_share(Job *job) {
    if (job) {
        atomic_fetch_add(&job->references, 1);
    }
    return job;
}

void job_release(Job *job) {
    if (job && atomic_fetch_sub(&job->references, 1) == 1) {
        blob_release(job->name);
        blob_release(job->labels);
        blob_release(job->callback_url);
        blob_release(job->callback_origin);
        blob_release(job->warnings);
        blob_release(job->questions);
        blob_release(job->solution);
        blob_release(job->shortage);
        history_free(&job->history);
        free(job);
    }
}

bool job_has_ended(const Job *job) {
    return job->progress.state != JOB_QUEUED && job->progress.state != JOB_RUNNING;
}

void job_advance(Job *job) {
    /* The dates stay in order even if the system clock is set back. */
    int64_t date = max_i64(date_now(), max_i64(job->created_at, job->started_at));
    if (job->progress.state == JOB_RUNNING && !job->started_at) {
        job->started_at = date;
    }
    if (job_has_ended(job)) {
        job->finished_at = date;
    }
    job->version++;
}
