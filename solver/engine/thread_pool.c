#include "solver/engine/thread_pool.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "solver/engine/worker.h"
#include "solver/support/clock.h"
#include "solver/support/thread.h"

/* A shorter solve would gain less than its threads take to set up. */
static const double LEAST_SECONDS = 0.005;
static const double IDLE_POLL_SECONDS = 0.002;

typedef struct Thread {
    Run *run;
    int rank;
    pthread_t thread;
    double lowest; /* the least bound in its part of the tree; INFINITY while it has none */
} Thread;

static void solve_in_turn(Run *run, int rank, size_t memory, const Subtree *subtree) {
    throttle_enter(run->observer.throttle);
    worker_solve(run, rank, memory, subtree);
    throttle_leave(run->observer.throttle);
}

/* Searches the subtrees that others hand over, until the tree is done or the run stops. */
static void take_subtrees(Thread *own, size_t memory) {
    Run *run = own->run;
    ThreadPool *pool = run->pool;
    pthread_mutex_lock(&run->lock);
    atomic_fetch_add(&pool->idle, 1);
    while (!run_has_stopped(run) && (pool->busy > 0 || pool->waiting)) {
        Subtree *subtree = pool->waiting;
        if (!subtree) {
            clock_wait(&pool->changed, &run->lock, clock_now() + IDLE_POLL_SECONDS);
            continue;
        }
        pool->waiting = subtree->next;
        pool->busy++;
        own->lowest = subtree->bound;
        pthread_mutex_unlock(&run->lock);
        solve_in_turn(run, own->rank, memory, subtree);
        free(subtree);
        pthread_mutex_lock(&run->lock);
        pool->lowest_finished = fmin(pool->lowest_finished, own->lowest);
        own->lowest = INFINITY;
        pool->busy--;
        atomic_fetch_add(&pool->idle, 1);
        pthread_cond_broadcast(&pool->changed);
    }
    pthread_mutex_unlock(&run->lock);
}

static void *work(void *context) {
    Thread *own = context;
    Run *run = own->run;
    if (run->pool->task == POOL_RACING) {
        solve_in_turn(run, own->rank, run->pool->memory, NULL);
    } else {
        take_subtrees(own, run->pool->memory);
    }
    return NULL;
}

void thread_join(Run *run, pthread_t thread) {
    throttle_leave(run->observer.throttle);
    pthread_join(thread, NULL);
    throttle_enter(run->observer.throttle);
}

/* A thread that cannot be had is done without. Needs the lock. */
static void start_threads(Run *run, int wanted) {
    ThreadPool *pool = run->pool;
    for (; pool->count < wanted; pool->count++) {
        Thread *own = &pool->threads[pool->count];
        *own = (Thread){.run = run, .rank = pool->count, .lowest = INFINITY};
        if (!thread_start(&own->thread, work, own)) {
            break;
        }
    }
    run->result.progress.statistics.threads = pool->count;
}

bool run_wants_threads(const Run *run) {
    return run->options->threads > 1 && run_seconds(run) >= LEAST_SECONDS;
}

int run_borrow_threads(Run *run) {
    int wanted = run->options->threads - 1;
    return run->observer.borrow_threads
               ? run->observer.borrow_threads(run->observer.context, wanted)
               : wanted;
}

/* The threads divide what is left of the memory budget. */
static void start_pool(Solver *solver, bool to_race) {
    Run *run = solver->run;
    ThreadPool *pool = run->pool;
    pthread_mutex_lock(&run->lock);
    pool->task = to_race ? POOL_RACING : POOL_SHARING;
    int others = run_borrow_threads(run);
    pool->threads = others > 0 ? calloc((size_t)others + 1, sizeof *pool->threads) : NULL;
    if (pool->threads) {
        pool->memory = arena_room(solver->arena) / ((size_t)others + 1);
        arena_withhold(solver->arena, pool->memory * (size_t)others);
        pool->threads[0] = (Thread){.run = run, .lowest = run->bound};
        pool->count = pool->busy = 1;
        pool->lowest_finished = INFINITY;
        start_threads(run, others + 1);
    }
    pthread_mutex_unlock(&run->lock);
}

