/* Seeded requests, from a template of the problem's fields. */
#ifndef CLEAVE_TESTS_RANDOM_REQUEST_H
#define CLEAVE_TESTS_RANDOM_REQUEST_H

#include "schema/schema.h"

/* The template is JSON with single quotes, in which
 *
 *     <N text>  is the text N times, with commas between,
 *     #A-B      is a random whole number,
 *     @N, @N+   are the entries [i, j] or [i, j, value] for a third of the pairs below N,
 *     %N        is the fields of a complete graph with N vertices, at most 30. */
Request *random_request(const char *type, const char *fields, uint64_t seed);

#endif
