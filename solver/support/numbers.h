/* Exact integer arithmetic, and safe rounding. */
#ifndef CLEAVE_SUPPORT_NUMBERS_H
#define CLEAVE_SUPPORT_NUMBERS_H

#include <math.h>
#include <stdint.h>

/* Holds any sum of sizes times quantities, which can reach 10^26. */
__extension__ typedef __int128 Wide;

/* Both ends included. */
typedef struct Range {
    int64_t least;
    int64_t most;
} Range;

static inline int min_int(int a, int b) {
    return a < b ? a : b;
}

static inline int max_int(int a, int b) {
    return a > b ? a : b;
}

static inline int64_t min_i64(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t max_i64(int64_t a, int64_t b) {
    return a > b ? a : b;
}

/* -1, 0 or 1 as `a` is below, equal to or above `b`. */
static inline int compare_i64(int64_t a, int64_t b) {
    return (a > b) - (a < b);
}

static inline int compare_double(double a, double b) {
    return (a > b) - (a < b);
}

/* Of numbers that are not negative; gcd(0, b) is b. */
static inline int64_t gcd_i64(int64_t a, int64_t b) {
    while (b != 0) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* Both roundings take a numerator of either sign and a positive denominator. */
static inline Wide floor_div(Wide numerator, Wide denominator) {
    return numerator / denominator - (numerator % denominator < 0);
}

static inline Wide ceil_div(Wide numerator, Wide denominator) {
    return numerator / denominator + (numerator % denominator > 0);
}

/* The nearest value from -limit to limit. */
static inline int64_t clamp_wide(Wide value, int64_t limit) {
    return value > limit ? limit : value < -limit ? -limit : (int64_t)value;
}

/* The greatest double that is not above the value. */
static inline double rounded_down(long double value) {
    double nearest = (double)value;
    return nearest > value ? nextafter(nearest, -INFINITY) : nearest;
}

#endif
