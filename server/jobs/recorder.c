#include "server/jobs/recorder.h"

#include <math.h>

#include "solver/support/numbers.h"

/* A search that only counts nodes still gets a point this often. */
static const double QUIET_POINT_SECONDS = 1;

static Thinning *thinning_of(Recorder *recorder, const Event *event) {
    return event->kind == EVENT_POINT ? &recorder->points : &recorder->incumbents;
}

void recorder_init(Recorder *recorder, const Job *job) {
    *recorder = (Recorder){
        .mutex = PTHREAD_MUTEX_INITIALIZER, .current = job->progress, .point_seconds = -INFINITY};
    for (int k = 0; k < job->history.count; k++) {
        const Event *event = &job->history.events[k];
        thinning_keeps(thinning_of(recorder, event), event);
    }
}

void recorder_free(Recorder *recorder) {
    blob_release(recorder->shortage);
    history_free(&recorder->fresh);
    history_free(&recorder->taken);
}

static double read_value(const Request *request, const char *text) {
    return *text ? objective_read(request, text) : NAN;
}

void recorder_begin(Recorder *recorder, const Request *request) {
    const JobProgress *current = &recorder->current;
    pthread_mutex_lock(&recorder->mutex);
    recorder->request = request;
    recorder->objective = read_value(request, current->score.objective);
    recorder->awaits_stored_incumbent = !isnan(recorder->objective);
    recorder->bound = read_value(request, current->score.bound);
    recorder->earlier = job_progress_work(current, request->problem.type);
    pthread_mutex_unlock(&recorder->mutex);
}

static bool is_open(const Recorder *recorder) {
    return recorder->current.state == JOB_RUNNING;
}

static void note_score(Recorder *recorder) {
    job_progress_set_score(&recorder->current, recorder->request, recorder->objective,
                           recorder->bound);
}

/* The objective is left out: it moves only together with its solution. */
static void note_progress(Recorder *recorder, const Progress *progress) {
    Statistics total = recorder->earlier;
    statistics_add(&total, &progress->statistics, 1);
    total.method = progress->statistics.method;
    total.seconds += progress->statistics.seconds;
    total.nodes += progress->statistics.nodes;
    total.threads = max_int(total.threads, progress->statistics.threads);
    job_progress_set_work(&recorder->current, recorder->request->problem.type, &total);
    if (!isnan(progress->bound)) {
        recorder->bound = progress->bound;
    }
    note_score(recorder);
    recorder->changed = true;
}

static bool add_event(Recorder *recorder, Event *event) {
    event->seconds = recorder->current.seconds;
    event->nodes = recorder->current.nodes;
    event->score = recorder->current.score;
    event->provisional = !thinning_keeps(thinning_of(recorder, event), event);
    return history_add(&recorder->fresh, event);
}

static void add_point(Recorder *recorder) {
    if (add_event(recorder, &(Event){.kind = EVENT_POINT})) {
        recorder->point_seconds = recorder->current.seconds;
    }
}

static bool add_incumbent(Recorder *recorder, const Progress *progress, Event *event) {
    double previous = recorder->objective;
    recorder->objective = progress->objective;
    note_progress(recorder, progress);
    if (!add_event(recorder, event)) {
        recorder->objective = previous;
        note_score(recorder);
        return false;
    }
    add_point(recorder);
    return true;
}

bool recorder_incumbent(Recorder *recorder, const Progress *progress, const char *source,
                        Solution solution) {
    if (recorder->awaits_stored_incumbent) {
        recorder->awaits_stored_incumbent = false;
        return true;
    }
    Event event = {.kind = EVENT_INCUMBENT, .solution = blob_copy(solution.data, solution.size)};
    if (!event.solution) {
        return false;
    }
    SET_TEXT(event.source, source);
    pthread_mutex_lock(&recorder->mutex);
    bool recorded = !is_open(recorder) || add_incumbent(recorder, progress, &event);
    pthread_mutex_unlock(&recorder->mutex);
    blob_release(event.solution);
    return recorded;
}

void recorder_progress(Recorder *recorder, const Progress *progress) {
    pthread_mutex_lock(&recorder->mutex);
    if (is_open(recorder)) {
        bool better = !isnan(progress->bound) && progress->bound != recorder->bound;
        note_progress(recorder, progress);
        if (better || recorder->current.seconds >= recorder->point_seconds + QUIET_POINT_SECONDS) {
            add_point(recorder);
        }
    }
    pthread_mutex_unlock(&recorder->mutex);
}

static void note_result(Recorder *recorder, const Result *result, StopReason reason) {
    /* An infeasible problem has no bound, and an error may have shown the bound to be false. */
    if (reason == STOP_PROVED || reason == STOP_ERROR) {
        recorder->bound = NAN;
    }
    note_progress(recorder, &result->progress);
    if (reason == STOP_PROVED) {
        SET_TEXT(recorder->current.status, status_name(result->status));
        recorder->current.score.gap =
            reported_gap(result->status, recorder->objective, recorder->bound);
    }
}

void recorder_close(Recorder *recorder, Ending ending) {
    JobProgress *current = &recorder->current;
    pthread_mutex_lock(&recorder->mutex);
    if (is_open(recorder)) {
        if (ending.result) {
            note_result(recorder, ending.result, ending.stop_reason);
        }
        current->state = ending.state;
        recorder->shortage = blob_share(ending.shortage);
        if (ending.state != JOB_QUEUED) {
            SET_TEXT(current->stop_reason, stop_reason_name(ending.stop_reason));
        }
        if (ending.state == JOB_FAILED) {
            SET_TEXT(current->error, ending.error);
        }
        add_point(recorder);
        recorder->changed = true;
    }
    pthread_mutex_unlock(&recorder->mutex);
}

/* Numbers an event, encodes its solution, and adds it to the job. */
static bool publish_event(const Request *request, Event event, Job *job) {
    event.seq = job->last_seq + 1;
    if (event.kind == EVENT_INCUMBENT) {
        Solution block = {event.solution->bytes, event.solution->size};
        event.solution = blob_adopt(solution_write(request, block));
        if (!event.solution) {
            return false;
        }
    }
    if (!history_add(&job->history, &event)) {
        blob_release(event.solution);
        return false;
    }
    job->last_seq = event.seq;
    if (event.kind == EVENT_INCUMBENT) {
        blob_release(job->solution);
        job->solution = event.solution;
        job->solution_seq = event.seq;
    }
    return true;
}

static bool publish_taken(Recorder *recorder, const Request *request, Job *job) {
    while (recorder->taken.count > 0) {
        if (!publish_event(request, recorder->taken.events[0], job)) {
            return false;
        }
        history_drop(&recorder->taken, 0);
    }
    return true;
}

bool recorder_update(Recorder *recorder, Job *job) {
    pthread_mutex_lock(&recorder->mutex);
    const Request *request = recorder->request;
    /* What an earlier call could not encode comes first, with the current that went with it. */
    if (recorder->changed && recorder->taken.count == 0) {
        History empty = recorder->taken;
        recorder->taken = recorder->fresh;
        recorder->fresh = empty;
        recorder->changed = false;
        job->progress = recorder->current;
        job->shortage = blob_share(recorder->shortage); /* set by the last change alone */
        job_advance(job);
    }
    pthread_mutex_unlock(&recorder->mutex);
    return publish_taken(recorder, request, job);
}
