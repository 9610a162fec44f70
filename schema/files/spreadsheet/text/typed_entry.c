#include "schema/files/spreadsheet/text/text.h"

#include <ctype.h>
#include <string.h>

#define DIGITS "0123456789"
#define TIMES_SIGN "\u00D7"

enum { MOST_NUMBERS = 4 };

typedef struct Number {
    const char *start; /* with an `x` in front */
    const char *digits;
    const char *end; /* with its unit, or its `x` or `pcs` */
    bool counts;     /* by such a mark, or by brackets */
} Number;

typedef struct Numbers {
    Number at[MOST_NUMBERS];
    int count;
} Numbers;

static size_t times_size(const char *at) {
    return *at == 'x' || *at == 'X' || *at == '*' ? 1 : strncmp(at, TIMES_SIGN, 2) == 0 ? 2 : 0;
}

static Text between(const char *start, const char *end) {
    return (Text){start, (size_t)(end - start)};
}

/* Digits after a letter are part of a name, as in B12. */
static bool starts_number(const char *text, const char *at) {
    const char *before = at - 1;
    bool is_digit = isdigit((unsigned char)*at);
    if (!is_digit || at == text || strchr(" \t([,;:=@*|-", *before)) {
        return is_digit && (at < text + 2 || *before != '-' || !isalpha((unsigned char)before[-1]));
    }
    before -= before > text && times_size(before - 1) == 2;
    return times_size(before) > 0 && (before == text || !isalpha((unsigned char)before[-1]));
}

/* The end of the longest number at `start`. Here a blank groups no thousands. */
static const char *end_of_number(const char *start) {
    const char *limit = start + strnlen(start, NUMERAL_SIZE / 2);
    for (const char *at = start + 1; at + 1 < limit; at++) {
        bool is_fraction = at[1 + strspn(at + 1, DIGITS)] == '/';
        if (*at == ' ' && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1]) &&
            !is_fraction) {
            limit = at;
        }
    }
    for (const char *end = limit; end > start; end--) {
        bool ends_word =
            !isalnum((unsigned char)*end) || (times_size(end) && !isalpha((unsigned char)end[1]));
        bool ends_in_sign = times_size(end - 1) || (end > start + 1 && times_size(end - 2) == 2) ||
                            strchr(" .)]", end[-1]);
        if (ends_word && !ends_in_sign && numeral_spans(between(start, end))) {
            return end;
        }
    }
    return NULL;
}

/* The end of a cross-section such as 2x4 or 40x40x3 at `start`, or NULL. */
static const char *end_of_section(const char *start) {
    const char *end = start + strspn(start, DIGITS ".");
    int signs = 0;
    while (times_size(end) && isdigit((unsigned char)end[times_size(end)])) {
        end += times_size(end);
        end += strspn(end, DIGITS ".");
        signs++;
    }
    return signs > 0 ? end : NULL;
}

static Number number_at(const char *text, const char *digits, const char *end) {
    Number number = {digits, digits, end, false};
    const char *sign = digits - 1 - (digits > text + 1 && times_size(digits - 2) == 2);
    if (digits > text && times_size(sign) && (sign == text || strchr(" \t(,;", sign[-1]))) {
        number.start = sign;
    }
    Numeral numeral;
    char cell[NUMERAL_SIZE] = "";
    memcpy(cell, digits, (size_t)(end - digits));
    numeral_parse(cell, &numeral);
    if (times_size(end) && !isalnum((unsigned char)end[times_size(end)])) {
        number.end += times_size(end);
    }
    bool is_bracketed = number.start > text && number.start[-1] == '(' && *number.end == ')';
    number.counts = numeral_counts(&numeral) &&
                    (numeral.unit || number.start < digits || number.end > end || is_bracketed);
    return number;
}

static Numbers find_numbers(const char *text, bool skips_sections) {
    Numbers numbers = {0};
    /* A bracket after the pair holds a remark. */
    for (const char *at = text; *at && numbers.count < MOST_NUMBERS &&
                                !(numbers.count == 2 && *at == '(' && strchr(at, ' '));) {
        const char *section =
            skips_sections && isdigit((unsigned char)*at) ? end_of_section(at) : NULL;
        const char *end = !section && starts_number(text, at) ? end_of_number(at) : NULL;
        if (end) {
            numbers.at[numbers.count++] = number_at(text, at, end);
        }
        at = section ? section
             : end   ? end
                     : at + (isdigit((unsigned char)*at) ? strspn(at, DIGITS ".") : 1);
    }
    return numbers;
}

/* Whether only a sign of multiplication or an @ stands between the two. */
static bool are_joined(const Number *first) {
    const char *at = first->end + strspn(first->end, " ");
    size_t sign = *at == '@' ? 1 : times_size(at);
    at += sign + strspn(at + sign, " ");
    return (sign > 0 || first->counts || first[1].counts) && at >= first[1].start;
}

/* Of three numbers, one that follows a word belongs to the label, as in `rail 2, 4 x 900`. One of
 * three digits after the last goes on with it, as in `4 x 1 200`. */
