#include "schema/wire/text.h"

#include <iconv.h>
#include <string.h>

#include "schema/wire/utf8.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define NO_BREAK_SPACE "\xC2\xA0"

/* The most that a byte of a usual encoding becomes in UTF-8. */
enum { MAX_GROWTH = 4 };

static bool starts_with(Text text, const char *prefix) {
    size_t size = strlen(prefix);
    return text.size >= size && memcmp(text.at, prefix, size) == 0;
}

static Text take(Text *rest, size_t size) {
    Text taken = {rest->at, size};
    *rest = (Text){rest->at + size, rest->size - size};
    return taken;
}

Text text_take_line(Text *rest) {
    size_t size = 0;
    while (size < rest->size && rest->at[size] != '\n' && rest->at[size] != '\r') {
        size++;
    }
    Text line = take(rest, size);
    take(rest, starts_with(*rest, "\r\n") ? 2 : rest->size > 0);
    return line;
}

/* The bytes of the blank that starts `text`, or 0. Control characters count, as DOS ends a file
 * with one. */
static size_t blank_size(Text text) {
    if (text.size > 0 && (unsigned char)*text.at <= ' ') {
        return 1;
    }
    return starts_with(text, NO_BREAK_SPACE) ? strlen(NO_BREAK_SPACE) : 0;
}

static Text skip_blanks(Text text) {
    for (size_t size = 0; (size = blank_size(text)) > 0;) {
        take(&text, size);
    }
    return text;
}

Text text_take_word(Text *rest) {
    *rest = skip_blanks(*rest);
    const char *start = rest->at;
    while (rest->size > 0 && blank_size(*rest) == 0) {
        take(rest, 1);
    }
    return (Text){start, (size_t)(rest->at - start)};
}

bool text_opens_comment(Text text) {
    return starts_with(text, "//") || starts_with(text, "/*") || starts_with(text, "#");
}

bool text_is_json(Text text) {
    for (text = skip_blanks(text); text_opens_comment(text); text = skip_blanks(text)) {
        const char *end = starts_with(text, "/*") ? memmem(text.at, text.size, "*/", 2) : NULL;
        if (end) {
            take(&text, (size_t)(end - text.at) + 2);
        } else {
            text_take_line(&text);
        }
    }
    return starts_with(text, "{") || starts_with(text, "[");
}

/* The line that holds the byte at `offset`, or that would if the text went on. */
static int line_at(const char *text, size_t offset) {
    int line = 1;
    for (size_t k = 0; k < offset; k++) {
        line += text[k] == '\r' || (text[k] == '\n' && (k == 0 || text[k - 1] != '\r'));
    }
    return line;
}

/* Without a byte-order mark, the zeros of a first character in ASCII give the encoding away. */
static const char *wide_encoding(Text bytes) {
    const char *at = bytes.at;
    if (bytes.size < 2) {
        return NULL;
    }
    bool little_endian = starts_with(bytes, "\xFF\xFE") || (at[0] != 0 && at[1] == 0);
    if (bytes.size >= 4 && at[0] == 0 && at[1] == 0) {
        return "UTF-32BE";
    }
    if (little_endian) {
        return bytes.size >= 4 && at[2] == 0 && at[3] == 0 ? "UTF-32LE" : "UTF-16LE";
    }
    return starts_with(bytes, "\xFE\xFF") || at[0] == 0 ? "UTF-16BE" : NULL;
}

/* UTF-16 and ISO-2022-JP may have no byte above ASCII, but then have zeros or escapes. */
bool text_shows_encoding(Text bytes) {
    return starts_with(bytes, BYTE_ORDER_MARK) || wide_encoding(bytes) ||
           (utf8_valid_size(bytes.at, bytes.size) == bytes.size &&
            !memchr(bytes.at, 0, bytes.size) && !memmem(bytes.at, bytes.size, "\x1B$", 2));
}

