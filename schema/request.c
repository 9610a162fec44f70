#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/document.h"
#include "schema/labels.h"
#include "schema/request.h"
#include "schema/shape.h"
#include "schema/wire/parameters.h"
#include "schema/wire/parse.h"
#include "schema/wire/question.h"
#include "schema/wire/utf8.h"
#include "schema/wire_problem.h"

/* It lives in its reader's arena. */
struct RequestStorage {
    Reader *reader;
    WireProblem wire;
    ItemList list; /* of which only what is in the arena lasts */
    Request request;
};

typedef struct Submission {
    const char *body;
    size_t size;
    Query query;
    Request *request;
    char *questions; /* of a refusal, from malloc */
} Submission;

static Options read_options(const Value *root) {
    Value given = value_member(root, "options");
    Options options = options_default();
    options.time_limit = member_real(&given, "time_limit");
    options.gap = member_real(&given, "gap");
    options.node_limit = member_integer(&given, "node_limit");
    Value method = value_member(&given, "method");
    options.method = method.field->choices[value_choice(&method)];
    Value lp = value_member(&given, "lp");
    options.lp = (LpChoice)value_choice(&lp);
    options.threads = (int)member_integer(&given, "threads");
    options.seed = (uint64_t)member_integer(&given, "seed");
    Value cuts = value_member(&given, "cuts");
    options.cuts_chosen = cuts.json != NULL;
    for (int k = 0; k < value_count(&cuts); k++) {
        Value family = value_at(&cuts, k);
        options.cuts |= 1U << value_choice(&family);
    }
    return options;
}

static void write_options(Writer *writer, const Options *options, const ProblemType *type) {
    begin_object(writer, "options");
    put_real(writer, "time_limit", options->time_limit);
    put_real(writer, "gap", options->gap);
    if (options->node_limit < 0) {
        put_json(writer, "node_limit", "null");
    } else {
        put_integer(writer, "node_limit", options->node_limit);
    }
    put_text(writer, "method", options->method);
    /* The default is left out, so that requests of format 1 keep their text. */
    put_text(writer, "lp", options->lp == LP_AUTO ? NULL : LP_NAMES[options->lp]);
    put_integer(writer, "threads", options->threads);
    put_integer(writer, "seed", (int64_t)options->seed);
    if (options->cuts_chosen) {
        begin_array(writer, "cuts");
        for (int k = 0; type->cut_families[k]; k++) {
            put_text(writer, NULL, options->cuts >> k & 1 ? type->cut_families[k] : NULL);
        }
        end_array(writer);
    }
    end_object(writer);
}

static Solution read_feasible(const WireProblem *wire, const Value *value) {
    Verdict verdict;
    Solution solution = wire_judge_solution(wire, value, &verdict);
    if (verdict.violation_count == 0) {
        return solution;
    }
    enum { SHOWN = 2 };
    char rest[MESSAGE_SIZE + 2] = "";
    if (verdict.violation_count > 1) {
        snprintf(rest, sizeof rest, "; %s", verdict.violations[1]);
    }
    value_refuse(value, "is not feasible: %s%s%s", verdict.violations[0], rest,
                 verdict.violation_count > SHOWN ? "; and more, which /v1/check lists" : "");
}

Request *request_of(Reader *reader, const Document *document, const Query *query) {
    const Codec *codec = document->codec;
    Shape shape;
    shape_init(&shape, codec);
    query_apply(reader, query, &shape.request, document->json);
    item_list_respell_stock(&document->list);
    item_list_settle_unit(reader, &document->list);
    Value root = value_root(reader, document->json, &shape.request);
    struct RequestStorage *storage = ARENA_NEW(reader->arena, struct RequestStorage, 1);
    Request *request = &storage->request;
    storage->reader = reader;
    storage->list = document->list;
    storage->wire = wire_read_problem(&root, codec);
    request->storage = storage;
    request->problem = storage->wire.problem;
    request->name = member_text(&root, "name");
    request->priority = member_integer(&root, "priority");
    Value labels = value_member(&root, "labels");
    request->labels = labels_read(&labels);
    request->callback_url = member_text(&root, "callback_url");
    request->options = read_options(&root);
    Value options = value_member(&root, "options");
    request->names_time_limit = value_member(&options, "time_limit").json != NULL;
    Value start = value_member(&root, "start");
    if (start.json) {
        Solution given = read_feasible(&storage->wire, &start);
        request->options.start =
            codec->tidy_solution ? codec->tidy_solution(reader, &storage->wire, given) : given;
    }
    Value strict = value_member(&root, "strict");
    questions_settle(reader, value_boolean(&strict));
    request->questions = questions_write(reader, true);
    request->warnings = reader_warnings(reader);
    return request;
}

