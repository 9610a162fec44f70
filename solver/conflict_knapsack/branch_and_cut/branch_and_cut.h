/* The branch and cut of Ben Salem, Taktak, Mahjoub and Ben-Abdallah for the knapsack with
 * conflicts. */
#ifndef CLEAVE_CONFLICT_KNAPSACK_BRANCH_AND_CUT_H
#define CLEAVE_CONFLICT_KNAPSACK_BRANCH_AND_CUT_H

#include "solver/conflict_knapsack/conflict_knapsack.h"
#include "solver/engine/binary/binary.h"

/* The program lives in the solver's arena. */
BinaryProgram conflict_program(Solver *solver, const ConflictKnapsack *problem);

void conflict_branch_and_cut(Solver *solver, const ConflictKnapsack *problem);

#endif
