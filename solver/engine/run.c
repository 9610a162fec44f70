#include "solver/engine/run.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* However short the time limit, the first greedy pass gets this long. */
static const double FIRST_SOLUTION_SECONDS = 0.08;
static const double BOUND_REPORT_SECONDS = 0.01;
static const double HEARTBEAT_SECONDS = 0.1;

/* A real objective is proved within 1e-6; the margin absorbs rounding on the way to the client. */
static const double CONTINUOUS_TOLERANCE = 0.99e-6;
/* A point meets its constraints only up to rounding, and so may pass a true bound by a little.
 * While further points may come, the bound that users see leaves room for that. */
static const double POINT_ROUNDING = 1e-10;

double run_seconds(const Run *run) {
    return throttle_clock(run->observer.throttle) - run->start_time;
}

bool run_stop(Run *run, StopReason reason) {
    int none = STOP_NONE;
    return atomic_compare_exchange_strong(&run->stop_reason, &none, (int)reason);
}

bool run_has_stopped(Run *run) {
    return atomic_load(&run->stop_reason) != STOP_NONE;
}

static double objective_of(const Run *run, double cost) {
    /* Adding 0 turns the -0 of a maximised problem into 0. */
    return isfinite(cost) ? run->problem->sense * cost + 0.0 : NAN;
}

const Progress *run_progress(Run *run) {
    Progress *progress = &run->result.progress;
    progress->objective = objective_of(run, run->cutoff);
    progress->bound = objective_of(run, run->bound);
    progress->statistics.nodes = atomic_load(&run->nodes);
    progress->statistics.seconds = run_seconds(run);
    return progress;
}

void run_report_if_due(Run *run) {
    double time = run_seconds(run);
    bool news = run->bound > run->reported_bound;
    if (time - run->report_time < (news ? BOUND_REPORT_SECONDS : HEARTBEAT_SECONDS)) {
        return;
    }
    run->report_time = time;
    run->reported_bound = run->bound;
    if (run->observer.progress) {
        run->observer.progress(run->observer.context, run_progress(run));
    }
}

void run_count_work(Run *run, const Statistics *done, Statistics *counted) {
    Statistics *total = &run->result.progress.statistics;
    statistics_add(total, done, 1);
    statistics_add(total, counted, -1);
    *counted = *done;
}

StopReason run_limit_reached(Run *run) {
    if (run->observer.cancelled && run->observer.cancelled(run->observer.context)) {
        return STOP_CANCELLED;
    }
    double limit = run->options->time_limit;
    limit = run->result.solution.data ? limit : fmax(limit, FIRST_SOLUTION_SECONDS);
    return run_seconds(run) >= limit ? STOP_TIME_LIMIT : STOP_NONE;
}

bool run_can_improve(const Run *run, double bound, double cutoff) {
    if (isinf(cutoff)) {
        return bound < cutoff;
    }
    if (run->problem->type->continuous) {
        return bound < cutoff - CONTINUOUS_TOLERANCE * fmax(1, fabs(cutoff));
    }
    return bound <= cutoff - 1;
}

static void stop_if_gap_is_met(Run *run) {
    if (!run_can_improve(run, run->bound, run->cutoff)) {
        run_stop(run, STOP_PROVED);
    } else if (relative_gap(run->cutoff, run->bound) <= run->options->gap) {
        run_stop(run, STOP_GAP);
    }
}

bool run_keep_solution(Run *run, Solution *kept, Solution solution) {
    void *copy = malloc(solution.size + 1);
    if (!copy) {
        run_stop(run, STOP_MEMORY_LIMIT);
        return false;
    }
    memcpy(copy, solution.data, solution.size);
    free((void *)kept->data);
    *kept = (Solution){copy, solution.size};
    return true;
}

double run_cost_of(Run *run, Solution solution, const char *source) {
    Verdict verdict;
    if (!problem_check(run->problem, solution, &verdict)) {
        return NAN;
    }
    if (verdict.violation_count > 0 && run_stop(run, STOP_ERROR)) {
        snprintf(run->result.error, MESSAGE_SIZE, "a solution from %s failed the check: %.140s",
                 source, verdict.violations[0]);
    }
    return run->problem->sense * verdict.objective;
}

bool run_offer(Run *run, Solution solution, double cost, const char *source) {
    if (cost >= run->cutoff || run_has_stopped(run)) {
        return false;
    }
    assert(isinf(run->cutoff) || strcmp(source, SOURCE_START) != 0);
    if (cost < run->bound && !run->problem->type->continuous) {
        if (run_stop(run, STOP_ERROR)) {
            run->bound = -INFINITY;
            snprintf(run->result.error, MESSAGE_SIZE, "a solution from %s is better than the bound",
                     source);
        }
    } else if (run_keep_solution(run, &run->result.solution, solution)) {
        run->cutoff = cost;
        run->bound = fmin(run->bound, cost);
        if (run->observer.incumbent) {
            run->observer.incumbent(run->observer.context, run_progress(run), source,
                                    run->result.solution);
        }
        stop_if_gap_is_met(run);
    }
    return true;
}

void run_raise_bound(Run *run, double bound) {
    if (run->problem->type->continuous && run_can_improve(run, bound, run->cutoff)) {
        bound -= POINT_ROUNDING * fmax(1, fabs(bound));
    }
    if (fmin(bound, run->cutoff) > run->bound && !run_has_stopped(run)) {
        run->bound = fmin(bound, run->cutoff);
        stop_if_gap_is_met(run);
        if (!run_has_stopped(run)) {
            run_report_if_due(run);
        }
    }
}
