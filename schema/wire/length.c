#include "schema/wire/length.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define NUMBER_CHARACTERS "0123456789./- "

const char *const UNIT_NAMES[] = {"mm", "cm", "m", "in", "ft", NULL};

/* An inch is 25.4 mm exactly. */
static const int64_t TENTHS_OF_MM[UNIT_COUNT] = {10, 100, 10000, 254, 3048};

enum { MAX_SPELLINGS = 12 };

static const char *const SPELLINGS[UNIT_COUNT][MAX_SPELLINGS] = {
    {"mm", "millimeter", "millimeters", "millimetern", "millimetre", "millimetres", "milimetros"},
    {"cm", "centimeter", "centimeters", "centimetre", "centimetres", "zentimeter", "zentimetern",
     "centimetros"},
    {"m", "meter", "meters", "metern", "metre", "metres", "metro", "metros"},
    {"in", "\"", "''", "\u2033", "\u201D", "inch", "inches", "zoll", "pouce", "pouces", "pulgadas"},
    {"ft", "'", "\u2032", "\u2019", "foot", "feet", "pieds", "pies"},
};

Unit unit_spelt(const char *text, size_t size) {
    size -= size > 1 && text[size - 1] == '.';
    for (int unit = 0; unit < UNIT_COUNT && size > 0; unit++) {
        for (const char *const *name = SPELLINGS[unit]; *name; name++) {
            if (tolower((unsigned char)*text) == (unsigned char)**name &&
                strncasecmp(text, *name, size) == 0 && strlen(*name) == size) {
                return (Unit)unit;
            }
        }
    }
    return NO_UNIT;
}

static bool is_imperial(Unit unit) {
    return unit == UNIT_IN || unit == UNIT_FT;
}

Unit unit_common(Unit first, Unit second) {
    if (first == NO_UNIT || second == NO_UNIT || first == second) {
        return first == NO_UNIT ? second : first;
    }
    return is_imperial(first) && is_imperial(second) ? UNIT_IN : UNIT_MM;
}

double unit_in_metres(Unit unit) {
    return (double)TENTHS_OF_MM[unit] / (double)TENTHS_OF_MM[UNIT_M];
}

/* Takes a number and what follows it up to the next. The unit is NO_UNIT at the text's end. */
static bool take_term(const char **rest, struct LengthTerm *term) {
    *term = (struct LengthTerm){*rest, strspn(*rest, NUMBER_CHARACTERS), NO_UNIT};
    const char *name = *rest + term->size;
    if (tolower((unsigned char)*name) == 'e') { /* an exponent, since no unit begins so */
        name += 1 + strspn(name + 1, "+" NUMBER_CHARACTERS);
        term->size = (size_t)(name - *rest);
    }
    size_t size = strcspn(name, "0123456789- ");
    *rest = name + size + strspn(name + size, " ");
    term->unit = unit_spelt(name, size);
    Decimal unused;
    return (size == 0 || term->unit != NO_UNIT) && decimal_parse(term->number, term->size, &unused);
}

/* After feet a bare number is inches, and after inches it is their fraction, as in 6"1/2. */
static bool take_further_term(const char **rest, Length *length) {
    struct LengthTerm *term = &length->terms[length->term_count++];
    Unit before = term[-1].unit;
    *rest += **rest == '-' ? 1 + strspn(*rest + 1, " ") : 0;
    if (!isdigit((unsigned char)**rest) || memchr(term[-1].number, '-', term[-1].size) ||
        !take_term(rest, term)) {
        return false;
    }
    if (term->unit == NO_UNIT) {
        term->unit = UNIT_IN;
        return before == UNIT_FT || (before == UNIT_IN && memchr(term->number, '/', term->size));
    }
    return is_imperial(before) == is_imperial(term->unit) &&
           TENTHS_OF_MM[term->unit] < TENTHS_OF_MM[before];
}

bool length_parse(const char *text, Length *length) {
    *length = (Length){.term_count = 1};
    if (!take_term(&text, length->terms) || length->terms[0].unit == NO_UNIT) {
        return false;
    }
    while (*text) {
        if (length->term_count == MAX_LENGTH_TERMS || !take_further_term(&text, length)) {
            return false;
        }
    }
    length->unit = unit_common(length->terms[0].unit, length->terms[length->term_count - 1].unit);
    return true;
}

Decimal length_in(const Length *length, Unit unit) {
    Decimal sum = {0};
    for (int k = 0; k < length->term_count; k++) {
        const struct LengthTerm *term = &length->terms[k];
        Decimal part = {0};
        decimal_parse_scaled(term->number, term->size, TENTHS_OF_MM[term->unit], TENTHS_OF_MM[unit],
                             &part);
        sum = (Decimal){sum.millionths + part.millionths, sum.rounded || part.rounded};
    }
    return sum;
}

void length_format(Wide millionths, Unit unit, char text[LENGTH_TEXT_SIZE]) {
    enum { FINEST_MARK = 64 };
    const int64_t mark = MILLION / FINEST_MARK;
    int64_t rest = (int64_t)(millionths % MILLION);
    bool is_fraction = unit == UNIT_IN && rest > 0 && rest % mark == 0;
    char *end = text + decimal_format(millionths - (is_fraction ? rest : 0), text);
    if (is_fraction) {
        int common = (int)gcd_i64(rest / mark, FINEST_MARK);
        end = millionths < MILLION ? text : stpcpy(end, " ");
        end += sprintf(end, "%d/%d", (int)(rest / mark) / common, FINEST_MARK / common);
    }
    if (unit != NO_UNIT) {
        stpcpy(stpcpy(end, unit == UNIT_IN ? "\"" : " "), unit == UNIT_IN ? "" : UNIT_NAMES[unit]);
    }
}
