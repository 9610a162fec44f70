/* The way from a problem to its instance, and from a plan back to the problem's items. */
#ifndef CLEAVE_PACKING_MODEL_H
#define CLEAVE_PACKING_MODEL_H

#include "solver/engine/solver.h"
#include "solver/packing/model/postsolve.h"
#include "solver/packing/packing.h"

/* Of turning a plan into a solution, and checking it. */
enum { MODEL_WORK_PER_ITEM = 50 };

typedef struct Model {
    Solver *solver;
    const PackingProblem *problem;
    Instance instance;
    int64_t cost_unit;     /* what a cost of 1 in the instance is in the problem */
    int64_t greatest_cost; /* of a plan, in the instance */
    int64_t size_unit;     /* the same for a size */
    Aggregation items;     /* of each kind */
    Aggregation stock;     /* of each kind of bar */
} Model;

Model *model_create(Solver *solver, const PackingProblem *problem, Rules rules);

/* Both take a plan in the problem's own kinds. */
Solution model_solution_of(const Model *model, const Plan *plan, Arena *arena);
void model_submit(const Model *model, const Plan *plan, const char *source);

/* A solution as a plan. It has no arena if it uses stock that the instance leaves out. */
Plan model_plan_of(const Model *model, Solution solution, Arena *arena);

#endif
