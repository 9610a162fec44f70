#include "server/http/query.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "schema/wire/spelling.h"
#include "server/base/parse.h"
#include "server/http/reply.h"
#include "solver/support/clock.h"

enum { MAX_WAIT_SECONDS = 60 };

/* The parameters and their texts share one block, which a first pass measures. */
typedef struct Decoder {
    Parameter *parameters;
    int count;
    size_t bytes;
    char *end;
    bool has_nul;
} Decoder;

static enum MHD_Result measure(void *context, enum MHD_ValueKind kind, const char *name,
                               const char *value) {
    (void)kind;
    Decoder *decoder = context;
    decoder->bytes += strlen(name) + (value ? strlen(value) : 0) + 2;
    return MHD_YES;
}

static const char *decode_text(Decoder *decoder, const char *text) {
    char *copy = decoder->end;
    decoder->end = stpcpy(copy, text) + 1;
    size_t length = MHD_http_unescape(copy);
    decoder->has_nul |= length != strlen(copy);
    return copy;
}

static enum MHD_Result decode(void *context, enum MHD_ValueKind kind, const char *name,
                              const char *value) {
    (void)kind;
    Decoder *decoder = context;
    if (*name || value) { /* a stray & is no parameter */
        Parameter *parameter = &decoder->parameters[decoder->count++];
        parameter->name = decode_text(decoder, name);
        parameter->value = decode_text(decoder, value ? value : "");
    }
    return MHD_YES;
}

static bool decode_all(Exchange *exchange) {
    Decoder decoder = {0};
    int count =
        MHD_get_connection_values(exchange->connection, MHD_GET_ARGUMENT_KIND, measure, &decoder);
    if (count <= 0) {
        return true;
    }
    decoder.parameters = malloc((size_t)count * sizeof(Parameter) + decoder.bytes);
    if (!decoder.parameters) {
        reply_refusal(exchange, OUTCOME_NO_MEMORY);
        return false;
    }
    decoder.end = (char *)(decoder.parameters + count);
    MHD_get_connection_values(exchange->connection, MHD_GET_ARGUMENT_KIND, decode, &decoder);
    exchange->parameters = decoder.parameters;
    exchange->parameter_count = decoder.count;
    if (decoder.has_nul) {
        reply_error(exchange, 400, "a query parameter holds a NUL character (%%00)");
    }
    return !decoder.has_nul;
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
        if (known && find(exchange, name) != &exchange->parameters[k]) {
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

void query_drop(Exchange *exchange, const char *const *names) {
    int count = 0;
    for (int k = 0; k < exchange->parameter_count; k++) {
        if (!is_among(exchange->parameters[k].name, names)) {
            exchange->parameters[count++] = exchange->parameters[k];
        }
    }
    exchange->parameter_count = count;
}
