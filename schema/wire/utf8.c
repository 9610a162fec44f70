#include "schema/wire/utf8.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static bool continues(char byte) {
    return (byte & 0xC0) == 0x80;
}

/* The bytes of the character beyond ASCII that starts `text`, or 0 if none does. */
static size_t character_size(const char *text, size_t room) {
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    uint32_t lead = (unsigned char)*text;
    size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead >= 0xF8 || size > room) {
        return 0;
    }
    uint32_t code = lead & (0x7FU >> size);
    for (size_t k = 1; k < size; k++) {
        if (!continues(text[k])) {
            return 0;
        }
        code = code << 6 | ((unsigned char)text[k] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    return code < least[size] || code > 0x10FFFF || surrogate ? 0 : size;
}

/* How many bytes of ASCII at the start of `text` can be passed in one step. */
static size_t ascii_step(const char *text, size_t room) {
    uint64_t word = UINT64_MAX;
    if (room >= sizeof word) {
        memcpy(&word, text, sizeof word);
    }
    return (word & 0x8080808080808080U) == 0 ? sizeof word : (unsigned char)*text < 0x80;
}

size_t utf8_valid_size(const char *text, size_t size) {
    size_t valid = 0;
    for (size_t step = 1; valid < size && step > 0; valid += step) {
        step = ascii_step(text + valid, size - valid);
        step = step > 0 ? step : character_size(text + valid, size - valid);
    }
    return valid;
}

size_t utf8_length(const char *text) {
    size_t length = 0;
    for (; *text; text++) {
        length += !continues(*text);
    }
    return length;
}

void utf8_repair(char *text) {
    size_t size = strlen(text);
    size_t valid = 0;
    while ((valid += utf8_valid_size(text + valid, size - valid)) < size) {
        text[valid] = '?';
    }
}
