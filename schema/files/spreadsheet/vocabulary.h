/* The words that people put in lists of items: headings, units and the labels of totals, in
 * English, German, French and Spanish. Case, accents and punctuation do not matter. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_VOCABULARY_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_VOCABULARY_H

#include <stdbool.h>

/* How well a heading names a field of an item: 0 for not at all, and more for better. */
int heading_fit(const char *heading, const char *field);

/* Whether the heading is known to stand over something other than a quantity. */
bool heading_is_known(const char *heading);

/* The unit that a heading such as `Length (mm)` gives, or NULL. */
const char *heading_unit(const char *heading);

/* The usual name of the unit that `text` spells, or NULL. Equal units give the same pointer. */
const char *unit_named(const char *text);

bool word_is_total(const char *text);

#endif