/* Only the first worker calls the pool, and so only it reads `task` while that can change. */
static bool is_time_for_threads(const Solver *solver) {
    const Run *run = solver->run;
    return solver->rank == 0 && run->pool->task == POOL_UNSTARTED && run_wants_threads(run);
}

static void start_race_if_due(Solver *solver) {
    if (is_time_for_threads(solver)) {
        start_pool(solver, true);
    }
}

void threads_race(Solver *solver) {
    if (solver->rank == 0) {
        solver->run->at_checkpoint = start_race_if_due;
    }
}

void threads_join(Run *run) {
    ThreadPool *pool = run->pool;
    pthread_cond_broadcast(&pool->changed);
    for (int rank = 1; rank < pool->count; rank++) {
        thread_join(run, pool->threads[rank].thread);
    }
    while (pool->waiting) {
        Subtree *next = pool->waiting->next;
        free(pool->waiting);
        pool->waiting = next;
    }
    free(pool->threads);
    free(pool->columns);
}

const Subtree *threads_subtree(const Solver *solver) {
    return solver_is_attempting(solver) ? NULL : ((const Worker *)solver)->subtree;
}

bool threads_has_subtree(const Solver *solver) {
    return threads_subtree(solver) != NULL;
}

static bool is_sharing(const Solver *solver) {
    const ThreadPool *pool = solver->run->pool;
    return pool->task == POOL_SHARING && pool->threads;
}

bool threads_want_work(Solver *solver) {
    if (is_time_for_threads(solver)) {
        start_pool(solver, false);
    }
    return atomic_load_explicit(&solver->run->pool->idle, memory_order_relaxed) > 0;
}

void threads_give(Solver *solver, const Subtree *subtree, size_t size) {
    Run *run = solver->run;
    Subtree *copy = malloc(size);
    if (!copy) {
        solver_fail(solver, STOP_MEMORY_LIMIT, "no memory is left to share the search");
    }
    memcpy(copy, subtree, size);
    pthread_mutex_lock(&run->lock);
    copy->next = run->pool->waiting;
    run->pool->waiting = copy;
    atomic_fetch_sub(&run->pool->idle, 1);
    pthread_cond_signal(&run->pool->changed);
    pthread_mutex_unlock(&run->lock);
}

double threads_lowest_bound(Solver *solver, double own) {
    if (!is_sharing(solver)) {
        return own;
    }
    ThreadPool *pool = solver->run->pool;
    pthread_mutex_lock(&solver->run->lock);
    pool->threads[solver->rank].lowest = own;
    double lowest = pool->lowest_finished;
    for (int rank = 0; rank < pool->count; rank++) {
        lowest = fmin(lowest, pool->threads[rank].lowest);
    }
    for (const Subtree *subtree = pool->waiting; subtree; subtree = subtree->next) {
        lowest = fmin(lowest, subtree->bound);
    }
    pthread_mutex_unlock(&solver->run->lock);
    return lowest;
}

double threads_finish(Solver *solver, double own) {
    if (!is_sharing(solver)) {
        return own;
    }
    if (threads_has_subtree(solver)) {
        threads_lowest_bound(solver, own);
        worker_unwind(solver);
    }
    Run *run = solver->run;
    pthread_mutex_lock(&run->lock);
    run->pool->lowest_finished = fmin(run->pool->lowest_finished, own);
    run->pool->threads[0].lowest = INFINITY;
    run->pool->busy--;
    pthread_mutex_unlock(&run->lock);
    throttle_leave(run->observer.throttle);
    take_subtrees(run->pool->threads, arena_room(solver->arena));
    throttle_enter(run->observer.throttle);
    return threads_lowest_bound(solver, INFINITY);
}
