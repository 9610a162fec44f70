/* The material of each item, the stock that serves it, and what is left unread. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_MATERIALS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_MATERIALS_H

#include "schema/files/spreadsheet/rows/rows.h"

/* property.c: A column that says something of the material, and which of its cells mean the same.
 */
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

/* As name_key, and the same for equal numbers. */
NameKey material_key(const char *text);

/* Its cells are taken as they stand, but for ditto marks. */
Property property_of_column(const Layout *layout, const Entries *entries, int column);

/* Such as `column 3 ("Width")`, for a message. */
const char *property_name(const Layout *layout, int column);

/* How many different materials its cells mention, up to 2. */
int property_mentions(const Property *property, int entry_count);

/* Fills empty cells from above, if the query says so or the list names each material once. */
void property_fill_blanks(const Layout *layout, const Entries *entries, Property *property);

/* Asks once, unless the query says. `assumed` is BLANK_NONE or BLANK_ABOVE. */
void property_ask_of_blanks(const Layout *layout, int line, int assumed);

/* The number of the key in the object `numbers`, where it is added if it is new. */
int number_for_key(json_t *numbers, const char *key);

/* materials.c: The material of each row, made of the columns that describe it. */
typedef struct Materials {
    Reader *reader;
    int entry_count;
    VECTOR(Property) properties;
    int *of_entry;              /* the number of each entry's material */
    VECTOR(int) first_entry;    /* by material */
    VECTOR(const char *) names; /* by material; empty for the one that has none */
    json_t *numbers;            /* by the keys of their names */
} Materials;

/* Marks the columns that it reads in the layout, and warns which they are. */
Materials materials_find(Layout *layout, const Entries *entries);

/* The cells of an entry that make its name, and also those of the kinds `constants`. */
const char *materials_describe(const Materials *materials, int entry, Meanings constants);

/* The number of the material of that name, or -1. */
int materials_number_of(const Materials *materials, const char *name);

/* Whether two entries of one material differ in the property. */
bool materials_would_split(const Materials *materials, const Property *property);

/* material_index.c: Finds the pieces' materials that a row of stock agrees with, by an inverted
 * index of their cells.
 *
 * A row agrees with a material if one of its cells does, and none differs from the material's cell
 * of the same kind. A text may agree with a cell of any kind, as a profile under `Material` does,
 * and a number only with one of its own. */
typedef struct MaterialIndex {
    Reader *reader;
    Meanings kinds;             /* of the materials' properties */
    json_t *terms;              /* the number of each */
    VECTOR(IntVector) postings; /* by term: the materials that have it, in rising order */
    IntVector found;
    int64_t steps; /* one for each material that a search has looked at */
} MaterialIndex;

MaterialIndex material_index_of(const Materials *wanted);

/* The materials that an entry of `offered` agrees with, in rising order and valid until the next
 * search. Once the searches have taken too long, the list is refused at `line`. */
IntVector material_index_search(MaterialIndex *index, const Materials *offered, int entry,
                                int line);

/* `field` declares the list of stock, and `wanted` are the materials of the pieces. */
json_t *stock_list_read(const Layout *items, const Materials *wanted, const Field *field,
                        Sheet sheet);

/* doubts.c: Asks whether any of the first `width` columns is wrongly taken for a material or
 * wrongly left, and tells of panels. */
void materials_ask(const Layout *layout, const Entries *entries, const Materials *materials,
                   int width);

/* unread.c: Asks what the columns that are left may mean, takes the label from among them, and
 * warns of the rest. */
void unread_explain(Layout *layout, const Entries *entries, const Materials *materials);

#endif
