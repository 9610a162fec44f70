#include "clients/cli/show/terminal.h"

#include <locale.h>
#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <wchar.h>

#include "schema/wire/utf8.h"
#include "solver/engine/solve.h"
#include "solver/support/clock.h"

#define REDRAW_SECONDS 0.08

static atomic_bool interrupt_noted;
static bool line_drawn;

/* The bytes of the character at `text`. A stray byte counts as one, and reads as a control. */
static size_t decode(const char *text, wchar_t *character) {
    unsigned char lead = (unsigned char)*text;
    size_t size = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (utf8_valid_size(text, strnlen(text, size)) < size) {
        *character = 0;
        return 1;
    }
    *character = size == 1 ? lead : lead & (0x7F >> size);
    for (size_t k = 1; k < size; k++) {
        *character = *character << 6 | (text[k] & 0x3F);
    }
    return size;
}

/* C0, DEL and C1, the separators of lines, and all of Unicode's Bidi_Control. */
static bool is_control(wchar_t c) {
    return c < 0x20 || (c >= 0x7F && c < 0xA0) || c == 0x061C || c == 0x200E || c == 0x200F ||
           (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

void print_clean(FILE *stream, const char *text) {
    for (size_t size = 0; *text; text += size) {
        wchar_t character = 0;
        size = decode(text, &character);
        if (!is_control(character)) {
            fwrite(text, 1, size, stream);
        } else if (character == '\n' || character == '\t') {
            fputc(' ', stream);
        }
    }
}

void print_json(const char *json) {
    if (!isatty(STDOUT_FILENO)) {
        puts(json);
        return;
    }
    for (size_t size = 0; *json; json += size) {
        wchar_t character = 0;
        size = decode(json, &character);
        if (!is_control(character) || character == '\n') {
            fwrite(json, 1, size, stdout);
        } else if (character >= ' ') { /* JSON has those below only as blanks between its tokens */
            printf("\\u%04x", (unsigned)character);
        }
    }
    putchar('\n');
}

/* The program itself stays in the C locale, so that it reads files just as the daemon does. */
int clean_width(const char *text) {
    static locale_t unicode;
    unicode = unicode ? unicode : newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    locale_t before = uselocale(unicode);
    int width = 0;
    while (*text) {
        wchar_t character = 0;
        text += decode(text, &character);
        bool blank = character == '\n' || character == '\t';
        width += is_control(character) ? blank : abs(wcwidth(character));
    }
    uselocale(before);
    return width;
}

static bool is_terminal(FILE *stream) {
    const char *kind = getenv("TERM");
    return isatty(fileno(stream)) && !(kind && strcmp(kind, "dumb") == 0);
}

bool has_colour(FILE *stream) {
    const char *refusal = getenv("NO_COLOR");
    return !(refusal && *refusal) && is_terminal(stream);
}

void set_style(FILE *stream, const char *style) {
    if (has_colour(stream)) {
        fprintf(stream, "\033[%sm", style);
    }
}

int terminal_width(FILE *stream) {
    struct winsize size = {0};
    return ioctl(fileno(stream), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

bool live_is_shown(void) {
    return is_terminal(stderr);
}

static void add_reading(FILE *line, const char *label, int digits, double value, const char *unit) {
    if (isfinite(value)) {
        fprintf(line, "  %s %.*g%s", label, digits, value, unit);
    }
}

void live_show(Pulse pulse) {
    static double drawn_at;
    if (clock_now() - drawn_at < REDRAW_SECONDS) {
        return;
    }
    drawn_at = clock_now();
    char text[200] = "";
    FILE *line = live_is_shown() ? fmemopen(text, sizeof text - 1, "w") : NULL;
    if (!line) {
        return;
    }
    fprintf(line, "%s %.1f s", pulse.state, pulse.seconds);
    add_reading(line, "best", 10, pulse.objective, "");
    add_reading(line, "bound", 10, pulse.bound, "");
    add_reading(line, "gap", 3, 100 * relative_gap(pulse.objective, pulse.bound), "%");
    add_reading(line, "nodes", 15, pulse.nodes, "");
    fclose(line);
    /* A line that wrapped could not be drawn over. */
    fprintf(stderr, "\r%.*s\033[K", terminal_width(stderr) - 3, text);
    line_drawn = true;
}

void live_clear(void) {
    if (line_drawn) {
        fputs("\r\033[K", stderr);
        line_drawn = false;
    }
}

static void note_interrupt(int number) {
    (void)number;
    interrupt_noted = true;
}

void catch_interrupt(void) {
    struct sigaction action = {.sa_handler = note_interrupt,
                               .sa_flags = (int)(SA_RESETHAND | SA_RESTART)};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool interrupted(void) {
    return interrupt_noted;
}
