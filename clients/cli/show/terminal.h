/* The terminal: safe text, colour, the live line on standard error, and Ctrl-C. */
#ifndef CLEAVE_CLI_SHOW_TERMINAL_H
#define CLEAVE_CLI_SHOW_TERMINAL_H

#include <stdbool.h>
#include <stdio.h>

/* Leaves out what could steer a terminal: controls, overrides of direction and stray bytes. */
void print_clean(FILE *stream, const char *text);

/* Prints a line to standard output. A file or a pipe gets it byte for byte, and a terminal gets the
 * same JSON with those characters as escapes. */
void print_json(const char *json);

/* The columns that print_clean fills. */
int clean_width(const char *text);

bool has_colour(FILE *stream);

/* Sets a graphic rendition, such as "1;32", if the stream has colour. "0" ends it. */
void set_style(FILE *stream, const char *style);

int terminal_width(FILE *stream);

typedef struct Pulse {
    const char *state;
    double objective;
    double bound;
    double seconds;
    double nodes;
} Pulse;

bool live_is_shown(void);
void live_show(Pulse pulse);
void live_clear(void);

/* From now on the first SIGINT or SIGTERM is only noted. A second ends the program. */
void catch_interrupt(void);
bool interrupted(void);

#endif
