/* Work, counted so that runs repeat. A unit is about a nanosecond: one step of a tight loop.
 *
 * Spending work is also how a loop polls. Every so often `checkpoint` runs, and when the solve must
 * stop it unwinds instead of returning. */
#ifndef CLEAVE_SUPPORT_METER_H
#define CLEAVE_SUPPORT_METER_H

#include <stdint.h>

enum { METER_INTERVAL = 100000 };

typedef struct Meter {
    int64_t work;
    int64_t next_checkpoint;
    void (*checkpoint)(void *context);
    void *context;
} Meter;

static inline void meter_spend(Meter *meter, int64_t work) {
    meter->work += work;
    if (meter->work >= meter->next_checkpoint) {
        meter->next_checkpoint = meter->work + METER_INTERVAL;
        meter->checkpoint(meter->context);
    }
}

/* The work that one technique may have: one part in `parts` of all that is done from `start` on. */
typedef struct Ration {
    const Meter *meter;
    int parts;
    int64_t start;
    int64_t spent;
} Ration;

static inline Ration ration_of(const Meter *meter, int parts) {
    return (Ration){meter, parts, meter->work, 0};
}

/* Negative while the technique has had more than its part. */
static inline int64_t ration_left(const Ration *ration) {
    return (ration->meter->work - ration->start) / ration->parts - ration->spent;
}

/* Charges the work that was done since the meter read `before`. */
static inline void ration_charge(Ration *ration, int64_t before) {
    ration->spent += ration->meter->work - before;
}

#endif
