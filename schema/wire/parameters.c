#include "schema/wire/parameters.h"

#include <assert.h>
#include <string.h>

#include "schema/wire/spelling.h"
#include "schema/wire/utf8.h"

/* A field that a parameter may give. */
typedef struct Target {
    const Field *field;
    json_t *object; /* NULL if the body has something else in its place, which will be refused */
    json_t *given;  /* by the parameters so far */
} Target;

typedef VECTOR(Target) Targets;

const Parameter *query_find(const Query *query, const char *name) {
    for (int k = 0; k < query->count; k++) {
        if (strcmp(query->parameters[k].name, name) == 0) {
            return &query->parameters[k];
        }
    }
    return NULL;
}

const char *query_take(Reader *reader, Query *query, const char *name) {
    assert(query->asked_count < MAX_ASKED);
    query->asked[query->asked_count++] = name;
    const Parameter *taken = query_find(query, name);
    if (!taken) {
        return NULL;
    }
    Parameter *rest = ARENA_COPY(reader->scratch, Parameter, query->parameters, query->count);
    ptrdiff_t place = taken - query->parameters;
    query->count--;
    memmove(rest + place, rest + place + 1, (size_t)(query->count - place) * sizeof *rest);
    query->parameters = rest;
    if (query_find(query, name)) {
        reader_refuse(reader, FAULT_INVALID, 0, "query parameter %s is given twice", name);
    }
    return taken->value;
}

static void find_targets(Reader *reader, const Field *shape, json_t *object, Targets *targets);

/* An object that the body left out is added only if parameters can fill it. */
static void find_nested_targets(Reader *reader, const Field *field, json_t *parent,
                                Targets *targets) {
    json_t *object = json_object_get(parent, field->name);
    bool absent = !object || json_is_null(object);
    object = absent ? json_object() : object;
    int before = targets->count;
    find_targets(reader, field, json_is_object(object) ? object : NULL, targets);
    if (absent && targets->count > before) {
        json_object_set_new(parent, field->name, object);
    }
}

static void find_targets(Reader *reader, const Field *shape, json_t *object, Targets *targets) {
    for (const Field *field = shape->members; field->name; field++) {
        if (field->parameter) {
            VECTOR_PUSH(reader->scratch, *targets, (Target){.field = field, .object = object});
        } else if (field->kind == KIND_OBJECT) {
            find_nested_targets(reader, field, object, targets);
        }
    }
}

static Target *target_named(Reader *reader, const Query *query, const Targets *targets,
                            const char *name) {
    VECTOR(const char *) known = {0};
    for (int k = 0; k < targets->count; k++) {
        if (strcmp(field_parameter(targets->at[k].field), name) == 0) {
            return &targets->at[k];
        }
        VECTOR_PUSH(reader->scratch, known, field_parameter(targets->at[k].field));
    }
    for (int k = 0; k < query->asked_count; k++) {
        VECTOR_PUSH(reader->scratch, known, query->asked[k]);
    }
    for (const char *const *own = query->own_names; own && *own; own++) {
        VECTOR_PUSH(reader->scratch, known, *own);
    }
    VECTOR_PUSH(reader->scratch, known, NULL);
    fault_unknown_name(reader->fault, "query parameter", name, known.at);
    reader_unwind(reader);
}

/* Takes the text up to `separator` off `rest`, which becomes NULL after the last part. */
static json_t *take_part(const char **rest, char separator) {
    const char *end = strchrnul(*rest, separator);
    json_t *part = json_stringn_nocheck(*rest, (size_t)(end - *rest));
    *rest = *end ? end + 1 : NULL;
    return part;
}

static json_t *read_names(const Parameter *parameter) {
    json_t *names = json_array();
    for (const char *rest = *parameter->value ? parameter->value : NULL; rest;) {
        json_array_append_new(names, take_part(&rest, ','));
    }
    return names;
}

