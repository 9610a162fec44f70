#include "solver/support/clock.h"

#include <math.h>
#include <time.h>

double clock_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void clock_wait(pthread_cond_t *condition, pthread_mutex_t *mutex, double deadline) {
    if (isinf(deadline)) {
        pthread_cond_wait(condition, mutex);
        return;
    }
    double whole = floor(deadline);
    struct timespec time = {.tv_sec = (time_t)whole, .tv_nsec = (long)(1e9 * (deadline - whole))};
    pthread_cond_clockwait(condition, mutex, CLOCK_MONOTONIC, &time);
}
