/* Families in which one odd item, bar or count can hold up a step of the method. Each must be
 * proved within a second's worth of counted work, and 200 MiB. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "solver/engine/solve.h"
#include "solver/packing/packing.h"
#include "solver/support/numbers.h"
#include "solver/support/random.h"

enum { SEEDS = 12, MOST_ITEMS = 1000 };

static double optimum(const ProblemType *type, const PackingProblem *problem) {
    Options options = options_default();
    options.work_limit = 1000000000;
    options.memory_limit = (size_t)200 << 20;
    Sense sense = type == &SKIVING_STOCK ? SENSE_MAX : SENSE_MIN;
    Result result = solve(&(Problem){type, sense, problem}, &options, NULL);
    assert_int_equal(result.status, STATUS_OPTIMAL);
    result_free(&result);
    return result.progress.objective;
}

static void draw_items(Random *random, PackingItem *items, int count, Range sizes,
                       Range quantities) {
    for (int i = 0; i < count; i++) {
        items[i] =
            (PackingItem){.size = random_between(random, sizes.least, sizes.most),
                          .quantity = random_between(random, quantities.least, quantities.most)};
    }
}

static void a_few_products_on_many_machines(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        PackingItem items[4];
        draw_items(&(Random){seed}, items, 4, (Range){3000, 4500}, (Range){30, 140});
        optimum(&MAKESPAN, &(PackingProblem){4, items, 1, &(Stock){1, 1, STOCK_UNLIMITED},
                                             .machines = 18, .scale = 1});
    }
}

static void stock_at_a_huge_cost(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        PackingItem items[5];
        draw_items(&(Random){seed}, items, 5, (Range){700, 2400}, (Range){10, 200});
        Stock stock[] = {{5400, 1, 50}, {4900, 7, 600}, {5300, 2, 40}, {6000, 10000000000, -1}};
        double without = optimum(&CUTTING_STOCK, &(PackingProblem){5, items, 3, stock, .scale = 1});
        PackingProblem problem = {5, items, 4, stock, .scale = 1};
        assert_true(optimum(&CUTTING_STOCK, &problem) == without);
        items[0] = (PackingItem){.size = 5500, .quantity = 2};
        assert_true(optimum(&CUTTING_STOCK, &problem) > 2e10);
    }
}

static void tiny_items_beside_large_ones(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Random random = {seed};
        PackingItem items[83];
        draw_items(&random, items, 80, (Range){200, 700}, (Range){1, 2});
        for (int i = 0; i < 80; i++) {
            items[i].size *= 1000000;
        }
        draw_items(&random, items + 80, 3, (Range){1, 500}, (Range){1, 3000});
        Stock bin = {1500000001, 1, STOCK_UNLIMITED};
        optimum(&BIN_PACKING, &(PackingProblem){83, items, 1, &bin, .scale = 1});
    }
}

/* A tiny item's dual is a share of the limit, far above its share of the length. */
static void huge_orders_of_tiny_items_under_a_limit(void **state) {
    (void)state;
    enum { CAPACITY = 1000000000 };
    for (uint64_t seed = 0; seed < 4 * (uint64_t)SEEDS; seed++) {
        Random random = {seed};
        PackingItem items[4];
        Range quantities = {10000, seed % 2 ? 900000000 : 900000};
        draw_items(&random, items, 4, (Range){1, 9}, quantities);
        int large = 1 + random_below(&random, 2);
        for (int i = 0; i < large; i++) {
            items[i].size = CAPACITY / random_between(&random, 1, 4) - random_below(&random, 2);
        }
        Stock stock[] = {{CAPACITY, 10, STOCK_UNLIMITED}, {700000000, 8, STOCK_UNLIMITED}};
        PackingProblem problem = {large + 1 + random_below(&random, 2),
                                  items,
                                  1,
                                  stock,
                                  .scale = 1,
                                  .max_items = (int64_t[]){2, 6, 6, 1000}[seed / 2 % 4]};
        optimum(&CUTTING_STOCK, &problem);
        problem.stock_count = 2;
        optimum(&CUTTING_STOCK, &problem);
    }
}

static void a_tiny_kind_to_skive(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Random random = {seed};
        PackingItem items[7];
        draw_items(&random, items, 6, (Range){100000000000, 550000000000}, (Range){1, 100000000});
        draw_items(&random, items + 6, 1, (Range){1000, 9000}, (Range){1, 100000000});
        Stock roll = {1000000000000, 1, STOCK_UNLIMITED};
        optimum(&SKIVING_STOCK, &(PackingProblem){7, items, 1, &roll, .scale = 1});
    }
}

static void items_that_fill_an_open_ended_bin(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Random random = {seed};
        PackingItem items[MOST_ITEMS];
        draw_items(&random, items, MOST_ITEMS, (Range){1, 20}, (Range){1, 1});
        for (int i = 24; i < MOST_ITEMS; i += 25) {
            items[i].size = 1000 + random_below(&random, 2);
        }
        PackingProblem problem = {MOST_ITEMS, items, 1, &(Stock){1000, 1, -1}, .scale = 1};
        assert_true(optimum(&OPEN_END_BIN_PACKING, &problem) == 40);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_few_products_on_many_machines),
        cmocka_unit_test(stock_at_a_huge_cost),
        cmocka_unit_test(tiny_items_beside_large_ones),
        cmocka_unit_test(a_tiny_kind_to_skive),
        cmocka_unit_test(huge_orders_of_tiny_items_under_a_limit),
        cmocka_unit_test(items_that_fill_an_open_ended_bin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
