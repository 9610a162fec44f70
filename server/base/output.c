#include "server/base/output.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SPARE_BYTES = 1000 };

static bool reserve(Output *output, size_t more) {
    size_t needed = output->size + more + 1;
    if (output->failed || needed <= output->capacity) {
        return !output->failed;
    }
    size_t capacity = needed + output->size / 2 + SPARE_BYTES;
    char *bytes = realloc(output->bytes, capacity);
    if (!bytes) {
        output->failed = true;
        return false;
    }
    output->bytes = bytes;
    output->capacity = capacity;
    return true;
}

void output_bytes(Output *output, const char *bytes, size_t size) {
    if (reserve(output, size)) {
        memcpy(output->bytes + output->size, bytes, size);
        output->size += size;
        output->bytes[output->size] = '\0';
    }
}

void output_text(Output *output, const char *text) {
    output_bytes(output, text, strlen(text));
}

void output_format(Output *output, const char *format, ...) {
    for (size_t length = 0; reserve(output, length);) {
        size_t room = output->capacity - output->size;
        va_list arguments;
        va_start(arguments, format);
        length = (size_t)vsnprintf(output->bytes + output->size, room, format, arguments);
        va_end(arguments);
        if (length < room) {
            output->size += length;
            return;
        }
    }
}

/* The length of the well-formed character that `text` begins with, or 0 (RFC 3629, section 4). */
static size_t character_length(const unsigned char *text) {
    unsigned lead = text[0];
    if (lead < 0x80) {
        return 1;
    }
    unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (lead < 0xC2 || lead > 0xF4 || text[1] < low || text[1] > high) {
        return 0;
    }
    size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    for (size_t k = 2; k < length; k++) {
        if ((text[k] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length;
}

void output_string(Output *output, const char *text) {
    if (!text) {
        output_text(output, "null");
        return;
    }
    output_text(output, "\"");
    while (*text) {
        size_t length = character_length((const unsigned char *)text);
        if (length == 0) {
            output_text(output, "\\ufffd");
        } else if (*text == '"' || *text == '\\') {
            output_format(output, "\\%c", *text);
        } else if ((unsigned char)*text < ' ') {
            output_format(output, "\\u%04x", (unsigned)*text);
        } else {
            output_bytes(output, text, length);
        }
        text += length ? length : 1;
    }
    output_text(output, "\"");
}

void output_free(Output *output) {
    free(output->bytes);
    *output = (Output){0};
}
