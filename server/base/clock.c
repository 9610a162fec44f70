#include "server/base/clock.h"

#include <math.h>
#include <stdio.h>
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

int64_t date_now(void) {
    struct timespec time;
    clock_gettime(CLOCK_REALTIME, &time);
    return (int64_t)time.tv_sec * 1000 + time.tv_nsec / 1000000;
}

void date_write(int64_t date, char text[DATE_TEXT_SIZE]) {
    time_t seconds = (time_t)(date / 1000);
    struct tm fields;
    size_t length = strftime(text, DATE_TEXT_SIZE, "%FT%T", gmtime_r(&seconds, &fields));
    snprintf(text + length, DATE_TEXT_SIZE - length, ".%03dZ", (int)(date % 1000));
}
