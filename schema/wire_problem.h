/* What requests and checks both do with a problem, whatever its type. */
#ifndef CLEAVE_SCHEMA_WIRE_PROBLEM_H
#define CLEAVE_SCHEMA_WIRE_PROBLEM_H

#include "schema/codec.h"

/* Reads the member "problem" of `root`. */
WireProblem wire_read_problem(const Value *root, const Codec *codec);

/* Reads a solution and runs the checker on it. */
Solution wire_judge_solution(const WireProblem *wire, const Value *solution, Verdict *verdict);

void wire_write_solution(Writer *writer, const char *key, const WireProblem *wire,
                         Solution solution);

/* As objective_write and objective_read. */
void wire_write_objective(const WireProblem *wire, double value, char text[NUMBER_TEXT_SIZE]);
double wire_read_objective(const WireProblem *wire, const char *text);

#endif
