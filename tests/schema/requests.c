#include "tests/schema/requests.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_PARAMETERS = 16 };

int start_schema(void **state) {
    (void)state;
    schema_init();
    return 0;
}

char *double_quoted(const char *text) {
    char *copy = strdup(text);
    for (char *quote = copy; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    return copy;
}

Request *submit_bytes(const char *body, size_t size, const char *query, Fault *fault) {
    static const char *const own_names[] = {"wait", "dry_run", NULL};
    char *copy = strdup(query ? query : "");
    Parameter parameters[MAX_PARAMETERS];
    int count = 0;
    for (char *rest = *copy ? copy : NULL; rest; count++) {
        char *value = strsep(&rest, "&");
        parameters[count].name = strsep(&value, "=");
        parameters[count].value = value;
    }
    Request *request = request_read(body, size, parameters, count, own_names, fault);
    free(copy);
    return request;
}

static Request *submit(const char *body, const char *query, Fault *fault) {
    char *json = double_quoted(body);
    Request *request = submit_bytes(json, strlen(json), query, fault);
    free(json);
    return request;
}

Request *accepted(const char *body, const char *query) {
    Fault fault;
    Request *request = submit(body, query, &fault);
    if (!request) {
        fail_msg("refused: %s", fault.detail);
    }
    return request;
}

char *checked(const char *body, Fault *fault) {
    char *json = double_quoted(body);
    char *answer = check_answer(json, strlen(json), fault);
    free(json);
    return answer;
}

char *rewritten(Request *request, const char *plan) {
    char *json = double_quoted(plan);
    Solution solution;
    Fault fault;
    if (!solution_read(request, json, strlen(json), &solution, &fault)) {
        fail_msg("refused: %s", fault.detail);
    }
    assert_non_null(solution.data);
    free(json);
    return solution_write(request, solution);
}

static void assert_contains(const char *text, const char *part) {
    char *wanted = double_quoted(part);
    if (!strstr(text, wanted)) {
        fail_msg("%.600s\nlacks\n%s", text, wanted);
    }
    free(wanted);
}

void assert_fault(const Fault *fault, const Refusal *expected) {
    assert_contains(fault->detail, expected->words);
    assert_int_equal(fault->status, expected->status);
    assert_int_equal(fault->line, expected->line);
    assert_string_equal(fault->has_pointer ? fault->pointer : "no pointer",
                        expected->pointer ? expected->pointer : "no pointer");
}

void assert_refusals(const Refusal *refusals, size_t count) {
    for (size_t k = 0; k < count; k++) {
        Fault fault;
        if (submit(refusals[k].body, refusals[k].query, &fault)) {
            fail_msg("accepted, but expected: %s", refusals[k].words);
        }
        assert_fault(&fault, &refusals[k]);
    }
}

void assert_json(char *text, const char *expected) {
    char *wanted = double_quoted(expected);
    assert_string_equal(text, wanted);
    free(wanted);
    free(text);
}

void assert_json_has(char *text, const char *part) {
    assert_contains(text, part);
    free(text);
}

void assert_checked(const char *body, const char *part) {
    Fault fault;
    char *answer = checked(body, &fault);
    if (answer) {
        assert_json_has(answer, part);
    } else {
        fail_msg("refused: %s", fault.detail);
    }
}

void assert_understood(Request *request, const char *part) {
    assert_non_null(request);
    assert_json_has(request_write(request), part);
    request_free(request);
}

char *repeated(const char *head, const char *element, const char *separator, int count,
               const char *tail) {
    size_t each = strlen(element) + strlen(separator);
    char *text = malloc(strlen(head) + (size_t)count * each + strlen(tail) + 1);
    char *end = stpcpy(text, head);
    for (int k = 0; k < count; k++) {
        end = stpcpy(stpcpy(end, k > 0 ? separator : ""), element);
    }
    stpcpy(end, tail);
    return text;
}
