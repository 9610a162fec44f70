#include "server/base/task_pool.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

#include "server/base/heap.h"
#include "solver/support/clock.h"
#include "solver/support/thread.h"

typedef struct PoolThread {
    TaskPool *pool;
    pthread_t handle;
    pthread_cond_t woken;
    bool idle;
} PoolThread;

struct TaskPool {
    pthread_mutex_t mutex;
    Task *first;
    Task **end;
    bool stopping;
    int thread_count;
    PoolThread threads[];
};

static Task *take_task(TaskPool *pool) {
    Task *task = pool->first;
    pool->first = task->next;
    if (!pool->first) {
        pool->end = &pool->first;
    }
    return task;
}

static void *serve(void *context) {
    PoolThread *thread = context;
    TaskPool *pool = thread->pool;
    double trim_time = INFINITY;
    pthread_mutex_lock(&pool->mutex);
    while (pool->first || !pool->stopping) {
        if (pool->first) {
            Task *task = take_task(pool);
            pthread_mutex_unlock(&pool->mutex);
            task->run(task->context, (int)(thread - pool->threads));
            trim_time = clock_now() + HEAP_IDLE_SECONDS;
            pthread_mutex_lock(&pool->mutex);
        } else if (clock_now() >= trim_time) {
            pthread_mutex_unlock(&pool->mutex);
            heap_trim();
            trim_time = INFINITY;
            pthread_mutex_lock(&pool->mutex);
        } else {
            thread->idle = true;
            clock_wait(&thread->woken, &pool->mutex, trim_time);
            thread->idle = false;
        }
    }
    pthread_mutex_unlock(&pool->mutex);
    return NULL;
}

TaskPool *task_pool_start(const char *name, int thread_count) {
    TaskPool *pool = calloc(1, sizeof *pool + (size_t)thread_count * sizeof(PoolThread));
    if (!pool) {
        return NULL;
    }
    pthread_mutex_init(&pool->mutex, NULL);
    pool->end = &pool->first;
    for (; pool->thread_count < thread_count; pool->thread_count++) {
        PoolThread *thread = &pool->threads[pool->thread_count];
        *thread = (PoolThread){.pool = pool, .woken = PTHREAD_COND_INITIALIZER};
        if (!thread_start(&thread->handle, serve, thread)) {
            task_pool_stop(pool);
            return NULL;
        }
        pthread_setname_np(thread->handle, name);
    }
    return pool;
}

/* Always the first idle thread, so that light work stays on one warm heap. */
static PoolThread *reserve_idle_thread(TaskPool *pool) {
    for (int k = 0; k < pool->thread_count; k++) {
        if (pool->threads[k].idle) {
            pool->threads[k].idle = false;
            return &pool->threads[k];
        }
    }
    return NULL;
}

void task_pool_add(TaskPool *pool, Task *task) {
    task->next = NULL;
    pthread_mutex_lock(&pool->mutex);
    *pool->end = task;
    pool->end = &task->next;
    PoolThread *thread = reserve_idle_thread(pool);
    pthread_mutex_unlock(&pool->mutex);
    if (thread) {
        pthread_cond_signal(&thread->woken);
    }
}

void task_pool_stop(TaskPool *pool) {
    if (!pool) {
        return;
    }
    pthread_mutex_lock(&pool->mutex);
    pool->stopping = true;
    pthread_mutex_unlock(&pool->mutex);
    for (int k = 0; k < pool->thread_count; k++) {
        pthread_cond_signal(&pool->threads[k].woken);
        pthread_join(pool->threads[k].handle, NULL);
    }
    free(pool);
}
