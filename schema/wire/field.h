/* The shape of JSON input, declared once. The same tables validate a request (value.h), name its
 * query parameters (parameters.h) and give its JSON Schema (json_schema.h), so the three cannot
 * disagree. */
#ifndef CLEAVE_SCHEMA_WIRE_FIELD_H
#define CLEAVE_SCHEMA_WIRE_FIELD_H

#include "schema/wire/writer.h"

/* The limits that the types of problem share. */
#define MAX_ITEMS 100000
#define MAX_PAIRS 10000000
#define MAX_QUANTITY 1000000000
#define MAX_VALUE 1000000000000    /* before and after scaling */
#define MAX_EXACT 9007199254740992 /* 2^53: up to here, a double holds every whole number */
#define MAX_ID_LENGTH 256

enum { MAX_MEMBERS = 16 };

typedef enum Kind {
    KIND_OBJECT,
    KIND_LIST,
    KIND_MAP, /* an object of any members, each an `element`; a parameter gives one as KEY=VALUE */
    KIND_TUPLE, /* an array that holds all its members, in their order */
    KIND_TEXT,
    KIND_CHOICE,
    KIND_BOOLEAN,
    KIND_INTEGER,
    KIND_DECIMAL, /* exact to six places */
    KIND_REAL,
    KIND_LABEL, /* a whole number in the range, or a string of at most MAX_ID_LENGTH */
} Kind;

typedef struct Field {
    const char *name;  /* NULL for the elements of a list */
    const char *about; /* a sentence for the JSON Schema */
    Kind kind;
    bool required;  /* if not, null means the same as leaving it out */
    bool parameter; /* whether a query parameter may give it */
    bool prefix;    /* whether a member comes first in its object's parameter, as in `oak=6000` */
    bool open;      /* whether an object may have undeclared members, for a first look at it */
    bool or_count;  /* whether a whole number may stand for a list of so many defaults */
    bool repeats_item; /* whether a quantity stands for so many items, each with its own index */
    bool positive;     /* whether a number must be above `least`, which is 0 */
    bool is_duration;  /* whether a decimal may be written as on a clock, which gives seconds */

    bool echo;     /* whether it is only written, and ignored when it comes back */
    bool always;   /* whether it is always written, though input may leave it out */
    bool nullable; /* whether it may be written as null */

    /* The range of a number, or of the length of a list or text, where `most` 0 is no limit. */
    double least;
    double most;
    double fallback; /* for a number that is left out; outside the range, it stands for "none" */

    const struct Field *members; /* of an object or a tuple: at most MAX_MEMBERS, and then {0} */
    const struct Field *element; /* of a list or a map */
    const char *const *choices;  /* ends with NULL; the default first, unless `fallback` is -1 */
    const char *noun;            /* what a choice is called in messages, or a map's parameter */
} Field;

#define ID_FIELD                                                                                   \
    { "id", "A label that solutions repeat.", KIND_TEXT, .most = MAX_ID_LENGTH }

#define IDS_ECHO(about)                                                                            \
    {                                                                                              \
        "ids", about, KIND_LIST, .echo = true, .element = &(const Field) {                         \
            .kind = KIND_TEXT, .nullable = true                                                    \
        }                                                                                          \
    }

/* An index in a solution. One that makes no sense is still read, so that the checker can say so. */
#define INDEX_RANGE .least = -INT32_MAX, .most = INT32_MAX

/* The elements of a list of objects, and of a list of tuples. */
#define OBJECTS(fields) (&(const Field){.kind = KIND_OBJECT, .members = (fields)})
#define TUPLES(fields) (&(const Field){.kind = KIND_TUPLE, .members = (fields)})

/* The name of the query parameter that gives the field. */
static inline const char *field_parameter(const Field *field) {
    return field->kind == KIND_MAP ? field->noun : field->name;
}

/* NULL if the object has no such member. */
const Field *field_member(const Field *object, const char *name);

int field_member_count(const Field *object);

#endif
