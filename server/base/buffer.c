#include "server/base/buffer.h"

#include <stdlib.h>
#include <string.h>

void buffer_add(Buffer *buffer, const char *bytes, size_t size) {
    if (buffer->failed || size == 0) {
        return;
    }
    if (size > buffer->capacity - buffer->size) {
        size_t capacity = 2 * buffer->size + size;
        char *grown = realloc(buffer->bytes, capacity);
        if (!grown) {
            buffer->failed = true;
            return;
        }
        buffer->bytes = grown;
        buffer->capacity = capacity;
    }
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
}

void buffer_add_text(Buffer *buffer, const char *text) {
    if (text) {
        buffer_add(buffer, text, strlen(text));
    } else {
        buffer->failed = true;
    }
}

void buffer_free(Buffer *buffer) {
    free(buffer->bytes);
    *buffer = (Buffer){0};
}
