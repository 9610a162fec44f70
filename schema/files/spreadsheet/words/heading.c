#include "schema/files/spreadsheet/words/words.h"

#include <ctype.h>
#include <string.h>

/* The meanings up to WORD_OTHER. */
#define NOUNS (IS(OTHER) | (IS(OTHER) - 1))
#define NAMING (IS(ID) | IS(NAME) | IS(MARK) | IS(DESCRIPTION) | IS(NUMBER))
#define QUALIFIERS (IS(RAW) | IS(FINISHED) | IS(TOTAL) | IS(EACH) | IS(STOCK))
/* These have a sense in cells. In a heading they are as good as unknown. */
#define CELL_WORDS                                                                                 \
    (IS(SUBSTANCE) | IS(SHAPE) | IS(SHAPE_DETAIL) | IS(NO_BAR) | IS(GOODS) | IS(YES) | IS(NO) |    \
     IS(TIMES) | IS(UNLIMITED) | IS(DITTO))

/* `in` is inches at the end or before a bracket, and else a preposition. `min` is minutes only
 * after a duration. */
static const char *unit_of_word(const Word *word, const char *rest, Meanings before) {
    Word next;
    bool is_preposition =
        strcmp(word->text, "in") == 0 && !strchr(".)]", *rest) && word_take(&rest, &next);
    bool is_least = word_meanings(word->text) & IS(LEAST) && !(before & IS(DURATION));
    const char *unit = is_preposition || is_least ? NULL : unit_named(word->text);
    return unit == PIECES ? NULL : unit; /* `Total pcs` says what is counted */
}

static void note_unit(Heading *heading, const char *unit) {
    bool adds_inches = heading->unit == UNIT_NAMES[UNIT_FT] && unit == UNIT_NAMES[UNIT_IN];
    if (!heading->unit || adds_inches || unit_of_length(heading->unit) == NO_UNIT) {
        heading->unit = unit;
    }
}

static Meanings meanings_in_heading(const Word *word, Meanings before, bool in_brackets,
                                    bool is_last) {
    Meanings meanings = word_meanings(word->text);
    meanings &= meanings & IS(BARS) ? ~IS(AMBIGUOUS) : ~(Meanings)0; /* as a title it is */
    if (word->before == '/' && meanings & (IS(UNIT) | IS(PART) | IS(ASSEMBLY))) {
        meanings |= IS(EACH);
    }
    if (word->before == '/' && meanings & IS(QUANTITY) && before & NOUNS) {
        return IS(EACH);
    }
    if (in_brackets) {
        return meanings & QUALIFIERS;
    }
    /* A letter names a column only by itself. After a word it is an index, as in `Length A`. */
    bool is_index =
        !word->text[1] && isalpha((unsigned char)*word->text) && (is_last || meanings & IS(LETTER));
    if (is_index && !(meanings & (IS(LENGTH) | IS(NUMBER))) && before & (NOUNS | IS(UNKNOWN))) {
        return IS(UNKNOWN);
    }
    /* After what it numbers, as in `Part no.`, a number is a name and no count. */
    if (meanings & IS(NUMBER) && before & ~(IS(TOTAL) | IS(NEEDED) | IS(FILLER))) {
        meanings |= IS(MARK);
    }
    return meanings & ~CELL_WORDS ? meanings & ~CELL_WORDS : IS(UNKNOWN);
}

Heading heading_parse(const char *text) {
    if (strnlen(text, MAX_PHRASE) == MAX_PHRASE) {
        return (Heading){IS(UNKNOWN), NULL};
    }
    const char *bracket = *text ? text + 1 + strcspn(text + 1, "([") : text;
    const char *wide = strstr(text, "（");
    bracket = wide && wide > text && wide < bracket ? wide : bracket;
    Heading heading = {.unit = *bracket ? unit_named(bracket) : NULL};
    Word word;
    for (const char *rest = text; word_take(&rest, &word);) {
        const char *unit = heading.meanings ? unit_of_word(&word, rest, heading.meanings) : NULL;
        if (unit) {
            note_unit(&heading, unit);
        } else {
            heading.meanings |= meanings_in_heading(&word, heading.meanings, rest > bracket,
                                                    rest + strspn(rest, " ") >= bracket);
        }
    }
    /* These add nothing to a length, as in the comment `# length value`. */
    if (heading.meanings & IS(LENGTH)) {
        heading.meanings &= ~(IS(VALUE) | (*text == '#' ? IS(NUMBER) : 0));
    }
    if (heading.meanings & IS(BLANK) && !(heading.meanings & NOUNS & ~IS(SIZE))) {
        heading.meanings = (heading.meanings & ~IS(SIZE)) | IS(LENGTH);
    }
    return heading;
}

