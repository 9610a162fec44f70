/* What the heading of a column says, by its words. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_HEADING_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_HEADING_H

#include "schema/files/spreadsheet/words/vocabulary.h"

typedef struct Heading {
    Meanings meanings;
    const char *unit; /* as unit_named gives it */
} Heading;

Heading heading_parse(const char *text);

/* Adds what a header's other row says, as `Finished` over `Length` and `Width` does. */
void heading_qualify(Heading *heading, const char *beside);

/* How well a heading names a field. The best one wins. */
typedef enum Fit {
    FIT_NONE,
    FIT_MULTIPLIER, /* `Units`: it counts what the pieces go into */
    FIT_PER_UNIT,   /* `Qty per unit` */
    FIT_RELATED_LOOSELY,
    FIT_RELATED, /* `Width` for a length */
    FIT_LOOSE,   /* with words that may change its sense: `Rebar length`, `Finished length` */
    FIT_WEAK,    /* `Amount` for a quantity */
    FIT_PLAIN,
    FIT_FOR_THE_SAW, /* `Cut length`, `Total qty` */
} Fit;

Fit heading_fit(Heading heading, const char *field);

/* Whether it says what its column holds. `Total` or `Foo` could stand over anything. */
bool heading_is_known(Heading heading);

/* Whether it is such as `Enabled`, `Include in cut list` or `Exclude`, and not `Include tenon`. */
bool heading_is_switch(Heading heading);

/* The property of a material that it names, such as IS(WIDTH), or 0. */
Meanings heading_property(Heading heading);

#endif
