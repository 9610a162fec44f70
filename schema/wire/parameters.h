/* Query parameters, which stand for the fields of a request that have the same names. */
#ifndef CLEAVE_SCHEMA_WIRE_PARAMETERS_H
#define CLEAVE_SCHEMA_WIRE_PARAMETERS_H

#include "schema/wire/field.h"
#include "schema/wire/reader.h"

enum { MAX_ASKED = 2 * MAX_MEMBERS };

typedef struct Query {
    const Parameter *parameters;
    int count;
    const char *const *own_names; /* the caller's, for hints; NULL, or ends with NULL */
    const char *asked[MAX_ASKED]; /* the names that query_take has looked for, for hints too */
    int asked_count;
} Query;

/* NULL if it was not given. */
const Parameter *query_find(const Query *query, const char *name);

/* Takes a parameter that is no field out of the query. NULL if it is not there. */
const char *query_take(Reader *reader, Query *query, const char *name);

/* The same for one of `choices`, each of which is a `noun`. Returns its index, or -1. */
int query_take_choice(Reader *reader, Query *query, const char *name, const char *noun,
                      const char *const *choices);

/* The object that one use of a parameter gives. If the last member is a `prefix`, it may come
 * first, with an equals sign. */
json_t *parameter_object(Reader *reader, const Parameter *parameter, const Field *shape);

/* Writes each parameter into the object `document`, over what the body gave. A list of names is
 * separated by commas. A list of objects takes one from each use of its parameter, whose members
 * are separated by colons. Values are left as strings, to be validated with the rest. */
void query_apply(Reader *reader, const Query *query, const Field *shape, json_t *document);

#endif
