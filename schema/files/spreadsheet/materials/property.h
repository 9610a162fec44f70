/* A column that says something of the material, and which of its cells mean the same. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_PROPERTY_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_PROPERTY_H

#include "schema/files/spreadsheet/rows/entries.h"

#define DIMENSIONS (IS(WIDTH) | IS(THICKNESS) | IS(HEIGHT) | IS(DIAMETER))

/* The headings of sections stand in for a column. */
enum { SECTION_COLUMN = -2 };

typedef struct Property {
    int column;
    Meanings kind;      /* such as IS(WIDTH) */
    const char **cells; /* by entry, with empty ones filled in from above where that is meant */
    int *values;        /* by entry: numbered, the same for cells that mean the same */
    int value_count;
    bool is_in_name;
} Property;

enum { MAX_MATERIAL_BYTES = 4 * MAX_ID_LENGTH };

/* The same for texts that differ only in letter case and blanks, and for equal numbers. */
typedef struct MaterialKey {
    char text[MAX_MATERIAL_BYTES + 8]; /* what is cut to this is still too long for a name */
} MaterialKey;

MaterialKey material_key(const char *text);

/* Its cells are taken as they stand, but for ditto marks. */
Property property_of_column(const Layout *layout, const Entries *entries, int column);

/* How many different materials its cells mention, up to 2. */
int property_mentions(const Property *property, int entry_count);

/* Fills empty cells from above, if the query says so or the list names each material once. */
void property_fill_blanks(const Layout *layout, Property *property, int count);

/* The number of the key in the object `numbers`, where it is added if it is new. */
int number_for_key(json_t *numbers, const char *key);

#endif
