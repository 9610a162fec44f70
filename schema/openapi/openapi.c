/* routes.json and components.json hold what is the same for every type of problem. The rest is
 * written from the tables of fields that the parser itself obeys, and the three are merged. */
#include "schema/openapi/openapi.h"

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/catalogue.h"
#include "schema/embed.h"
#include "schema/files/spreadsheet/table/table.h"
#include "schema/shape.h"
#include "schema/wire/json_schema.h"

EMBED_TEXT(OPENAPI_ROUTES, EMBEDDED_FILE("schema/openapi/routes.json"));
EMBED_TEXT(OPENAPI_COMPONENTS, EMBEDDED_FILE("schema/openapi/components.json"));

enum { NAME_SIZE = 96, MAX_PARAMETERS = 64 };

/* Each type has a schema for each role. */
typedef enum Role {
    ROLE_REQUEST,
    ROLE_CHECK,
    ROLE_UNDERSTOOD, /* a request as Cleave writes it */
    ROLE_SOLUTION,
    ROLE_JOB,
    ROLE_COUNT,
} Role;

static const char *const ROLE_NAMES[ROLE_COUNT] = {"Request", "Check", "Understood", "Solution",
                                                   "Job"};

/* Such as BinPackingRequest, which generators of clients take as the name of a class. */
static void name_schema(const Codec *codec, Role role, char name[NAME_SIZE]) {
    const char *type = codec->type->name;
    size_t size = 0;
    for (const char *at = type; *at && size < NAME_SIZE - 1; at++) {
        if (*at != '_') {
            name[size++] = (char)(at == type || at[-1] == '_' ? toupper(*at) : *at);
        }
    }
    snprintf(name + size, NAME_SIZE - size, "%s", ROLE_NAMES[role]);
}

static void put_reference(Writer *writer, const char *section, const char *name) {
    char target[2 * NAME_SIZE];
    snprintf(target, sizeof target, "#/components/%s/%s", section, name);
    begin_object(writer, NULL);
    put_text(writer, "$ref", target);
    end_object(writer);
}

static void put_schema_of(Writer *writer, const Codec *codec, Role role) {
    char name[NAME_SIZE];
    name_schema(codec, role, name);
    put_reference(writer, "schemas", name);
}

/* What ties the job's solution to its type, on top of the members that all jobs have. */
static void write_job(Writer *writer, const Codec *codec) {
    begin_array(writer, "allOf");
    put_reference(writer, "schemas", "JobMembers");
    begin_object(writer, NULL);
    put_text(writer, "type", "object");
    put_json(writer, "required", "[\"type\"]");
    begin_object(writer, "properties");
    begin_object(writer, "type");
    put_text(writer, "const", codec->type->name);
    end_object(writer);
    begin_object(writer, "solution");
    put_text(writer, "description", "The best so far. Lists of jobs and webhooks leave it out.");
    begin_array(writer, "anyOf");
    put_schema_of(writer, codec, ROLE_SOLUTION);
    put_json(writer, NULL, "{\"type\":\"null\"}");
    end_array(writer);
    end_object(writer);
    end_object(writer);
    end_object(writer);
    end_array(writer);
}

static void write_schemas_of(Writer *writer, const Codec *codec) {
    Shape shape;
    shape_init(&shape, codec);
    const Field solution = {.kind = KIND_OBJECT, .members = codec->solution_fields};
    const Field *fields[ROLE_COUNT] = {&shape.request, &shape.check, &shape.request, &solution};
    for (Role role = 0; role < ROLE_COUNT; role++) {
        char name[NAME_SIZE];
        name_schema(codec, role, name);
        begin_object(writer, name);
        if (role == ROLE_JOB) {
            write_job(writer, codec);
        } else {
            json_schema_write(writer, fields[role],
                              role <= ROLE_CHECK ? SCHEMA_CLIENT_INPUT : SCHEMA_OUTPUT);
        }
        end_object(writer);
    }
}

/* Only jobs exclude each other for certain: several types share a form of solution. */
static void write_union(Writer *writer, Role role) {
    begin_object(writer, ROLE_NAMES[role]);
    begin_array(writer, role == ROLE_JOB ? "oneOf" : "anyOf");
    for (int k = 0; catalogue_codec_at(k); k++) {
        put_schema_of(writer, catalogue_codec_at(k), role);
    }
    end_array(writer);
    end_object(writer);
}

static void write_schemas(Writer *writer) {
    begin_object(writer, "schemas");
    begin_object(writer, "Type");
    begin_array(writer, "enum");
    for (int k = 0; catalogue_codec_at(k); k++) {
        put_text(writer, NULL, catalogue_codec_at(k)->type->name);
    }
    end_array(writer);
    end_object(writer);
    for (Role role = 0; role < ROLE_COUNT; role++) {
        write_union(writer, role);
    }
    for (int k = 0; catalogue_codec_at(k); k++) {
        write_schemas_of(writer, catalogue_codec_at(k));
    }
    end_object(writer);
}

/* Ranges and choices differ between types, so a parameter gives only its form. */
static const char *parameter_schema(const Field *field) {
    switch (field->kind) {
    case KIND_LIST:
    case KIND_MAP:
        return "{\"type\":\"array\",\"items\":{\"type\":\"string\"}}";
    case KIND_INTEGER:
        return "{\"type\":\"integer\"}";
    case KIND_REAL:
        return "{\"type\":\"number\"}";
    default:
        return "{\"type\":\"string\"}";
    }
}

