/* How many threads can run at once. */
#ifndef CLEAVE_SUPPORT_CORES_H
#define CLEAVE_SUPPORT_CORES_H

#include <sched.h>

/* The cores that this process may use, which can be fewer than the machine has. */
static inline int count_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

#endif
