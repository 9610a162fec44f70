/* Every method, the bound and the fixing against all trees of small graphs. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "solver/engine/selection.h"
#include "solver/engine/solve.h"
#include "solver/spanning_tree/bound/fixing.h"
#include "solver/spanning_tree/bound/volume.h"
#include "solver/spanning_tree/branching.h"
#include "solver/spanning_tree/lp/edge_lp.h"
#include "solver/support/numbers.h"
#include "tests/support/with_solver.h"

enum { MOST_VERTICES = 9, MOST_EDGES = 19, MOST_TREES = 100000, LARGE_EDGES = 780 };

typedef struct Sample {
    SpanningTree problem;
    TreeEdge edges[LARGE_EDGES];
    EdgePair pairs[LARGE_EDGES * 40];
    int tree_count;
    uint32_t trees[MOST_TREES];
    int64_t costs[MOST_TREES];
    int64_t optimum;
} Sample;

static Sample sample;
static Random rng = {1};

static bool meet(TreeEdge a, TreeEdge b) {
    return a.ends[0] == b.ends[0] || a.ends[0] == b.ends[1] || a.ends[1] == b.ends[0] ||
           a.ends[1] == b.ends[1];
}

static void draw_pairs(int percent, int64_t most) {
    SpanningTree *problem = &sample.problem;
    for (int e = 0; e < problem->edge_count; e++) {
        for (int f = e + 1; f < problem->edge_count; f++) {
            if (meet(sample.edges[e], sample.edges[f]) && random_below(&rng, 100) < percent) {
                int64_t cost = random_between(&rng, 1, random_below(&rng, 9) ? most : 3);
                sample.pairs[problem->pair_count++] = (EdgePair){e, f, cost};
            }
        }
    }
}

/* `parts` names each vertex's component. */
static void list_trees(int edge, uint32_t tree, const int *parts, int missing) {
    if (missing <= 0) {
        int64_t cost = 0;
        for (int e = 0; e < edge; e++) {
            cost += (tree >> e & 1) * sample.edges[e].cost;
        }
        for (int p = 0; p < sample.problem.pair_count; p++) {
            EdgePair pair = sample.pairs[p];
            cost += (tree >> pair.first & tree >> pair.second & 1) * pair.cost;
        }
        sample.trees[sample.tree_count] = tree;
        sample.costs[sample.tree_count++] = cost;
        sample.optimum = min_i64(sample.optimum, cost);
    }
    for (int e = edge; missing > 0 && e + missing <= sample.problem.edge_count; e++) {
        int a = parts[sample.edges[e].ends[0]];
        int b = parts[sample.edges[e].ends[1]];
        int joined[MOST_VERTICES];
        for (int v = 0; v < MOST_VERTICES; v++) {
            joined[v] = parts[v] == a ? b : parts[v];
        }
        if (a != b) {
            list_trees(e + 1, tree | 1U << e, joined, missing - 1);
        }
    }
}

/* Some are tiny, disconnected or free of pairs, and some have costs near 10^12. Most have parallel
 * edges and negative costs. */
static void draw_sample(void) {
    int count = random_below(&rng, 12) ? 5 + random_below(&rng, 5) : random_below(&rng, 5);
    int edges = count < 2 ? 0 : MOST_EDGES - random_below(&rng, random_below(&rng, 4) ? 5 : 19);
    int64_t unit = random_below(&rng, 4) ? 1 : 10000000000;
    int64_t spread = random_below(&rng, 3) ? 10 * unit : 10;
    sample.problem = (SpanningTree){count, edges, sample.edges, 0, sample.pairs};
    for (int e = 0; e < edges; e++) {
        int a = random_below(&rng, count);
        int b = (a + 1 + random_below(&rng, count - 1)) % count;
        sample.edges[e] = (TreeEdge){{a, b}, random_between(&rng, -spread, spread)};
    }
    draw_pairs(random_below(&rng, 3) ? 100 : 15 * random_below(&rng, 6), 100 * unit);
    sample.tree_count = 0;
    sample.optimum = INT64_MAX;
    list_trees(0, 0, (int[]){0, 1, 2, 3, 4, 5, 6, 7, 8}, count - 1);
}

static Result solve_sample(const ProblemType *type, const char *method) {
    Options options = options_default();
    options.method = method;
    options.seed = random_bits(&rng);
    options.cuts_chosen = random_below(&rng, 2);
    options.cuts = (uint32_t)random_below(&rng, 4);
    Result result = solve_and_audit(&(Problem){type, SENSE_MIN, &sample.problem}, &options, NULL);
    result_free(&result);
    return result;
}

