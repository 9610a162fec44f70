#include "schema/files/spreadsheet/words/numeral.h"

#include <ctype.h>
#include <string.h>

#include "schema/files/spreadsheet/words/vocabulary.h"

#define DIGITS "0123456789"

/* What word processors and number formats make of plain characters. */
static const char *const TYPESET[][2] = {
    {"\u00BD", " 1/2"}, {"\u00BC", " 1/4"}, {"\u00BE", " 3/4"}, {"\u215B", " 1/8"},
    {"\u215C", " 3/8"}, {"\u215D", " 5/8"}, {"\u215E", " 7/8"}, {"\u2044", "/"},
    {"\u2212", "-"},    {"\u2019", "'"},    {"\u2013", "-"},    {"\u2153", " 1/3"},
    {"\u2154", " 2/3"},
};

/* No replacement is more than twice as long as what it replaces. */
static void spell_plainly(const char *cell, char *out) {
    const size_t count = sizeof TYPESET / sizeof *TYPESET;
    while (*cell) {
        size_t k = (unsigned char)*cell > 127 ? 0 : count;
        while (k < count && strncmp(cell, TYPESET[k][0], strlen(TYPESET[k][0])) != 0) {
            k++;
        }
        out = k < count ? stpcpy(out, TYPESET[k][1]) : mempcpy(out, cell, 1);
        cell += k < count ? strlen(TYPESET[k][0]) : 1;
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
        numeral->unit = unit_named("x");
        cell++;
    }
    if (strnlen(cell, NUMERAL_SIZE / 2) == NUMERAL_SIZE / 2 || !*cell ||
        isalpha((unsigned char)*cell)) {
        return false;
    }
    /* An apostrophe in front tells a spreadsheet to keep a fraction from becoming a date, and a
     * tilde is how a drawing program marks a length that it has rounded. */
    cell += *cell == '\'' || *cell == '~';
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
    if (parsed && sheet_marks(row, column) & CELL_IS_NUMBER) {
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

bool numeral_counts(const Numeral *numeral) {
    double value = numeral_value(numeral, MARK_POINT);
    return value == rint(value) && (!numeral->unit || numeral->unit == unit_named("pcs"));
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