static void write_parameter(Writer *writer, const Field *field) {
    begin_object(writer, NULL);
    put_text(writer, "name", field_parameter(field));
    put_text(writer, "in", "query");
    put_text(writer, "description", field->about);
    if (field->kind == KIND_LIST) {
        put_json(writer, "explode", field->element->kind == KIND_OBJECT ? "true" : "false");
    }
    put_json(writer, "schema", parameter_schema(field));
    end_object(writer);
}

typedef struct Names {
    const char *at[MAX_PARAMETERS];
    int count;
} Names;

/* Whether the name is new. */
static bool names_add(Names *names, const char *name) {
    for (int k = 0; k < names->count; k++) {
        if (strcmp(names->at[k], name) == 0) {
            return false;
        }
    }
    assert(names->count < MAX_PARAMETERS);
    names->at[names->count++] = name;
    return true;
}

static void write_parameters_of(Writer *writer, const Field *object, Names *written) {
    for (const Field *field = object->members; field->name; field++) {
        if (field->parameter && names_add(written, field->name)) {
            write_parameter(writer, field);
        } else if (field->kind == KIND_OBJECT) {
            write_parameters_of(writer, field, written);
        }
    }
}

static void write_column_parameters(Writer *writer, const Codec *codec, Names *written) {
    const Field *items = field_member(&(Field){.members = codec->problem_fields}, "items");
    for (const Field *field = items ? items->element->members : NULL; field && field->name;
         field++) {
        char name[NAME_SIZE];
        snprintf(name, sizeof name, "%s_column", field->name);
        if (field->kind != KIND_LIST && names_add(written, field->name)) {
            write_parameter(writer, &(Field){name,
                                             "Which column of a list gives this field: its "
                                             "heading, its number from 1, or none.",
                                             .kind = KIND_TEXT});
        }
    }
}

#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Those that give a request's fields, after the route's own. */
static void write_parameters(Writer *writer, const char *const *own) {
    begin_array(writer, "parameters");
    for (; *own; own++) {
        put_reference(writer, "parameters", *own);
    }
    Names written = {0};
    for (int k = 0; catalogue_codec_at(k); k++) {
        Shape shape;
        shape_init(&shape, catalogue_codec_at(k));
        write_parameters_of(writer, &shape.request, &written);
    }
    for (const Field *field = LIST_PARAMETERS; field->name; field++) {
        write_parameter(writer, field);
    }
    Names columns = {0};
    for (int k = 0; catalogue_codec_at(k); k++) {
        write_column_parameters(writer, catalogue_codec_at(k), &columns);
    }
    end_array(writer);
}

static void write_examples(Writer *writer) {
    for (int k = 0; catalogue_codec_at(k); k++) {
        const Codec *codec = catalogue_codec_at(k);
        begin_object(writer, codec->type->name);
        put_text(writer, "summary", codec->about);
        put_json(writer, "value", codec->example);
        end_object(writer);
    }
}

/* Calls `write` inside nested objects with these keys, which end with NULL. */
static void write_under(Writer *writer, const char *const *keys, void (*write)(Writer *)) {
    int depth = 0;
    while (keys[depth]) {
        begin_object(writer, keys[depth++]);
    }
    write(writer);
    while (depth-- > 0) {
        end_object(writer);
    }
}

static void write_submit(Writer *writer) {
    write_parameters(writer, KEYS("wait", "dry_run", "Idempotency-Key"));
}

static void write_preview(Writer *writer) {
    write_parameters(writer, (const char *const[]){NULL});
}

static void write_submit_batch(Writer *writer) {
    write_parameters(writer, KEYS("wait", "solutions", "Idempotency-Key"));
}

static void write_paths(Writer *writer) {
    write_under(writer, KEYS("/v1/jobs", "post"), write_submit);
    write_under(writer, KEYS("/v1/preview", "post"), write_preview);
    write_under(writer, KEYS("/v1/preview/table", "post"), write_preview);
    write_under(writer, KEYS("/v1/batches", "post"), write_submit_batch);
}

static void write_components(Writer *writer) {
    write_schemas(writer);
    write_under(writer,
                KEYS("requestBodies", "RequestOrFile", "content", "application/json", "examples"),
                write_examples);
}

static char *write_typed_parts(void) {
    Writer writer = {0};
    begin_object(&writer, NULL);
    write_under(&writer, KEYS("paths"), write_paths);
    write_under(&writer, KEYS("components"), write_components);
    end_object(&writer);
    return writer_finish(&writer);
}

static bool merge(json_t *document, const char *text) {
    json_t *part = text ? json_loads(text, 0, NULL) : NULL;
    bool merged = json_object_update_recursive(document, part) == 0;
    json_decref(part);
    return merged;
}

char *openapi_write(void) {
    json_t *document = json_object();
    char *typed_parts = write_typed_parts();
    bool whole = merge(document, OPENAPI_ROUTES) && merge(document, OPENAPI_COMPONENTS) &&
                 merge(document, typed_parts);
    char *text = whole ? json_dumps(document, JSON_COMPACT) : NULL;
    free(typed_parts);
    json_decref(document);
    return text;
}
