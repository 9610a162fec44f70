#include "server/model/render.h"

#include <stdlib.h>
#include <string.h>

#include "server/base/date.h"

static const char *bytes_or(const Blob *blob, const char *otherwise) {
    return blob ? blob->bytes : otherwise;
}

static void put_date(Writer *writer, const char *key, int64_t date) {
    char text[DATE_TEXT_SIZE] = "";
    if (date) {
        date_write(date, text);
    }
    put_text_or_null(writer, key, date ? text : NULL);
}

static void put_callback(Writer *writer, Callback callback) {
    if (callback.state == CALLBACK_NONE) {
        put_json(writer, "callback", "null");
        return;
    }
    begin_object(writer, "callback");
    put_text(writer, "state", CALLBACK_STATE_NAMES[callback.state]);
    put_integer(writer, "attempts", callback.attempts);
    end_object(writer);
}

static void put_job(Writer *writer, const char *key, const Job *job, bool with_solution) {
    begin_object(writer, key);
    put_text(writer, "id", job->id);
    put_job_members(writer, &(JobView){blob_text(job->name), job->type, job->sense, job->priority,
                                       &job->progress,
                                       with_solution ? bytes_or(job->solution, "null") : NULL,
                                       blob_text(job->warnings), blob_text(job->shortage),
                                       blob_text(job->labels), blob_text(job->questions)});
    put_text_or_null(writer, "batch", *job->batch ? job->batch : NULL);
    put_callback(writer, job->callback);
    put_date(writer, "created_at", job->created_at);
    put_date(writer, "started_at", job->started_at);
    put_date(writer, "finished_at", job->finished_at);
    end_object(writer);
}

void render_job(Writer *writer, const Job *job, bool with_solution) {
    put_job(writer, NULL, job, with_solution);
}

void render_job_ended(Writer *writer, const Job *job) {
    begin_object(writer, NULL);
    put_text(writer, "type", "job.ended");
    put_date(writer, "timestamp", job->finished_at);
    put_job(writer, "data", job, false);
    end_object(writer);
}

size_t render_job_size(const Job *job) {
    Writer writer = {0};
    render_job(&writer, job, false);
    size_t size = writer.size + strlen(",\"solution\":");
    free(writer_finish(&writer));
    return size + (job->solution ? job->solution->size : strlen("null"));
}

void render_event(Writer *writer, const Event *event) {
    begin_object(writer, NULL);
    put_integer(writer, "seq", event->seq);
    put_seconds(writer, event->seconds);
    if (event->kind == EVENT_POINT) {
        put_score(writer, &event->score);
        put_integer(writer, "nodes", event->nodes);
    } else {
        put_json(writer, "objective", event->score.objective);
        put_text(writer, "source", event->source);
        put_json(writer, "solution", bytes_or(event->solution, "null"));
    }
    end_object(writer);
}

void render_fault(Writer *writer, const Fault *fault, const char *questions, const char *title) {
    begin_object(writer, NULL);
    put_text(writer, "title", title);
    put_integer(writer, "status", fault->status);
    put_detail(writer, fault->detail);
    if (fault->has_pointer) {
        put_text(writer, "pointer", fault->pointer);
    }
    if (fault->line > 0) {
        put_integer(writer, "line", fault->line);
    }
    if (questions) {
        put_json(writer, "questions", questions);
    }
    end_object(writer);
}
