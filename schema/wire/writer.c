#include "schema/wire/writer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/wire/decimal.h"
#include "schema/wire/real.h"
#include "schema/wire/spelling.h"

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

static inline bool reserve(Writer *writer, size_t size) {
    return writer->size + size < writer->capacity || grow(writer, writer->size + size);
}

static inline void append(Writer *writer, const char *text, size_t size) {
    if (reserve(writer, size)) {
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

/* A value follows a comma unless it is the first in its container. */
static inline bool needs_comma(const Writer *writer) {
    return writer->size > 0 && writer->text[writer->size - 1] != '{' &&
           writer->text[writer->size - 1] != '[';
}

/* Starts a value with `text`. */
static void put(Writer *writer, const char *key, const char *text, size_t size) {
    if (needs_comma(writer)) {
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
    if (writer->omits_from && key && strcmp(key, writer->omits_from) == 0) {
        writer->omits_from = NULL;
    }
    put(writer, key, "[", 1);
}

void end_array(Writer *writer) {
    append(writer, "]", 1);
}

void put_json(Writer *writer, const char *key, const char *json) {
    put(writer, key, json, strlen(json));
}

/* Writes a string after its opening quote. */
static void finish_text(Writer *writer, const char *text) {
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

void put_text(Writer *writer, const char *key, const char *text) {
    bool omits = writer->omitted_texts && !writer->omits_from;
    if (!text || (key && omits && name_index(key, writer->omitted_texts) >= 0)) {
        return;
    }
    put(writer, key, "\"", 1);
    finish_text(writer, text);
}

void put_entry(Writer *writer, const char *key, const char *text) {
    put_text(writer, NULL, key);
    append(writer, ":\"", 2);
    finish_text(writer, text);
}

void put_text_or_null(Writer *writer, const char *key, const char *text) {
    if (text) {
        put_text(writer, key, text);
    } else {
        put_json(writer, key, "null");
    }
}

void put_texts(Writer *writer, const char *key, const char *const *texts) {
    begin_array(writer, key);
    for (; *texts; texts++) {
        put_text(writer, NULL, *texts);
    }
    end_array(writer);
}

/* Returns the end of the text, which takes less than DECIMAL_TEXT_SIZE. */
static inline char *format_scaled(char *out, Wide value, int64_t scale) {
    if (scale != 1 || value < 0 || value >= 10000) {
        return out + decimal_format(value * (MILLION / scale), out);
    }
    /* Most numbers are small and whole. Their lengths vary at random, so nothing branches on them:
     * a leading zero is written, and then overwritten. */
    unsigned whole = (unsigned)value;
    for (unsigned unit = 1000; unit > 1; unit /= 10) {
        *out = (char)('0' + whole / unit % 10);
        out += whole >= unit;
    }
    *out = (char)('0' + whole % 10);
    return out + 1;
}

void put_integer(Writer *writer, const char *key, int64_t integer) {
    put_scaled(writer, key, integer, 1);
}

void put_real(Writer *writer, const char *key, double real) {
    char text[REAL_TEXT_SIZE];
    put(writer, key, text, real_format(real, text));
}

void put_reals(Writer *writer, const char *key, const double *reals, int count) {
    begin_array(writer, key);
    for (int k = 0; k < count && reserve(writer, REAL_TEXT_SIZE + 1); k++) {
        writer->text[writer->size] = ',';
        writer->size += k > 0;
        writer->size += real_format(reals[k], writer->text + writer->size);
    }
    end_array(writer);
}

void put_scaled(Writer *writer, const char *key, Wide value, int64_t scale) {
    char text[DECIMAL_TEXT_SIZE];
    put(writer, key, text, (size_t)(format_scaled(text, value, scale) - text));
}

void put_pair(Writer *writer, int first, int second, const int64_t *value, int64_t scale) {
    if (!reserve(writer, 3 * DECIMAL_TEXT_SIZE + sizeof ",[,,]")) {
        return;
    }
    char *out = writer->text + writer->size;
    if (needs_comma(writer)) {
        *out++ = ',';
    }
    *out++ = '[';
    out = format_scaled(out, first, 1);
    *out++ = ',';
    out = format_scaled(out, second, 1);
    if (value) {
        *out++ = ',';
        out = format_scaled(out, *value, scale);
    }
    *out++ = ']';
    writer->size = (size_t)(out - writer->text);
}
