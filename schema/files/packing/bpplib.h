/* The layout of BPPLIB (Delorme, Iori and Martello, "BPPLIB: a library for bin packing and cutting
 * stock problems"): a count of rows, a capacity, and then rows of a size, or of a size and a
 * quantity. */
#ifndef CLEAVE_SCHEMA_FILES_PACKING_BPPLIB_H
#define CLEAVE_SCHEMA_FILES_PACKING_BPPLIB_H

#include "schema/wire/text.h"

typedef struct BpplibFile {
    json_t *capacity;
    json_t *items; /* objects of `size_name` and "quantity" */
} BpplibFile;

/* Equal sizes in rows without a quantity become one item, numbered by first appearance.
 * `capacity_noun` is what messages call the number on the second line. */
BpplibFile bpplib_read(Reader *reader, Text text, const char *capacity_noun, const char *size_name);

#endif
