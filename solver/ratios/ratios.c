#include "solver/ratios/ratios.h"

#include "solver/engine/solver.h"
#include "solver/ratios/check.h"

static void solve_ratios(Solver *solver, const void *data) {
    (void)data;
    solver_fail(solver, STOP_ERROR, "this version has no method for sums of ratios");
}

const ProblemType SUM_OF_RATIOS = {
    .name = "sum_of_ratios",
    .methods = (const char *const[]){"envelope", "branch_and_cut", NULL},
    .cut_families = (const char *const[]){"region", NULL},
    .continuous = true,
    .check = check_point,
    .solve = solve_ratios,
};
