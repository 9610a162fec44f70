/* Finds the pieces' materials that a row of stock agrees with, by an inverted index of their cells.
 *
 * A row agrees with a material if one of its cells does, and none differs from the material's cell
 * of the same kind. A text may agree with a cell of any kind, as a profile under `Material` does,
 * and a number only with one of its own. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_MATERIAL_INDEX_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_MATERIAL_INDEX_H

#include "schema/files/spreadsheet/materials/materials.h"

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

#endif
