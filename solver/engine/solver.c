/* One run from start to result: the incumbent, the bound, the limits, and the place to which every
 * stop unwinds. */
#include "solver/engine/solver.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A real objective is proved within 1e-6; the margin absorbs rounding on the way to the client. */
static const double CONTINUOUS_TOLERANCE = 0.99e-6;
/* However short the time limit, the first greedy pass gets this long. */
static const double FIRST_SOLUTION_SECONDS = 0.08;
static const double BOUND_REPORT_SECONDS = 0.01;
static const double HEARTBEAT_SECONDS = 0.1;

struct Run {
    Solver solver;
    const Problem *problem;
    Observer observer;
    Result result;
    double start_time;
    double report_time;
    double reported_bound;
    jmp_buf exit;
};

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static _Noreturn void stop(Run *run, StopReason reason) {
    run->result.stop_reason = reason;
    longjmp(run->exit, 1);
}

void solver_fail(Solver *solver, StopReason reason, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(solver->run->result.error, MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    stop(solver->run, reason);
}

static double objective_of(const Run *run, double cost) {
    /* Adding 0 turns the -0 of a maximised problem into 0. */
    return isfinite(cost) ? run->problem->sense * cost + 0.0 : NAN;
}

static const Progress *current_progress(Run *run) {
    Progress *progress = &run->result.progress;
    progress->objective = objective_of(run, run->solver.cutoff);
    progress->bound = objective_of(run, run->solver.bound);
    progress->statistics = run->solver.statistics;
    progress->statistics.seconds = now() - run->start_time;
    return progress;
}

static void report_if_due(Run *run, double time) {
    bool news = run->solver.bound > run->reported_bound;
    if (time - run->report_time < (news ? BOUND_REPORT_SECONDS : HEARTBEAT_SECONDS)) {
        return;
    }
    run->report_time = time;
    run->reported_bound = run->solver.bound;
    if (run->observer.progress) {
        run->observer.progress(run->observer.context, current_progress(run));
    }
}

static void checkpoint(void *context) {
    Run *run = context;
    if (run->observer.cancelled && run->observer.cancelled(run->observer.context)) {
        stop(run, STOP_CANCELLED);
    }
    double time = now();
    double limit = run->solver.options->time_limit;
    if (!run->result.solution.data) {
        limit = fmax(limit, FIRST_SOLUTION_SECONDS);
    }
    if (time - run->start_time >= limit) {
        stop(run, STOP_TIME_LIMIT);
    }
    report_if_due(run, time);
}

static void run_out_of_memory(void *run) {
    stop(run, STOP_MEMORY_LIMIT);
}

bool solver_wants(const Solver *solver, const char *method) {
    return strcmp(solver->options->method, method) == 0;
}

bool solver_separates(const Solver *solver, int family, bool by_default) {
    const Options *options = solver->options;
    return options->cuts_chosen ? (options->cuts >> family) & 1U : by_default;
}

double solver_round_bound(const Solver *solver, double bound) {
    return solver->run->problem->type->continuous ? bound : ceil(bound);
}

bool solver_can_improve(const Solver *solver, double bound, double cutoff) {
    if (isinf(cutoff)) {
        return bound < cutoff;
    }
    if (solver->run->problem->type->continuous) {
        return bound < cutoff - CONTINUOUS_TOLERANCE * fmax(1, fabs(cutoff));
    }
    return bound <= cutoff - 1;
}

static void stop_if_gap_is_met(Run *run) {
    const Solver *solver = &run->solver;
    if (!solver_can_improve(solver, solver->bound, solver->cutoff)) {
        stop(run, STOP_PROVED);
    }
    if (relative_gap(solver->cutoff, solver->bound) <= solver->options->gap) {
        stop(run, STOP_GAP);
    }
}

/* The incumbent outlives the arena, and is outside the budget so that it can always be kept. */
static void keep_incumbent(Run *run, Solution solution) {
    void *copy = malloc(solution.size + 1);
    if (!copy) {
        stop(run, STOP_MEMORY_LIMIT);
    }
    memcpy(copy, solution.data, solution.size);
    result_free(&run->result);
    run->result.solution = (Solution){copy, solution.size};
}

bool solver_submit(Solver *solver, Solution solution, const char *source) {
    Run *run = solver->run;
    Verdict verdict;
    if (!problem_check(run->problem, solution, &verdict)) {
        stop(run, STOP_MEMORY_LIMIT);
    }
    if (verdict.violation_count > 0) {
        solver_fail(solver, STOP_ERROR, "a solution from %s failed the check: %s", source,
                    verdict.violations[0]);
    }
    double cost = run->problem->sense * verdict.objective;
    if (!(cost < solver->cutoff)) {
        return false;
    }
    if (cost < solver->bound && !run->problem->type->continuous) {
        solver->bound = -INFINITY;
        solver_fail(solver, STOP_ERROR, "a solution from %s is better than the bound", source);
    }
    keep_incumbent(run, solution);
    solver->cutoff = cost;
    if (run->observer.incumbent) {
        run->observer.incumbent(run->observer.context, current_progress(run), source,
                                run->result.solution);
    }
    stop_if_gap_is_met(run);
    return true;
}

Solution solver_incumbent(const Solver *solver) {
    return solver->run->result.solution;
}

void solver_prove(Solver *solver, double bound) {
    Run *run = solver->run;
    bound = fmin(solver_round_bound(solver, bound), solver->cutoff);
    if (bound > solver->bound) {
        solver->bound = bound;
        stop_if_gap_is_met(run);
        report_if_due(run, now());
    }
}

void solver_count_node(Solver *solver) {
    if (solver->statistics.nodes == solver->options->node_limit) {
        stop(solver->run, STOP_NODE_LIMIT);
    }
    solver->statistics.nodes++;
}

/* Every way out of a run is a stop, which lands here. */
static void run_to_stop(Run *run) {
    if (setjmp(run->exit) != 0) {
        return;
    }
    Solver *solver = &run->solver;
    const Options *options = solver->options;
    solver->arena = arena_create(options->memory_limit, run_out_of_memory, run);
    if (!solver->arena) {
        stop(run, STOP_MEMORY_LIMIT);
    }
    if (!isnan(options->known_bound)) {
        solver->bound = run->problem->sense * options->known_bound;
    }
    if (options->start.data) {
        solver_submit(solver, options->start, "start");
    }
    run->problem->type->solve(solver, run->problem->data);
    /* An exact method that returns with a gap had to leave some node unsolved. */
    stop(run, solver_wants(solver, METHOD_HEURISTIC) ? STOP_HEURISTIC : STOP_NUMERICAL);
}

static Status status_of(const Result *result) {
    if (result->stop_reason == STOP_PROVED) {
        return result->solution.data ? STATUS_OPTIMAL : STATUS_INFEASIBLE;
    }
    return result->solution.data ? STATUS_FEASIBLE : STATUS_UNKNOWN;
}

Result solve(const Problem *problem, const Options *options, const Observer *observer) {
    Run run = {.problem = problem,
               .observer = observer ? *observer : (Observer){0},
               .start_time = now(),
               .reported_bound = -INFINITY};
    run.report_time = run.start_time;
    run.solver = (Solver){
        .options = options,
        .meter = {.next_checkpoint = METER_INTERVAL, .checkpoint = checkpoint, .context = &run},
        .random = {options->seed},
        .cutoff = INFINITY,
        .bound = -INFINITY,
        .run = &run,
    };
    /* Under "auto" a problem that has a choice names its pick before it starts. */
    run.solver.statistics.method =
        solver_wants(&run.solver, METHOD_AUTO) ? problem->type->methods[0] : options->method;
    run_to_stop(&run);
    current_progress(&run);
    arena_destroy(run.solver.arena);
    run.result.status = status_of(&run.result);
    return run.result;
}

void result_free(Result *result) {
    free((void *)result->solution.data);
    result->solution = (Solution){0};
}
