/* Knapsacks with equal items, against all numbers of copies and within a budget of work. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "solver/conflict_knapsack/conflict_knapsack.h"
#include "solver/engine/selection.h"
#include "solver/engine/solve.h"
#include "solver/quadratic_knapsack/combinatorial/tree.h"
#include "solver/support/numbers.h"
#include "tests/support/with_solver.h"

enum { MOST_GOODS = 200, MOST_ITEMS = 1500, MOST_PAIRS = MOST_ITEMS * MOST_ITEMS / 2 };
enum { CASES = 1000 };

static const int64_t WORK_LIMIT = 500000000;

/* With conflicts, any pair but 0 is one. */
typedef struct Stock {
    bool has_conflicts;
    int count;
    int64_t capacity;
    int quantities[MOST_GOODS];
    int64_t weights[MOST_GOODS];
    int64_t profits[MOST_GOODS];
    int64_t pairs[MOST_GOODS][MOST_GOODS]; /* of g >= h; the diagonal is for two copies of a good */
} Stock;

/* The copies one by one, in a random order. */
static struct {
    QuadraticKnapsack quadratic;
    ConflictKnapsack with_conflicts;
    int goods[MOST_ITEMS];
    int64_t weights[MOST_ITEMS];
    int64_t profits[MOST_ITEMS];
    PairProfit pairs[MOST_PAIRS];
    ItemConflict conflicts[MOST_PAIRS];
} written;

static Stock stock;

static Knapsack write_items(Random *random) {
    int count = 0;
    for (int g = 0; g < stock.count; g++) {
        for (int copy = 0; copy < stock.quantities[g]; copy++, count++) {
            assert_true(count < MOST_ITEMS);
            int place = random_below(random, count + 1);
            written.goods[count] = written.goods[place];
            written.goods[place] = g;
        }
    }
    for (int i = 0; i < count; i++) {
        written.weights[i] = stock.weights[written.goods[i]];
        written.profits[i] = stock.profits[written.goods[i]];
    }
    return (Knapsack){count, stock.capacity, written.weights, written.profits, 1};
}

static Problem write_out(Random *random) {
    Knapsack items = write_items(random);
    int count = 0;
    for (int i = 0; i < items.count; i++) {
        for (int j = i + 1; j < items.count; j++) {
            int g = written.goods[i];
            int h = written.goods[j];
            written.pairs[count] = (PairProfit){i, j, stock.pairs[max_int(g, h)][min_int(g, h)]};
            written.conflicts[count] = (ItemConflict){i, j};
            count += written.pairs[count].profit != 0;
        }
    }
    written.quadratic = (QuadraticKnapsack){items, count, written.pairs};
    written.with_conflicts = (ConflictKnapsack){items, count, written.conflicts};
    return stock.has_conflicts ? (Problem){&CONFLICT_KNAPSACK, SENSE_MAX, &written.with_conflicts}
                               : (Problem){&QUADRATIC_KNAPSACK, SENSE_MAX, &written.quadratic};
}

/* The most that the goods from `g` on can add to the copies that are taken of the earlier ones. */
static int64_t best_from(int g, int64_t room, int *taken) {
    if (g == stock.count) {
        return 0;
    }
    int64_t best = 0;
    for (int n = 0; n <= stock.quantities[g] && n * stock.weights[g] <= room; n++) {
        int64_t pairs = n * (n - 1) / 2 * stock.pairs[g][g];
        for (int h = 0; h < g; h++) {
            pairs += n * taken[h] * stock.pairs[g][h];
        }
        if (stock.has_conflicts && pairs != 0) {
            break;
        }
        taken[g] = n;
        int64_t rest = best_from(g + 1, room - n * stock.weights[g], taken);
        best = max_i64(best, n * stock.profits[g] + pairs + rest);
    }
    return best;
}

static int64_t optimum(void) {
    return best_from(0, stock.capacity, (int[MOST_GOODS]){0});
}

typedef struct Shape {
    int goods;
    int singles;
    Range quantities;
    Range weights;
    Range profits;
    Range pairs;
    int percent;     /* of the pairs of goods */
    int own_percent; /* of the goods whose copies have pairs with each other */
} Shape;

static int64_t draw_in(Random *random, Range range) {
    return random_between(random, range.least, range.most);
}

/* The capacity is a fifth of all weight. */
static void draw_stock(Random *random, Shape shape, bool has_conflicts) {
    stock.has_conflicts = has_conflicts;
    stock.count = shape.goods + shape.singles;
    int64_t total = 0;
    for (int g = 0; g < stock.count; g++) {
        stock.quantities[g] = g < shape.goods ? (int)draw_in(random, shape.quantities) : 1;
        stock.weights[g] = draw_in(random, shape.weights);
        stock.profits[g] = draw_in(random, shape.profits);
        total += stock.quantities[g] * stock.weights[g];
        for (int h = 0; h <= g; h++) {
            bool exists = random_below(random, 100) < (h < g ? shape.percent : shape.own_percent);
            stock.pairs[g][h] = !exists ? 0 : has_conflicts ? 1 : draw_in(random, shape.pairs);
        }
    }
    stock.capacity = total / 5;
}