static void read_request(Reader *reader, void *context) {
    Submission *submission = context;
    Document document =
        document_read(reader, submission->body, submission->size, &submission->query);
    submission->request = request_of(reader, &document, &submission->query);
}

char *request_ask_instead(Reader *reader, const Query *query) {
    int status = reader->fault->status;
    if (status != FAULT_UNREADABLE && status != FAULT_INVALID) {
        return NULL;
    }
    const Parameter *strict = query_find(query, "strict");
    if (questions_blame(reader, false) && strict && strcmp(strict->value, "true") == 0) {
        reader->fault->status = FAULT_INVALID;
    }
    const char *questions = questions_write(reader, false);
    return questions ? strdup(questions) : NULL;
}

static void read_or_ask(Reader *reader, void *context) {
    Submission *submission = context;
    if (!reader_try(reader, read_request, submission)) {
        submission->questions = request_ask_instead(reader, &submission->query);
        reader_unwind(reader);
    }
}

static Request *read_submission(Submission *submission, bool is_stored, Fault *fault) {
    Reader *reader = reader_create(fault);
    if (!reader) {
        return NULL;
    }
    reader->is_unlimited = is_stored;
    if (!reader_run(reader, is_stored ? read_request : read_or_ask, submission, fault)) {
        reader_destroy(reader);
    }
    return submission->request;
}

Request *request_read_or_ask(const char *body, size_t size, const Parameter *parameters, int count,
                             const char *const *own_names, Fault *fault, char **questions) {
    Submission submission = {body, size, .query = {parameters, count, .own_names = own_names}};
    Request *request = read_submission(&submission, false, fault);
    *questions = submission.questions;
    return request;
}

Request *request_read(const char *body, size_t size, const Parameter *parameters, int count,
                      const char *const *own_names, Fault *fault) {
    char *questions = NULL;
    Request *request =
        request_read_or_ask(body, size, parameters, count, own_names, fault, &questions);
    free(questions);
    return request;
}

Request *request_restore(const char *text, size_t size, Fault *fault) {
    return read_submission(&(Submission){.body = text, .size = size}, true, fault);
}

void request_free(Request *request) {
    if (request) {
        reader_destroy(request->storage->reader);
    }
}

/* The warnings begin with the account of the columns. */
static void write_remarks(Writer *writer, const Request *request) {
    if (request->questions) {
        put_json(writer, "questions", request->questions);
    }
    json_t *warnings = json_loads(request->warnings, 0, NULL);
    writer->failed |= !warnings;
    if (request->storage->list.account || json_array_size(warnings) > 0) {
        begin_array(writer, "warnings");
        put_text(writer, NULL, request->storage->list.account);
        for (size_t k = 0; k < json_array_size(warnings); k++) {
            put_text(writer, NULL, json_string_value(json_array_get(warnings, k)));
        }
        end_array(writer);
    }
    json_decref(warnings);
}

static char *write_request(const Request *request, bool with_remarks, Writer writer) {
    const WireProblem *wire = &request->storage->wire;
    begin_object(&writer, NULL);
    put_text(&writer, "name", request->name);
    put_integer(&writer, "priority", request->priority);
    if (request->labels) {
        put_json(&writer, "labels", request->labels);
    }
    put_text(&writer, "callback_url", request->callback_url);
    begin_object(&writer, "problem");
    put_text(&writer, "type", request->problem.type->name);
    wire->codec->write_problem(&writer, wire);
    end_object(&writer);
    write_options(&writer, &request->options, request->problem.type);
    if (request->options.start.data) {
        wire_write_solution(&writer, "start", wire, request->options.start);
    }
    if (with_remarks) {
        write_remarks(&writer, request);
    }
    end_object(&writer);
    return writer_finish(&writer);
}

