#include "schema/wire/decimal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PLACES = 6,
    MAX_DIGITS = 30,      /* of millionths; a Wide holds 38 */
    MAX_PART_DIGITS = 12, /* of each part of a fraction */
    SURE_DIGITS = 15,     /* a double keeps any decimal of this many digits */
};

/* Binary arithmetic leaves errors like that of 0.1 + 0.2 or of 100.1 - 100. Nobody means them. */
static const double NOISE_MILLIONTHS = 1e-5;
static const double NOISE_SHARE = 1e-14;

typedef struct Cursor {
    const char *at;
    const char *end;
} Cursor;

static bool accept(Cursor *cursor, char wanted) {
    bool found = cursor->at < cursor->end && *cursor->at == wanted;
    cursor->at += found;
    return found;
}

static bool accept_spaces(Cursor *cursor) {
    const char *start = cursor->at;
    while (accept(cursor, ' ')) {
    }
    return cursor->at > start;
}

static int accept_sign(Cursor *cursor) {
    if (accept(cursor, '-')) {
        return -1;
    }
    accept(cursor, '+');
    return 1;
}

static bool at_digit(const Cursor *cursor) {
    return cursor->at < cursor->end && *cursor->at >= '0' && *cursor->at <= '9';
}

static bool accept_whole(Cursor *cursor, int64_t *whole) {
    int digits = 0;
    for (*whole = 0; at_digit(cursor) && digits < MAX_PART_DIGITS; digits++) {
        *whole = *whole * 10 + (*cursor->at++ - '0');
    }
    return digits > 0;
}

/* 1 for a negative exponent. */
static Wide power_of_ten(int64_t exponent) {
    Wide power = 1;
    while (exponent-- > 0) {
        power *= 10;
    }
    return power;
}

/* The nearest whole number of millionths to a quotient that is not negative. */
static Decimal round_quotient(Wide numerator, Wide denominator) {
    Wide below = numerator / denominator;
    Wide rest = numerator % denominator;
    bool up = 2 * rest > denominator || (2 * rest == denominator && below % 2 == 1);
    double error = (double)(up ? denominator - rest : rest) / (double)denominator;
    return (Decimal){below + up, error > fmax(NOISE_MILLIONTHS, NOISE_SHARE * (double)below)};
}

typedef struct Fraction {
    Wide numerator;
    int64_t denominator;
} Fraction;

static bool accept_fraction(Cursor *cursor, Fraction *fraction) {
    int64_t whole = 0;
    int64_t numerator = 0;
    int64_t denominator = 0;
    if (!accept_whole(cursor, &numerator)) {
        return false;
    }
    if (accept(cursor, '-') || accept_spaces(cursor)) {
        whole = numerator;
        if (!accept_whole(cursor, &numerator)) {
            return false;
        }
    }
    if (!accept(cursor, '/') || !accept_whole(cursor, &denominator) || denominator == 0) {
        return false;
    }
    *fraction = (Fraction){(Wide)whole * denominator + numerator, denominator};
    return true;
}

static bool parse_fraction(Cursor *cursor, Fraction factor, Decimal *decimal) {
    Fraction fraction;
    if (!accept_fraction(cursor, &fraction)) {
        return false;
    }
    *decimal = round_quotient(fraction.numerator * MILLION * factor.numerator,
                              (Wide)fraction.denominator * factor.denominator);
    return true;
}

/* The number mantissa * 10^exponent, whose mantissa has `digits` digits after leading zeros. */
typedef struct Scientific {
    Wide mantissa;
    int64_t digits;
    int64_t exponent;
} Scientific;

static bool accept_digits(Cursor *cursor, Scientific *number, bool after_point) {
    bool found = at_digit(cursor);
    for (; at_digit(cursor); cursor->at++) {
        if (number->digits < MAX_DIGITS) {
            number->mantissa = number->mantissa * 10 + (*cursor->at - '0');
            number->digits += number->mantissa > 0;
            number->exponent -= after_point;
        } else {
            number->exponent += !after_point;
        }
    }
    return found;
}

