#include "schema/files/words.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum { SHOWN_SIZE = 40, PLAIN_DIGITS = 12 };

static int shown_size(Text word) {
    return (int)(word.size < SHOWN_SIZE ? word.size : SHOWN_SIZE);
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* The bytes of the blank at `at`, or 0, as text_take_word counts them. */
static int blank_size(const char *at, const char *end) {
    if ((unsigned char)*at <= ' ') {
        return 1;
    }
    return at[0] == '\xC2' && at + 1 < end && at[1] == '\xA0' ? 2 : 0;
}

static const char *skip_blanks(Words *words, const char *at, const char *end) {
    bool in_comment = false;
    while (at < end) {
        if (*at == '\n' || (*at == '\r' && (at + 1 == end || at[1] != '\n'))) {
            words->rest_line++;
            in_comment = false;
        }
        in_comment |= *at == '#';
        int size = in_comment ? 1 : blank_size(at, end);
        if (size == 0) {
            break;
        }
        at += size;
    }
    return at;
}

static bool is_mark(const Words *words, char c) {
    return !is_digit(c) && strchr(words->marks, c);
}

void words_advance(Words *words) {
    const char *end = words->rest.at + words->rest.size;
    const char *start = skip_blanks(words, words->rest.at, end);
    const char *at = start;
    while (at < end && blank_size(at, end) == 0 && *at != '#' && !is_mark(words, *at)) {
        at++;
    }
    at += at == start && at < end; /* a mark */
    words->word = (Text){start, (size_t)(at - start)};
    words->rest = (Text){at, (size_t)(end - at)};
    words->previous_line = words->line;
    if (!words_ended(words)) {
        words->line = words->rest_line;
    }
}

Words words_start(Reader *reader, Text text, const char *marks) {
    Words words = {.reader = reader, .rest = text, .marks = marks, .rest_line = 1, .line = 1};
    words_advance(&words);
    return words;
}

bool words_accept(Words *words, const char *word) {
    Text found = words->word;
    /* The first letters, in either case, settle nearly every comparison. */
    if (found.size == 0 || (*found.at | ' ') != (*word | ' ') || found.size != strlen(word) ||
        strncasecmp(found.at, word, found.size) != 0) {
        return false;
    }
    words_advance(words);
    return true;
}

static const char *advice_on(Text word) {
    bool separated = memchr(word.at, ',', word.size) || memchr(word.at, ';', word.size);
    return separated && word.size > 1
               ? ": write decimals with a point, and set numbers apart with spaces"
               : "";
}

void word_refuse(Reader *reader, int line, Text word) {
    reader_refuse(reader, FAULT_UNREADABLE, line, "\"%.*s\" is not a number%s", shown_size(word),
                  word.at, advice_on(word));
}

void words_refuse(const Words *words, const char *what) {
    if (words_ended(words)) {
        reader_refuse(words->reader, FAULT_UNREADABLE, words->line,
                      "expected %s, but the file ends", what);
    }
    reader_refuse(words->reader, FAULT_UNREADABLE, words->line, "expected %s, but found \"%.*s\"%s",
                  what, shown_size(words->word), words->word.at, advice_on(words->word));
}

/* The quick way for nearly all of a large file. */
static bool parse_digits(Text word, int64_t *whole) {
    size_t k = 0;
    for (*whole = 0; k < word.size && k < PLAIN_DIGITS && is_digit(word.at[k]); k++) {
        *whole = 10 * *whole + (word.at[k] - '0');
    }
    return k > 0 && k == word.size;
}

static Decimal current_number(const Words *words, const char *what) {
    int64_t whole = 0;
    if (parse_digits(words->word, &whole)) {
        return (Decimal){.millionths = (Wide)whole * MILLION};
    }
    Decimal number;
    if (!decimal_parse(words->word.at, words->word.size, &number)) {
        words_refuse(words, what);
    }
    return number;
}

int64_t number_whole(Reader *reader, int line, Decimal number, const char *what) {
    int64_t whole = clamp_wide(number.millionths / MILLION, INT64_MAX);
    if (!number_is_whole(number) || whole < -MAX_VALUE || whole > MAX_VALUE) {
        reader_refuse(reader, FAULT_UNREADABLE, line, "%s must be a whole number, up to 10^12",
                      what);
    }
    return whole;
}

int64_t words_whole(Words *words, const char *what) {
    int64_t whole = 0;
    if (!parse_digits(words->word, &whole)) {
        whole = number_whole(words->reader, words->line, current_number(words, what), what);
    }
    words_advance(words);
    return whole;
}

int words_count(Words *words, const char *what, int most) {
    int64_t count = words_whole(words, what);
    if (count < 0 || count > most) {
        reader_refuse(words->reader, FAULT_INVALID, words->previous_line,
                      "%s is %" PRId64 ", and must be from 0 to the limit of %d", what, count,
                      most);
    }
    return (int)count;
}

json_t *words_json(Words *words, const char *what) {
    current_number(words, what);
    json_t *json = json_stringn_nocheck(words->word.at, words->word.size);
    words_advance(words);
    return reader_from_line(words->reader, json, words->previous_line);
}

int64_t words_amount(Words *words, const char *what, Scale *scale) {
    Decimal number = current_number(words, what);
    int64_t amount = clamp_wide(number.millionths, INT64_MAX);
    if (!scale_include(scale, amount)) {
        reader_refuse(words->reader, FAULT_INVALID, words->line,
                      "%s is %.*s, so the problem has a value past the limit of 10^12 steps", what,
                      shown_size(words->word), words->word.at);
    }
    if (number.rounded) {
        reader_warn(words->reader, "line %d: %s was rounded to six decimals, %s", words->line, what,
                    json_string_value(amount_json(amount)));
    }
    words_advance(words);
    return amount;
}

json_t *amount_json(int64_t millionths) {
    char text[DECIMAL_TEXT_SIZE];
    size_t size = decimal_format(millionths, text);
    return json_stringn_nocheck(text, size);
}
