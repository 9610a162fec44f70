#include "schema/files/spreadsheet/words/words.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

#include "schema/wire/clock.h"

#define DIGITS "0123456789"

/* The plain form of what word processors and number formats write: ½, ¹⁄₂, −, ’ and wide digits. A
 * fraction or a raised digit is set apart from the digits before it. The text at most doubles. */
static void spell_plainly(const char *cell, char *out) {
    bool after_digit = false;
    for (int32_t given = 0; *cell;) {
        ssize_t size = utf8proc_iterate((const uint8_t *)cell, -1, &given);
        given = size < 0 ? '?' : given;
        bool is_small =
            given > 127 && given < 0x2160 && utf8proc_category(given) == UTF8PROC_CATEGORY_NO;
        int32_t plain[4] = {given == 0x2212 || given == 0x2013 ? '-'
                            : given == 0x2019                  ? '\''
                                                               : given};
        ssize_t count = is_small || (given > 0xFF00 && given < 0xFF5F)
                            ? utf8proc_decompose_char(
                                  given, plain, 4, UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT, &(int){0})
                            : 1;
        out = stpcpy(out, is_small && after_digit ? " " : "");
        for (int k = 0; k < count; k++) {
            out += utf8proc_encode_char(plain[k] == 0x2044 ? '/' : plain[k], (uint8_t *)out);
        }
        after_digit = !is_small && *plain >= '0' && *plain <= '9';
        cell += size < 0 ? 1 : size;
    }
    *out = '\0';
}

/* Cuts the unit off the end, or a currency off the front. NULL if the end is no unit. */
static char *cut_unit(char *text, const char **unit) {
    char *end = text + strlen(text);
    while (end > text && !isdigit((unsigned char)end[-1])) {
        end--;
    }
    if (*end) {
        *unit = unit_named(end + strspn(end, " "));
        *end = '\0';
        return *unit ? text : NULL;
    }
    static const char *const currencies[] = {"$", "\u20AC", "\u00A3"};
    for (size_t k = 0; k < sizeof currencies / sizeof *currencies; k++) {
        if (strncmp(text, currencies[k], strlen(currencies[k])) == 0) {
            *unit = unit_named(currencies[k]);
            return text + strlen(currencies[k]);
        }
    }
    return text;
}

/* Copies the whole part without its separators of thousands, and returns what follows it. */
static const char *ungroup(const char *at, Mark mark, char **out) {
    enum { GROUP = 3 };
    size_t sign = strspn(at, " +-");
    size_t lead = strspn(at + sign, DIGITS);
    bool may_group = lead >= 1 && lead <= GROUP && at[sign] != '0';
    *out = mempcpy(*out, at, sign + lead);
    at += sign + lead;
    char separator = *at;
    may_group &= separator && strchr(mark == MARK_POINT ? ", '" : ". '", separator);
    while (may_group && *at == separator && strspn(at + 1, DIGITS) == GROUP &&
           at[GROUP + 1] != '/') {
        *out = mempcpy(*out, at + 1, GROUP);
        at += GROUP + 1;
    }
    return at;
}

static void read_with(const char *text, Mark mark, char plain[NUMERAL_SIZE]) {
    char *out = plain;
    const char *rest = ungroup(text, mark, &out);
    char *end = stpcpy(out, rest);
    if (mark == MARK_COMMA && *out == ',') {
        *out = '.';
    }
    Decimal decimal;
    if ((mark == MARK_COMMA && *rest == '.') ||
        !decimal_parse(plain, (size_t)(end - plain), &decimal)) {
        *plain = '\0';
    }
}

static bool read_compound(const char *text, Numeral *numeral) {
    Length length;
    Mark mark = strchr(text, ',') ? MARK_COMMA : MARK_POINT;
    *numeral = (Numeral){0};
    char *plain = numeral->plain[mark];
    memcpy(plain, text, strlen(text) + 1);
    if (mark == MARK_COMMA) {
        *strchr(plain, ',') = '.';
    }
    if (!length_parse(plain, &length) || length.term_count == 1) {
        *plain = '\0';
        return false;
    }
    if (!strchr(plain, '.')) {
        memcpy(numeral->plain[MARK_COMMA], plain, strlen(plain) + 1);
    }
    numeral->unit = unit_name(length.unit);
    numeral->is_compound = true;
    return true;
}

