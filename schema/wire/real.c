#include "schema/wire/real.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "solver/support/numbers.h"

enum {
    WORD_DIGITS = 19, /* 64 bits hold any number of this many digits */
    MAX_PLACES = 20,  /* 17 digits from the fourth decimal on */
};

/* All are exact. */
static const double POWERS_OF_TEN[MAX_PLACES + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10,
    1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
};

static Wide power_of_ten(int exponent) {
    return (Wide)(int64_t)POWERS_OF_TEN[exponent / 2] *
           (int64_t)POWERS_OF_TEN[exponent - exponent / 2];
}

/* The number digits / 10^places. */
typedef struct Fixed {
    uint64_t digits;
    int places;
} Fixed;

static inline double nearest_double(Fixed number) {
    if (number.digits >> DBL_MANT_DIG == 0) { /* both operands are exact, so it rounds only once */
        return (double)(int64_t)number.digits / POWERS_OF_TEN[number.places];
    }
    /* The quotient has 60 bits or more, so the last may stand for the remainder in rounding. */
    int shift = 63 + __builtin_clzll(number.digits);
    Wide dividend = (Wide)number.digits << shift;
    Wide divisor = power_of_ten(number.places);
    Wide quotient = dividend / divisor;
    return ldexp((double)(quotient | (quotient * divisor != dividend)), -shift);
}

/* Appends them to `digits`, which may wrap around. NULL if there is none. */
static inline const char *scan_digits(const char *start, uint64_t *digits) {
    const char *at = start;
    for (; *at >= '0' && *at <= '9'; at++) {
        *digits = *digits * 10 + (unsigned)(*at - '0');
    }
    return at > start ? at : NULL;
}

const char *real_scan(const char *at, double *real) {
    bool negative = *at == '-';
    const char *start = at + negative;
    uint64_t digits = 0;
    const char *point = scan_digits(start, &digits);
    if (!point || (*start == '0' && point - start > 1)) {
        return NULL;
    }
    const char *end = *point == '.' ? scan_digits(point + 1, &digits) : point;
    if (!end) {
        return NULL;
    }
    if (*end == 'e' || *end == 'E') {
        *real = strtod(at, NULL);
        return scan_digits(end + 1 + (end[1] == '-' || end[1] == '+'), &digits);
    }
    ptrdiff_t places = end > point ? end - point - 1 : 0;
    if (places + (*start == '0' ? 0 : point - start) > WORD_DIGITS) {
        *real = strtod(at, NULL);
    } else {
        *real = (1 - 2 * negative) * nearest_double((Fixed){digits, (int)places});
    }
    return end;
}

/* The nearest decimal of so many places, with ties to even. Returns whether it reads back as
 * `size`, which it does within half a step of it. Powers of two have a smaller step below them, but
 * those from 10^-4 to 10^15 are met exactly. */
static bool round_to_places(double size, int places, Fixed *number) {
    int exponent = 0;
    int64_t steps = (int64_t)(frexp(size, &exponent) * 0x1p53);
    int shift = DBL_MANT_DIG - exponent;
    Wide step = power_of_ten(places); /* in units of 10^-places * 2^-shift, as is all below */
    Wide exact = steps * step;
    Wide digits = (exact + ((Wide)1 << (shift - 1)) - 1 + (exact >> shift & 1)) >> shift;
    Wide error = (digits << shift) - exact;
    *number = (Fixed){(uint64_t)digits, places};
    return 2 * error < step && -2 * error < step;
}

/* Of 0 or a size from 10^-4 up to 10^15, and perhaps with zeros at its end. Only one decimal of up
 * to 15 digits reads back as a given double, so any that does is the shortest. */
static inline Fixed shortest_decimal(double size) {
    enum { USUAL_PLACES = 6 };
    if (size < POWERS_OF_TEN[DBL_DIG - USUAL_PLACES]) {
        Fixed usual = {(uint64_t)lrint(size * POWERS_OF_TEN[USUAL_PLACES]), USUAL_PLACES};
        if (nearest_double(usual) == size) {
            return usual;
        }
    }
    int places = DBL_DIG + 3;
    while (size * POWERS_OF_TEN[places] >= POWERS_OF_TEN[DBL_DIG] && places > 0) {
        places--;
    }
    Fixed number;
    while (!round_to_places(size, places, &number) && places < MAX_PLACES) {
        places++;
    }
    return number;
}

/* Returns the end of the text. */
static inline char *write_fixed(char *out, Fixed number) {
    for (; number.places > 0 && number.digits % 10 == 0; number.places--) {
        number.digits /= 10;
    }
    int whole_digits = 1;
    while (whole_digits + number.places <= DBL_DECIMAL_DIG &&
           number.digits >= (uint64_t)(int64_t)POWERS_OF_TEN[whole_digits + number.places]) {
        whole_digits++;
    }
    char *point = out + whole_digits;
    char *end = point + number.places + (number.places > 0);
    *point = '.';
    for (char *at = end - 1; at >= out; at--, number.digits /= 10) {
        at -= at == point;
        *at = (char)('0' + number.digits % 10);
    }
    *end = '\0';
    return end;
}

static size_t format_with_exponent(double real, char text[REAL_TEXT_SIZE]) {
    for (int digits = DBL_DIG;; digits++) {
        int size = snprintf(text, REAL_TEXT_SIZE, "%.*g", digits, real);
        if (digits == DBL_DECIMAL_DIG || strtod(text, NULL) == real) {
            return (size_t)size;
        }
    }
}

size_t real_format(double real, char text[REAL_TEXT_SIZE]) {
    double size = fabs(real);
    if (size != 0 && !(size >= 1e-4 && size < 1e15)) {
        return format_with_exponent(real, text);
    }
    *text = '-';
    return (size_t)(write_fixed(text + (real < 0), shortest_decimal(size)) - text);
}
