#include "schema/instance.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/wire/decimal.h"
#include "schema/wire/utf8.h"

Instance instance_read(const Value *root, const Codec *codec) {
    Instance instance = {.codec = codec,
                         .problem = {.type = codec->type, .sense = codec->sense},
                         .objective_scale = 1};
    Value problem = value_member(root, "problem");
    codec->read_problem(&problem, &instance);
    return instance;
}

Solution instance_judge(const Instance *instance, const Value *solution, Verdict *verdict) {
    Solution block = instance->codec->read_solution(solution, instance);
    if (!problem_check(&instance->problem, block, verdict)) {
        fault_no_memory(solution->reader->fault);
        reader_unwind(solution->reader);
    }
    for (int k = 0; k < verdict->violation_count; k++) {
        utf8_repair(verdict->violations[k]);
    }
    return block;
}

void instance_write_solution(Writer *writer, const char *key, const Instance *instance,
                             Solution solution) {
    begin_object(writer, key);
    instance->codec->write_solution(writer, instance, solution);
    end_object(writer);
}

static bool is_exact(double value) {
    return value == rint(value) && fabs(value) <= MAX_EXACT;
}

void instance_write_objective(const Instance *instance, double value, char text[NUMBER_TEXT_SIZE]) {
    char number[DECIMAL_TEXT_SIZE] = "null";
    if (is_exact(value)) {
        decimal_format((Wide)value * (MILLION / instance->objective_scale), number);
    } else if (isfinite(value)) {
        real_format(value / (double)instance->objective_scale, number);
    }
    snprintf(text, NUMBER_TEXT_SIZE, "%.*s", NUMBER_TEXT_SIZE - 1, number);
}

double instance_read_objective(const Instance *instance, const char *text) {
    Decimal decimal;
    if (!decimal_parse(text, strlen(text), &decimal)) {
        return NAN;
    }
    /* Near 2^53 steps of 0.001 the nearest double is another step's, so the digits decide. */
    Wide step = MILLION / instance->objective_scale;
    Wide steps = decimal.millionths / step;
    if (!instance->problem.type->continuous && steps * step == decimal.millionths &&
        is_exact((double)steps)) {
        return (double)steps;
    }
    return strtod(text, NULL) * (double)instance->objective_scale;
}