char *request_write(const Request *request) {
    return write_request(request, false, (Writer){0});
}

bool request_has_older_form(const Request *request, OlderForm form) {
    const ItemList *list = &request->storage->list;
    return (form == FORM_WITHOUT_ITEM_IDS ? list->account : list->inferred[0]) != NULL;
}

/* The ids of the stock stay, since it is written before the items. */
char *request_write_older(const Request *request, OlderForm form) {
    Writer without_ids = {.omitted_texts = (const char *const[]){"id", NULL},
                          .omits_from = "items"};
    Writer without_inferred = {.omitted_texts = request->storage->list.inferred};
    return write_request(request, false,
                         form == FORM_WITHOUT_ITEM_IDS ? without_ids : without_inferred);
}

char *request_preview(const Request *request) {
    return write_request(request, true, (Writer){0});
}

char *solution_write(const Request *request, Solution solution) {
    Writer writer = {0};
    wire_write_solution(&writer, NULL, &request->storage->wire, solution);
    return writer_finish(&writer);
}

char *solution_write_csv(const Request *request, Solution solution) {
    char *text = NULL;
    size_t size = 0;
    CsvWriter csv = {.stream = open_memstream(&text, &size)};
    if (!csv.stream) {
        return NULL;
    }
    const WireProblem *wire = &request->storage->wire;
    wire->codec->write_csv(&csv, wire, solution);
    bool failed = ferror(csv.stream) || csv.lacks_memory;
    if (fclose(csv.stream) != 0 || failed) {
        free(text);
        return NULL;
    }
    /* Excel needs a byte-order mark to see UTF-8. Plain ASCII is spared it, for other programs. */
    if (utf8_length(text) == size) {
        return text;
    }
    char *marked = NULL;
    int written = asprintf(&marked, "\uFEFF%s", text);
    free(text);
    return written < 0 ? NULL : marked;
}

typedef struct ShortageWriting {
    const WireProblem *wire;
    Options options;
    const Observer *observer;
    Writer writer;
} ShortageWriting;

static void write_shortage(Reader *reader, void *context) {
    ShortageWriting *writing = context;
    writing->wire->codec->write_shortage(&writing->writer, writing->wire, &writing->options,
                                         writing->observer, reader->scratch);
}

char *shortage_write(const Request *request, const Options *options, const Result *result,
                     const Observer *observer) {
    const double most_seconds = 2;
    ShortageWriting writing = {&request->storage->wire, options_default(), .observer = observer};
    if (result->status != STATUS_INFEASIBLE || !writing.wire->codec->write_shortage) {
        return NULL;
    }
    writing.options.time_limit =
        fmin(most_seconds, options->time_limit - result->progress.statistics.seconds);
    writing.options.memory_limit = options->memory_limit;
    begin_array(&writing.writer, NULL);
    Fault fault;
    if (!reader_run(request->storage->reader, write_shortage, &writing, &fault)) {
        free(writer_finish(&writing.writer));
        return NULL;
    }
    end_array(&writing.writer);
    return writer_finish(&writing.writer);
}

typedef struct StoredSolution {
    const WireProblem *wire;
    const char *text;
    size_t size;
    Solution *solution;
} StoredSolution;

static void read_stored(Reader *reader, void *context) {
    StoredSolution *stored = context;
    json_t *json = parse_json(reader, text_decode(reader, stored->text, stored->size));
    const Field shape = {.kind = KIND_OBJECT, .members = stored->wire->codec->solution_fields};
    Value root = value_root(reader, json, &shape);
    *stored->solution = read_feasible(stored->wire, &root);
}

bool solution_read(Request *request, const char *text, size_t size, Solution *solution,
                   Fault *fault) {
    StoredSolution stored = {&request->storage->wire, text, size, solution};
    return reader_run(request->storage->reader, read_stored, &stored, fault);
}

void objective_write(const Request *request, double value, char text[NUMBER_TEXT_SIZE]) {
    wire_write_objective(&request->storage->wire, value, text);
}

double objective_read(const Request *request, const char *text) {
    return wire_read_objective(&request->storage->wire, text);
}
