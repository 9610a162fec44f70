#include "schema/job.h"

#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <string.h>

#include "schema/wire/decimal.h"
#include "schema/wire/spelling.h"
#include "schema/wire/utf8.h"

const char *const JOB_STATE_NAMES[] = {"queued",    "running", "finished",
                                       "cancelled", "failed",  NULL};

bool job_state_parse(const char *name, JobState *state) {
    int index = name_index(name, JOB_STATE_NAMES);
    if (index >= 0) {
        *state = (JobState)index;
    }
    return index >= 0;
}

static void write_value(const Request *request, double value, char text[NUMBER_TEXT_SIZE]) {
    text[0] = '\0';
    if (!isnan(value)) {
        objective_write(request, value, text);
    }
}

void job_progress_set_score(JobProgress *progress, const Request *request, double objective,
                            double bound) {
    write_value(request, objective, progress->score.objective);
    write_value(request, bound, progress->score.bound);
    progress->score.gap = relative_gap(objective, bound);
    SET_TEXT(progress->status, status_name(isnan(objective) ? STATUS_UNKNOWN : STATUS_FEASIBLE));
}

void job_progress_set_work(JobProgress *progress, const ProblemType *type, const Statistics *work) {
    SET_TEXT(progress->method, work->method ? work->method : "");
    progress->seconds = work->seconds;
    progress->nodes = work->nodes;
    progress->threads = work->threads;
    progress->lp_iterations = work->lp_iterations;
    progress->glpk_iterations = work->glpk_iterations;
    progress->columns = work->columns;
    char *end = stpcpy(progress->cuts, "{");
    for (int k = 0; type->cut_families[k]; k++) {
        end += sprintf(end, "%s\"%.*s\":%" PRId64, k ? "," : "", WORD_SIZE - 1,
                       type->cut_families[k], work->cuts[k]);
    }
    stpcpy(end, "}");
}

Statistics job_progress_work(const JobProgress *progress, const ProblemType *type) {
    Statistics work = {.seconds = progress->seconds,
                       .nodes = progress->nodes,
                       .threads = (int)progress->threads,
                       .lp_iterations = progress->lp_iterations,
                       .glpk_iterations = progress->glpk_iterations,
                       .columns = progress->columns};
    json_t *cuts = progress->seconds > 0 ? json_loads(progress->cuts, 0, NULL) : NULL;
    for (int k = 0; type->cut_families[k]; k++) {
        work.cuts[k] = json_integer_value(json_object_get(cuts, type->cut_families[k]));
    }
    json_decref(cuts);
    return work;
}

static void put_value(Writer *writer, const char *key, const char *json) {
    put_json(writer, key, json && *json ? json : "null");
}

static void put_word(Writer *writer, const char *key, const char *word) {
    put_text_or_null(writer, key, *word ? word : NULL);
}

void put_detail(Writer *writer, const char *message) {
    char detail[FAULT_TEXT_SIZE];
    SET_TEXT(detail, message);
    utf8_repair(detail);
    put_text(writer, "detail", detail);
}

void put_seconds(Writer *writer, double seconds) {
    put_scaled(writer, "seconds", llround(seconds * MILLION), MILLION);
}

void put_score(Writer *writer, const Score *score) {
    put_value(writer, "objective", score->objective);
    put_value(writer, "bound", score->bound);
    if (isnan(score->gap)) {
        put_value(writer, "gap", "");
    } else {
        put_real(writer, "gap", score->gap);
    }
}

static void put_error(Writer *writer, const JobProgress *progress) {
    if (progress->state == JOB_FAILED) {
        begin_object(writer, "error");
        put_detail(writer, progress->error);
        end_object(writer);
    } else {
        put_value(writer, "error", "");
    }
}

static void put_statistics(Writer *writer, const JobProgress *progress) {
    begin_object(writer, "stats");
    put_word(writer, "method", progress->method);
    put_seconds(writer, progress->seconds);
    put_integer(writer, "nodes", progress->nodes);
    put_integer(writer, "threads", progress->threads);
    put_integer(writer, "lp_iterations", progress->lp_iterations);
    put_integer(writer, "glpk_iterations", progress->glpk_iterations);
    put_integer(writer, "columns", progress->columns);
    put_value(writer, "cuts", progress->cuts);
    end_object(writer);
}

void put_job_members(Writer *writer, const JobView *job) {
    const JobProgress *progress = job->progress;
    put_text_or_null(writer, "name", job->name);
    put_json(writer, "labels", job->labels ? job->labels : "{}");
    put_text(writer, "type", job->type);
    put_text(writer, "sense", job->sense);
    put_integer(writer, "priority", job->priority);
    put_text(writer, "state", JOB_STATE_NAMES[progress->state]);
    put_text(writer, "status", progress->status);
    put_word(writer, "stop_reason", progress->stop_reason);
    put_score(writer, &progress->score);
    if (job->solution) {
        put_value(writer, "solution", job->solution);
    }
    put_value(writer, "warnings", job->warnings);
    put_json(writer, "questions", job->questions ? job->questions : "[]");
    put_value(writer, "shortage", job->shortage);
    put_error(writer, progress);
    put_statistics(writer, progress);
}
