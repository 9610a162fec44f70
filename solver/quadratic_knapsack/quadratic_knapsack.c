#include "solver/quadratic_knapsack/quadratic_knapsack.h"

#include "solver/engine/selection.h"

static void check(const void *data, Solution solution, Arena *scratch, Verdict *verdict) {
    const QuadraticKnapsack *problem = data;
    const bool *chosen = selection_check_knapsack(solution, &problem->items, scratch, verdict);
    for (int p = 0; p < problem->pair_count; p++) {
        PairProfit pair = problem->pairs[p];
        verdict->objective += chosen[pair.first] && chosen[pair.second] ? (double)pair.profit : 0;
    }
}

static void solve_quadratic(Solver *solver, const void *data) {
    (void)data;
    selection_submit(solver, NULL, 0, "empty");
}

const ProblemType QUADRATIC_KNAPSACK = {
    .name = "quadratic_knapsack",
    .methods = (const char *const[]){"combinatorial", "branch_and_cut", NULL},
    .cut_families = (const char *const[]){"linking", "triangle", "cover", "extended_cover",
                                          "lifted_cover", "multiplied_cover", NULL},
    .check = check,
    .solve = solve_quadratic,
};
