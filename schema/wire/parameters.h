/* Query parameters, which stand for the fields of a request that have the same names. */
#ifndef CLEAVE_SCHEMA_WIRE_PARAMETERS_H
#define CLEAVE_SCHEMA_WIRE_PARAMETERS_H

#include "schema/wire/field.h"
#include "schema/wire/reader.h"

typedef struct Query {
    const Parameter *parameters;
    int count;
    const char *const *own_names; /* the caller's, for hints; NULL, or ends with NULL */
} Query;

/* NULL if it was not given. */
const Parameter *query_find(const Query *query, const char *name);

/* Writes each parameter into the object `document`, over what the body gave. A list of names is
 * separated by commas. A list of objects takes one from each use of its parameter, whose members
 * are separated by colons. Values are left as strings, to be validated with the rest. */
void query_apply(Reader *reader, const Query *query, const Field *shape, json_t *document);

#endif
