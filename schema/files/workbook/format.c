/* Number formats (ECMA-376, part 1, 18.8.31), as far as they bear on what a cell means. Rounding,
 * zeros after the point, groups of thousands, exponents and fractions only respell its value. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "schema/files/workbook/workbook.h"
#include "schema/wire/length.h"

#define PLACE '\1' /* which XML cannot hold */

enum { SECONDS_A_DAY = 86400, MAX_DAYS = 3000000, MAX_DIGITS = 64, MAX_NUMERATOR = 10 };

/* One of the parts of a code that semicolons set apart. */
typedef struct Section {
    char pattern[MAX_CELL_BYTES + 1]; /* literal text, and a PLACE for each whole digit */
    char *end;
    int places;
    int zeros; /* how many digits it shows at least */
    int power; /* of ten, by which it scales */
    bool is_past_whole, has_condition, fails_condition, is_for_text;
    bool has_time, has_hours, has_seconds, has_date;
} Section;

static void add_place(Section *section, char sign) {
    if (!section->is_past_whole) {
        *section->end++ = PLACE;
        section->places++;
        section->zeros += sign == '0';
    }
}

/* A condition, a unit in place of a currency, or elapsed time. Colours and locales say nothing. */
static void add_bracket(Section *section, const char *at, double value) {
    size_t signs = strspn(at, "<=>");
    if (signs > 0) {
        double bound = strtod(at + signs, NULL);
        section->has_condition = true;
        section->fails_condition = !memchr(at, "<=>"[(value >= bound) + (value > bound)], signs);
    } else if (*at == '$' && unit_spelt(at + 1, strcspn(at + 1, "-]")) != NO_UNIT) {
        section->end = mempcpy(section->end, at + 1, strcspn(at + 1, "-]"));
    } else if (at[strspn(at, "hmsHMS")] == ']') {
        section->has_time = section->has_seconds = true;
        section->has_hours |= tolower((unsigned char)*at) == 'h';
    }
}

/* The size of the value as it is (General or @), or of decimals, an exponent or a fraction. */
static size_t tail_size(const char *at) {
    if (*at == '@' || strncasecmp(at, "General", strlen("General")) == 0) {
        return *at == '@' ? 1 : strlen("General");
    }
    bool has_slash = memchr(at, '/', strnlen(at, MAX_NUMERATOR));
    size_t gap = has_slash ? strspn(at, " -\\\"") : 0;
    size_t lead = has_slash ? gap + strspn(at + gap, "0#?") : 0;
    bool is_exponent = strchr("eE", *at) && (at[1] == '+' || at[1] == '-');
    bool is_tail = *at == '.' || is_exponent || (lead > gap && at[lead] == '/');
    return is_tail ? lead + 1 + strspn(at + lead + 1, "+-#?0123456789") : 0;
}

/* Adds the next element of a code, and returns its size. */
static size_t add_token(Section *section, const char *at, double value) {
    int letter = tolower((unsigned char)*at);
    size_t size = tail_size(at);
    if (size > 0) {
        section->is_past_whole = section->places > 0;
        add_place(section, '#');
        section->is_past_whole = true;
        section->is_for_text |= *at == '@';
    } else if (*at == '"') {
        section->end = mempcpy(section->end, at + 1, strcspn(at + 1, "\""));
        size = strcspn(at + 1, "\"") + 2;
    } else if (*at == '[') {
        add_bracket(section, at + 1, value);
        size = strcspn(at, "]") + 1;
    } else if (strchr("0#?", *at)) {
        add_place(section, *at);
    } else if (*at == ',' && section->places > 0) {
        section->power -= at[1] && strchr("0#?", at[1]) ? 0 : 3;
    } else if (strchr("dyhms", letter)) {
        section->has_time = true;
        section->has_date |= letter == 'd' || letter == 'y';
        section->has_hours |= letter == 'h';
        section->has_seconds |= letter == 's';
    } else if (*at == '_' || *at == '*') { /* the next character only fills space */
        size = 2;
        while (at[size - 1] && (at[size] & 0xC0) == 0x80) {
            size++;
        }
    } else {
        size = *at == '\\' && at[1] ? 2 : 1;
        *section->end++ = at[size - 1];
        section->power += *at == '%' ? 2 : 0;
    }
    return size > 0 ? strnlen(at, size) : 1;
}

