/* What the fuzzers try. An input is a query such as `type=makespan&machines=2` on its first line,
 * and a body after it. A broken promise is printed, and aborts the program. */
#ifndef CLEAVE_TESTS_FUZZ_TARGETS_H
#define CLEAVE_TESTS_FUZZ_TARGETS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Target {
    const char *name;                            /* also that of its folder in seeds/ */
    bool (*run)(const char *input, size_t size); /* true if the input was accepted */
} Target;

/* NULL if there is none of this name. Targets need schema_init. */
const Target *target_named(const char *name);

#endif
