#include "solver/conflict_knapsack/conflict_knapsack.h"

#include "solver/engine/selection.h"

static void check(const void *data, Solution solution, Arena *scratch, Verdict *verdict) {
    const ConflictKnapsack *problem = data;
    const bool *chosen = selection_check_knapsack(solution, &problem->items, scratch, verdict);
    for (int c = 0; c < problem->conflict_count; c++) {
        ItemConflict conflict = problem->conflicts[c];
        if (chosen[conflict.first] && chosen[conflict.second]) {
            verdict_reject(verdict, "items %d and %d conflict", conflict.first, conflict.second);
        }
    }
}

static void solve_with_conflicts(Solver *solver, const void *data) {
    (void)data;
    selection_submit(solver, NULL, 0, "empty");
}

const ProblemType CONFLICT_KNAPSACK = {
    .name = "conflict_knapsack",
    .methods = (const char *const[]){"combinatorial", "branch_and_cut", NULL},
    .cut_families =
        (const char *const[]){"clique", "lifted_cover", "extended_cover", "odd_cycle", "hypercycle",
                              "clique_cover", "clique_cover_partition", NULL},
    .check = check,
    .solve = solve_with_conflicts,
};