/* Narrow ranges also make goods that are equal by chance, or differ in one pair. */
static void draw_small_stock(Random *random, bool has_conflicts) {
    static const Range weights[] = {{1, 50}, {48, 56}, {0, 3}, {7, 7}, {0, 4000000000}};
    static const Range profits[] = {
        {1, 100}, {-100, 100}, {-20, 700}, {1, 1},
        {-2, 2},  {-10, -1},   {50, 700},  {-1000000000000, 1000000000000}};
    static const int quantities[] = {0, 100, 40, 15, 7, 5, 3};
    int goods = 1 + random_below(random, 6);
    Shape shape = {.goods = goods, .quantities = {1, quantities[goods]}};
    shape.singles = random_below(random, 3);
    shape.weights = weights[random_below(random, 5)];
    shape.profits = profits[random_below(random, 8)];
    shape.pairs = profits[random_below(random, 8)];
    shape.percent = (has_conflicts ? 15 : 33) * random_below(random, 4);
    shape.own_percent = 40 * random_below(random, 2);
    draw_stock(random, shape, has_conflicts);
    bool follows_weight = random_below(random, 3) == 0;
    for (int g = 0; g < stock.count && follows_weight; g++) {
        stock.profits[g] = stock.weights[g] + 10;
    }
    stock.capacity = random_between(random, 0, 6 * stock.capacity);
}

static Options options_for(const char *method) {
    Options options = options_default();
    options.time_limit = INFINITY;
    options.method = method;
    return options;
}

static int64_t proved_objective(Result result) {
    assert_string_equal(result.error, "");
    assert_int_equal(result.status, STATUS_OPTIMAL);
    result_free(&result);
    return (int64_t)result.progress.objective;
}

/* Whatever fits from the last item down, so not the first copies of a good. */
static Solution last_items(int32_t *indices) {
    const Knapsack *items = &written.quadratic.items;
    size_t count = 0;
    int64_t room = items->capacity;
    for (int i = items->count - 1; i >= 0 && !(stock.has_conflicts && count > 0); i--) {
        if (items->weights[i] <= room) {
            room -= items->weights[i];
            indices[count++] = i;
        }
    }
    return (Solution){indices, count * sizeof *indices};
}

static void every_method_agrees_with_brute_force(void **state) {
    (void)state;
    for (int seed = 0; seed < 2 * CASES; seed++) {
        Random random = {(uint64_t)seed};
        draw_small_stock(&random, seed % 2);
        Problem problem = write_out(&random);
        int64_t best = optimum();
        Options options = options_for(seed % 5 ? METHOD_AUTO : "branch_and_cut");
        int32_t start[MOST_ITEMS];
        options.start = seed % 3 ? (Solution){0} : last_items(start);
        assert_int_equal(proved_objective(solve_and_audit(&problem, &options, NULL)), best);
        if (seed % 25 == 0) {
            options.method = METHOD_HEURISTIC;
            Result result = solve(&problem, &options, NULL);
            assert_true(result.progress.objective <= (double)best);
            assert_true(result.progress.bound >= (double)best);
            result_free(&result);
        }
    }
}

static PairProfit pair_at(const void *data, int index) {
    return ((const QuadraticKnapsack *)data)->pairs[index];
}

/* The seed chooses the tools and the splitting. */
static void search_alone(Solver *solver, const void *data) {
    static const QuadraticTools choices[] = {
        {.largest_ellipsoid = MOST_GOODS},
        {.largest_ellipsoid = MOST_GOODS, .enumeration = 1},
        {.cuts = true, .least_for_tangents = 1, .largest_ellipsoid = 3, .enumeration = 1},
        {.cuts = true, .lp = true, .largest_ellipsoid = 3},
    };
    QuadraticKnapsack problem = *(const QuadraticKnapsack *)data;
    uint64_t seed = solver->options->seed;
    selection_submit(solver, NULL, 0, "empty");
    const Goods *goods =
        goods_find(solver->arena, &problem.items, (PairSource){data, problem.pair_count, pair_at});
    if (goods) {
        Splitting splitting = seed % 3 || seed % 4 == 3 ? SPLIT_IN_HALVES : SPLIT_IN_COPIES;
        const Bundles *bundles = bundles_create(solver->arena, &problem.items, goods, splitting);
        problem = (QuadraticKnapsack){bundles->items, bundles->pairs.count, bundles->pairs.at};
        solver->bundles = bundles;
    }
    PairGraph graph = pair_graph_create(solver, &problem);
    quadratic_search(solver, &graph, choices[seed % 4]);
}

