/* Solutions for people, on standard output. The problem is that of the request as understood. */
#ifndef CLEAVE_CLI_SHOW_SOLUTION_H
#define CLEAVE_CLI_SHOW_SOLUTION_H

#include "clients/cli/json.h"

void show_solution(const json_t *problem, const json_t *solution);

/* Patterns or machines, each drawn as a bar. */
void show_packing(const json_t *problem, const json_t *solution);

#endif
