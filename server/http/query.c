#include "server/http/query.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "schema/wire/spelling.h"
#include "server/base/parse.h"
#include "server/http/reply.h"
#include "solver/support/clock.h"

enum { MAX_WAIT_SECONDS = 60 };

/* Decodes in place. Returns false if the text holds a NUL. */
static bool decode(char *text) {
    for (char *plus = text; (plus = strchr(plus, '+'));) {
        *plus = ' ';
    }
    size_t length = MHD_http_unescape(text);
    return length == strlen(text);
}

/* The parameters, room for one more, and their texts share one block. */
static bool decode_all(Exchange *exchange) {
    size_t length = strlen(exchange->query);
    if (length == 0) {
        return true;
    }
    size_t most = length / 2 + 2;
    exchange->parameters = malloc(most * sizeof(Parameter) + length + 1);
    if (!exchange->parameters) {
        reply_refusal(exchange, OUTCOME_NO_MEMORY);
        return false;
    }
    char *rest = memcpy(exchange->parameters + most, exchange->query, length + 1);
    for (char *name = NULL; (name = strtok_r(rest, "&", &rest));) {
        char *value = strchrnul(name, '=');
        if (*value) {
            *value++ = '\0';
        }
        if (!decode(name) || !decode(value)) {
            reply_error(exchange, 400, "a query parameter holds a NUL character (%%00)");
            return false;
        }
        exchange->parameters[exchange->parameter_count++] = (Parameter){name, value};
    }
    return true;
}

static bool is_among(const char *name, const char *const *names) {
    return name_index(name, names) >= 0;
}

static const Parameter *find(const Exchange *exchange, const char *name) {
    for (int k = 0; k < exchange->parameter_count; k++) {
        if (strcmp(exchange->parameters[k].name, name) == 0) {
            return &exchange->parameters[k];
        }
    }
    return NULL;
}

bool query_read(Exchange *exchange, const char *const *names, bool allow_others) {
    if (!decode_all(exchange)) {
        return false;
    }
    for (int k = 0; k < exchange->parameter_count; k++) {
        const char *name = exchange->parameters[k].name;
        bool known = is_among(name, names);
        if (known && strcmp(name, "label") != 0 &&
            find(exchange, name) != &exchange->parameters[k]) {
            reply_error(exchange, 422, "the query parameter %s is given twice", name);
            return false;
        }
        if (!known && !allow_others) {
            Fault fault = {0};
            fault_unknown_name(&fault, "query parameter", name, names);
            reply_fault(exchange, &fault, NULL);
            return false;
        }
    }
    return true;
}

const char *query_text(const Exchange *exchange, const char *name) {
    const Parameter *parameter = find(exchange, name);
    return parameter && *parameter->value ? parameter->value : NULL;
}

bool query_count(Exchange *exchange, const char *name, int64_t least, int64_t most,
                 int64_t *count) {
    const char *text = query_text(exchange, name);
    if (!text || parse_count(text, least, most, count)) {
        return true;
    }
    reply_error(exchange, 422,
                "%s must be a whole number from %" PRId64 " to %" PRId64 ", not \"%.60s\"", name,
                least, most, text);
    return false;
}

bool query_flag(Exchange *exchange, const char *name, bool *flag) {
    const Parameter *parameter = find(exchange, name);
    if (!parameter) {
        return true;
    }
    *flag = is_among(parameter->value, (const char *const[]){"true", "1", "", NULL});
    if (*flag || is_among(parameter->value, (const char *const[]){"false", "0", NULL})) {
        return true;
    }
    reply_error(exchange, 422, "%s must be true or false, not \"%.60s\"", name, parameter->value);
    return false;
}

bool query_wait(Exchange *exchange) {
    const char *text = query_text(exchange, "wait");
    double seconds = 0;
    if (text && !parse_seconds(text, MAX_WAIT_SECONDS, &seconds)) {
        reply_error(exchange, 422, "wait must be a number of seconds from 0 to %d, not \"%.60s\"",
                    MAX_WAIT_SECONDS, text);
        return false;
    }
    exchange->deadline = clock_now() + seconds;
    return true;
}

bool query_supply(Exchange *exchange, Parameter parameter) {
    if (find(exchange, parameter.name)) {
        return true;
    }
    if (!exchange->parameters && !(exchange->parameters = malloc(sizeof parameter))) {
        reply_refusal(exchange, OUTCOME_NO_MEMORY);
        return false;
    }
    exchange->parameters[exchange->parameter_count++] = parameter;
    return true;
}

void query_drop(Exchange *exchange, const char *const *names) {
    int count = 0;
    for (int k = 0; k < exchange->parameter_count; k++) {
        if (!is_among(exchange->parameters[k].name, names)) {
            exchange->parameters[count++] = exchange->parameters[k];
        }
    }
    exchange->parameter_count = count;
}