static void assert_solved(Result result) {
    assert_int_equal(result.status, sample.tree_count > 0 ? STATUS_OPTIMAL : STATUS_INFEASIBLE);
    assert_true(sample.tree_count == 0 || result.progress.objective == (double)sample.optimum);
}

static void every_method_agrees_with_all_trees(void **state) {
    (void)state;
    for (int c = 0; c < 1000; c++) {
        draw_sample();
        assert_solved(solve_sample(&QUADRATIC_SPANNING_TREE, METHOD_AUTO));
        for (const char *const *method = QUADRATIC_SPANNING_TREE.methods; *method; method++) {
            assert_solved(solve_sample(&QUADRATIC_SPANNING_TREE, *method));
        }
        if (c % 10 == 0 && sample.tree_count > 0) {
            Progress found = solve_sample(&QUADRATIC_SPANNING_TREE, METHOD_HEURISTIC).progress;
            assert_true(found.bound <= (double)sample.optimum);
            assert_true(found.objective == (double)sample.optimum);
        }
    }
}

/* Starts from any tree and has no heuristic, so that the search must find the optimum itself. */
static void search_unaided(Solver *solver, const void *data) {
    bool chosen[MOST_EDGES];
    uint32_t tree = sample.trees[random_below(&rng, sample.tree_count)];
    for (int e = 0; e < MOST_EDGES; e++) {
        chosen[e] = tree >> e & 1;
    }
    selection_submit(solver, chosen, MOST_EDGES, "test");
    Graph graph = graph_create(solver, data);
    Lagrangian *dual = lagrangian_create(solver, &graph);
    if (solver_wants(solver, "lagrangian")) {
        branch_on_edges(dual, volume_dual_method(dual), NULL, 1 << random_below(&rng, 7));
    } else {
        bool stars = solver_wants(solver, "branch_cut_price");
        branch_on_edges(dual, stars ? master_dual_method(dual) : projection_dual_method(dual), NULL,
                        0);
    }
}

static void every_search_finds_the_optimum_unaided(void **state) {
    (void)state;
    ProblemType type = QUADRATIC_SPANNING_TREE;
    type.solve = search_unaided;
    for (const char *const *method = type.methods; *method; method++) {
        int64_t nodes = 0;
        int64_t subtours = 0;
        for (int c = 0; c < 600; c++) {
            draw_sample();
            if (sample.tree_count > 1) {
                Result result = solve_sample(&type, *method);
                assert_solved(result);
                nodes += result.progress.statistics.nodes;
                subtours += result.progress.statistics.cuts[TREE_CUT_SUBTOUR];
            }
        }
        assert_true(nodes > 3000);
        assert_true(subtours > 300 || strcmp(*method, "lagrangian") == 0);
    }
}

static bool lists_star(const Subgraph *sub, int v, uint32_t tree) {
    const Graph *graph = sub->graph;
    uint32_t wanted = 0;
    for (int h = graph->first_half[v]; h < graph->first_half[v + 1]; h++) {
        wanted |= tree & 1U << graph->halves[h].edge;
    }
    bool found = sub->vertices[v].star_count == UNLISTED;
    for (int s = 0; s < sub->vertices[v].star_count; s++) {
        const int *halves = sub->vertices[v].stars.at[s].halves;
        uint32_t edges = 0;
        for (int i = 0; i < LISTED_HALVES && halves[i] < graph->half_count; i++) {
            edges |= 1U << graph->halves[halves[i]].edge;
        }
        found |= edges == wanted;
    }
    return found;
}

static void assert_keeps(const Subgraph *sub, uint32_t tree) {
    for (int e = 0; e < sub->graph->edge_count; e++) {
        assert_true(sub->states[e] == EDGE_FREE || sub->states[e] == (int)(tree >> e & 1));
    }
    for (int v = 0; v < sub->graph->vertex_count; v++) {
        assert_true(lists_star(sub, v, tree));
    }
}

