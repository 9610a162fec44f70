/* Many requests in one body. Each is read as a document of its own, in an arena of its own. */
#include <stdio.h>
#include <string.h>

#include "schema/catalogue.h"
#include "schema/request.h"
#include "schema/wire/parse.h"
#include "schema/wire/utf8.h"

typedef struct BatchReading {
    const char *body;
    size_t size;
    Query query;
    RequestTaker *take;
    void *context;
    int index;       /* of the request at hand, or -1 */
    char *questions; /* of a refusal, from malloc */
} BatchReading;

static const Field BATCH_FIELDS[] = {
    {"jobs", .kind = KIND_LIST, .required = true, .least = 1, .most = MAX_BATCH_JOBS,
     .element = &(const Field){.kind = KIND_OBJECT, .open = true}},
    {0},
};

static void read_one(Reader *reader, const BatchReading *batch, json_t *json) {
    Arena *whole = reader->arena;
    reader->arena = arena_child(reader->scratch);
    reader->warning_count = 0;
    reader->questions.count = 0;
    reader->origins.count = 0;
    Document document = {.json = json, .codec = catalogue_codec_of(reader, json)};
    if (!batch->take(batch->context, request_of(reader, &document, &batch->query), reader->fault)) {
        reader_unwind(reader);
    }
    arena_destroy(reader->arena);
    reader->arena = whole;
}

static void read_batch(Reader *reader, void *context) {
    static const Field shape = {.kind = KIND_OBJECT, .members = BATCH_FIELDS};
    BatchReading *batch = context;
    json_t *json = parse_json(reader, text_decode(reader, batch->body, batch->size));
    Value root = value_root(reader, json, &shape);
    Value jobs = value_member(&root, "jobs");
    for (int k = 0; k < value_count(&jobs); k++) {
        json_t *request = value_at(&jobs, k).json;
        batch->index = k;
        read_one(reader, batch, request);
        batch->index = -1;
        reader_poll(reader);
    }
}

static void read_or_ask(Reader *reader, void *context) {
    BatchReading *batch = context;
    if (!reader_try(reader, read_batch, batch)) {
        batch->questions = batch->index < 0 ? NULL : request_ask_instead(reader, &batch->query);
        reader_unwind(reader);
    }
}

/* A detail that begins with its pointer goes on from the new one. */
static void point_into(Fault *fault, int index) {
    Fault inner = *fault;
    fault->has_pointer = true;
    snprintf(fault->pointer, sizeof fault->pointer, "/jobs/%d%.480s", index, inner.pointer);
    snprintf(fault->detail, sizeof fault->detail, "/jobs/%d%s%.480s", index,
             *inner.detail == '/' ? "" : ": ", inner.detail);
    utf8_repair(fault->pointer);
    utf8_repair(fault->detail);
}

bool batch_read(const char *body, size_t size, const Parameter *parameters, int count,
                RequestTaker *take, void *context, Fault *fault, char **questions) {
    *questions = NULL;
    BatchReading batch = {body, size,    {.parameters = parameters, .count = count},
                          take, context, .index = -1};
    Reader *reader = reader_create(fault);
    if (!reader) {
        return false;
    }
    Arena *whole = reader->arena;
    bool is_read = reader_run(reader, read_or_ask, &batch, fault);
    *questions = batch.questions;
    reader->arena = whole;
    reader_destroy(reader);
    if (!is_read && batch.index >= 0 && fault->status != FAULT_UNAVAILABLE) {
        point_into(fault, batch.index);
    }
    return is_read;
}