static void drop_third(const char *text, Numbers *numbers) {
    Number *at = numbers->at;
    bool front = are_joined(at);
    if (front == are_joined(at + 1)) {
        return;
    }
    const Number *third = front ? &at[2] : &at[0];
    if (front && third->start == at[1].end + 1 && strspn(third->start, DIGITS) == 3 &&
        at[1].end - at[1].digits <= 3) {
        at[1].end = third->end;
        numbers->count--;
    } else if (third->start > text + 1 && third->start[-1] == ' ' &&
               isalpha((unsigned char)third->start[-2]) && !third->counts &&
               third->end - third->start <= 2) {
        memmove(at, at + !front, 2 * sizeof *at);
        numbers->count--;
    }
}

#define EDGES " \t,;:.|-=@*()[]"

/* Takes a word such as `x` or `at` off the front. Sets `*leads_to_size` if a size must follow it.
 */
static bool take_joining_word(const char **rest, bool *leads_to_size) {
    static const struct {
        const char *word;
        bool leads_to_size;
    } WORDS[] = {{"x", false}, {"qty", false}, {"at", true}, {"of", true},
                 {"a", true},  {"de", true},   {"l", true}};
    const char *after = *rest;
    Word word;
    bool is_word = word_take(&after, &word) && !isdigit((unsigned char)*after);
    for (size_t k = 0; is_word && k < sizeof WORDS / sizeof *WORDS; k++) {
        if (strcmp(word.text, WORDS[k].word) == 0) {
            *leads_to_size |= WORDS[k].leads_to_size;
            *rest = after + strspn(after, EDGES);
            return true;
        }
    }
    return false;
}

/* Adds text to the label, without the marks at its ends, and between two numbers without the words
 * that join them. Returns whether one of those says that a size follows. */
static bool add_to_label(char *label, Text text, bool is_between) {
    char piece[MAX_PHRASE] = "";
    memcpy(piece, text.at, text.size);
    bool leads_to_size = strchr(piece, '@') != NULL;
    const char *start = piece + strspn(piece, EDGES);
    while (is_between && take_joining_word(&start, &leads_to_size)) {
    }
    const char *end = start + strlen(start);
    while (end > start &&
           (strchr(EDGES, end[-1]) || (end > start + 1 && end[-2] == ' ' && times_size(end - 1)))) {
        end--;
    }
    size_t used = strlen(label);
    if (end > start) {
        memcpy(stpcpy(label + used, used ? " " : ""), start, (size_t)(end - start));
    }
    return leads_to_size;
}

/* A name without blanks before a colon may hold any digits, as in test_2.rb:12.5. */
static bool read_named(const char *text, TypedEntry *entry) {
    const char *colon = strrchr(text, ':');
    const char *number = colon ? colon + 1 + strspn(colon + 1, " ") : "";
    *entry = (TypedEntry){1, {between(number, number + strlen(number))}, .is_named = true};
    memcpy(entry->label, text, colon ? (size_t)(colon - text) : 0);
    return *entry->label && !isdigit((unsigned char)*text) && numeral_is(number) &&
           !(strchr(entry->label, ' ') && find_numbers(entry->label, true).count > 0) &&
           !label_holds_count(number);
}

/* Whether a sign of multiplication follows the number, as a word or right before a digit. */
static bool awaits_size(const Number *number) {
    const char *at = number->end + strspn(number->end, " ");
    size_t sign = *at == '@' ? 1 : times_size(at);
    return sign > 0 && !isalpha((unsigned char)at[sign]);
}

TypedEntry typed_entry_parse(const char *text) {
    TypedEntry entry;
    if (read_named(text, &entry)) {
        return entry;
    }
    /* Beside another number, 2x4 is a cross-section. */
    Numbers numbers = find_numbers(text, true);
    numbers = numbers.count == 0 ? find_numbers(text, false) : numbers;
    if (numbers.count == 3) {
        drop_third(text, &numbers);
    }
    const Number *at = numbers.at;
    entry = (TypedEntry){.count = numbers.count, .is_marked = strchr(text, '@') != NULL};
    entry.is_halved = numbers.count == 1 && at->start == text && (at->counts || awaits_size(at));
    const char *rest = text;
    bool leads_to_size = false;
    for (int k = 0; k < numbers.count && k < 2; k++) {
        leads_to_size = add_to_label(entry.label, between(rest, at[k].start), k > 0);
        entry.numbers[k] = between(at[k].digits, at[k].end);
        rest = at[k].end;
    }
    add_to_label(entry.label, between(rest, rest + strlen(rest)), false);
    if (numbers.count >= 2) {
        Text joint = between(at[0].end, at[1].start);
        entry.is_tight = joint.size == times_size(joint.at) && joint.size > 0;
        entry.is_marked |= at[0].counts || at[1].counts || leads_to_size ||
                           memchr(joint.at, ':', joint.size) ||
                           memmem(joint.at, joint.size, " - ", 3) ||
                           memmem(joint.at, joint.size, " x ", 3) || are_joined(at);
        entry.order = at[0].counts != at[1].counts ? (at[0].counts ? QUANTITY_FIRST : SIZE_FIRST)
                      : leads_to_size              ? QUANTITY_FIRST
                                                   : ORDER_OPEN;
    }
    return entry;
}
