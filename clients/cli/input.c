#include "clients/cli/input.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "clients/cli/interview.h"
#include "clients/cli/reword.h"
#include "clients/cli/show/questions.h"
#include "clients/cli/show/terminal.h"
#include "schema/wire/gzip.h"

char *file_read(const char *path, size_t *size) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    char *bytes = NULL;
    FILE *copy = need(open_memstream(&bytes, size));
    char block[1 << 16];
    for (size_t got = 0; file && (got = fread(block, 1, sizeof block, file)) > 0;) {
        if (fwrite(block, 1, got, copy) < got) {
            need(NULL);
        }
    }
    if (!file || ferror(file)) {
        fail(EXIT_BAD_INPUT, "%s: %s", path, strerror(errno));
    }
    if (file != stdin) { /* which may still be asked a question */
        fclose(file);
    }
    fclose(copy);
    return need(bytes);
}

/* The outcome of one reading. */
typedef struct Attempt {
    Request *request;
    Fault fault;
    json_t *questions; /* of the request or of the refusal; NULL for none */
} Attempt;

static void attempt_free(Attempt *attempt) {
    request_free(attempt->request);
    json_decref(attempt->questions);
}

/* The flags but for the one named `omitted`, and the answers in place of those of the same name. */
static void gather_parameters(Input *input, const Arguments *arguments, const char *type,
                              const char *omitted) {
    size_t most = (size_t)arguments->given_count + json_object_size(input->answers) + 1;
    input->parameters = need(realloc(input->parameters, most * sizeof(Parameter)));
    input->count = 0;
    for (int k = 0; k < arguments->given_count; k++) {
        Given given = arguments->given[k];
        const char *name = flag_parameter(given.flag);
        if (given.flag->group & FLAGS_REQUEST && strcmp(name, omitted) != 0 &&
            !json_object_get(input->answers, name)) {
            input->parameters[input->count++] = (Parameter){name, given.value};
        }
    }
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach(input->answers, name, value) {
        input->parameters[input->count++] = (Parameter){name, json_string_value(value)};
    }
    if (type && !json_object_get(input->answers, "type")) {
        input->parameters[input->count++] = (Parameter){"type", type};
    }
}

static Attempt read_as(Input *input, const Arguments *arguments, const char *type,
                       const char *omitted) {
    gather_parameters(input, arguments, type, omitted);
    Attempt attempt = {0};
    char *refused = NULL;
    attempt.request = request_read_or_ask(input->content, input->content_size, input->parameters,
                                          input->count, NULL, &attempt.fault, &refused);
    const char *questions = attempt.request ? attempt.request->questions : refused;
    attempt.questions = questions ? need(json_loads(questions, 0, NULL)) : NULL;
    free(refused);
    return attempt;
}

static _Noreturn void refuse(const Input *input, const Fault *fault) {
    char message[2 * FAULT_TEXT_SIZE];
    char *detail = reword(fault->detail);
    snprintf(message, sizeof message, "%s", detail);
    free(detail);
    const char *guess = input->inferred_type;
    fail(fault->status >= 500 ? EXIT_FAILED : EXIT_BAD_INPUT, "%s%s%s: %s", input->source,
         guess ? ", read as " : "", guess ? guess : "", message);
}

/* Whether a type of the catalogue has a field for each flag that describes the problem. */
static bool takes_flags(const json_t *entry, const Arguments *arguments) {
    const json_t *request = json_object_get(json_object_get(entry, "schema"), "properties");
    const json_t *fields = json_object_get(json_object_get(request, "problem"), "properties");
    for (int k = 0; k < arguments->given_count; k++) {
        const Flag *flag = arguments->given[k].flag;
        if (flag->group == FLAGS_PROBLEM && !json_object_get(fields, flag_parameter(flag))) {
            return false;
        }
    }
    return true;
}

/* The one type that the file can be read as, or else the one that it comes nearest to, from malloc.
 * Nothing is guessed among several. An open question rules out no type, even with --strict. */
static char *type_by_layout(Input *input, const Arguments *arguments) {
    json_t *types = problem_types();
    char fitting[FAULT_TEXT_SIZE] = "";
    char nearest[FAULT_TEXT_SIZE] = ""; /* the type whose reader came furthest */
    int furthest = 1;
    for (size_t k = 0; k < json_array_size(types); k++) {
        const char *type = text_at(json_array_get(types, k), "type");
        Attempt attempt = read_as(input, arguments, type, "strict");
        if (attempt.request) {
            size_t used = strlen(fitting);
            snprintf(fitting + used, sizeof fitting - used, "%s%s", used ? ", " : "", type);
        } else if (attempt.fault.line > furthest &&
                   takes_flags(json_array_get(types, k), arguments)) {
            furthest = attempt.fault.line;
            snprintf(nearest, sizeof nearest, "%s", type);
        }
        attempt_free(&attempt);
    }
    json_decref(types);
    if (!*fitting && *nearest) {
        return need(strdup(nearest));
    }
    if (!*fitting) {
        fail(EXIT_BAD_INPUT,
             "%s: cannot tell what problem this is: add --stock LENGTH for a cut list, or "
             "--type TYPE ('cleave example' lists the types)",
             input->source);
    }
    if (strchr(fitting, ',')) {
        fail(EXIT_BAD_INPUT, "%s: add --type with one of %s", input->source, fitting);
    }
    return need(strdup(fitting));
}

