#include "schema/files/workbook/strings.h"

#include <string.h>

#include "schema/wire/utf8.h"

void cell_text_follow(CellText *text, const char *name, bool starts) {
    if (strcmp(name, "t") == 0 || strcmp(name, "v") == 0) {
        text->is_open = starts;
    } else if (strcmp(name, "rPh") == 0) {
        text->is_phonetic = starts;
    }
}

/* Blanks must not hide a cut, so those in front take no room, and a cut text ends in a dot. */
void cell_text_add(CellText *text, Text more) {
    for (size_t k = 0; k < more.size && text->is_open && !text->is_phonetic; k++) {
        bool is_blank = (unsigned char)more.at[k] <= ' ';
        if (text->size == MAX_CELL_BYTES && !is_blank) {
            text->bytes[MAX_CELL_BYTES - 1] = '.';
        } else if (text->size < MAX_CELL_BYTES && (text->size > 0 || !is_blank)) {
            text->bytes[text->size++] = more.at[k];
        }
    }
}

/* A control character is written as _x000D_, and an underscore that looks so as _x005F_. */
static void unescape(char *text) {
    const size_t size = strlen("_x000D_");
    for (char *at = text; (at = strstr(at, "_x00")); at++) {
        bool is_control = (at[4] == '0' || at[4] == '1') && at[5] && at[6] == '_';
        if (is_control || strncmp(at, "_x005F_", size) == 0) {
            *at = is_control ? ' ' : '_';
            memmove(at + 1, at + size, strlen(at + size) + 1);
        }
    }
}

const char *cell_text_take(CellText *text) {
    text->bytes[utf8_valid_size(text->bytes, text->size)] = '\0';
    text->size = 0;
    unescape(text->bytes);
    return text->bytes;
}

typedef struct StringsReading {
    SheetBuilder builder;
    CellText text;
    SharedStrings strings;
} StringsReading;

static void on_start(void *context, const char *name, const char **attributes) {
    (void)attributes;
    cell_text_follow(&((StringsReading *)context)->text, name, true);
}

static void on_text(void *context, Text text) {
    cell_text_add(&((StringsReading *)context)->text, text);
}

static void on_end(void *context, const char *name) {
    StringsReading *reading = context;
    cell_text_follow(&reading->text, name, false);
    if (strcmp(name, "si") == 0) {
        const char *text = cell_text_take(&reading->text);
        const char *kept = sheet_keep_trimmed(&reading->builder, (Text){text, strlen(text)});
        VECTOR_PUSH(reading->builder.arena, reading->strings, kept);
    }
}

SharedStrings shared_strings_read(Reader *reader, Package *package, const char *path) {
    StringsReading reading = {.builder.arena = reader->scratch};
    package_parse(package, path, (XmlHandler){&reading, on_start, on_end, on_text, NULL});
    return reading.strings;
}
