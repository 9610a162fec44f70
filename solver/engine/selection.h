/* Solutions that choose some of a problem's items: an array of int32_t indices. Those of the solver
 * are in rising order.
 *
 * Once a knapsack has set solver->bundles, its methods see the bundles as their items. The
 * functions that take a solver translate, so that solutions stay in the problem's own items. */
#ifndef CLEAVE_ENGINE_SELECTION_H
#define CLEAVE_ENGINE_SELECTION_H

#include "solver/engine/solver.h"
#include "solver/support/bundles.h"

/* For checkers: which of `count` things are chosen. It rejects an index that is out of range or
 * stands twice, and calls a thing a `noun`. */
bool *selection_check(Solution solution, int count, const char *noun, Arena *scratch,
                      Verdict *verdict);

/* The same for a knapsack. It also checks the weight, and adds the items' profits to the objective.
 */
bool *selection_check_knapsack(Solution solution, const Knapsack *knapsack, Arena *scratch,
                               Verdict *verdict);

/* Submits those of `count` things that are chosen. Returns whether that is a new incumbent. */
bool selection_submit(Solver *solver, const bool *chosen, int count, const char *source);

/* For assertions, since it is slow. */
bool selection_has(const Solver *solver, Solution solution, int index);

/* Which of `count` things the incumbent chooses; none if there is no incumbent. */
bool *selection_incumbent(const Solver *solver, int count, Arena *arena);

#endif
