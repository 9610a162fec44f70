/* Compact JSON, written straight to text.
 *
 * Each `key` is a plain name that needs no escapes, or NULL in an array and at the top. Running out
 * of memory is noticed once, at the end. */
#ifndef CLEAVE_SCHEMA_WIRE_WRITER_H
#define CLEAVE_SCHEMA_WIRE_WRITER_H

#include <stdbool.h>
#include <stddef.h>

#include "solver/support/numbers.h"

/* Zeroed, it is ready. */
typedef struct Writer {
    char *text;
    size_t size;
    size_t capacity;
    bool failed;
    const char *const *omitted_texts; /* keys that put_text leaves out; NULL, or ends with NULL */
    const char *omits_from; /* the key of an array before which none is left out, or NULL */
} Writer;

/* The text, from malloc, or NULL if memory ran out. */
char *writer_finish(Writer *writer);

void begin_object(Writer *writer, const char *key);
void end_object(Writer *writer);
void begin_array(Writer *writer, const char *key);
void end_array(Writer *writer);

/* Text that is JSON already. */
void put_json(Writer *writer, const char *key, const char *json);

/* Valid UTF-8. NULL writes nothing, not even the key. */
void put_text(Writer *writer, const char *key, const char *text);
void put_text_or_null(Writer *writer, const char *key, const char *text);

/* A member whose key is a user's text too. */
void put_entry(Writer *writer, const char *key, const char *text);

/* An array of `texts`, which end with NULL. */
void put_texts(Writer *writer, const char *key, const char *const *texts);

void put_integer(Writer *writer, const char *key, int64_t integer);
void put_real(Writer *writer, const char *key, double real);
void put_reals(Writer *writer, const char *key, const double *reals, int count);

/* value / scale, exactly. The scale divides a million. */
void put_scaled(Writer *writer, const char *key, Wide value, int64_t scale);

/* An element of an array: [first, second], or [first, second, *value / scale] if there is one. */
void put_pair(Writer *writer, int first, int second, const int64_t *value, int64_t scale);

#endif
