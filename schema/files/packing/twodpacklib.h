/* The layout of 2DPackLib (Iori, de Lima, Martello and Monaci, "2DPackLib: a two-dimensional
 * cutting and packing library"), as open-end packing uses it: a count of rows, a capacity and an
 * unused number, and then rows of an id, a size and a priority. */
#ifndef CLEAVE_SCHEMA_FILES_PACKING_TWODPACKLIB_H
#define CLEAVE_SCHEMA_FILES_PACKING_TWODPACKLIB_H

#include "schema/wire/text.h"

/* The fields of the problem, with the items in order of priority, and then of id. */
json_t *twodpacklib_read(Reader *reader, Text text);

#endif