static Text convert(Reader *reader, Text bytes, const char *encoding) {
    size_t room = MAX_GROWTH * bytes.size;
    char *start = arena_resize(reader->scratch, NULL, room, 1);
    /* After a slash, a name would tell iconv to drop or replace what it cannot decode. */
    iconv_t converter =
        *encoding && !strchr(encoding, '/') ? iconv_open("UTF-8", encoding) : (iconv_t)-1;
    if (converter == (iconv_t)-1) {
        reader_refuse(
            reader, FAULT_INVALID, 0,
            "the encoding \"%.60s\" is not known here: name one that iconv -l lists, or send UTF-8",
            encoding);
    }
    char *in = (char *)bytes.at;
    char *out = start;
    iconv(converter, &in, &bytes.size, &out, &room);
    iconv(converter, NULL, NULL, &out, &room); /* some hold a last letter back for its accent */
    iconv_close(converter);
    Text text = {start, (size_t)(out - start)};
    if (bytes.size > 0) {
        reader_refuse(
            reader, FAULT_UNREADABLE, line_at(text.at, text.size),
            "the text is not valid %.60s: save it as UTF-8, or add encoding=NAME to the query",
            encoding);
    }
    return text;
}

static void refuse_binary(Reader *reader, Text text) {
    if (starts_with(text, "PK\3\4") || starts_with(text, "\x1F\x8B")) {
        reader_refuse(reader, FAULT_UNREADABLE, 0,
                      "the body is a workbook or an archive, where text is wanted");
    }
    Text start = skip_blanks(text);
    if (start.size > 1 && *start.at == '<' &&
        (start.at[1] == '?' || start.at[1] == '!' || memmem(start.at, start.size, "</", 2))) {
        reader_refuse(
            reader, FAULT_UNREADABLE, 0,
            "the body is HTML or XML, as some .xls files are: open it in a spreadsheet, and "
            "save it as .xlsx or as CSV");
    }
    const char *zero = memchr(text.at, 0, text.size);
    if (zero) {
        reader_refuse(reader, FAULT_UNREADABLE, line_at(text.at, (size_t)(zero - text.at)),
                      "the body is not text, for it holds a zero byte");
    }
}

/* Whether valid characters beyond ASCII are as many as stray bytes. In a code page they are rare.
 */
static bool is_mostly_utf8(Text text) {
    enum { LEAST_LEAD = 0xC0 };
    int64_t balance = 0;
    while (text.size > 0) {
        Text valid = take(&text, utf8_valid_size(text.at, text.size));
        for (size_t k = 0; k < valid.size; k++) {
            balance += (unsigned char)valid.at[k] >= LEAST_LEAD;
        }
        balance -= (int64_t)take(&text, text.size > 0).size;
    }
    return balance >= 0;
}

Text text_decode(Reader *reader, const char *bytes, size_t size) {
    return text_decode_from(reader, bytes, size, NULL);
}

Text text_decode_from(Reader *reader, const char *bytes, size_t size, const char *encoding) {
    Text text = {size > 0 ? bytes : "", size};
    if (!encoding || starts_with(text, BYTE_ORDER_MARK) || starts_with(text, "\xFF\xFE") ||
        starts_with(text, "\xFE\xFF")) {
        encoding = wide_encoding(text);
    }
    if (encoding) {
        text = convert(reader, text, encoding);
    }
    /* Tools that add a mark do not always look for one first. */
    while (starts_with(text, BYTE_ORDER_MARK)) {
        take(&text, strlen(BYTE_ORDER_MARK));
    }
    if (skip_blanks(text).size == 0) {
        reader_refuse(reader, FAULT_UNREADABLE, 0, "the body is empty");
    }
    refuse_binary(reader, text);

    size_t valid = utf8_valid_size(text.at, text.size);
    if (valid == text.size) {
        return text;
    }
    int line = line_at(text.at, valid);
    if (text_is_json(text)) {
        reader_refuse(reader, FAULT_UNREADABLE, line, "the JSON is not valid UTF-8");
    }
    if (is_mostly_utf8(text)) {
        reader_refuse(reader, FAULT_UNREADABLE, line,
                      "this is not UTF-8, unlike other text in the file: save all of it as UTF-8, "
                      "or add encoding=NAME to the query");
    }
    reader_warn(reader,
                "line %d is not UTF-8, so the file was read as Windows-1252: if names look wrong, "
                "add encoding=NAME to the query",
                line);
    return convert(reader, text, "Windows-1252");
}
