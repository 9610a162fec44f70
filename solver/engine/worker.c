#include "solver/engine/worker.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void worker_lock(Solver *solver) {
    Run *run = solver->run;
    pthread_mutex_lock(&run->lock);
    if (solver->rank == 0) {
        run->result.progress.statistics.method = solver->statistics.method;
    }
    run_count_work(run, &solver->statistics, &((Worker *)solver)->counted);
}

void worker_unwind(Solver *solver) {
    longjmp(((Worker *)solver)->exit, 1);
}

void worker_unlock(Solver *solver) {
    pthread_mutex_unlock(&solver->run->lock);
    if (run_has_stopped(solver->run)) {
        worker_unwind(solver);
    }
}

bool worker_can_stop_run(const Solver *solver, StopReason reason) {
    bool only_races = solver->rank > 0 && !((const Worker *)solver)->subtree;
    return !only_races || (reason != STOP_MEMORY_LIMIT && reason != STOP_NUMERICAL);
}

void worker_stop(Solver *solver, StopReason reason) {
    if (worker_can_stop_run(solver, reason)) {
        run_stop(solver->run, reason);
    }
    worker_unwind(solver);
}

double worker_aspire(Solver *solver, double aspiration) {
    Worker *worker = (Worker *)solver;
    double before = worker->aspiration;
    worker->aspiration = aspiration;
    solver->cutoff = fmin(worker->incumbent_cost, aspiration);
    return before;
}

static void take_over_incumbent(Solver *solver) {
    Run *run = solver->run;
    Worker *worker = (Worker *)solver;
    if (run->options->threads > 1 && run->result.solution.data &&
        run->cutoff != worker->incumbent_cost) {
        run_keep_solution(run, &worker->incumbent, run->result.solution);
    }
    worker->incumbent_cost = run->cutoff;
    solver->cutoff = fmin(run->cutoff, worker->aspiration);
    solver->bound = run->bound;
}

void worker_catch_up(Solver *solver) {
    worker_lock(solver);
    take_over_incumbent(solver);
    worker_unlock(solver);
}

bool worker_submit(Solver *solver, Solution solution, const char *source) {
    double cost = run_cost_of(solver->run, solution, source);
    if (isnan(cost)) {
        worker_stop(solver, STOP_MEMORY_LIMIT);
    }
    worker_lock(solver);
    bool better = run_offer(solver->run, solution, cost, source);
    take_over_incumbent(solver);
    worker_unlock(solver);
    return better;
}

static void checkpoint(void *context) {
    Solver *solver = context;
    Run *run = solver->run;
    throttle_poll(run->observer.throttle);
    worker_lock(solver);
    StopReason reason = run_limit_reached(run);
    if (reason != STOP_NONE) {
        run_stop(run, reason);
    } else if (run->options->work_limit > 0 && solver->meter.work >= run->options->work_limit) {
        run_stop(run, STOP_TIME_LIMIT);
    } else {
        run_report_if_due(run);
    }
    worker_unlock(solver);
    if (solver->rank == 0 && run->at_checkpoint) {
        run->at_checkpoint(solver);
    }
    for (Attempt *attempt = ((Worker *)solver)->attempt; attempt; attempt = attempt->outer) {
        if (solver->meter.work >= attempt->work_limit) {
            longjmp(attempt->exit, 1);
        }
    }
}

static void run_out_of_memory(void *context) {
    Solver *solver = context;
    if (arena_passed_budget(solver->arena)) {
        atomic_store(&solver->run->passed_budget, true);
    }
    worker_stop(solver, STOP_MEMORY_LIMIT);
}

/* Every way out of a worker lands here. */
static void solve_until_unwound(Worker *worker, size_t memory) {
    if (setjmp(worker->exit) != 0) {
        return;
    }
    Solver *solver = &worker->solver;
    const Run *run = solver->run;
    worker->root = solver->arena = arena_create(memory, run_out_of_memory, solver);
    if (!solver->arena) {
        worker_stop(solver, STOP_MEMORY_LIMIT);
    }
    worker_catch_up(solver);
    if (run->options->start.data && isinf(solver->cutoff)) {
        worker_submit(solver, run->options->start, SOURCE_START);
    }
    const ProblemType *type = run->problem->type;
    (run->is_refining ? type->refine : type->solve)(solver, run->problem->data);
    /* An exact method that returns with a gap had to leave some node unsolved. */
    worker_stop(solver, strcmp(run->options->method, METHOD_HEURISTIC) == 0 ? STOP_HEURISTIC
                                                                            : STOP_NUMERICAL);
}

void worker_solve(Run *run, int rank, size_t memory, const Subtree *subtree) {
    Worker worker = {.subtree = subtree, .aspiration = INFINITY, .incumbent_cost = INFINITY};
    Solver *solver = &worker.solver;
    *solver = (Solver){
        .options = run->options,
        .rank = rank,
        .meter = {.next_checkpoint = METER_INTERVAL, .checkpoint = checkpoint, .context = solver},
        .random = {run->options->seed + scramble((uint64_t)rank)},
        .cutoff = INFINITY,
        .run = run,
    };
    /* Under "auto" a problem that has a choice names its pick before it starts. */
    solver->statistics.method = strcmp(run->options->method, METHOD_AUTO) == 0
                                    ? run->problem->type->methods[0]
                                    : run->options->method;
    solve_until_unwound(&worker, memory);
    worker_lock(solver);
    pthread_mutex_unlock(&run->lock);
    free((void *)worker.incumbent.data);
    arena_destroy(worker.root);
}
