#include "schema/wire/writer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/wire/decimal.h"

enum { FIRST_CAPACITY = 512 };

static bool grow(Writer *writer, size_t needed) {
    size_t capacity = 2 * needed + FIRST_CAPACITY;
    char *text = writer->failed ? NULL : realloc(writer->text, capacity);
    if (!text) {
        free(writer->text);
        *writer = (Writer){.failed = true};
        return false;
    }
    writer->text = text;
    writer->capacity = capacity;
    return true;
}

static inline void append(Writer *writer, const char *text, size_t size) {
    if (writer->size + size < writer->capacity || grow(writer, writer->size + size)) {
        memcpy(writer->text + writer->size, text, size);
        writer->size += size;
    }
}

char *writer_finish(Writer *writer) {
    append(writer, "", 1);
    /* Callers may keep the text for long, so the spare room goes back. */
    char *fitted = writer->failed ? NULL : realloc(writer->text, writer->size);
    char *text = fitted ? fitted : writer->text;
    *writer = (Writer){0};
    return text;
}

/* Starts a value with `text`. It follows a comma unless it is the first in its container. */
static void put(Writer *writer, const char *key, const char *text, size_t size) {
    if (writer->size > 0 && writer->text[writer->size - 1] != '{' &&
        writer->text[writer->size - 1] != '[') {
        append(writer, ",", 1);
    }
    if (key) {
        append(writer, "\"", 1);
        append(writer, key, strlen(key));
        append(writer, "\":", 2);
    }
    append(writer, text, size);
}

void begin_object(Writer *writer, const char *key) {
    put(writer, key, "{", 1);
}

void end_object(Writer *writer) {
    append(writer, "}", 1);
}

void begin_array(Writer *writer, const char *key) {
    put(writer, key, "[", 1);
}

void end_array(Writer *writer) {
    append(writer, "]", 1);
}

void put_json(Writer *writer, const char *key, const char *json) {
    put(writer, key, json, strlen(json));
}

void put_text(Writer *writer, const char *key, const char *text) {
    if (!text) {
        return;
    }
    put(writer, key, "\"", 1);
    const char *plain = text;
    for (; *text; text++) {
        bool control = (unsigned char)*text < ' ';
        if (control || *text == '"' || *text == '\\') {
            char escape[sizeof "\\u0000"];
            int size =
                snprintf(escape, sizeof escape, control ? "\\u%04x" : "\\%c", (unsigned char)*text);
            append(writer, plain, (size_t)(text - plain));
            append(writer, escape, (size_t)size);
            plain = text + 1;
        }
    }
    append(writer, plain, (size_t)(text - plain));
    append(writer, "\"", 1);
}

void put_texts(Writer *writer, const char *key, const char *const *texts) {
    begin_array(writer, key);
    for (; *texts; texts++) {
        put_text(writer, NULL, *texts);
    }
    end_array(writer);
}

void put_integer(Writer *writer, const char *key, int64_t integer) {
    put_scaled(writer, key, integer, 1);
}

void put_real(Writer *writer, const char *key, double real) {
    char text[DECIMAL_TEXT_SIZE];
    real_format(real, text);
    put_json(writer, key, text);
}

void put_scaled(Writer *writer, const char *key, Wide value, int64_t scale) {
    char text[DECIMAL_TEXT_SIZE];
    put(writer, key, text, decimal_format(value * (MILLION / scale), text));
}
