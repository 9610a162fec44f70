/* From the bytes of a body to text. Every reader starts here. */
#ifndef CLEAVE_SCHEMA_WIRE_TEXT_H
#define CLEAVE_SCHEMA_WIRE_TEXT_H

#include "schema/wire/reader.h"

/* Valid UTF-8 without NUL, which need not end with one. */
typedef struct Text {
    const char *at;
    size_t size;
} Text;

/* Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Anything else is taken for
 * Windows-1252, with a warning, unless it is JSON, which has no such tradition. */
Text text_decode(Reader *reader, const char *bytes, size_t size);

/* The same from an encoding that iconv knows, unless a byte-order mark shows another. */
Text text_decode_from(Reader *reader, const char *bytes, size_t size, const char *encoding);

/* Whether the bytes show their encoding: by a byte-order mark, by their zeros, or by being valid
 * UTF-8, which text in another encoding hardly ever is unless it is ASCII. */
bool text_shows_encoding(Text bytes);

/* Whether it opens an object or an array, perhaps after comments. */
bool text_is_json(Text text);

bool text_opens_comment(Text text);

/* Takes the first line off `rest`, without its LF, CRLF or CR. */
Text text_take_line(Text *rest);

/* Takes the first word off `rest`. It is empty if only white space was left. */
Text text_take_word(Text *rest);

#endif
