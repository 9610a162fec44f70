/* A part's solve must get to free its memory, so nothing here unwinds until all turns have ended.
 * The lock of the whole's run guards all that the threads share. */
#include "solver/engine/decomposition.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "solver/engine/solve.h"
#include "solver/engine/thread_pool.h"
#include "solver/engine/worker.h"
#include "solver/support/numbers.h"
#include "solver/support/thread.h"

/* A first solution comes at once, unless it takes a search. Then it can wait for a later turn. */
static const double FIRST_SOLUTION_WORK = 2e8;
/* This proves an everyday part. A later turn starts its search anew, so growth must be steep for
 * the work that is done twice to be a small share. */
static const double FIRST_ROUND_WORK = 5e7;
static const double GROWTH = 8;
static const double SECONDS_PER_WORK = 1e-9;

/* The whole is joined and checked only after this much work for each of its bytes. */
enum { JOIN_WORK_PER_BYTE = 50 };

typedef struct Part {
    double cost;  /* of its best solution, or NAN */
    double bound; /* or NAN */
    int turns;
} Part;

/* Of the values that the parts have so far. */
typedef struct Sum {
    double value;
    int missing;
} Sum;

typedef struct Schedule {
    const Decomposition *decomposition;
    Run *run;
    size_t memory;
    Part *parts;
    Solution *solutions; /* by part, from malloc */
    size_t size;         /* of all those */
    Sum cost;
    Sum bound;
    const char *unjoined; /* the source of a solution that the whole does not have yet, or NULL */
    int64_t work_since_join;
    StopReason unproved; /* why a part was left without a proof */

    int *queue; /* a ring of the parts that wait for a turn */
    int head;
    int waiting;
    int open; /* those, and the ones that have their turn */
    int round_left;
    double round_work; /* 0 in the round of first solutions, and INFINITY in the last */

    int threads; /* 0 until they are borrowed */
    int workers; /* threads that take turns */
    pthread_t *helpers;
} Schedule;

typedef struct Turn {
    Schedule *schedule;
    int part;
    Options options;
    Statistics counted;
} Turn;

static void update_sum(Sum *sum, double *term, double value) {
    sum->missing -= isnan(*term) != 0;
    sum->value += isnan(*term) ? value : value - *term;
    *term = value;
}

static void join_solutions(Schedule *schedule) {
    Run *run = schedule->run;
    if (!schedule->unjoined || schedule->cost.missing > 0 || run_has_stopped(run)) {
        return;
    }
    void *block = malloc(schedule->size + 1);
    Solution whole = {block, schedule->size};
    double cost = NAN;
    if (block) {
        const Decomposition *decomposition = schedule->decomposition;
        decomposition->join(decomposition->context, schedule->solutions, block);
        cost = run_cost_of(run, whole, schedule->unjoined);
    }
    if (isnan(cost)) {
        run_stop(run, STOP_MEMORY_LIMIT);
    } else {
        run_offer(run, whole, cost, schedule->unjoined);
    }
    free(block);
    schedule->unjoined = NULL;
    schedule->work_since_join = 0;
}

/* Passes the parts' news on to the whole, and applies its limits. */
static void update_whole(Schedule *schedule) {
    Run *run = schedule->run;
    StopReason reason = run_limit_reached(run);
    bool bounded = schedule->bound.missing == 0;
    schedule->work_since_join += METER_INTERVAL;
    if (reason != STOP_NONE || isinf(run->cutoff) ||
        schedule->work_since_join >= JOIN_WORK_PER_BYTE * (int64_t)schedule->size ||
        (bounded &&
         relative_gap(schedule->cost.value, schedule->bound.value) <= run->options->gap)) {
        join_solutions(schedule);
    }
    if (bounded) {
        run_raise_bound(run, schedule->bound.value);
    }
    if (reason != STOP_NONE) {
        run_stop(run, reason);
    } else if (!run_has_stopped(run)) {
        run_report_if_due(run);
    }
}

static void note_progress(Turn *turn, const Progress *progress) {
    Schedule *schedule = turn->schedule;
    Part *part = &schedule->parts[turn->part];
    atomic_fetch_add(&schedule->run->nodes, progress->statistics.nodes - turn->counted.nodes);
    Statistics *whole = &schedule->run->result.progress.statistics;
    whole->threads =
        max_int(whole->threads, max_int(schedule->workers, progress->statistics.threads));
    run_count_work(schedule->run, &progress->statistics, &turn->counted);
    if (!isnan(progress->bound)) {
        update_sum(&schedule->bound, &part->bound, progress->bound);
    }
}

