#include "server/jobs/attempt.h"

#include <math.h>
#include <poll.h>
#include <stdlib.h>

#include "server/base/log.h"
#include "solver/support/numbers.h"

/* A job that finds the system short of memory is tried about once a second, for ten minutes. */
enum { MOST_ATTEMPTS_WITHOUT_MEMORY = 600, REST_STEPS = 100, REST_STEP_MILLISECONDS = 10 };

Attempt *attempt_create(const Job *job) {
    Attempt *attempt = calloc(1, sizeof *attempt);
    Job *draft = attempt ? job_copy(job) : NULL;
    if (!draft) {
        free(attempt);
        return NULL;
    }
    draft->progress.state = JOB_RUNNING;
    draft->attempts++;
    draft->attempt_seq = draft->last_seq;
    job_advance(draft);
    attempt->references = 1;
    attempt->throttle = THROTTLE_OF_ONE;
    attempt->draft = draft;
    attempt->number = draft->attempts;
    attempt->start = blob_share(job->solution);
    recorder_init(&attempt->recorder, draft);
    return attempt;
}

Attempt *attempt_share(Attempt *attempt) {
    atomic_fetch_add(&attempt->references, 1);
    return attempt;
}

void attempt_release(Attempt *attempt) {
    if (atomic_fetch_sub(&attempt->references, 1) > 1) {
        return;
    }
    if (attempt->request) {
        request_free(attempt->request);
    }
    blob_release(attempt->request_text);
    blob_release(attempt->start);
    recorder_free(&attempt->recorder);
    job_release(attempt->draft);
    job_release(attempt->staged);
    job_release(attempt->shown);
    job_release(attempt->doubted);
    free(attempt);
}

void attempt_interrupt(Attempt *attempt, Interrupt interrupt) {
    int current = atomic_load(&attempt->interrupt);
    while (current < (int)interrupt &&
           !atomic_compare_exchange_weak(&attempt->interrupt, &current, (int)interrupt)) {
    }
    throttle_lift(&attempt->throttle);
}

static void on_incumbent(void *context, const Progress *progress, const char *source,
                         Solution solution) {
    Attempt *attempt = context;
    attempt->lost_incumbent = !recorder_incumbent(&attempt->recorder, progress, source, solution);
    if (attempt->lost_incumbent) {
        attempt_interrupt(attempt, INTERRUPT_MEMORY);
    }
}

static void on_progress(void *context, const Progress *progress) {
    Attempt *attempt = context;
    recorder_progress(&attempt->recorder, progress);
}

static bool is_interrupted(void *context) {
    Attempt *attempt = context;
    return atomic_load_explicit(&attempt->interrupt, memory_order_relaxed) != INTERRUPT_NONE;
}

static Ending interrupted_ending(const Attempt *attempt, const Result *result) {
    switch (atomic_load(&attempt->interrupt)) {
    case INTERRUPT_CANCEL:
        return (Ending){JOB_CANCELLED, STOP_CANCELLED, .result = result};
    case INTERRUPT_REQUEUE:
        return (Ending){JOB_QUEUED, STOP_NONE, .result = result};
    default:
        return (Ending){JOB_FINISHED, STOP_MEMORY_LIMIT, .result = result};
    }
}

void attempt_cut_short(Attempt *attempt) {
    recorder_close(&attempt->recorder, interrupted_ending(attempt, NULL));
}

static Ending ending_of(const Attempt *attempt, const Result *result) {
    /* No proof can be claimed for a solution that was not recorded. */
    if (result->stop_reason == STOP_CANCELLED || attempt->lost_incumbent) {
        return interrupted_ending(attempt, result);
    }
    JobState state = result->stop_reason == STOP_ERROR ? JOB_FAILED : JOB_FINISHED;
    return (Ending){state, result->stop_reason, result, .error = result->error};
}

/* Sets the request and the options with which to go on. */
static bool prepare(Attempt *attempt, Options *options, Fault *fault) {
    if (!attempt->request) {
        const Blob *text = attempt->request_text;
        attempt->request = request_restore(text->bytes, text->size, fault);
        if (!attempt->request) {
            return false;
        }
    }
    const Recorder *recorder = &attempt->recorder;
    recorder_begin(&attempt->recorder, attempt->request);
    *options = attempt->request->options;
    options->known_bound = recorder->bound;
    options->time_limit = fmax(0, options->time_limit - recorder->earlier.seconds);
    if (options->node_limit >= 0) {
        options->node_limit = max_i64(0, options->node_limit - recorder->earlier.nodes);
    }
    const Blob *start = attempt->start;
    return !start ||
           solution_read(attempt->request, start->bytes, start->size, &options->start, fault);
}

/* Returns whether the job is to be tried again, after a rest in which memory may come free. */
static bool queue_again(Attempt *attempt, const Result *result) {
    if (attempt->number >= MOST_ATTEMPTS_WITHOUT_MEMORY) {
        return false;
    }
    if (!is_interrupted(attempt)) {
        log_line("job %s waits for memory", attempt->draft->id);
    }
    for (int step = 0; step < REST_STEPS && !is_interrupted(attempt); step++) {
        poll(NULL, 0, REST_STEP_MILLISECONDS);
    }
    attempt_interrupt(attempt, INTERRUPT_REQUEUE);
    recorder_close(&attempt->recorder, interrupted_ending(attempt, result));
    return true;
}

static void solve_and_record(Attempt *attempt, const Options *options, const Observer *observer) {
    Result result = solve(&attempt->request->problem, options, observer);
    bool is_starved = result.lacked_system_memory && !result.solution.data;
    if (!is_starved || !queue_again(attempt, &result)) {
        Ending ending = ending_of(attempt, &result);
        Observer quiet = {attempt, .cancelled = is_interrupted, .throttle = &attempt->throttle};
        ending.shortage = blob_adopt(shortage_write(attempt->request, options, &result, &quiet));
        recorder_close(&attempt->recorder, ending);
        blob_release(ending.shortage);
    }
    result_free(&result);
}

void attempt_run(Attempt *attempt, size_t memory_limit, int (*borrow)(void *context, int wanted)) {
    Options options;
    Fault fault;
    if (prepare(attempt, &options, &fault)) {
        options.memory_limit = memory_limit;
        throttle_enter(&attempt->throttle);
        solve_and_record(attempt, &options,
                         &(Observer){attempt, on_incumbent, on_progress, is_interrupted, borrow,
                                     &attempt->throttle});
        throttle_leave(&attempt->throttle);
    } else if (fault.status != FAULT_UNAVAILABLE || !queue_again(attempt, NULL)) {
        char error[FAULT_TEXT_SIZE];
        snprintf(error, sizeof error, "the stored job could not be read: %.400s", fault.detail);
        recorder_close(&attempt->recorder, (Ending){JOB_FAILED, STOP_ERROR, .error = error});
    }
    atomic_store(&attempt->returned, true);
}

bool attempt_stage(Attempt *attempt) {
    if (!recorder_update(&attempt->recorder, attempt->draft)) {
        return false;
    }
    if (attempt->shown && attempt->shown->version == attempt->draft->version) {
        return true;
    }
    attempt->staged = job_copy(attempt->draft);
    return attempt->staged != NULL;
}
