/* What the text in a cell says, by its words. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_LABEL_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_LABEL_H

#include "schema/files/spreadsheet/words/vocabulary.h"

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

/* Whether the number is among its words. */
bool label_mentions(const char *text, double number);

#endif
