/* Text that grows at its end. Running out of memory is noted and checked once, when it is done. */
#ifndef CLEAVE_SERVER_BASE_OUTPUT_H
#define CLEAVE_SERVER_BASE_OUTPUT_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Output {
    char *bytes; /* from malloc and followed by a NUL, or NULL before the first write */
    size_t size;
    size_t capacity;
    bool failed;
} Output;

void output_bytes(Output *output, const char *bytes, size_t size);
void output_text(Output *output, const char *text);
void output_format(Output *output, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A JSON string, or `null` for NULL. Bytes that are not UTF-8 become U+FFFD. */
void output_string(Output *output, const char *text);

/* Leaves it empty and ready for use. */
void output_free(Output *output);

#endif