static void fix_below_a_cutoff(Solver *solver, void *context) {
    int *fixed = context;
    Graph graph = graph_create(solver, &sample.problem);
    Lagrangian *dual = lagrangian_create(solver, &graph);
    DualMethod volume = volume_dual_method(dual);
    Fixer *fixer = fixer_create(dual, 1 << random_below(&rng, 7));
    int64_t cutoff = sample.optimum + 1 + random_below(&rng, 3) * (1 + llabs(sample.optimum) / 20);
    solver->cutoff = (double)cutoff;
    Goal goal = {.solver = solver, .cutoff = &solver->cutoff, .bound = -INFINITY};
    for (int pass = 0; pass < 3; pass++) {
        volume.raise(volume.state, &goal, pass == 0 ? EFFORT_TRIAL : EFFORT_NODE);
        assert_true(goal.bound <= (double)sample.optimum);
        fixer_run(fixer);
        assert_true(subgraph_propagate(dual->sub));
    }
    for (int t = 0; t < sample.tree_count; t++) {
        if (sample.costs[t] < cutoff) {
            assert_keeps(dual->sub, sample.trees[t]);
        }
    }
    for (int e = 0; e < graph.edge_count; e++) {
        fixed[dual->sub->states[e]]++;
    }
}

static void fixing_keeps_every_better_tree(void **state) {
    (void)state;
    int fixed[3] = {0};
    for (int c = 0; c < 2000; c++) {
        draw_sample();
        if (sample.tree_count > 1) {
            with_solver(fix_below_a_cutoff, fixed);
        }
    }
    assert_true(fixed[EDGE_OUT] > 5000 && fixed[EDGE_IN] > 2000);
}

/* The volume algorithm comes close to the value that both linear programs must reach. */
static void compare_root_bounds(Solver *solver, void *context) {
    (void)context;
    DualMethod (*const pricers[])(Lagrangian *) = {volume_dual_method, master_dual_method,
                                                   projection_dual_method};
    Graph graph = graph_create(solver, &sample.problem);
    solver->cutoff = (double)(sample.optimum + 1);
    int64_t values[3];
    for (int i = 0; i < 3; i++) {
        Lagrangian *dual = lagrangian_create(solver, &graph);
        DualMethod dual_method = pricers[i](dual);
        Goal goal = {.solver = solver, .cutoff = &solver->cutoff, .bound = -INFINITY};
        dual_method.raise(dual_method.state, &goal, EFFORT_ROOT);
        values[i] = dual->value;
        assert_true(values[i] <= sample.optimum * graph.unit);
        assert_true(values[i] >= values[0] - 2 * graph.unit);
    }
}

static void draw_complete_graph(int count) {
    sample.problem = (SpanningTree){count, 0, sample.edges, 0, sample.pairs};
    for (int a = 0; a < count; a++) {
        for (int b = 0; b < a; b++) {
            sample.edges[sample.problem.edge_count++] = (TreeEdge){{a, b}, random_below(&rng, 100)};
        }
    }
}

static void the_linear_programs_reach_the_lagrangian_bound(void **state) {
    (void)state;
    for (int c = 0; c < 200; c++) {
        draw_complete_graph(6);
        draw_pairs(100, 200);
        sample.tree_count = 0;
        sample.optimum = INT64_MAX;
        list_trees(0, 0, (int[]){0, 1, 2, 3, 4, 5, 6, 7, 8}, 5);
        with_solver(compare_root_bounds, NULL);
    }
}

/* High prices and few pairs make too many stars worth a look. */
static void price_beyond_the_budget(Solver *solver, void *context) {
    (void)context;
    Graph graph = graph_create(solver, &sample.problem);
    Lagrangian *dual = lagrangian_create(solver, &graph);
    for (int h = 0; h < graph.half_count; h++) {
        dual->prices[h] = 100 * graph.unit;
    }
    IntVector *star = &dual->stars[0];
    int64_t bound = stars_price(dual->search, subgraph_choice(dual->sub, 0), dual->prices, star);
    int64_t found = star_cost(&graph, star->at, star->count) - star->count * dual->prices[0];
    assert_true(bound < found);
    assert_true(bound >= -39 * dual->prices[0]);
}

static void pricing_that_gives_up_claims_less_than_it_found(void **state) {
    (void)state;
    draw_complete_graph(40);
    draw_pairs(50, 20);
    with_solver(price_beyond_the_budget, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_agrees_with_all_trees),
        cmocka_unit_test(every_search_finds_the_optimum_unaided),
        cmocka_unit_test(fixing_keeps_every_better_tree),
        cmocka_unit_test(the_linear_programs_reach_the_lagrangian_bound),
        cmocka_unit_test(pricing_that_gives_up_claims_less_than_it_found),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
