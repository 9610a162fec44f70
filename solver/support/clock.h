/* Deadlines are seconds on the monotonic clock, and INFINITY is never. */
#ifndef CLEAVE_SUPPORT_CLOCK_H
#define CLEAVE_SUPPORT_CLOCK_H

#include <pthread.h>

double clock_now(void);

/* pthread_cond_wait that also returns at the deadline. */
void clock_wait(pthread_cond_t *condition, pthread_mutex_t *mutex, double deadline);

#endif