/* Takes `PREFIX=` off `rest`. An equals sign in the last part, which is a text, belongs to that. */
static void take_prefix(const char **rest, const Field *field, int parts, json_t *object) {
    const char *end = *rest;
    for (int colons = 0; *end && colons < parts - 1; end++) {
        colons += *end == ':';
    }
    const char *sign = memrchr(*rest, '=', (size_t)(end - *rest));
    if (sign) {
        json_object_set_new(object, field->name,
                            json_stringn_nocheck(*rest, (size_t)(sign - *rest)));
        *rest = sign + 1;
    }
}

json_t *parameter_object(Reader *reader, const Parameter *parameter, const Field *shape) {
    json_t *object = json_object();
    const char *rest = parameter->value;
    int parts = field_member_count(shape);
    if (shape->members[parts - 1].prefix) {
        parts--;
        take_prefix(&rest, &shape->members[parts], parts, object);
    }
    for (int k = 0; rest; k++) {
        if (k == parts) {
            reader_refuse(reader, FAULT_INVALID, 0, "query parameter %s=%.60s has over %d parts",
                          parameter->name, parameter->value, parts);
        }
        json_t *part = take_part(&rest, ':');
        if (json_string_length(part) > 0) {
            json_object_set_new(object, shape->members[k].name, part);
        }
    }
    return reader_from_parameter(reader, object, parameter);
}

/* The body's other entries stay. */
static void give_entry(Reader *reader, Target *target, const Parameter *parameter) {
    const char *rest = parameter->value;
    const char *key = json_string_value(take_part(&rest, '='));
    if (!rest) {
        reader_refuse(reader, FAULT_INVALID, 0, "query parameter %s takes KEY=VALUE, not \"%.60s\"",
                      parameter->name, parameter->value);
    }
    target->given = target->given ? target->given : json_object();
    if (json_object_get(target->given, key)) {
        reader_refuse(reader, FAULT_INVALID, 0, "query parameter %s gives \"%.60s\" twice",
                      parameter->name, key);
    }
    json_t *value = reader_from_parameter(reader, json_string_nocheck(rest), parameter);
    json_object_set(target->given, key, value);
    json_t *map = json_object_get(target->object, target->field->name);
    if (!map || json_is_null(map)) {
        map = reader_from_parameter(reader, json_object(), parameter);
        json_object_set(target->object, target->field->name, map);
    }
    json_object_set(map, key, value);
}

static void give(Reader *reader, Target *target, const Parameter *parameter) {
    const Field *field = target->field;
    size_t size = strlen(parameter->value);
    if (utf8_valid_size(parameter->value, size) < size) {
        reader_refuse(reader, FAULT_INVALID, 0, "query parameter %s is not UTF-8", parameter->name);
    }
    if (field->kind == KIND_MAP) {
        give_entry(reader, target, parameter);
        return;
    }
    bool repeats = field->kind == KIND_LIST && field->element->kind == KIND_OBJECT;
    if (target->given && !repeats) {
        reader_refuse(reader, FAULT_INVALID, 0, "query parameter %s is given twice", field->name);
    }
    if (!target->given) {
        target->given = repeats                    ? json_array()
                        : field->kind == KIND_LIST ? read_names(parameter)
                                                   : json_string_nocheck(parameter->value);
        reader_from_parameter(reader, target->given, parameter);
        json_object_set(target->object, field->name, target->given);
    }
    if (repeats) {
        json_array_append_new(target->given, parameter_object(reader, parameter, field->element));
    }
}

void query_apply(Reader *reader, const Query *query, const Field *shape, json_t *document) {
    if (query->count == 0) {
        return;
    }
    Targets targets = {0};
    find_targets(reader, shape, document, &targets);
    for (int k = 0; k < query->count; k++) {
        const Parameter *parameter = &query->parameters[k];
        give(reader, target_named(reader, query, &targets, parameter->name), parameter);
    }
}

int query_take_choice(Reader *reader, Query *query, const char *name, const char *noun,
                      const char *const *choices) {
    const char *given = query_take(reader, query, name);
    int choice = given ? name_index(given, choices) : -1;
    if (given && choice < 0) {
        fault_unknown_name(reader->fault, noun, given, choices);
        reader_unwind(reader);
    }
    return choice;
}