static bool parse_scientific(Cursor *cursor, Fraction factor, Decimal *decimal) {
    Scientific number = {.exponent = PLACES};
    bool found = accept_digits(cursor, &number, false);
    if (accept(cursor, '.')) {
        found |= accept_digits(cursor, &number, true);
    }
    if (accept(cursor, 'e') || accept(cursor, 'E')) {
        int sign = accept_sign(cursor);
        int64_t exponent = 0;
        found &= accept_whole(cursor, &exponent);
        number.exponent += sign * exponent;
    }
    for (; number.exponent < -MAX_DIGITS && number.mantissa > 0; number.exponent++) {
        number.mantissa /= 10; /* far below the noise */
    }
    if (number.mantissa == 0) {
        *decimal = (Decimal){0};
    } else if (number.digits + number.exponent > MAX_DIGITS) {
        *decimal = (Decimal){.millionths = power_of_ten(MAX_DIGITS)};
    } else {
        Wide numerator = number.mantissa * power_of_ten(number.exponent) * factor.numerator;
        Wide denominator = power_of_ten(-number.exponent) * factor.denominator;
        *decimal = denominator == 1 ? (Decimal){.millionths = numerator}
                                    : round_quotient(numerator, denominator);
    }
    return found;
}

bool decimal_parse(const char *text, size_t size, Decimal *decimal) {
    return decimal_parse_scaled(text, size, 1, 1, decimal);
}

bool decimal_parse_scaled(const char *text, size_t size, int64_t times, int64_t over,
                          Decimal *decimal) {
    Cursor cursor = {text, text + size};
    Fraction factor = {times, over};
    accept_spaces(&cursor);
    int sign = accept_sign(&cursor);
    if (!(memchr(text, '/', size) ? parse_fraction : parse_scientific)(&cursor, factor, decimal)) {
        return false;
    }
    decimal->millionths *= sign;
    accept_spaces(&cursor);
    return cursor.at == cursor.end;
}

Decimal decimal_of_real(double real) {
    enum { FINEST_BINARY_STEP = 64 }; /* the greatest power of two that divides a million */
    if (fabs(real) < 4e9) {           /* where doubles lie within half a millionth of each other */
        double millionths = rint(real * MILLION);
        if (millionths / MILLION == real) {
            return (Decimal){.millionths = (int64_t)millionths};
        }
    } else if (fabs(real) < 1e17 && real * FINEST_BINARY_STEP == rint(real * FINEST_BINARY_STEP)) {
        int64_t steps = (int64_t)(real * FINEST_BINARY_STEP);
        return (Decimal){.millionths = (Wide)steps * (MILLION / FINEST_BINARY_STEP)};
    }
    /* Any other number within the limits has no more digits than these. The rest are noise. */
    char text[DECIMAL_TEXT_SIZE];
    int size = snprintf(text, sizeof text, "%.*g", SURE_DIGITS, real);
    Decimal decimal = {0};
    decimal_parse(text, (size_t)size, &decimal);
    return decimal;
}

/* Writes at least `width` digits so that they end before `end`, and returns their start. */
static char *prepend_digits(char *end, uint64_t value, int width) {
    for (; value > 0 || width > 0; value /= 10, width--) {
        *--end = (char)('0' + value % 10);
    }
    return end;
}

size_t decimal_format(Wide millionths, char text[DECIMAL_TEXT_SIZE]) {
    /* Split once, since dividing a Wide for each digit is slow. */
    enum { LOW_DIGITS = 18 };
    const int64_t low_limit = MILLION * MILLION * MILLION;
    Wide magnitude = millionths < 0 ? -millionths : millionths;
    char digits[DECIMAL_TEXT_SIZE];
    char *end = digits + sizeof digits;
    char *start = end;
    for (; magnitude >= low_limit; magnitude /= low_limit) {
        start = prepend_digits(start, (uint64_t)(magnitude % low_limit), LOW_DIGITS);
    }
    start = prepend_digits(start, (uint64_t)magnitude, start == end ? PLACES + 1 : 1);
    if (millionths < 0) {
        *--start = '-';
    }

    const char *point = end - PLACES;
    while (end > point && end[-1] == '0') {
        end--;
    }
    char *out = mempcpy(text, start, (size_t)(point - start));
    if (end > point) {
        *out++ = '.';
        out = mempcpy(out, point, (size_t)(end - point));
    }
    *out = '\0';
    return (size_t)(out - text);
}

bool real_parse(const char *text, double *real) {
    Cursor cursor = {text, text + strlen(text)};
    accept_spaces(&cursor);
    int sign = accept_sign(&cursor);
    Fraction fraction;
    if (accept_fraction(&cursor, &fraction)) {
        *real = sign * (double)fraction.numerator / (double)fraction.denominator;
        accept_spaces(&cursor);
        return cursor.at == cursor.end;
    }
    Decimal unused; /* it keeps out what only C calls a number, such as 0x10 and inf */
    *real = strtod(text, NULL);
    return decimal_parse(text, strlen(text), &unused) && isfinite(*real);
}
