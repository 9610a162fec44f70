#include "schema/shape.h"

#include <assert.h>

enum {
    MAX_URL_LENGTH = 2000,
    MAX_PRIORITY = 1000000000,
    MAX_SECONDS = 1000000000,
    MAX_THREADS = 1024,
};

static const Field LABEL = {.kind = KIND_TEXT, .most = MAX_LABEL_VALUE_LENGTH};
static const Field WARNING = {.kind = KIND_TEXT};

static const Field ANSWER_FIELDS[] = {
    {"label", .kind = KIND_TEXT, .required = true},
    {"parameters", "Query parameters to send, in place of any of the same name.", KIND_MAP,
     .required = true, .element = &(const Field){.kind = KIND_TEXT}},
    {"assumed", "True for the answer that was taken.", .kind = KIND_BOOLEAN},
    {0},
};

static const Field QUESTION_FIELDS[] = {
    {"detail", .kind = KIND_TEXT, .required = true},
    {"line", "The line in doubt.", KIND_INTEGER, .least = 1, .most = INT32_MAX},
    {"answers", "The likeliest first.", KIND_LIST, .required = true,
     .element = OBJECTS(ANSWER_FIELDS)},
    {0},
};

static const Field QUESTION = {.kind = KIND_OBJECT, .members = QUESTION_FIELDS};

/* Copies `fields` and their end mark to a table that has `used` entries. */
static void fill(Field table[MAX_MEMBERS + 1], int used, const Field *fields) {
    do {
        assert(used <= MAX_MEMBERS);
        table[used++] = *fields;
    } while ((fields++)->name);
}

static void list_methods(Shape *shape, const ProblemType *type) {
    int count = 0;
    shape->methods[count++] = METHOD_AUTO;
    for (const char *const *method = type->methods; *method; method++) {
        assert(count + 1 < MAX_METHODS);
        shape->methods[count++] = *method;
    }
    shape->methods[count++] = METHOD_HEURISTIC;
    shape->methods[count] = NULL;
}

static void declare_options(Shape *shape, const ProblemType *type) {
    list_methods(shape, type);
    shape->cut_family =
        (Field){.kind = KIND_CHOICE, .choices = type->cut_families, .noun = "family of cuts"};
    Options defaults = options_default();
    const Field fields[] = {
        {"time_limit", "Seconds of solving.", KIND_REAL, .parameter = true, .positive = true,
         .most = MAX_SECONDS, .fallback = defaults.time_limit},
        {"gap", "Stop at this relative gap: 0.01 is 1 %.", KIND_REAL, .parameter = true, .most = 1,
         .fallback = defaults.gap},
        {"node_limit", "Stop after this many nodes of the search.", KIND_INTEGER, .parameter = true,
         .nullable = true, .most = MAX_EXACT, .fallback = (double)defaults.node_limit},
        {"method", "How to solve it.", KIND_CHOICE, .parameter = true, .choices = shape->methods,
         .noun = "method"},
        {"lp", "The simplex that solves the linear programs.", KIND_CHOICE, .parameter = true,
         .choices = LP_NAMES, .noun = "simplex"},
        {"threads", "The most threads that the job may use.", KIND_INTEGER, .parameter = true,
         .least = 1, .most = MAX_THREADS, .fallback = defaults.threads},
        {"seed", "The seed of every random choice.", KIND_INTEGER, .parameter = true,
         .most = MAX_EXACT, .fallback = (double)defaults.seed},
        {"cuts", "The families of cuts to separate, in place of the method's own choice.",
         KIND_LIST, .parameter = true, .element = &shape->cut_family},
        {0},
    };
    fill(shape->option_fields, 0, fields);
}

void shape_init(Shape *shape, const Codec *codec) {
    declare_options(shape, codec->type);

    shape->type[0] = codec->type->name;
    shape->type[1] = NULL;
    shape->problem_fields[0] =
        (Field){"type",         .kind = KIND_CHOICE,   .required = true, .parameter = true,
                .noun = "type", .choices = shape->type};
    fill(shape->problem_fields, 1, codec->problem_fields);

    const Field problem = {"problem", codec->about, KIND_OBJECT, .required = true,
                           .members = shape->problem_fields};
    const Field request_fields[] = {
        {"name", "A name for people.", KIND_TEXT, .parameter = true, .most = MAX_NAME_LENGTH},
        {"priority", "Higher runs first.", KIND_INTEGER, .parameter = true, .always = true,
         .least = -MAX_PRIORITY, .most = MAX_PRIORITY},
        {"labels", "Strings by key, by which jobs can be found.", KIND_MAP, .parameter = true,
         .most = MAX_LABELS, .element = &LABEL, .noun = "label"},
        {"callback_url", "Where the daemon posts the job when it ends.", KIND_TEXT,
         .parameter = true, .most = MAX_URL_LENGTH},
        problem,
        {"options", .kind = KIND_OBJECT, .always = true, .members = shape->option_fields},
        {"start", "A feasible solution to begin from.", KIND_OBJECT,
         .members = codec->solution_fields},
        {"strict", "Whether a question refuses the job, even where it has a likely answer.",
         KIND_BOOLEAN, .parameter = true},
        {"questions", "What a dry run asked. It is ignored.", KIND_LIST, .echo = true,
         .element = &QUESTION},
        {"warnings", "What a dry run remarked. It is ignored.", KIND_LIST, .echo = true,
         .element = &WARNING},
        {0},
    };
    fill(shape->request_fields, 0, request_fields);
    shape->request = (Field){.kind = KIND_OBJECT, .members = shape->request_fields};

    const Field solution = {"solution", .kind = KIND_OBJECT, .required = true,
                            .members = codec->solution_fields};
    fill(shape->check_fields, 0, (const Field[]){problem, solution, {0}});
    shape->check = (Field){.kind = KIND_OBJECT, .members = shape->check_fields};
}
