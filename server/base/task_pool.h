/* Threads that run tasks in order of arrival. */
#ifndef CLEAVE_SERVER_BASE_TASK_POOL_H
#define CLEAVE_SERVER_BASE_TASK_POOL_H

typedef struct TaskPool TaskPool;

/* It belongs to the caller, and the pool does not touch it once `run` has been called. */
typedef struct Task {
    void (*run)(void *context, int thread); /* `thread` counts the pool's threads from 0 */
    void *context;
    struct Task *next;
} Task;

/* NULL if the threads could not be started. */
TaskPool *task_pool_start(const char *name, int thread_count);

void task_pool_add(TaskPool *pool, Task *task);

/* Runs the tasks that are left, and frees the pool, which may be NULL. */
void task_pool_stop(TaskPool *pool);

#endif
