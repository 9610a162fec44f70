/* The layout of Borges, Miyazawa, Schouery and Xavier, "Exact algorithms for class-constrained
 * packing problems": the numbers of items and of classes, the capacity and the classes in a bin,
 * and then rows of a size and a class. */
#ifndef CLEAVE_SCHEMA_FILES_PACKING_BORGES_H
#define CLEAVE_SCHEMA_FILES_PACKING_BORGES_H

#include "schema/wire/text.h"

/* The fields of the problem. */
json_t *borges_read(Reader *reader, Text text);

#endif
