/* How the program ends. Scripts rely on these numbers. */
#ifndef CLEAVE_CLI_EXIT_H
#define CLEAVE_CLI_EXIT_H

typedef enum Exit {
    EXIT_DONE = 0,
    EXIT_FAILED = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_UNPROVED = 3,
    EXIT_INFEASIBLE = 4,
    EXIT_UNREACHABLE = 5,
    EXIT_DENIED = 6,
} Exit;

/* Both write a line to standard error, without control characters. */
void notice(const char *format, ...) __attribute__((format(printf, 1, 2)));
_Noreturn void fail(Exit status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Returns `memory`, or fails if it is NULL. */
void *need(void *memory) __attribute__((returns_nonnull));

#endif
