/* The words that people put in lists of items, in English, German, French and Spanish. Case,
 * accents and punctuation do not matter. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_VOCABULARY_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_VOCABULARY_H

#include <stdbool.h>
#include <stdint.h>

/* vocabulary.c lists the words of each. */
typedef enum Meaning {
    /* What a column holds. */
    WORD_LENGTH,
    WORD_SIZE,
    WORD_WIDTH,
    WORD_THICKNESS,
    WORD_HEIGHT,
    WORD_DIAMETER,
    WORD_WEIGHT,
    WORD_VOLUME,
    WORD_DURATION,
    WORD_TIME_UNIT,
    WORD_PROFIT,
    WORD_VALUE,
    WORD_PRICE,
    WORD_PENALTY,
    WORD_CLASS,
    WORD_CATEGORY,
    WORD_TYPE,
    WORD_MATERIAL,
    WORD_PROFILE,
    WORD_GRADE,
    WORD_COLOUR,
    WORD_FINISH,
    WORD_QUANTITY,
    WORD_AMOUNT,
    WORD_NUMBER,
    WORD_ID,
    WORD_NAME,
    WORD_MARK,
    WORD_DESCRIPTION,
    WORD_UNIT,
    WORD_ENABLED,
    WORD_DISABLED,
    WORD_DONE,
    WORD_ALLOWANCE,
    WORD_OTHER,
    /* What it holds that of. */
    WORD_PART,
    WORD_PIECES,
    WORD_BAR,
    WORD_BARS,
    WORD_ASSEMBLY,
    WORD_ASSEMBLIES,
    /* Which one. */
    WORD_RAW,
    WORD_BLANK,
    WORD_FINISHED,
    WORD_TOTAL,
    WORD_SUBTOTAL,
    WORD_EACH,
    WORD_STOCK,
    WORD_LEFTOVER,
    WORD_NEEDED,
    /* The rest. */
    WORD_OF,
    WORD_FILLER,
    WORD_LIST,
    WORD_LETTER,
    WORD_AMBIGUOUS,
    WORD_SUBSTANCE,
    WORD_SHAPE,
    WORD_SHAPE_DETAIL,
    WORD_NO_BAR,
    WORD_GOODS,
    WORD_YES,
    WORD_NO,
    WORD_UNKNOWN,
} Meaning;

/* A set of them. */
typedef uint64_t Meanings;

#define IS(meaning) ((Meanings)1 << WORD_##meaning)

enum {
    MAX_WORD = 40,
    MAX_PHRASE = 120, /* bytes; a longer cell is prose, and no heading or label */
};

typedef struct Word {
    char text[MAX_WORD]; /* letters in lower case and without accents, or digits, or a sign */
    char before;         /* the last of the punctuation in front of it, or 0 */
} Word;

/* Takes the next word off `rest`. False if there is none. */
bool word_take(const char **rest, Word *word);

/* A compound has those of its parts. IS(UNKNOWN) stands for a word or a part that is not known. */
Meanings word_meanings(const char *word);

/* Those of all its words; IS(UNKNOWN) for prose. */
Meanings phrase_meanings(const char *text);

/* The usual name of the unit that `text` spells, or NULL. Equal units give the same pointer, which
 * for a length is in UNIT_NAMES. */
const char *unit_named(const char *text);

#endif
