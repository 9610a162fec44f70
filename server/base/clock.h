/* Deadlines are seconds on the monotonic clock, and INFINITY is never. Dates are milliseconds since
 * 1970, and 0 is none. */
#ifndef CLEAVE_SERVER_BASE_CLOCK_H
#define CLEAVE_SERVER_BASE_CLOCK_H

#include <pthread.h>
#include <stdint.h>

enum { DATE_TEXT_SIZE = 32 };

double clock_now(void);

/* pthread_cond_wait that also returns at the deadline. */
void clock_wait(pthread_cond_t *condition, pthread_mutex_t *mutex, double deadline);

int64_t date_now(void);

/* As in 2026-01-31T08:00:00.000Z. */
void date_write(int64_t date, char text[DATE_TEXT_SIZE]);

#endif