static void the_quadratic_search_needs_no_heuristic(void **state) {
    (void)state;
    ProblemType type = QUADRATIC_KNAPSACK;
    type.solve = search_alone;
    int branched = 0;
    for (int seed = 0; seed < 3 * CASES; seed++) {
        Random random = {(uint64_t)seed};
        draw_small_stock(&random, false);
        Problem problem = write_out(&random);
        problem.type = &type;
        Options options = options_for(METHOD_AUTO);
        options.seed = (uint64_t)seed;
        Result result = solve_and_audit(&problem, &options, NULL);
        branched += result.progress.statistics.nodes > 1;
        assert_int_equal(proved_objective(result), optimum());
    }
    assert_true(branched > CASES / 2);
}

static bool are_equal(int i, int j) {
    int g = written.goods[i];
    int h = written.goods[j];
    bool equal = stock.weights[g] == stock.weights[h] && stock.profits[g] == stock.profits[h];
    for (int k = 0; k < written.quadratic.items.count && equal; k++) {
        int f = written.goods[k];
        equal =
            k == i || k == j ||
            stock.pairs[max_int(f, g)][min_int(f, g)] == stock.pairs[max_int(f, h)][min_int(f, h)];
    }
    return equal;
}

static void check_goods(Solver *solver, void *context) {
    const QuadraticKnapsack *problem = context;
    const Goods *goods = goods_find(solver->arena, &problem->items,
                                    (PairSource){problem, problem->pair_count, pair_at});
    for (int i = 0; i < problem->items.count; i++) {
        for (int j = 0; j < i; j++) {
            assert_int_equal(goods && goods->of_item[i] == goods->of_item[j], are_equal(i, j));
        }
    }
}

static void goods_are_exactly_the_equal_items(void **state) {
    (void)state;
    for (int seed = 0; seed < CASES; seed++) {
        Random random = {(uint64_t)seed};
        Shape shape = {3, seed % 5, {1, 3}, {1, 1 + seed % 2}, {1, 1}, {-1, 1}, 50, 50};
        draw_stock(&random, shape, false);
        write_out(&random);
        with_solver(check_goods, &written.quadratic);
    }
}

static void assert_proved_on_threads(Shape shape, bool has_conflicts, const char *method) {
    for (int seed = 0; seed < 2; seed++) {
        Random random = {(uint64_t)seed};
        draw_stock(&random, shape, has_conflicts);
        Problem problem = write_out(&random);
        Options options = options_for(method);
        options.work_limit = WORK_LIMIT;
        int64_t best = proved_objective(solve(&problem, &options, NULL));
        options.threads = 3;
        assert_int_equal(proved_objective(solve(&problem, &options, NULL)), best);
        assert_true(stock.count > 3 || best == optimum());
    }
}

static void many_copies_take_little_work(void **state) {
    (void)state;
    const Range near = {48, 56};
    const Range profits = {50, 700};
    const Shape few = {3, 0, {200, 500}, near, profits, {20, 100}, 70, 0};
    const Shape fewer = {3, 0, {30, 60}, near, profits, {20, 100}, 70, 0};
    for (int has_conflicts = 0; has_conflicts < 2; has_conflicts++) {
        assert_proved_on_threads(few, has_conflicts, METHOD_AUTO);
        assert_proved_on_threads(fewer, has_conflicts, "branch_and_cut");
    }
    const Shape quadratic[] = {
        {20, 0, {10, 60}, near, profits, {20, 100}, 100, 0},
        {20, 0, {10, 60}, {1, 50}, {1, 100}, {-100, 100}, 100, 30},
        {5, 50, {10, 100}, near, profits, {20, 100}, 50, 0},
        {3, 190, {10, 40}, {1, 50}, {1, 100}, {20, 100}, 100, 0},
    };
    for (size_t k = 0; k < sizeof quadratic / sizeof *quadratic; k++) {
        assert_proved_on_threads(quadratic[k], false, METHOD_AUTO);
    }
    assert_proved_on_threads((Shape){30, 50, {10, 60}, near, profits, {1, 1}, 20, 0}, true,
                             METHOD_AUTO);
}

/* Profits are the weights plus 10, so the bound that counts the copies is tight at the root. */
static void bundles_count_as_their_copies(void **state) {
    (void)state;
    for (int seed = 0; seed < 5; seed++) {
        Random random = {(uint64_t)seed};
        draw_stock(&random, (Shape){MOST_GOODS, 0, {1, 6}, {1, 100}, {0, 0}, {1, 1}, 0, 0}, true);
        for (int g = 0; g < stock.count; g++) {
            stock.profits[g] = stock.weights[g] + 10;
            stock.pairs[g][g / 2] = g % 4 == 3 && stock.weights[g] > 50;
        }
        Problem problem = write_out(&random);
        Options options = options_for(METHOD_AUTO);
        options.node_limit = 20;
        assert_true(proved_objective(solve(&problem, &options, NULL)) > stock.capacity);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(goods_are_exactly_the_equal_items),
        cmocka_unit_test(every_method_agrees_with_brute_force),
        cmocka_unit_test(the_quadratic_search_needs_no_heuristic),
        cmocka_unit_test(many_copies_take_little_work),
        cmocka_unit_test(bundles_count_as_their_copies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