void heading_qualify(Heading *heading, const char *beside) {
    const Meanings measures = IS(LENGTH) | IS(WIDTH) | IS(THICKNESS);
    Heading other = heading_parse(beside);
    if (other.meanings &
        ~(QUALIFIERS | IS(SIZE) | IS(FINISH) | IS(BLANK) | IS(LENGTH) | IS(UNIT) | IS(ASSEMBLY))) {
        return;
    }
    if (heading->meanings & (measures | IS(QUANTITY))) {
        heading->meanings |= other.meanings & QUALIFIERS;
    }
    if (heading->meanings & measures && !heading->unit) {
        heading->unit = other.unit;
    }
}

bool heading_is_switch(Heading heading) {
    const Meanings switches = IS(ENABLED) | IS(DISABLED);
    const Meanings companions = IS(FILLER) | IS(PART) | IS(RAW) | IS(LIST) | IS(AMBIGUOUS);
    return heading.meanings & switches && !(heading.meanings & ~(switches | companions));
}

/* For each field that measures an item, its own nouns and those that can stand in for them. */
static const struct Measure {
    const char *field;
    Meanings own;
    Meanings related;
} MEASURES[] = {
    {"length", IS(LENGTH), IS(SIZE) | IS(WIDTH)},
    {"size", IS(SIZE), IS(LENGTH) | IS(WEIGHT) | IS(VOLUME) | IS(WIDTH)},
    {"duration", IS(DURATION), IS(SIZE) | IS(LENGTH)},
    {"weight", IS(WEIGHT), IS(SIZE) | IS(VOLUME) | IS(LENGTH) | IS(PRICE)},
    {"profit", IS(PROFIT), IS(VALUE)},
    {"class", IS(CLASS), IS(CATEGORY) | IS(TYPE) | IS(COLOUR)},
    {"cost", IS(PRICE), 0},
    {"penalty", IS(PENALTY), 0},
};

static Fit fit_measure(Heading heading, const struct Measure *measure) {
    const Meanings owners = IS(MATERIAL) | IS(PROFILE) | IS(FINISH) | IS(UNIT);
    Meanings meanings = heading.meanings;
    Meanings nouns = meanings & NOUNS & ~owners;
    bool is_length = measure->own == IS(LENGTH);
    /* `Cut` and `Cut size` are lengths too, unless their cells show otherwise. */
    bool is_cut = is_length && (meanings & ~(IS(SIZE) | IS(FILLER) | IS(AMBIGUOUS))) == IS(RAW);
    nouns = is_cut ? IS(LENGTH) : is_length && nouns & IS(LENGTH) ? nouns & ~IS(SIZE) : nouns;
    if (!nouns || meanings & (IS(TOTAL) | IS(STOCK) | IS(LEFTOVER)) ||
        (meanings & IS(LETTER) && !(meanings & IS(LENGTH)))) {
        return FIT_NONE;
    }
    bool is_partial = meanings & (IS(UNKNOWN) | IS(LEAST) | IS(MOST));
    bool is_loose = is_partial || meanings & (owners | IS(FINISHED) | IS(EACH) | IS(BAR) |
                                              IS(BARS) | IS(ASSEMBLY) | IS(ASSEMBLIES));
    if (nouns == measure->own) {
        if (is_length && meanings & IS(RAW) && !(meanings & (IS(MATERIAL) | IS(FINISHED)))) {
            return FIT_FOR_THE_SAW;
        }
        /* A cut list has a width beside its length, but `Bin size` is not a better `Weight`. */
        return !is_loose    ? FIT_PLAIN
               : !is_length ? FIT_RELATED_LOOSELY
               : is_partial ? FIT_PARTIAL
                            : FIT_LOOSE;
    }
    if (nouns & ~measure->related) {
        return FIT_NONE;
    }
    bool is_vague = nouns & IS(PRICE) ? !is_loose : is_partial && !(meanings & (owners | IS(BAR)));
    return is_vague                  ? FIT_VAGUE
           : !is_loose               ? FIT_RELATED
           : meanings & IS(FINISHED) ? FIT_RELATED_LOOSELY
                                     : FIT_NONE;
}

