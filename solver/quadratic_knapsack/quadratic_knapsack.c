#include "solver/quadratic_knapsack/quadratic_knapsack.h"

#include <stdlib.h>

#include "solver/engine/alternative.h"
#include "solver/engine/selection.h"
#include "solver/engine/thread_pool.h"
#include "solver/quadratic_knapsack/branch_and_cut/branch_and_cut.h"
#include "solver/quadratic_knapsack/combinatorial/tree.h"
#include "solver/quadratic_knapsack/heuristic.h"
#include "solver/support/numbers.h"

/* The tabu search's patience, in moves. It is longer where no exact search follows. */
enum { PATIENCE_PER_ITEM = 10, MOST_PATIENCE = 10000, PATIENCE_ALONE = 20000 };

/* The ellipsoid's work goes by the goods, and the linear program's weakness by the degree: a
 * good's mean number of pairs. Up to this degree the two take turns, and the linear program goes
 * first where there are so many goods for each unit of degree. */
enum { MOST_SPARSE_DEGREE = 20, GOODS_PER_DEGREE = 16 };

/* Where the pairs begin whose `first` is the item or a later one. */
static int first_pair_of(const QuadraticKnapsack *problem, int item) {
    int low = 0;
    for (int high = problem->pair_count; low < high;) {
        int middle = low + (high - low) / 2;
        if (problem->pairs[middle].first < item) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void check(const void *data, Solution solution, Arena *scratch, Verdict *verdict) {
    const QuadraticKnapsack *problem = data;
    const bool *chosen = selection_check_knapsack(solution, &problem->items, scratch, verdict);
    int64_t profit = 0;
    for (int i = 0; i < problem->items.count; i++) {
        int p = chosen[i] ? first_pair_of(problem, i) : problem->pair_count;
        for (; p < problem->pair_count && problem->pairs[p].first == i; p++) {
            profit += chosen[problem->pairs[p].second] * problem->pairs[p].profit;
        }
    }
    verdict->objective += (double)profit;
}

static int64_t profit_step(const QuadraticKnapsack *problem) {
    int64_t step = 0;
    for (int i = 0; i < problem->items.count && step != 1; i++) {
        step = gcd_i64(llabs(problem->items.profits[i]), step);
    }
    for (int p = 0; p < problem->pair_count && step != 1; p++) {
        step = gcd_i64(llabs(problem->pairs[p].profit), step);
    }
    return step;
}

static PairProfit pair_at(const void *data, int index) {
    return ((const QuadraticKnapsack *)data)->pairs[index];
}

/* The problem that the methods solve. */
static const QuadraticKnapsack *bundle_equal_items(Solver *solver,
                                                   const QuadraticKnapsack *problem) {
    PairSource pairs = {problem, problem->pair_count, pair_at};
    const Goods *goods = goods_find(solver->arena, &problem->items, pairs);
    if (!goods) {
        return problem;
    }
    Splitting splitting =
        quadratic_wants_copies(problem, goods->count) ? SPLIT_IN_COPIES : SPLIT_IN_HALVES;
    const Bundles *bundles = bundles_create(solver->arena, &problem->items, goods, splitting);
    solver->bundles = bundles;
    const QuadraticKnapsack bundled = {bundles->items, bundles->pairs.count, bundles->pairs.at};
    return ARENA_COPY(solver->arena, QuadraticKnapsack, &bundled, 1);
}

typedef struct Turn {
    Solver *solver;
    const PairGraph *graph;
    QuadraticTools tools;
} Turn;

static void take_turn(void *context) {
    const Turn *turn = context;
    quadratic_search(turn->solver, turn->graph, turn->tools);
}

static void improve_incumbent(Solver *solver, const PairGraph *graph, int64_t patience) {
    const bool *start = selection_incumbent(solver, graph->problem->items.count, solver->arena);
    quadratic_tabu_search(solver, graph, start, patience);
}

static void solve_quadratic(Solver *solver, const void *data) {
    const QuadraticKnapsack *problem = bundle_equal_items(solver, data);
    const Goods *goods = solver->bundles ? solver->bundles->goods : NULL;
    int64_t count = goods ? goods->count : problem->items.count;
    int64_t degree =
        2 * (int64_t)(goods ? goods->pairs.count : problem->pair_count) / max_i64(count, 1);
    bool has_choice = degree <= MOST_SPARSE_DEGREE && count > SPARSE_TOOLS.largest_ellipsoid;
    bool is_sparse = has_choice && count >= GOODS_PER_DEGREE * degree;
    solver->cost_step = profit_step(problem);
    quadratic_first_pass(solver, problem);
    PairGraph graph = pair_graph_create(solver, problem);
    quadratic_greedy_drop(solver, &graph);
    if (is_sparse && !threads_has_subtree(solver)) {
        quadratic_search_kernel(solver, &graph);
    } else if (!threads_has_subtree(solver)) {
        improve_incumbent(solver, &graph, min_i64(PATIENCE_PER_ITEM * count, MOST_PATIENCE));
    }
    if (solver_wants(solver, METHOD_HEURISTIC)) {
        improve_incumbent(solver, &graph, PATIENCE_ALONE);
    } else if (solver_wants(solver, "branch_and_cut")) {
        quadratic_branch_and_cut(solver, problem);
    } else {
        Turn turn = {solver, &graph, is_sparse ? DENSE_TOOLS : SPARSE_TOOLS};
        if (has_choice) {
            alternative_set(solver, "combinatorial", take_turn, &turn);
        }
        quadratic_search(solver, &graph, is_sparse ? SPARSE_TOOLS : DENSE_TOOLS);
        alternative_set(solver, NULL, NULL, NULL);
    }
}

const ProblemType QUADRATIC_KNAPSACK = {
    .name = "quadratic_knapsack",
    .methods = (const char *const[]){"combinatorial", "branch_and_cut", NULL},
    .cut_families = (const char *const[]){"linking", "triangle", "cover", "extended_cover",
                                          "lifted_cover", "multiplied_cover", "odd_cycle", NULL},
    .check = check,
    .solve = solve_quadratic,
};
