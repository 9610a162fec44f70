/* A duration as a clock shows it. */
#ifndef CLEAVE_SCHEMA_WIRE_CLOCK_H
#define CLEAVE_SCHEMA_WIRE_CLOCK_H

#include <stdbool.h>
#include <stddef.h>

/* Reads `5:40` (minutes and seconds), `1:05:40` or `90s`. What follows a colon has two digits and
 * is below 60, and the seconds may have decimals. A bare number is not a clock, since it names no
 * unit. `text` need not end in a null. */
bool clock_seconds(const char *text, size_t size, double *seconds);

#endif
