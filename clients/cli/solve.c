/* `cleave solve`: the daemon's reader and engine in this process, and the same job as a result. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "clients/cli/commands.h"
#include "clients/cli/input.h"
#include "clients/cli/show/report.h"
#include "clients/cli/show/search_log.h"
#include "clients/cli/show/terminal.h"
#include "schema/job.h"
#include "solver/support/cores.h"
#include "solver/support/numbers.h"

static double in_user_units(const Request *request, double value) {
    char text[NUMBER_TEXT_SIZE];
    objective_write(request, value, text);
    return isfinite(value) ? strtod(text, NULL) : NAN;
}

static Pulse pulse_of(const Request *request, const Progress *progress) {
    return (Pulse){"solving", in_user_units(request, progress->objective),
                   in_user_units(request, progress->bound), progress->statistics.seconds,
                   (double)progress->statistics.nodes};
}

static void show_progress(void *request, const Progress *progress) {
    live_show(pulse_of(request, progress));
}

static void log_progress(void *request, const Progress *progress) {
    search_log_add(pulse_of(request, progress), NULL);
    show_progress(request, progress);
}

static void log_incumbent(void *request, const Progress *progress, const char *source,
                          Solution solution) {
    (void)solution;
    search_log_add(pulse_of(request, progress), source);
}

static bool is_cancelled(void *context) {
    (void)context;
    return interrupted();
}

static int borrow_cores(void *context, int wanted) {
    (void)context;
    return min_int(wanted, count_cores() - 1);
}

static JobProgress progress_of(const Request *request, const Result *result) {
    StopReason reason = result->stop_reason;
    JobProgress progress = {.state = reason == STOP_ERROR       ? JOB_FAILED
                                     : reason == STOP_CANCELLED ? JOB_CANCELLED
                                                                : JOB_FINISHED};
    bool bounded = result->status != STATUS_INFEASIBLE && reason != STOP_ERROR;
    double bound = bounded ? result->progress.bound : NAN;
    job_progress_set_score(&progress, request, result->progress.objective, bound);
    job_progress_set_work(&progress, request->problem.type, &result->progress.statistics);
    progress.score.gap = reported_gap(result->status, result->progress.objective, bound);
    SET_TEXT(progress.status, status_name(result->status));
    SET_TEXT(progress.stop_reason, stop_reason_name(reason));
    SET_TEXT(progress.error, result->error);
    return progress;
}

/* The job of the API, without the id and the dates that a queue gives it. */
static char *write_job(const Request *request, const Result *result) {
    JobProgress progress = progress_of(request, result);
    char *solution = result->solution.data ? need(solution_write(request, result->solution)) : NULL;
    char *shortage =
        shortage_write(request, &request->options, result, &(Observer){.cancelled = is_cancelled});
    Writer writer = {0};
    begin_object(&writer, NULL);
    put_job_members(&writer,
                    &(JobView){request->name, request->problem.type->name,
                               request->problem.sense == SENSE_MIN ? "min" : "max",
                               request->priority, &progress, solution ? solution : "null",
                               request->warnings, shortage, request->labels, request->questions});
    end_object(&writer);
    free(shortage);
    free(solution);
    return need(writer_finish(&writer));
}

static Exit solve_and_report(const Arguments *arguments, const Input *input) {
    Request *request = input->request;
    catch_interrupt();
    bool is_verbose = argument(arguments, "verbose") != NULL;
    Observer observer = {request,
                         is_verbose ? log_incumbent : NULL,
                         is_verbose ? log_progress : show_progress,
                         is_cancelled,
                         borrow_cores,
                         NULL};
    Result result = solve(&request->problem, &request->options, &observer);
    if (is_verbose && result.solution.data) {
        search_log_add(pulse_of(request, &result.progress), NULL);
    }
    Format format = format_of(arguments);
    char *job = write_job(request, &result);
    char *detail = NULL;
    if (result.solution.data && format != FORMAT_JSON) {
        detail = need(format == FORMAT_CSV ? solution_write_csv(request, result.solution)
                                           : request_write(request));
    }
    Exit status = report_job(format, job, detail);
    free(detail);
    free(job);
    result_free(&result);
    return status;
}

Exit command_solve(const Arguments *arguments) {
    return input_run(arguments, solve_and_report);
}
