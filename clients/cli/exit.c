#include "clients/cli/exit.h"

#include <stdarg.h>
#include <stdlib.h>

#include "clients/cli/show/terminal.h"

enum { LINE_SIZE = 2048 };

static void say(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

static void say(const char *format, va_list arguments) {
    char line[LINE_SIZE];
    vsnprintf(line, sizeof line, format, arguments);
    live_clear();
    fputs("cleave: ", stderr);
    print_clean(stderr, line);
    fputc('\n', stderr);
}

void notice(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
}

void fail(Exit status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(format, arguments);
    va_end(arguments);
    exit((int)status);
}

void *need(void *memory) {
    if (!memory) {
        fail(EXIT_FAILED, "out of memory");
    }
    return memory;
}
