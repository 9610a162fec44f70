/* Reading one cell: its words, its number, and what it says as a heading or as a label. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_WORDS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_WORDS_H

#include "schema/files/spreadsheet/sheet/sheet.h"
#include "schema/wire/length.h"

/* vocabulary.c: Words. The README in languages/ explains their meanings. Those up to OTHER say what
 * a column holds. */
/* clang-format off */
#define MEANINGS(X)                                                                                \
    X(LENGTH) X(SIZE) X(WIDTH) X(THICKNESS) X(HEIGHT) X(DIAMETER) X(WEIGHT) X(VOLUME) X(DURATION)  \
    X(PROFIT) X(VALUE) X(PRICE) X(PENALTY) X(CLASS) X(CATEGORY) X(TYPE) X(MATERIAL) X(PROFILE)     \
    X(GRADE) X(COLOUR) X(FINISH) X(QUANTITY) X(AMOUNT) X(NUMBER) X(ID) X(NAME) X(MARK)             \
    X(DESCRIPTION) X(UNIT) X(ENABLED) X(DISABLED) X(DONE) X(ALLOWANCE) X(OTHER)                    \
    X(PART) X(PIECES) X(BAR) X(BARS) X(ASSEMBLY) X(ASSEMBLIES) X(RAW) X(BLANK) X(FINISHED)         \
    X(TOTAL) X(SUBTOTAL) X(EACH) X(STOCK) X(LEFTOVER) X(NEEDED) X(LEAST) X(MOST) X(OF) X(FILLER)   \
    X(LIST) X(TIMES) X(LETTER) X(AMBIGUOUS) X(SUBSTANCE) X(SHAPE) X(SHAPE_DETAIL) X(NO_BAR)        \
    X(GOODS) X(YES) X(NO) X(UNLIMITED) X(DITTO) X(UNKNOWN)
/* clang-format on */
#define MEANING_NUMBER(meaning) WORD_##meaning,
enum { MEANINGS(MEANING_NUMBER) };

/* A set of them. */
__extension__ typedef unsigned __int128 Meanings;
#define IS(meaning) ((Meanings)1 << WORD_##meaning)

