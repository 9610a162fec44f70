/* Bytes that grow at their end. Running out of memory is noted, to be checked once at the end. */
#ifndef CLEAVE_SERVER_BASE_BUFFER_H
#define CLEAVE_SERVER_BASE_BUFFER_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Buffer {
    char *bytes; /* NULL while it is empty */
    size_t size;
    size_t capacity;
    bool failed;
} Buffer;

void buffer_add(Buffer *buffer, const char *bytes, size_t size);

/* NULL stands for a text that could not be made, and fails the buffer. */
void buffer_add_text(Buffer *buffer, const char *text);

/* Leaves it empty and ready for use. */
void buffer_free(Buffer *buffer);

#endif