/* Returns the rest of the code, or NULL after its last section. */
static const char *take_section(const char *at, double value, Section *section) {
    *section = (Section){.end = section->pattern};
    while (*at && *at != ';') {
        at += add_token(section, at, value);
    }
    return *at ? at + 1 : NULL;
}

/* Only conditions choose. The sections for zero and below would hide a value or its sign. */
static void choose_section(const char *code, double value, Section *section) {
    code = take_section(code, value, section);
    for (int k = 1; code && section->fails_condition; k++) {
        code = take_section(code, value, section);
        bool has_third = k == 1 && code && code[strcspn(code, "@;")] != '@';
        section->fails_condition |= has_third && !section->has_condition; /* it is for negatives */
    }
}

static void write_date(double days, bool counts_from_1904, char *text) {
    enum { DAYS_FROM_1900_TO_1970 = 25569, DAYS_FROM_1904_TO_1970 = 24107 };
    int origin = counts_from_1904 ? DAYS_FROM_1904_TO_1970 : DAYS_FROM_1900_TO_1970;
    time_t seconds = (time_t)llround((fmin(fabs(days), MAX_DAYS) - origin) * SECONDS_A_DAY);
    strftime(text, SHOWN_SIZE, days < 1 ? "%H:%M:%S" : "%Y-%m-%d",
             gmtime_r(&seconds, &(struct tm){0}));
}

/* Always down to the seconds, so that 5:40 cannot mean hours. */
static void write_duration(double days, bool has_hours, char *text) {
    long long milliseconds = llround(days * SECONDS_A_DAY * 1000);
    long long minutes = milliseconds / 60000;
    double seconds = (double)(milliseconds % 60000) / 1000;
    text += has_hours || minutes >= 60 ? sprintf(text, "%lld:%02lld", minutes / 60, minutes % 60)
                                       : sprintf(text, "%lld", minutes);
    sprintf(text, ":%s%g", seconds < 10 ? "0" : "", seconds);
}

/* Digits fill the places from the right. The first takes all that are left over, and the last
 * takes the fraction. Returns false where a literal point or comma stands among them. */
static bool write_digits(const Section *section, const char *digits, char *text) {
    int whole = (int)strcspn(digits, ".e");
    int places = section->places;
    bool has_digits = false;
    bool is_plain = true;
    for (const char *at = section->pattern; *at; at++) {
        if (*at == PLACE) {
            int count = whole > --places ? whole - places : 0;
            bool pads = count == 0 && places < section->zeros;
            size_t size = places > 0 ? (size_t)(count + pads) : strlen(digits);
            text = mempcpy(text, pads ? "0" : digits, size);
            digits += count;
            whole -= count;
            has_digits |= count > 0 || pads;
        } else if (has_digits || places == section->places) {
            *text++ = *at;
            is_plain &= !(has_digits && places > 0 && strchr(".,", *at));
        }
    }
    *text = '\0';
    return is_plain;
}

bool format_number(const char *format, double value, bool counts_from_1904, char text[SHOWN_SIZE]) {
    Section section;
    choose_section(format, value, &section);
    bool is_duration = !section.has_date && (section.has_hours || section.has_seconds);
    if (is_duration && value >= 0 && value < MAX_DAYS) {
        write_duration(value, section.has_hours, text);
    } else if (section.has_time) {
        write_date(value, counts_from_1904, text);
    } else if (section.places == 0 || section.fails_condition || value < 0) {
        sprintf(text, "%.15g", value);
    } else {
        char digits[MAX_DIGITS]; /* of the 17 that are kept, the last two are the noise of binary */
        snprintf(digits, sizeof digits, "%.15g", value * pow(10, section.power));
        return write_digits(&section, digits, text);
    }
    return true;
}

void format_text(const char *format, const char *cell, char text[SHOWN_SIZE]) {
    Section section = {0};
    while (format && strchr(format, '@') && !section.is_for_text) {
        format = take_section(format, 0, &section);
    }
    bool applies = section.is_for_text && section.places == 1 && *cell;
    write_digits(applies ? &section : &(Section){{PLACE}, .places = 1}, cell, text);
}
