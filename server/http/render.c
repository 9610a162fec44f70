#include "server/http/render.h"

#include <inttypes.h>
#include <math.h>

#include "server/base/clock.h"

/* Each of these adds a member to an object that already has one. */

static void put_json(Output *output, const char *name, const char *json) {
    output_format(output, ",\"%s\":", name);
    output_text(output, json && *json ? json : "null");
}

static void put_string(Output *output, const char *name, const char *text) {
    output_format(output, ",\"%s\":", name);
    output_string(output, text);
}

static void put_word(Output *output, const char *name, const char *word) {
    put_string(output, name, *word ? word : NULL);
}

static void put_count(Output *output, const char *name, int64_t count) {
    output_format(output, ",\"%s\":%" PRId64, name, count);
}

static void put_seconds(Output *output, double seconds) {
    output_format(output, ",\"seconds\":%.6f", seconds);
}

static void put_date(Output *output, const char *name, int64_t date) {
    char text[DATE_TEXT_SIZE] = "";
    if (date) {
        date_write(date, text);
    }
    put_word(output, name, text);
}

static void put_score(Output *output, const Score *score) {
    put_json(output, "objective", score->objective);
    put_json(output, "bound", score->bound);
    if (isnan(score->gap)) {
        put_json(output, "gap", NULL);
    } else {
        output_format(output, ",\"gap\":%.15g", score->gap);
    }
}

static void put_error(Output *output, const Standing *standing) {
    if (standing->state != JOB_FAILED) {
        put_json(output, "error", NULL);
        return;
    }
    output_text(output, ",\"error\":{\"detail\":");
    output_string(output, standing->error);
    output_text(output, "}");
}

static void put_statistics(Output *output, const Standing *standing) {
    output_text(output, ",\"stats\":{\"method\":");
    output_string(output, *standing->method ? standing->method : NULL);
    put_seconds(output, standing->seconds);
    put_count(output, "nodes", standing->nodes);
    put_count(output, "lp_iterations", standing->lp_iterations);
    put_count(output, "columns", standing->columns);
    put_json(output, "cuts", standing->cuts);
    output_text(output, "}");
}

static const char *text_of(const Blob *blob) {
    return blob ? blob->bytes : NULL;
}

void render_job(Output *output, const Job *job, bool with_solution) {
    const Standing *standing = &job->standing;
    output_format(output, "{\"id\":\"%s\"", job->id);
    put_string(output, "name", text_of(job->name));
    put_word(output, "type", job->type);
    put_word(output, "sense", job->sense);
    put_count(output, "priority", job->priority);
    put_word(output, "state", JOB_STATE_NAMES[standing->state]);
    put_word(output, "status", standing->status);
    put_word(output, "stop_reason", standing->stop_reason);
    put_score(output, &standing->score);
    if (with_solution) {
        put_json(output, "solution", text_of(job->solution));
    }
    put_json(output, "warnings", text_of(job->warnings));
    put_error(output, standing);
    put_statistics(output, standing);
    put_date(output, "created_at", job->created_at);
    put_date(output, "started_at", job->started_at);
    put_date(output, "finished_at", job->finished_at);
    output_text(output, "}");
}

void render_event(Output *output, const Event *event) {
    output_format(output, "{\"seq\":%" PRId64, event->seq);
    put_seconds(output, event->seconds);
    if (event->kind == EVENT_POINT) {
        put_score(output, &event->score);
        put_count(output, "nodes", event->nodes);
    } else {
        put_json(output, "objective", event->score.objective);
        put_word(output, "source", event->source);
        put_json(output, "solution", text_of(event->solution));
    }
    output_text(output, "}");
}
