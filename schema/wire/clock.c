#include "schema/wire/clock.h"

/* A problem keeps six decimals, and no clock shows more than nine digits before a colon. */
enum { MOST_DIGITS = 9, MOST_DECIMALS = 6, MOST_COLONS = 2 };

typedef struct Scan {
    const char *at;
    const char *end;
} Scan;

static bool skip(Scan *scan, char expected) {
    bool is_there = scan->at < scan->end && *scan->at == expected;
    scan->at += is_there;
    return is_there;
}

/* Appends up to `most` digits to `number`, and returns how many there were. */
static int append_digits(Scan *scan, int most, double *number) {
    int count = 0;
    for (; count < most && scan->at < scan->end && *scan->at >= '0' && *scan->at <= '9'; count++) {
        *number = *number * 10 + (*scan->at++ - '0');
    }
    return count;
}

/* One division at the end gives the double that the same decimal would be read as. */
static bool append_decimals(Scan *scan, double *number) {
    int count = append_digits(scan, MOST_DECIMALS, number);
    double scale = 1;
    for (int k = 0; k < count; k++) {
        scale *= 10;
    }
    *number /= scale;
    return count > 0;
}

bool clock_seconds(const char *text, size_t size, double *seconds) {
    Scan scan = {text, text + size};
    double total = 0;
    if (append_digits(&scan, MOST_DIGITS, &total) == 0) {
        return false;
    }
    int colons = 0;
    for (; colons < MOST_COLONS && skip(&scan, ':'); colons++) {
        double sixtieths = 0;
        if (append_digits(&scan, 2, &sixtieths) != 2 || sixtieths >= 60) {
            return false;
        }
        total = total * 60 + sixtieths;
    }
    if (skip(&scan, '.') && !append_decimals(&scan, &total)) {
        return false;
    }
    if (colons == 0) {
        skip(&scan, ' ');
        if (!skip(&scan, 's')) {
            return false;
        }
    }
    if (scan.at != scan.end) {
        return false;
    }
    *seconds = total;
    return true;
}