static void on_progress(void *context, const Progress *progress) {
    Turn *turn = context;
    pthread_mutex_lock(&turn->schedule->run->lock);
    note_progress(turn, progress);
    pthread_mutex_unlock(&turn->schedule->run->lock);
}

static void on_incumbent(void *context, const Progress *progress, const char *source,
                         Solution solution) {
    Turn *turn = context;
    Schedule *schedule = turn->schedule;
    Part *part = &schedule->parts[turn->part];
    Solution *kept = &schedule->solutions[turn->part];
    pthread_mutex_lock(&schedule->run->lock);
    size_t size = kept->size;
    if (!(progress->objective >= part->cost) && run_keep_solution(schedule->run, kept, solution)) {
        schedule->size += solution.size - size;
        if (strcmp(source, SOURCE_START) != 0) {
            schedule->unjoined = source;
        } else if (!schedule->unjoined) {
            schedule->unjoined = SOURCE_TIDYING; /* if the shares cost less than the whole did */
        }
        update_sum(&schedule->cost, &part->cost, progress->objective);
    }
    pthread_mutex_unlock(&schedule->run->lock);
}

static bool on_poll(void *context) {
    Schedule *schedule = ((Turn *)context)->schedule;
    pthread_mutex_lock(&schedule->run->lock);
    update_whole(schedule);
    pthread_mutex_unlock(&schedule->run->lock);
    return run_has_stopped(schedule->run);
}

static int thread_count(Schedule *schedule) {
    if (schedule->threads == 0) {
        schedule->threads = 1 + run_borrow_threads(schedule->run);
    }
    return schedule->threads;
}

static int lend_threads(void *context, int wanted) {
    Schedule *schedule = ((Turn *)context)->schedule;
    pthread_mutex_lock(&schedule->run->lock);
    int lent = min_int(wanted, thread_count(schedule) - 1);
    pthread_mutex_unlock(&schedule->run->lock);
    return lent;
}

static double seconds_left(const Run *run) {
    return fmax(0, run->options->time_limit - run_seconds(run));
}

/* A round is the last if the time would not do for it and for the next. */
static void begin_round(Schedule *schedule) {
    double work = fmax(FIRST_ROUND_WORK, GROWTH * schedule->round_work);
    double seconds = (1 + GROWTH) * work * SECONDS_PER_WORK * schedule->open / schedule->workers;
    bool is_last = schedule->round_work > 0 && seconds > seconds_left(schedule->run);
    schedule->round_work = is_last ? INFINITY : work;
    schedule->round_left = schedule->waiting;
}

static void limit_turn(const Schedule *schedule, const Part *part, Options *options) {
    options->gap = 0;
    if (part->turns == 0 && schedule->decomposition->count > 1) {
        options->gap = 1;
        options->work_limit = (int64_t)FIRST_SOLUTION_WORK;
    } else if (schedule->open > schedule->workers) {
        options->work_limit = isinf(schedule->round_work) ? 0 : (int64_t)schedule->round_work;
        options->time_limit =
            seconds_left(schedule->run) / ceil((double)schedule->round_left / schedule->workers);
    }
}

static Options options_for(const Schedule *schedule, int index) {
    const Part *part = &schedule->parts[index];
    const Solution *starts = schedule->decomposition->starts;
    Run *run = schedule->run;
    Options options = *run->options;
    int side_by_side = min_int(schedule->open, schedule->workers);
    options.threads = (schedule->threads > 0 ? schedule->threads : options.threads) / side_by_side;
    options.memory_limit = schedule->memory / (size_t)side_by_side;
    options.seed += (uint64_t)part->turns;
    options.known_bound = part->bound;
    options.debug_solution = (Solution){0};
    options.start = starts && isnan(part->cost) ? starts[index] : schedule->solutions[index];
    if (options.node_limit >= 0) {
        options.node_limit -= atomic_load(&run->nodes);
    }
    limit_turn(schedule, part, &options);
    return options;
}

static Turn begin_turn(Schedule *schedule) {
    if (schedule->round_left == 0) {
        begin_round(schedule);
    }
    int index = schedule->queue[schedule->head];
    Turn turn = {.schedule = schedule, .part = index, .options = options_for(schedule, index)};
    schedule->head = (schedule->head + 1) % schedule->decomposition->count;
    schedule->waiting--;
    schedule->round_left--;
    schedule->parts[index].turns++;
    return turn;
}

