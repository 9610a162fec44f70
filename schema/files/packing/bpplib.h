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

typedef enum Likeness {
    BPPLIB_UNLIKE,
    BPPLIB_OR_LIST, /* one number a row, and the first two can be a count and a capacity */
    BPPLIB_NO_LIST, /* numbers alone, in rows of different widths */
} Likeness;

/* A file whose count is wrong may still be BPPLIB's, if no size is above the second number. */
Likeness bpplib_likeness(Text text);

#endif
