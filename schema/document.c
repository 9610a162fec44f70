#include "schema/document.h"

#include "schema/catalogue.h"
#include "schema/files/workbook/workbook.h"
#include "schema/wire/gzip.h"
#include "schema/wire/parse.h"

/* The query may name the type for a JSON body too, if the two do not disagree. */
static void supply_type(Reader *reader, json_t *document, const Codec *codec) {
    json_t *problem = json_object_get(document, "problem");
    if (!json_object_get(problem, "type")) {
        json_object_set_new(problem, "type", json_string(codec->type->name));
    }
    const Codec *written = catalogue_codec_of(reader, document);
    if (written != codec) {
        reader_refuse(reader, FAULT_INVALID, 0, "query parameter type is %s, but the body's is %s",
                      codec->type->name, written->type->name);
    }
}

static void require_holders(Reader *reader, const Document *document, const Query *query) {
    for (const Field *field = document->codec->problem_fields; field->name; field++) {
        if (field->required && field->parameter && !query_find(query, field->name) &&
            !json_object_get(document->list.problem, field->name)) {
            reader_refuse(reader, FAULT_INVALID, 0,
                          "the file gives the items alone: add the query parameter %s",
                          field->name);
        }
    }
}

/* A list of items is known by its header or its delimiters. Other files are for the codec. */
static json_t *read_file(Reader *reader, Document *document, bool is_workbook, Text body,
                         Query *query) {
    const Codec *codec = document->codec;
    const Field problem = {.members = codec->problem_fields};
    ItemList *list = &document->list;
    if (field_member(&problem, "items")) {
        static const char *const LAYOUTS[] = {"list", "benchmark", NULL};
        enum { LIST, BENCHMARK };
        int layout = query_take_choice(reader, query, "layout", "layout", LAYOUTS);
        ListForm form = is_workbook      ? LIST_WORKBOOK
                        : layout == LIST ? LIST_ANY_TEXT
                                         : LIST_IF_MARKED;
        *list = layout == BENCHMARK ? *list : item_list_read(reader, &problem, form, body, query);
        if (!list->problem && layout != BENCHMARK && codec->claims_file &&
            !codec->claims_file(reader, codec, body, query)) {
            *list = item_list_read(reader, &problem, LIST_ANY_TEXT, body, query);
        }
    }
    if (list->problem) {
        require_holders(reader, document, query);
        return list->problem;
    }
    if (!codec->read_file || is_workbook) {
        reader_refuse(reader, FAULT_UNREADABLE, 0,
                      "the body is not JSON, nor a file that can be read for %s: "
                      "GET /v1/problems has an example of a request",
                      codec->type->name);
    }
    return codec->read_file(reader, codec, body);
}

static _Noreturn void refuse_typeless(Reader *reader, Text body, bool is_workbook) {
    if (is_workbook) {
        workbook_open(reader, body); /* one that is not read at all is told so first */
    }
    *reader->fault =
        (Fault){.status = FAULT_UNREADABLE,
                .detail = "line 1: the body is not JSON. To submit a file, name its type "
                          "of problem, as in ?type=cutting_stock",
                .line = 1,
                .lacks_type = true};
    reader_unwind(reader);
}

/* A list's cells are looked at many times over, and an archive holds more than its size shows. */
bool body_is_quick(const char *body, size_t size) {
    enum { QUICK_JSON_BYTES = 48 << 10, QUICK_TEXT_BYTES = 1 << 10 };
    Text text = {body, size};
    if (size > QUICK_JSON_BYTES || workbook_recognises(text) || gzip_recognises(body, size)) {
        return false;
    }
    return size <= QUICK_TEXT_BYTES || text_is_json(text);
}

Document document_read(Reader *reader, const char *body, size_t size, Query *query) {
    const Parameter *type = query_find(query, "type");
    const char *encoding = query_take(reader, query, "encoding");
    const Codec *implied = type ? NULL : catalogue_codec_implied(query);
    bool is_workbook = workbook_recognises((Text){body, size});
    Text text = is_workbook ? (Text){body, size} : text_decode_from(reader, body, size, encoding);
    Document document = {.codec = type ? catalogue_codec_named(reader, type->value) : implied};
    if (!is_workbook && text_is_json(text)) {
        document.json = parse_json(reader, text);
        /* A body that names its type is held to that, and is told which parameter it does not take.
         */
        if (!type &&
            (!implied || json_object_get(json_object_get(document.json, "problem"), "type"))) {
            document.codec = catalogue_codec_of(reader, document.json);
            return document;
        }
    } else if (document.codec) {
        document.json =
            json_pack("{so}", "problem", read_file(reader, &document, is_workbook, text, query));
    } else {
        refuse_typeless(reader, text, is_workbook);
    }
    supply_type(reader, document.json, document.codec);
    return document;
}
