/* The bounds, the tabu search and the tree against brute force, on instances of every shape. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "solver/conflict_knapsack/bounds.h"
#include "solver/conflict_knapsack/combinatorial/cliques.h"
#include "solver/conflict_knapsack/combinatorial/descent.h"
#include "solver/conflict_knapsack/combinatorial/tree.h"
#include "solver/engine/selection.h"
#include "solver/engine/solve.h"
#include "solver/support/numbers.h"
#include "tests/support/with_solver.h"

enum { MAX_ITEMS = 140, CASES = 3000 };

typedef struct Sample {
    ConflictKnapsack problem; /* first, so that a solve function can find the rest */
    int64_t weights[MAX_ITEMS];
    int64_t profits[MAX_ITEMS];
    ItemConflict conflicts[MAX_ITEMS * MAX_ITEMS / 2];
    Word neighbours[MAX_ITEMS][MAX_ITEMS / WORD_BITS + 1];
    int64_t best_of_size[MAX_ITEMS + 1]; /* the most profit with exactly that many items, or -1 */
    int64_t optimum;
} Sample;

static void enumerate(Sample *sample, Word *set, int from, int size, int64_t room, int64_t profit) {
    int count = sample->problem.items.count;
    sample->best_of_size[size] = max_i64(sample->best_of_size[size], profit);
    sample->optimum = max_i64(sample->optimum, profit);
    for (int i = from; i < count; i++) {
        if (sample->weights[i] <= room &&
            !bitset_meets(set, sample->neighbours[i], bitset_words(count))) {
            bitset_add(set, i);
            enumerate(sample, set, i + 1, size + 1, room - sample->weights[i],
                      profit + sample->profits[i]);
            bitset_remove(set, i);
        }
    }
}

static int64_t draw_profit(Random *random, int shape, int64_t weight, int64_t range) {
    switch (shape) {
    case 0:
        return random_between(random, 1, range);
    case 1:
        return random_between(random, -range / 2, range);
    case 2:
        return weight + range / 10;
    case 3:
        return weight + random_between(random, 0, range / 5);
    case 4:
        return weight;
    case 5:
        return range;
    case 6:
        return weight - range / 10;
    default:
        return random_between(random, 0, range) >> random_below(random, 40);
    }
}

/* Returns the total weight. */
static int64_t draw_items(Sample *sample, Random *random, int count) {
    static const int64_t ranges[] = {3, 20, 100, 100, 100000, 800000000000};
    int64_t range = ranges[random_below(random, 6)];
    int shape = random_below(random, 8);
    bool uneven = random_below(random, 6) == 0;
    int64_t total = 0;
    for (int i = 0; i < count; i++) {
        sample->weights[i] = random_between(random, 0, range) >> (uneven ? i % 40 : 0);
        sample->profits[i] = draw_profit(random, shape, sample->weights[i], range);
        total += sample->weights[i];
    }
    return total;
}

/* The larger samples have more conflicts, which keeps their solutions few enough to list. */
static const Sample *draw_sample(int seed) {
    static Sample sample;
    sample = (Sample){0};
    Random random = {(uint64_t)seed};
    int count = random_below(&random, seed % 25 == 0 ? MAX_ITEMS : seed % 2 ? 45 : 17);
    int least_percent = count > 45 ? 55 : count > 16 ? count / 2 + 5 : -20;
    int percent = least_percent + random_below(&random, random_below(&random, 2) ? 20 : 60);
    int64_t total = draw_items(&sample, &random, count);
    int64_t capacity = random_between(&random, 0, min_i64(total, 1000000000000));
    sample.problem =
        (ConflictKnapsack){{count, capacity / (1 + count / 10), sample.weights, sample.profits, 1},
                           0,
                           sample.conflicts};
    for (int i = 0; i < count; i++) {
        sample.best_of_size[i + 1] = -1;
        for (int j = i + 1; j < count; j++) {
            if (random_below(&random, 100) < percent) {
                sample.conflicts[sample.problem.conflict_count++] = (ItemConflict){i, j};
                bitset_add(sample.neighbours[j], i);
            }
        }
    }
    Word set[MAX_ITEMS / WORD_BITS + 1] = {0};
    enumerate(&sample, set, 0, 0, sample.problem.items.capacity, 0);
    return &sample;
}

/* Solves with the type's own function if `body` is NULL. No bound may cut off the optimum. */
static Result run(const Sample *sample, void (*body)(Solver *, const void *), Options options) {
    ProblemType type = CONFLICT_KNAPSACK;
    type.solve = body ? body : type.solve;
    options.time_limit = INFINITY;
    Result result = solve_and_audit(&(Problem){&type, SENSE_MAX, sample}, &options, NULL);
    assert_string_equal(result.error, "");
    assert_true(result.progress.bound >= (double)sample->optimum || isnan(result.progress.bound));
    result_free(&result);
    return result;
}