static void unpack(Input *input) {
    const size_t most = (size_t)1 << 30;
    input->content = input->body;
    input->content_size = input->size;
    if (!gzip_recognises(input->body, input->size)) {
        return;
    }
    Fault fault;
    if (!gzip_unpack(input->body, input->size, NULL, most, &input->content_size, &fault)) {
        fail(EXIT_BAD_INPUT, "%s is not whole gzip", input->source);
    }
    if (input->content_size > most) {
        fail(EXIT_BAD_INPUT, "%s unpacks to more than the limit of 1 GiB", input->source);
    }
    input->content = need(malloc(input->content_size + 1));
    if (!gzip_unpack(input->body, input->size, input->content, input->content_size,
                     &input->content_size, &fault)) {
        refuse(input, &fault);
    }
}

static bool is_bare_problem(const char *text, size_t size) {
    json_t *document = json_loadb(text, size, JSON_DECODE_INT_AS_REAL, NULL);
    bool is_bare = json_object_get(document, "type") && !json_object_get(document, "problem");
    json_decref(document);
    return is_bare;
}

/* Returns whether the file was a bare problem. It is wrapped as text, so that its numbers and lines
 * stay as they were written. */
static bool wrap_bare_problem(Input *input) {
    static const char MARK[] = "\uFEFF";
    size_t skipped =
        input->content_size >= strlen(MARK) && memcmp(input->content, MARK, strlen(MARK)) == 0
            ? strlen(MARK)
            : 0;
    const char *text = input->content + skipped;
    size_t size = input->content_size - skipped;
    if (size > INT_MAX || !is_bare_problem(text, size)) {
        return false;
    }
    char *wrapped = NULL;
    wrapped = need(asprintf(&wrapped, "{\"problem\":%.*s}", (int)size, text) < 0 ? NULL : wrapped);
    free(input->content == input->body ? NULL : input->content);
    free(input->body);
    input->body = input->content = wrapped;
    input->size = input->content_size = strlen(wrapped);
    return true;
}

static Attempt read_again(Input *input, const Arguments *arguments, Attempt *last) {
    attempt_free(last);
    return read_as(input, arguments, input->inferred_type, "");
}

static Attempt read_and_ask(Input *input, const Arguments *arguments) {
    Attempt attempt = read_as(input, arguments, NULL, "");
    if (!attempt.request && strcmp(attempt.fault.pointer, "/problem") == 0 &&
        wrap_bare_problem(input)) {
        attempt = read_again(input, arguments, &attempt);
    }
    if (!attempt.request && attempt.fault.lacks_type) {
        input->inferred_type = type_by_layout(input, arguments);
        attempt = read_again(input, arguments, &attempt);
    }
    while (attempt.questions &&
           interview(input->source, attempt.questions, input->answers, input->is_piped)) {
        attempt = read_again(input, arguments, &attempt);
    }
    show_answers_given(input->answers);
    return attempt;
}

Input input_read(const Arguments *arguments, const char *path) {
    bool is_piped = strcmp(path, "-") == 0;
    Input input = {is_piped ? "standard input" : path, is_piped, .answers = need(json_object())};
    input.body = file_read(path, &input.size);
    if (input.size == 0) {
        fail(EXIT_BAD_INPUT, "%s is empty", input.source);
    }
    unpack(&input);
    Attempt attempt = read_and_ask(&input, arguments);
    if (!attempt.request) {
        show_questions(input.source, attempt.questions);
        json_decref(attempt.questions);
        refuse(&input, &attempt.fault);
    }
    json_decref(attempt.questions);
    input.request = attempt.request;
    return input;
}

void input_free(Input *input) {
    request_free(input->request);
    free(input->inferred_type);
    json_decref(input->answers);
    free(input->parameters);
    free(input->content == input->body ? NULL : input->content);
    free(input->body);
}

/* The warnings come last, and rewording leaves them JSON. */
static void print_preview(const Request *request) {
    char *text = need(request_preview(request));
    const char *warnings = strstr(text, "\"warnings\":[");
    char *reworded = reword(warnings ? warnings : "");
    int head = (int)(warnings ? (size_t)(warnings - text) : strlen(text));
    char *preview = NULL;
    print_json(need(asprintf(&preview, "%.*s%s", head, text, reworded) < 0 ? NULL : preview));
    free(preview);
    free(reworded);
    free(text);
}

Exit input_run(const Arguments *arguments, Exit (*use)(const Arguments *, const Input *)) {
    Input input = input_read(arguments, arguments->operands[0]);
    Exit status = EXIT_DONE;
    if (argument(arguments, "dry-run")) {
        print_preview(input.request);
    } else {
        status = use(arguments, &input);
    }
    input_free(&input);
    return status;
}
