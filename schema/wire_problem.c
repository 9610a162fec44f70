#include "schema/wire_problem.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/wire/decimal.h"
#include "schema/wire/real.h"
#include "schema/wire/utf8.h"

WireProblem wire_read_problem(const Value *root, const Codec *codec) {
    WireProblem wire = {.codec = codec,
                        .problem = {.type = codec->type, .sense = codec->sense},
                        .objective_scale = 1};
    Value problem = value_member(root, "problem");
    codec->read_problem(&problem, &wire);
    return wire;
}

Solution wire_judge_solution(const WireProblem *wire, const Value *solution, Verdict *verdict) {
    Solution block = wire->codec->read_solution(solution, wire);
    if (!problem_check(&wire->problem, block, verdict)) {
        fault_no_memory(solution->reader->fault);
        reader_unwind(solution->reader);
    }
    for (int k = 0; k < verdict->violation_count; k++) {
        utf8_repair(verdict->violations[k]);
    }
    return block;
}

void wire_write_solution(Writer *writer, const char *key, const WireProblem *wire,
                         Solution solution) {
    begin_object(writer, key);
    wire->codec->write_solution(writer, wire, solution);
    end_object(writer);
}

static bool is_exact(double value) {
    return value == rint(value) && fabs(value) <= MAX_EXACT;
}

void wire_write_objective(const WireProblem *wire, double value, char text[NUMBER_TEXT_SIZE]) {
    char number[DECIMAL_TEXT_SIZE] = "null";
    if (is_exact(value)) {
        decimal_format((Wide)value * (MILLION / wire->objective_scale), number);
    } else if (isfinite(value)) {
        real_format(value / (double)wire->objective_scale, number);
    }
    snprintf(text, NUMBER_TEXT_SIZE, "%.*s", NUMBER_TEXT_SIZE - 1, number);
}

double wire_read_objective(const WireProblem *wire, const char *text) {
    Decimal decimal;
    if (!decimal_parse(text, strlen(text), &decimal)) {
        return NAN;
    }
    /* Near 2^53 steps of 0.001 the nearest double is another step's, so the digits decide. */
    Wide step = MILLION / wire->objective_scale;
    Wide steps = decimal.millionths / step;
    if (!wire->problem.type->continuous && steps * step == decimal.millionths &&
        is_exact((double)steps)) {
        return (double)steps;
    }
    return strtod(text, NULL) * (double)wire->objective_scale;
}
