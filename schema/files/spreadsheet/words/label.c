#include "schema/files/spreadsheet/words/words.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "solver/support/random.h"

static bool is_phrase(const char *text) {
    return strnlen(text, MAX_PHRASE) < MAX_PHRASE;
}

static bool is_number(const Word *word) {
    return isdigit((unsigned char)*word->text);
}

TotalLabel label_as_total(const char *text) {
    /* What else the label of a total may say. */
    const Meanings companions = IS(FILLER) | IS(OF) | IS(LIST) | IS(LENGTH) | IS(WEIGHT) |
                                IS(PRICE) | IS(QUANTITY) | IS(AMOUNT) | IS(NUMBER) | IS(PIECES) |
                                IS(BARS) | IS(ASSEMBLIES) | IS(RAW) | IS(MATERIAL) | IS(SUBSTANCE) |
                                IS(SHAPE) | IS(DURATION) | IS(SIZE) | IS(VALUE) | IS(SUBTOTAL);
    Meanings all = 0;
    Meanings last = 0;
    bool says_more = false;
    bool is_a_name = isdigit((unsigned char)*text) && !label_as_material(text).has_section;
    for (Word word; is_phrase(text) && word_take(&text, &word);) {
        if (is_number(&word)) {
            is_a_name |= last & IS(TOTAL) && word.before == '-';
            continue;
        }
        Meanings meanings = word_meanings(word.text);
        bool is_whole = meanings & IS(TOTAL) && !(meanings & ~(companions | IS(TOTAL)));
        is_a_name |= meanings & IS(TOTAL) && last & IS(FILLER);
        says_more |= !is_whole && (meanings & IS(TOTAL) || !(meanings & companions)) &&
                     word.text[1] && !unit_named(word.text);
        last = meanings;
        all |= meanings;
    }
    if (!(all & IS(TOTAL)) || is_a_name) {
        return all & IS(TOTAL) ? TOTAL_MENTIONED : TOTAL_NOT;
    }
    return !says_more || all & IS(SUBTOTAL) ? TOTAL_NAMED
           : last & IS(TOTAL)               ? TOTAL_LIKELY
                                            : TOTAL_MENTIONED;
}

bool label_is_summary(const char *text) {
    Word word;
    return is_phrase(text) && label_as_total(text) == TOTAL_NAMED && word_take(&text, &word) &&
           (word_meanings(word.text) & (IS(TOTAL) | IS(LIST))) == (IS(TOTAL) | IS(LIST));
}

/* `1. Stock` is a floor in German, and `in stock` a remark. */
bool label_is_stock(const char *text) {
    const Meanings companions = IS(STOCK) | IS(LIST) | IS(LENGTH) | IS(MATERIAL) | IS(BAR) |
                                IS(BARS) | IS(RAW) | IS(FILLER) | IS(OF) | IS(SIZE) | IS(LEFTOVER) |
                                IS(PRICE);
    Meanings all = 0;
    int words = 0;
    for (Word word; is_phrase(text) && word_take(&text, &word);) {
        bool is_year = is_number(&word) && strlen(word.text) == 4 && words > 0;
        if (strcmp(word.text, "#") == 0 || is_year || (words > 0 && unit_named(word.text))) {
            continue;
        }
        Meanings meanings = word_meanings(word.text);
        if (!(meanings & companions) || meanings & IS(UNKNOWN) ||
            (words == 0 && strcmp(word.text, "in") == 0)) {
            return false;
        }
        all |= meanings;
        words++;
    }
    bool is_raw_material = all == (IS(RAW) | IS(MATERIAL));
    return all & IS(STOCK) || is_raw_material;
}

bool label_may_be_stock(const char *text) {
    Meanings meanings = phrase_meanings(text);
    return label_is_stock(text) || meanings == (IS(BARS) | IS(AMBIGUOUS)) ||
           (meanings & IS(LEFTOVER) && !(meanings & ~(IS(LEFTOVER) | IS(LIST))));
}