/* A part that met a limit says more about the whole than one that only ran its heuristics. */
static void note_unproved(Schedule *schedule, StopReason reason) {
    bool says_little = schedule->unproved == STOP_NONE || schedule->unproved == STOP_HEURISTIC;
    if (reason != STOP_PROVED && says_little) {
        schedule->unproved = reason;
    }
}

static void end_turn(Turn *turn, const Result *result) {
    Schedule *schedule = turn->schedule;
    Run *run = schedule->run;
    StopReason reason = result->stop_reason;
    note_progress(turn, &result->progress);
    if (reason == STOP_TIME_LIMIT || reason == STOP_GAP || reason == STOP_CANCELLED) {
        int tail = (schedule->head + schedule->waiting++) % schedule->decomposition->count;
        schedule->queue[tail] = turn->part;
    } else {
        schedule->open--;
        note_unproved(schedule, reason);
    }
    if (reason == STOP_MEMORY_LIMIT && !result->lacked_system_memory) {
        atomic_store(&run->passed_budget, true);
    }
    if (result->status == STATUS_INFEASIBLE) {
        run_raise_bound(run, INFINITY);
    } else if (reason == STOP_ERROR && run_stop(run, STOP_ERROR)) {
        run->bound = -INFINITY;
        snprintf(run->result.error, MESSAGE_SIZE, "%s", result->error);
    }
    update_whole(schedule);
}

/* Returns false if no part waits for one. */
static bool take_turn(Schedule *schedule) {
    Run *run = schedule->run;
    pthread_mutex_lock(&run->lock);
    bool is_wanted = schedule->waiting > 0 && !run_has_stopped(run);
    if (is_wanted) {
        Turn turn = begin_turn(schedule);
        pthread_mutex_unlock(&run->lock);
        Observer observer = {&turn,   on_incumbent, on_progress,
                             on_poll, lend_threads, run->observer.throttle};
        Result result = solve(&schedule->decomposition->parts[turn.part], &turn.options, &observer);
        result_free(&result);
        pthread_mutex_lock(&run->lock);
        end_turn(&turn, &result);
    }
    pthread_mutex_unlock(&run->lock);
    return is_wanted;
}

static void *help(void *context) {
    Schedule *schedule = context;
    throttle_enter(schedule->run->observer.throttle);
    while (take_turn(schedule)) {
    }
    throttle_leave(schedule->run->observer.throttle);
    return NULL;
}

static void start_helpers(Schedule *schedule) {
    pthread_mutex_lock(&schedule->run->lock);
    while (schedule->workers < schedule->open && schedule->workers < thread_count(schedule) &&
           thread_start(&schedule->helpers[schedule->workers], help, schedule)) {
        schedule->workers++;
    }
    pthread_mutex_unlock(&schedule->run->lock);
}

static Schedule schedule_for(Solver *solver, const Decomposition *decomposition) {
    int count = decomposition->count;
    Schedule schedule = {.decomposition = decomposition,
                         .run = solver->run,
                         .parts = ARENA_NEW(solver->arena, Part, count),
                         .solutions = ARENA_NEW(solver->arena, Solution, count),
                         .cost.missing = count,
                         .bound.missing = count,
                         .queue = ARENA_NEW(solver->arena, int, count),
                         .waiting = count,
                         .open = count,
                         .round_left = count,
                         .workers = 1,
                         .helpers = ARENA_NEW(solver->arena, pthread_t, solver->options->threads)};
    for (int k = 0; k < count; k++) {
        schedule.parts[k] = (Part){.cost = NAN, .bound = NAN};
        schedule.queue[k] = k;
    }
    schedule.memory = arena_room(solver->arena);
    return schedule;
}

void decomposition_solve(Solver *solver, const Decomposition *decomposition) {
    Schedule schedule = schedule_for(solver, decomposition);
    /* Turns that ran side by side could together pass a limit on nodes. */
    bool may_call_helpers = solver->options->node_limit < 0;
    while (take_turn(&schedule)) {
        if (may_call_helpers && run_wants_threads(solver->run)) {
            may_call_helpers = false;
            start_helpers(&schedule);
        }
    }
    for (int k = 1; k < schedule.workers; k++) {
        thread_join(solver->run, schedule.helpers[k]);
    }
    worker_lock(solver);
    join_solutions(&schedule);
    for (int k = 0; k < decomposition->count; k++) {
        free((void *)schedule.solutions[k].data);
    }
    worker_unlock(solver);
    worker_stop(solver, schedule.unproved == STOP_NONE ? STOP_NUMERICAL : schedule.unproved);
}