bool numeral_parse(const char *cell, Numeral *numeral) {
    numeral->plain[MARK_POINT][0] = numeral->plain[MARK_COMMA][0] = '\0';
    numeral->unit = NULL;
    numeral->is_compound = false;
    if (*cell == 'x' && cell[1] && !cell[1 + strspn(cell + 1, DIGITS)]) {
        numeral->unit = PIECES;
        cell++;
    }
    cell += strncasecmp(cell, "L=", 2) == 0 ? 2 : 0; /* as drawings write a length */
    if (strnlen(cell, NUMERAL_SIZE / 2) == NUMERAL_SIZE / 2 || !*cell ||
        isalpha((unsigned char)*cell)) {
        return false;
    }
    /* An apostrophe in front tells a spreadsheet to keep a fraction from becoming a date, and a
     * tilde is how a drawing program marks a length that it has rounded. */
    cell += (*cell == '\'' && cell[strlen(cell) - 1] != '\'') || *cell == '~';
    char text[NUMERAL_SIZE];
    char cut[NUMERAL_SIZE];
    spell_plainly(cell, text);
    memcpy(cut, text, strlen(text) + 1);
    const char *number = cut_unit(cut, &numeral->unit);
    if (number) {
        read_with(number, MARK_POINT, numeral->plain[MARK_POINT]);
        read_with(number, MARK_COMMA, numeral->plain[MARK_COMMA]);
    }
    return *numeral->plain[MARK_POINT] || *numeral->plain[MARK_COMMA] ||
           read_compound(text, numeral);
}

bool numeral_at(const SheetRow *row, int column, Numeral *numeral) {
    bool parsed = numeral_parse(sheet_cell(row, column), numeral);
    bool is_number = sheet_marks(row, column) & CELL_IS_NUMBER;
    /* It stays a number amid the words of its format, as in `ca. 1200`, and 50% is a half. */
    const char *digits = sheet_cell(row, column) + strcspn(sheet_cell(row, column), DIGITS);
    size_t size = strspn(digits, DIGITS ".");
    if (!parsed && is_number && !strpbrk(digits + size, DIGITS)) {
        char bare[NUMERAL_SIZE];
        snprintf(bare, sizeof bare, "%.*s%s", (int)size, digits, strchr(digits, '%') ? "e-2" : "");
        parsed = numeral_parse(digits, numeral) || numeral_parse(bare, numeral);
    }
    if (parsed && is_number) {
        memcpy(numeral->plain[MARK_COMMA], numeral->plain[MARK_POINT], NUMERAL_SIZE);
    }
    return parsed;
}

Decimal numeral_decimal(const Numeral *numeral, Mark mark) {
    const char *plain = numeral->plain[*numeral->plain[mark] ? mark : numeral_mark(numeral)];
    Length length;
    Decimal decimal = {0};
    if (numeral->is_compound && length_parse(plain, &length)) {
        decimal = length_in(&length, length.unit);
    } else {
        decimal_parse(plain, strlen(plain), &decimal);
    }
    return decimal;
}

double numeral_value(const Numeral *numeral, Mark mark) {
    return (double)numeral_decimal(numeral, mark).millionths / MILLION;
}

const char *numeral_of_clock(Reader *reader, const char *text) {
    double seconds = 0;
    bool is_clock = strchr(text, ':') && clock_seconds(text, strlen(text), &seconds);
    return is_clock ? reader_format(reader, "%.15g s", seconds) : text;
}

bool numeral_counts(const Numeral *numeral) {
    double value = numeral_value(numeral, MARK_POINT);
    return value == rint(value) && (!numeral->unit || numeral->unit == PIECES);
}

Unit unit_of_length(const char *unit) {
    for (int k = 0; k < UNIT_COUNT; k++) {
        if (unit == UNIT_NAMES[k]) {
            return (Unit)k;
        }
    }
    return NO_UNIT;
}

bool numeral_is(const char *cell) {
    Numeral numeral;
    return numeral_parse(cell, &numeral);
}

bool numeral_spans(Text text) {
    char cell[NUMERAL_SIZE] = "";
    while (text.size > 0 && text.at[text.size - 1] == ' ') {
        text.size--;
    }
    memcpy(cell, text.at, text.size < sizeof cell ? text.size : 0);
    return numeral_is(cell);
}

Mark numeral_mark(const Numeral *numeral) {
    bool point = *numeral->plain[MARK_POINT];
    bool comma = *numeral->plain[MARK_COMMA];
    return point == comma ? MARK_UNKNOWN : point ? MARK_POINT : MARK_COMMA;
}
