/* Lists as people type them: `4 x 1200`, `3x 2400 rail`, `12 @ 380`, `1200 x 4`. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_TYPED_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_TYPED_H

#include "schema/files/spreadsheet/sheet/sheet.h"

/* Whether one of its first lines has such a form. */
bool typed_recognises(Text text);

typedef struct TypedOptions {
    const char *size_name;
    const char *quantity_place; /* "1" or "2" if the query says which number counts, or NULL */
    double room;                /* the size of the largest holder, or NAN */
} TypedOptions;

/* The list as a sheet with a header. */
Sheet typed_read(Reader *reader, Text text, TypedOptions options);

#endif
