/* Starts every thread, so that none depends on the C library's default stack. musl's has 128 KiB,
 * which a deep search or deeply nested JSON overflows. */
#ifndef CLEAVE_SUPPORT_THREAD_H
#define CLEAVE_SUPPORT_THREAD_H

#include <pthread.h>
#include <stdbool.h>

enum { THREAD_STACK_BYTES = 8 << 20 };

/* Returns false if the system refuses. */
bool thread_start(pthread_t *thread, void *(*run)(void *context), void *context);

#endif
