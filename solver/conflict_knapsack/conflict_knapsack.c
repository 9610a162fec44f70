#include "solver/conflict_knapsack/conflict_knapsack.h"

#include "solver/conflict_knapsack/bounds.h"
#include "solver/conflict_knapsack/branch_and_cut/branch_and_cut.h"
#include "solver/conflict_knapsack/combinatorial/tree.h"
#include "solver/engine/selection.h"
#include "solver/engine/thread_pool.h"
#include "solver/support/numbers.h"

/* Before a search the tabu search is short, since it goes on there. Alone it is long. */
enum { OPENING_MOVES_PER_ITEM = 4, HEURISTIC_MOVES_PER_ITEM = 200, MAX_HEURISTIC_MOVES = 300000 };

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

static PairProfit conflict_at(const void *data, int index) {
    ItemConflict conflict = ((const ConflictKnapsack *)data)->conflicts[index];
    return (PairProfit){conflict.first, conflict.second, 1};
}

/* The problem that the methods solve. Of copies that conflict with each other, one is enough. */
static ConflictKnapsack bundle_equal_items(Solver *solver, const ConflictKnapsack *problem) {
    PairSource pairs = {problem, problem->conflict_count, conflict_at};
    Goods *goods = goods_find(solver->arena, &problem->items, pairs);
    if (!goods) {
        return *problem;
    }
    for (Good *good = goods->at; good < goods->at + goods->count; good++) {
        good->quantity = good->own_pair != 0 ? 1 : good->quantity;
    }
    const Bundles *bundles = bundles_create(solver->arena, &problem->items, goods, SPLIT_IN_HALVES);
    solver->bundles = bundles;
    ItemConflict *conflicts = ARENA_NEW(solver->arena, ItemConflict, bundles->pairs.count);
    for (int c = 0; c < bundles->pairs.count; c++) {
        conflicts[c] = (ItemConflict){bundles->pairs.at[c].first, bundles->pairs.at[c].second};
    }
    return (ConflictKnapsack){bundles->items, bundles->pairs.count, conflicts};
}

static void start_greedily(Solver *solver, const ItemGraph *graph) {
    Word *set = ARENA_NEW(solver->arena, Word, graph->words);
    item_graph_fill(graph, NULL, graph->count, set);
    /* Submitting polls the limits, so a bound comes first. */
    int64_t total = 0;
    for (int i = 0; i < graph->count; i++) {
        total += graph->profits[i];
    }
    solver_prove(solver, -(double)total);
    item_graph_submit(graph, solver, set, "greedy");
    solver_prove(solver, -profit_without_conflicts(graph, solver));
}

/* "auto" is "combinatorial", which was the faster at every density that we measured. */
static void solve_with_conflicts(Solver *solver, const void *data) {
    const ConflictKnapsack problem = bundle_equal_items(solver, data);
    const ItemGraph *graph = item_graph_create(solver->arena, &problem, solver->bundles);
    start_greedily(solver, graph);
    if (solver_wants(solver, "branch_and_cut")) {
        conflict_branch_and_cut(solver, &problem);
        return;
    }
    TabuSearch *tabu = tabu_create(solver, graph);
    if (solver_wants(solver, METHOD_HEURISTIC)) {
        tabu_run(tabu, min_int(HEURISTIC_MOVES_PER_ITEM * graph->count, MAX_HEURISTIC_MOVES));
        return;
    }
    if (!threads_has_subtree(solver)) {
        tabu_run(tabu, OPENING_MOVES_PER_ITEM * graph->count);
    }
    conflict_tree_search(solver, graph, tabu, USUAL_BITSET_WORK);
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
