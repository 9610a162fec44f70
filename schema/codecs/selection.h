/* Solutions that choose some of a problem's things (engine/selection.h), as a list of indices. */
#ifndef CLEAVE_SCHEMA_CODECS_SELECTION_H
#define CLEAVE_SCHEMA_CODECS_SELECTION_H

#include "schema/codec.h"

#define SELECTION_FIELD(name, about)                                                               \
    {                                                                                              \
        name, about, KIND_LIST, .required = true, .element = &(const Field) {                      \
            .kind = KIND_INTEGER, INDEX_RANGE                                                      \
        }                                                                                          \
    }

/* Both take the list's name from the first of the codec's solution_fields. */
Solution selection_read(const Value *value, const WireProblem *wire);

/* Also writes "ids", unless `ids` is NULL. */
void selection_write(Writer *writer, const WireProblem *wire, Solution solution,
                     const char *const *ids);

/* Puts the indices in rising order. */
Solution selection_tidy(Reader *reader, const WireProblem *wire, Solution solution);

#endif
