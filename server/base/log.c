#include "server/base/log.h"

#include <stdarg.h>
#include <stdio.h>

#include "server/base/date.h"

enum { LINE_SIZE = 1024 };

/* Beyond ASCII lie further line breaks, terminal controls and marks that reverse the text. */
static void escape(const char *text, char *escaped) {
    static const char digits[] = "0123456789abcdef";
    for (; *text; text++) {
        unsigned char byte = (unsigned char)*text;
        if (byte >= ' ' && byte <= '~' && byte != '\\') {
            *escaped++ = *text;
        } else {
            *escaped++ = '\\';
            *escaped++ = 'x';
            *escaped++ = digits[byte >> 4];
            *escaped++ = digits[byte & 15];
        }
    }
    *escaped = '\0';
}

void log_line(const char *format, ...) {
    char line[LINE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    char escaped[4 * LINE_SIZE];
    escape(line, escaped);
    char date[DATE_TEXT_SIZE];
    date_write(date_now(), date);
    fprintf(stderr, "%s %s\n", date, escaped);
}