static void assert_solved(const Sample *sample, Result result) {
    assert_int_equal(result.status, STATUS_OPTIMAL);
    assert_int_equal((int64_t)result.progress.objective, sample->optimum);
}

static void check_counting_bounds(Solver *solver, const void *data) {
    const Sample *sample = data;
    const ItemGraph *graph = item_graph_create(solver->arena, data, NULL);
    for (int limit = 0; limit <= graph->count; limit++) {
        assert_true(profit_of_few(graph, solver, limit) >= (double)sample->best_of_size[limit]);
    }
    assert_true(profit_without_conflicts(graph, solver) >= (double)sample->optimum);
}

static void counting_bounds_are_true(void **state) {
    (void)state;
    for (int seed = 0; seed < CASES; seed++) {
        run(draw_sample(seed), check_counting_bounds, options_default());
    }
}

static void check_price_bounds(Solver *solver, const void *data) {
    const Sample *sample = data;
    const ItemGraph *graph = item_graph_create(solver->arena, data, NULL);
    Word open[MAX_ITEMS / WORD_BITS + 1];
    float shares[MAX_ITEMS];
    double gains[MAX_ITEMS];
    bitset_fill(open, graph->words, graph->count);
    Residual residual = {open, graph->capacity, graph->profits};
    Multipliers multipliers = {.shares = shares};
    Descent *descent = descent_create(solver, graph);
    CliqueFinder *finder = clique_finder_create(solver, graph);
    multipliers_reset(graph, solver->arena, &multipliers, &residual);
    for (int round = 0; round < 10 && graph->count > 0; round++) {
        descent_run(descent, &multipliers, &residual, 0);
        double bound = multipliers_bound(graph, &multipliers, &residual, gains);
        assert_true(isfinite(bound) && bound >= (double)sample->optimum);
        multipliers_restrict(&multipliers, open);
        clique_finder_run(finder, &multipliers, open, gains);
    }
}

static void price_bounds_are_true(void **state) {
    (void)state;
    for (int seed = 0; seed < CASES; seed++) {
        run(draw_sample(seed), check_price_bounds, options_default());
    }
}

static void search_from_nothing(Solver *solver, const void *data) {
    /* No bitset searches, bitset searches that run out of work at once or part-way, and whole ones.
     */
    static const int64_t bitset_work[] = {0, 0, 1, 500, 5000, 50000, USUAL_BITSET_WORK};
    selection_submit(solver, NULL, 0, "empty");
    conflict_tree_search(solver, item_graph_create(solver->arena, data, NULL), NULL,
                         bitset_work[solver->options->seed % 7]);
}

static void the_tree_needs_no_heuristic(void **state) {
    (void)state;
    int64_t nodes = 0;
    for (int seed = 0; seed < 4 * CASES; seed++) {
        const Sample *sample = draw_sample(seed);
        Options options = options_default();
        options.seed = (uint64_t)seed;
        Result result = run(sample, search_from_nothing, options);
        assert_solved(sample, result);
        nodes += result.progress.statistics.nodes;
        options.node_limit = result.progress.statistics.nodes / 2;
        assert_int_equal(run(sample, search_from_nothing, options).stop_reason, STOP_NODE_LIMIT);
    }
    assert_true(nodes > 10 * CASES);
}

/* A start may hold an item that the methods leave out. */
static void the_whole_method_is_exact_from_any_start(void **state) {
    (void)state;
    for (int seed = 0; seed < CASES; seed++) {
        const Sample *sample = draw_sample(4 * CASES + seed);
        Options options = options_default();
        options.method = seed % 3 ? METHOD_AUTO : "combinatorial";
        options.seed = (uint64_t)seed;
        const Knapsack *items = &sample->problem.items;
        int32_t first = 0;
        if (items->count > 0 && items->weights[first] <= items->capacity) {
            options.start = (Solution){&first, sizeof first};
        }
        assert_solved(sample, run(sample, NULL, options));
    }
}

static void the_heuristic_finds_nearly_every_optimum(void **state) {
    (void)state;
    int trials = CASES / 5;
    int found = 0;
    for (int seed = 0; seed < trials; seed++) {
        const Sample *sample = draw_sample(seed);
        Options options = options_default();
        options.method = METHOD_HEURISTIC;
        Result result = run(sample, NULL, options);
        assert_true(isfinite(result.progress.bound));
        assert_int_equal(result.progress.statistics.nodes, 0);
        found += result.progress.objective == (double)sample->optimum;
    }
    assert_in_range(found, trials * 9 / 10, trials);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counting_bounds_are_true),
        cmocka_unit_test(price_bounds_are_true),
        cmocka_unit_test(the_tree_needs_no_heuristic),
        cmocka_unit_test(the_whole_method_is_exact_from_any_start),
        cmocka_unit_test(the_heuristic_finds_nearly_every_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
