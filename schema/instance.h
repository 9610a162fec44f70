/* What requests and checks both do with a problem, whatever its type. */
#ifndef CLEAVE_SCHEMA_INSTANCE_H
#define CLEAVE_SCHEMA_INSTANCE_H

#include "schema/codec.h"

/* Reads the member "problem" of `root`. */
Instance instance_read(const Value *root, const Codec *codec);

/* Reads a solution and runs the checker on it. */
Solution instance_judge(const Instance *instance, const Value *solution, Verdict *verdict);

void instance_write_solution(Writer *writer, const char *key, const Instance *instance,
                             Solution solution);

/* As objective_write and objective_read. */
void instance_write_objective(const Instance *instance, double value, char text[NUMBER_TEXT_SIZE]);
double instance_read_objective(const Instance *instance, const char *text);

#endif
