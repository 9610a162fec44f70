/* The fields of a whole request and of a check, for one type of problem. */
#ifndef CLEAVE_SCHEMA_SHAPE_H
#define CLEAVE_SCHEMA_SHAPE_H

#include "schema/codec.h"

enum { MAX_METHODS = 8 };

/* Its parts point at each other, so it stays where shape_init found it. */
typedef struct Shape {
    Field request;
    Field check;
    const char *methods[MAX_METHODS + 1];

    const char *type[2];
    Field cut_family;
    Field request_fields[MAX_MEMBERS + 1];
    Field check_fields[MAX_MEMBERS + 1];
    Field problem_fields[MAX_MEMBERS + 1];
    Field option_fields[MAX_MEMBERS + 1];
} Shape;

void shape_init(Shape *shape, const Codec *codec);

#endif
