#include "server/base/date.h"

#include <stdio.h>
#include <time.h>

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
