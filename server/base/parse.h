/* Numbers in flags, query parameters and headers. Each function takes the whole text or nothing,
 * and none takes a sign or a space. */
#ifndef CLEAVE_SERVER_BASE_PARSE_H
#define CLEAVE_SERVER_BASE_PARSE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

bool parse_count(const char *text, int64_t least, int64_t most, int64_t *count);

/* A decimal, such as 10 or 0.25. */
bool parse_seconds(const char *text, double most, double *seconds);

/* Seconds, above 0 and up to a century: 90, 0.5s, 15m, 12h or 30d. */
bool parse_duration(const char *text, double *seconds);

/* At least one byte: 4096, 512K, 64M, 2G or 1T, in powers of 1024. */
bool parse_size(const char *text, size_t *size);

#endif
