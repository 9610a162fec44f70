/* Intervals whose ends are rounded outwards. */
#ifndef CLEAVE_RATIOS_INTERVAL_H
#define CLEAVE_RATIOS_INTERVAL_H

#include <float.h>
#include <math.h>

typedef struct Interval {
    double low;
    double high;
} Interval;

/* These two make up for the rounding of one operation. */
static inline double below(double x) {
    return x * (x > 0 ? 1 - 2 * DBL_EPSILON : 1 + 2 * DBL_EPSILON);
}

static inline double above(double x) {
    return -below(-x);
}

static inline double interval_width(Interval a) {
    return a.high - a.low;
}

static inline double interval_size(Interval a) {
    return fmax(fabs(a.low), fabs(a.high));
}

/* Exact if the factor is a power of 2, of either sign. */
static inline Interval interval_scaled(Interval a, double factor) {
    return factor > 0 ? (Interval){a.low * factor, a.high * factor}
                      : (Interval){a.high * factor, a.low * factor};
}

static inline Interval interval_product(Interval a, Interval positive) {
    return (Interval){below(a.low * (a.low < 0 ? positive.high : positive.low)),
                      above(a.high * (a.high > 0 ? positive.high : positive.low))};
}

static inline Interval interval_inverse(Interval positive) {
    return (Interval){below(1 / positive.high), above(1 / positive.low)};
}

#endif
