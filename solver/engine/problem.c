#include "solver/engine/problem.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

void verdict_reject(Verdict *verdict, const char *format, ...) {
    if (verdict->violation_count == MAX_VIOLATIONS) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(verdict->violations[verdict->violation_count++], MESSAGE_SIZE, format, arguments);
    va_end(arguments);
}

static void abandon_check(void *exit) {
    longjmp(*(jmp_buf *)exit, 1);
}

bool problem_check(const Problem *problem, Solution solution, Verdict *verdict) {
    jmp_buf exit;
    Arena *scratch = arena_create(SIZE_MAX / 2, abandon_check, &exit);
    if (!scratch) {
        return false;
    }
    if (setjmp(exit) != 0) {
        arena_destroy(scratch);
        return false;
    }
    verdict->objective = 0;
    verdict->violation_count = 0;
    problem->type->check(problem->data, solution, scratch, verdict);
    arena_destroy(scratch);
    return true;
}