bool label_is_parts(const char *text) {
    Meanings meanings = phrase_meanings(text);
    return !(meanings & (IS(STOCK) | IS(UNKNOWN))) &&
           (meanings & (IS(PART) | IS(PIECES) | IS(BARS) | IS(RAW) | IS(NEEDED)) ||
            meanings == IS(OTHER));
}

Switch label_as_switch(const char *text) {
    Word word;
    if (!word_take(&text, &word)) {
        return SWITCH_EMPTY;
    }
    Meanings meanings = word_meanings(word.text);
    if (word_take(&text, &word)) {
        return SWITCH_UNKNOWN;
    }
    return meanings & (IS(YES) | IS(ENABLED))   ? SWITCH_YES
           : meanings & (IS(NO) | IS(DISABLED)) ? SWITCH_NO
                                                : SWITCH_UNKNOWN;
}

static double value_of(Word word) {
    char *comma = strchr(word.text, ',');
    if (comma) {
        *comma = '.';
    }
    return strtod(word.text, NULL);
}

static uint64_t hash_word(uint64_t hash, const Word *word) {
    for (const char *at = word->text; *at; at++) {
        hash = scramble(hash + (unsigned char)*at);
    }
    return hash;
}

const char *label_after_property(const char *text) {
    Word word;
    const char *rest = text;
    bool is_property = word_take(&rest, &word) && *rest == ':' &&
                       word_meanings(word.text) & (IS(MATERIAL) | IS(PROFILE));
    return is_property && rest[1] ? rest + 1 + strspn(rest + 1, " ") : text;
}

MaterialLabel label_as_material(const char *text) {
    /* Two numbers that are both larger give the size of a frame or a panel. */
    const double largest_side = 210;
    MaterialLabel label = {0};
    bool is_declared = label_after_property(text) != text;
    uint64_t numbers = 0;
    double smallest = INFINITY;
    bool has_shape = false;
    bool after_number = false;
    bool awaits_size = false; /* after `45 x`, `HEA` or a sign of diameter */
    for (Word word; word_take(&text, &word);) {
        if (is_number(&word)) {
            numbers = hash_word(numbers, &word);
            smallest = fmin(smallest, value_of(word));
            label.has_section |= awaits_size && (label.has_word || smallest <= largest_side);
            after_number = true;
            awaits_size = false;
            continue;
        }
        Meanings meanings = word_meanings(word.text);
        bool is_times = after_number && meanings & IS(TIMES);
        bool is_diameter = meanings & IS(DIAMETER) && !(meanings & IS(LETTER));
        awaits_size = is_times || is_diameter || meanings & IS(SHAPE);
        if (is_declared || meanings & (IS(SUBSTANCE) | IS(SHAPE))) {
            label.has_word = true;
            has_shape |= (meanings & IS(SHAPE)) != 0;
            label.hash = hash_word(label.hash, &word);
        } else if (!awaits_size && word.text[1] && !unit_named(word.text)) {
            label.says_more |=
                !(meanings & (IS(SHAPE_DETAIL) | IS(MATERIAL) | IS(PROFILE) | IS(BAR)));
        }
    }
    label.hash += label.has_section || has_shape || is_declared ? numbers : 0;
    return label;
}

bool label_mentions(const char *text, double number) {
    for (Word word; word_take(&text, &word);) {
        if (is_number(&word) && value_of(word) == number) {
            return true;
        }
    }
    return false;
}

bool label_holds_count(const char *text) {
    for (const char *at = text; (at = strchr(at, 'x')); at++) {
        int before = at > text ? (unsigned char)at[-1] : ' ';
        int after = (unsigned char)at[1];
        if ((isdigit(before) && !isalnum(after)) || (!isalnum(before) && isdigit(after))) {
            return true;
        }
    }
    return false;
}

bool label_is_error(const char *text) {
    size_t size = strlen(text);
    return *text == '#' && isupper((unsigned char)text[1]) &&
           (strchr("!?", text[size - 1]) || strcmp(text, "#N/A") == 0 || strcmp(text, "#NV") == 0);
}
