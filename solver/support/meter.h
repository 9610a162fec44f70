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

#endif