enum {
    MAX_WORD = 48,
    MAX_NAME_BYTES = 4 * MAX_ID_LENGTH,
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
extern const char PIECES[]; /* the unit of a count */

/* The same for names that differ only in letter case, blanks or Unicode's normal form. */
typedef struct NameKey {
    char text[MAX_NAME_BYTES + 8]; /* what is cut to this is still too long for a name */
} NameKey;

NameKey name_key(const char *name);

/* numeral.c: A number as it stands in a spreadsheet: `1.250,5`, `1 250`, `23½ in`, `7' 6 1/2"`,
 * `$4.50`. */
typedef enum Mark { MARK_POINT, MARK_COMMA, MARK_UNKNOWN } Mark;

enum { NUMERAL_SIZE = 64 };

typedef struct Numeral {
    /* The number alone, with each decimal mark. Empty if it is no number with that mark. */
    char plain[MARK_UNKNOWN][NUMERAL_SIZE];
    const char *unit; /* as unit_named gives it */
    bool is_compound; /* as feet and inches are; `plain` then has their units, for length_parse */
} Numeral;

/* Whether the cell is a number with either mark. */
bool numeral_parse(const char *cell, Numeral *numeral);
bool numeral_is(const char *cell);
bool numeral_spans(Text text);

/* The same, where a workbook's own number has a point whatever the mark. */
bool numeral_at(const SheetRow *row, int column, Numeral *numeral);

/* In its own unit, and with the other mark if it is no number with this one. */
Decimal numeral_decimal(const Numeral *numeral, Mark mark);
double numeral_value(const Numeral *numeral, Mark mark);

/* `340 s` for `5:40`, and any other text as it is. */
const char *numeral_of_clock(Reader *reader, const char *text);

/* Whether it is whole, and has no unit but pieces. */
bool numeral_counts(const Numeral *numeral);

/* The unit of length that unit_named has given, or NO_UNIT. */
Unit unit_of_length(const char *unit);

/* The only mark with which it is a number, or MARK_UNKNOWN. */
Mark numeral_mark(const Numeral *numeral);

/* heading.c: What the heading of a column says, by its words. */
typedef struct Heading {
    Meanings meanings;
    const char *unit; /* as unit_named gives it */
} Heading;

Heading heading_parse(const char *text);

/* Adds what a header's other row says, as `Finished` over `Length` and `Width` does. */
void heading_qualify(Heading *heading, const char *beside);

/* How well a heading names a field, in points of evidence. */
typedef enum Fit {
    FIT_NONE,
    FIT_NUMBER = 35,     /* `No.` or `Bars`, which may count the pieces or number them */
    FIT_MULTIPLIER = 40, /* `Units`: it counts what the pieces go into */
    FIT_VAGUE = 45,      /* `Small tube size` for a length */
    FIT_PER_UNIT = 50,   /* `Qty per unit` */
    FIT_RELATED_LOOSELY = 55,
    FIT_RELATED = 60, /* `Width` for a length */
    FIT_PARTIAL = 70, /* beside an unknown word: `Nesting length`, `Length A` */
    FIT_LOOSE = 90,   /* beside one that may change its sense: `Bar length`, `Finished length` */
    FIT_WEAK = 100,   /* `Amount` for a quantity */
    FIT_PLAIN = 120,
    FIT_FOR_THE_SAW = 140, /* `Cut length`, `Total qty` */
} Fit;

Fit heading_fit(Heading heading, const char *field);

/* Whether it says what its column holds. `Total` or `Foo` could stand over anything. */
bool heading_is_known(Heading heading);

/* Whether it is such as `Enabled`, `Include in cut list` or `Exclude`, and not `Include tenon`. */
bool heading_is_switch(Heading heading);

/* The property of a material that it names, such as IS(WIDTH), or 0. */
Meanings heading_property(Heading heading);

/* label.c: What the text in a cell says, by its words. */
typedef enum TotalLabel {
    TOTAL_NOT,
    TOTAL_MENTIONED, /* `Total station bracket`, `TOT-1`, `2 in total` */
    TOTAL_LIKELY,    /* `Kitchen total` */
    TOTAL_NAMED,     /* `Total`, `Grand total: 8`, `Oak total`, `Subtotal kitchen` */
} TotalLabel;

TotalLabel label_as_total(const char *text);

/* Whether it is a title such as `Totals` or `Summary`, below which all rows are totals. */
bool label_is_summary(const char *text);

/* Whether it is a title such as `Stock`, `Stock lengths (mm)` or `Raw material`. */
bool label_is_stock(const char *text);

/* Whether it is a title such as `Bars`, which may stand over stock or over pieces. */
bool label_may_be_stock(const char *text);

/* Whether it is a title such as `Parts` or `Cut list`. */
bool label_is_parts(const char *text);

typedef enum Switch { SWITCH_EMPTY, SWITCH_YES, SWITCH_NO, SWITCH_UNKNOWN } Switch;

Switch label_as_switch(const char *text);

/* What a text says of a material. */
typedef struct MaterialLabel {
    uint64_t hash;    /* of the words that say it; 0 if there are none */
    bool has_section; /* `45x70`, `HEA 200` */
    bool has_word;    /* `oak`, `tube` */
    bool says_more;   /* as `oak leg` does */
} MaterialLabel;

MaterialLabel label_as_material(const char *text);

/* The `S235` of `Material: S235`, or else the text itself. */
const char *label_after_property(const char *text);

/* Whether it has a word such as `4x` or `x4`, and not as in `2x4`. */
bool label_holds_count(const char *text);

/* Whether it is such as `#N/A`, which a spreadsheet shows for a formula that failed. */
bool label_is_error(const char *text);

/* Whether the number is among its words. */
bool label_mentions(const char *text, double number);

#endif
