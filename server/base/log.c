#include "server/base/log.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>

#include "server/base/clock.h"

enum { LINE_SIZE = 1024 };

void log_line(const char *format, ...) {
    char line[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *letter = line; *letter; letter++) {
        if (iscntrl((unsigned char)*letter)) {
            *letter = '?';
        }
    }
    char date[DATE_TEXT_SIZE];
    date_write(date_now(), date);
    fprintf(stderr, "%s %s\n", date, line);
}