static Fit fit_quantity(Heading heading) {
    Meanings meanings = heading.meanings;
    meanings &= meanings & IS(AMBIGUOUS) ? ~IS(NAME) : ~(Meanings)0; /* nombre de barres */
    const Meanings counted = IS(PIECES) | IS(BARS) | IS(ASSEMBLIES) | IS(NEEDED);
    bool is_strong = meanings & IS(QUANTITY);
    bool is_weak =
        meanings & (IS(AMOUNT) | IS(PIECES) | IS(ASSEMBLIES)) || meanings == IS(NEEDED) ||
        (meanings & IS(NUMBER) && meanings & (counted | IS(TOTAL) | IS(EACH) | IS(OF))) ||
        (meanings & IS(BARS) && meanings & (IS(TOTAL) | IS(EACH) | IS(NEEDED) | IS(LEAST)));
    if (!is_weak && meanings && !(meanings & ~(IS(NUMBER) | IS(BARS) | IS(AMBIGUOUS)))) {
        return FIT_NUMBER;
    }
    if (!(is_strong || is_weak) || meanings & (IS(STOCK) | IS(LEFTOVER)) ||
        meanings & NOUNS & ~(IS(QUANTITY) | IS(AMOUNT) | IS(NUMBER) | IS(UNIT)) ||
        (heading.unit && heading.unit != PIECES)) {
        return FIT_NONE;
    }
    if (meanings & (IS(EACH) | IS(UNIT))) {
        return FIT_PER_UNIT;
    }
    if (meanings & (IS(ASSEMBLY) | IS(ASSEMBLIES)) && !(meanings & IS(TOTAL))) {
        return FIT_MULTIPLIER;
    }
    if (meanings & IS(TOTAL)) {
        /* `Total amount` is as often money. */
        return meanings & (IS(UNKNOWN) | IS(AMOUNT)) ? FIT_RELATED : FIT_FOR_THE_SAW;
    }
    return meanings & (IS(UNKNOWN) | IS(MOST)) ? FIT_PARTIAL : is_strong ? FIT_PLAIN : FIT_WEAK;
}

static Fit fit_id(Heading heading) {
    Meanings meanings = heading.meanings;
    if (!(meanings & (NAMING & ~IS(NUMBER)) || (meanings & ~(IS(FILLER) | IS(LIST))) == IS(PART)) ||
        meanings & NOUNS & ~NAMING || meanings & (IS(STOCK) | IS(TOTAL))) {
        return FIT_NONE;
    }
    bool is_numbered = meanings & IS(NUMBER) && !(meanings & IS(AMBIGUOUS));
    if (meanings &
        ~(NAMING | IS(LIST) | IS(PART) | IS(FILLER) | IS(OF) | IS(RAW) | IS(AMBIGUOUS))) {
        return is_numbered ? FIT_RELATED_LOOSELY : FIT_RELATED;
    }
    return meanings & IS(ID)     ? FIT_FOR_THE_SAW
           : meanings & IS(NAME) ? FIT_PLAIN
           : is_numbered         ? FIT_LOOSE
                                 : FIT_WEAK;
}

Fit heading_fit(Heading heading, const char *field) {
    for (size_t k = 0; k < sizeof MEASURES / sizeof *MEASURES; k++) {
        if (strcmp(MEASURES[k].field, field) == 0) {
            return fit_measure(heading, &MEASURES[k]);
        }
    }
    return strcmp(field, "quantity") == 0 ? fit_quantity(heading)
           : strcmp(field, "id") == 0     ? fit_id(heading)
                                          : FIT_NONE;
}

bool heading_is_known(Heading heading) {
    Meanings meanings = heading.meanings;
    const Meanings counting = IS(QUANTITY) | IS(AMOUNT) | IS(NUMBER) | IS(UNIT);
    return (meanings & NOUNS & ~counting && !(meanings & IS(LETTER))) ||
           (meanings & ~IS(LIST)) == IS(PART) || meanings & IS(STOCK) ||
           (heading.unit && heading.unit != PIECES);
}

Meanings heading_property(Heading heading) {
    /* The first is the property where a heading has several, as `Material thickness` does. */
    static const Meanings PROPERTIES[] = {IS(WIDTH),    IS(THICKNESS), IS(HEIGHT),
                                          IS(DIAMETER), IS(COLOUR),    IS(GRADE),
                                          IS(PROFILE),  IS(SIZE),      IS(MATERIAL)};
    Meanings meanings = heading.meanings;
    Meanings others = meanings & NOUNS & ~(NAMING | IS(TYPE) | IS(CLASS) | IS(FINISH));
    Meanings property = 0;
    for (size_t k = 0; k < sizeof PROPERTIES / sizeof *PROPERTIES; k++) {
        property = property ? property : meanings & PROPERTIES[k];
        others &= ~PROPERTIES[k];
    }
    property = !property && meanings == (IS(STOCK) | IS(TYPE)) ? IS(MATERIAL) : property;
    bool is_mass = property == IS(SIZE) && meanings & IS(AMBIGUOUS);
    return others || is_mass || meanings & (IS(TOTAL) | IS(LEFTOVER)) ? 0 : property;
}
