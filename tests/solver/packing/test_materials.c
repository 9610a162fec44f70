/* Cut lists of several materials, against brute force on each material by itself. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include <stdlib.h>

#include "solver/packing/shortage.h"
#include "tests/solver/packing/cases.h"

enum { CASES = 200, MOST_MATERIALS = 4, MOST_STOCK = MOST_MATERIALS * MOST_CASE_STOCK + 1 };

/* `problem` points into the rest. The first kind of stock serves every material. */
typedef struct List {
    PackingProblem problem;
    PackingItem items[MOST_MATERIALS * MOST_CASE_ITEMS];
    Stock stock[MOST_STOCK];
    int item_materials[MOST_MATERIALS * MOST_CASE_ITEMS];
    int stock_materials[MOST_STOCK];
} List;

static void add_material(List *list, Random *random) {
    PackingProblem *problem = &list->problem;
    Case own;
    random_mixed_case(&own, random);
    for (int i = 0; i < own.problem.item_count; i++) {
        /* Each takes a random place, so that the materials are mixed. */
        int last = problem->item_count++;
        int place = random_below(random, problem->item_count);
        list->items[last] = list->items[place];
        list->item_materials[last] = list->item_materials[place];
        list->items[place] = own.items[i];
        list->item_materials[place] = problem->material_count;
    }
    for (int s = 0; s < own.problem.stock_count; s++) {
        list->stock_materials[problem->stock_count] = problem->material_count;
        list->stock[problem->stock_count++] = own.mixed_stock[s];
    }
    problem->material_count++;
}

static void random_list(List *list, Random *random) {
    *list = (List){.stock = {{random_between(random, 5, 60), 25, STOCK_UNLIMITED}},
                   .stock_materials = {ANY_MATERIAL}};
    list->problem = (PackingProblem){.items = list->items,
                                     .stock_count = 1,
                                     .stock = list->stock,
                                     .kerf = random_below(random, 2),
                                     .item_materials = list->item_materials,
                                     .stock_materials = list->stock_materials,
                                     .scale = 1};
    for (int left = 1 + random_below(random, MOST_MATERIALS); left > 0; left--) {
        add_material(list, random);
    }
}

/* With `further` more bars of the kind `more`. */
static int64_t least_cost_of(const List *list, int material, int more, int64_t further) {
    PackingItem items[MOST_CASE_ITEMS];
    Stock stock[MOST_STOCK];
    PackingProblem own = {.items = items, .stock = stock, .kerf = list->problem.kerf};
    for (int i = 0; i < list->problem.item_count; i++) {
        if (list->item_materials[i] == material) {
            items[own.item_count++] = list->items[i];
        }
    }
    for (int s = 0; s < list->problem.stock_count; s++) {
        if (s == 0 || list->stock_materials[s] == material) {
            stock[own.stock_count] = list->stock[s];
            stock[own.stock_count++].quantity += s == more ? further : 0;
        }
    }
    return least_stock_cost(&own);
}

static int64_t least_total(const List *list) {
    int64_t total = 0;
    for (int m = 0; m < list->problem.material_count; m++) {
        total = min_i64(NO_CUTTING, total + least_cost_of(list, m, NO_STOCK, 0));
    }
    return total;
}

static Result solve_list(const PackingProblem *problem, const Options *options,
                         const Observer *observer) {
    return solve(&(Problem){&CUTTING_STOCK, SENSE_MIN, problem}, options, observer);
}

static void the_optimum_is_the_sum_over_the_materials(void **state) {
    (void)state;
    Random random = {11};
    int solved = 0;
    for (int i = 0; i < CASES; i++) {
        List list;
        random_list(&list, &random);
        int64_t optimum = least_total(&list);
        Options options = options_default();
        options.method = METHOD_HEURISTIC;
        Result quick = solve_list(&list.problem, &options, NULL);
        assert_int_not_equal(quick.stop_reason, STOP_ERROR);
        assert_true(!(quick.progress.bound > (double)optimum));
        options.method = METHOD_AUTO;
        options.start = i % 2 ? (Solution){0} : quick.solution;
        Result exact = solve_list(&list.problem, &options, NULL);
        assert_int_equal(exact.status, optimum == NO_CUTTING ? STATUS_INFEASIBLE : STATUS_OPTIMAL);
        assert_true(optimum == NO_CUTTING || exact.progress.objective == (double)optimum);
        solved += optimum != NO_CUTTING;
        result_free(&quick);
        result_free(&exact);
    }
    assert_in_range(solved, CASES / 4, CASES - CASES / 10);
}

static void run_out(void *context) {
    (void)context;
    fail();
}

static void a_shortage_is_the_fewest_further_bars(void **state) {
    (void)state;
    Random random = {12};
    Arena *arena = arena_create(1 << 30, run_out, NULL);
    Options options = options_default();
    int found = 0;
    for (int i = 0; i < CASES; i++) {
        List list;
        random_list(&list, &random);
        Shortages shortages = shortages_find(&list.problem, &options, NULL, arena);
        assert_true(shortages.are_least);
        int short_materials = 0;
        for (int m = 0; m < list.problem.material_count; m++) {
            short_materials += least_cost_of(&list, m, NO_STOCK, 0) == NO_CUTTING;
        }
        assert_int_equal(shortages.of.count, short_materials);
        for (int k = 0; k < shortages.of.count; k++, found++) {
            Shortage lack = shortages.of.at[k];
            assert_true(least_cost_of(&list, lack.material, lack.stock, lack.bars) < NO_CUTTING);
            assert_true(least_cost_of(&list, lack.material, lack.stock, lack.bars - 1) ==
                        NO_CUTTING);
        }
    }
    assert_true(found > CASES / 10);
    arena_destroy(arena);
}

enum { SHARED_KINDS = 10000, SHORTEST_SHARED = 3000 };

/* Each material has so many pieces of one length, and each kind of stock costs about its length. */
typedef struct Shared {
    PackingProblem problem;
    PackingItem items[SHARED_KINDS];
    Stock stock[SHARED_KINDS];
    int item_materials[SHARED_KINDS];
    int stock_materials[SHARED_KINDS];
} Shared;

static void share_stock(Shared *list, int count, Random *random) {
    int64_t step = SHARED_KINDS / count;
    for (int k = 0; k < count; k++) {
        int64_t length = SHORTEST_SHARED + k * step;
        list->stock[k] = (Stock){length, length + random_below(random, 900), STOCK_UNLIMITED};
        list->stock_materials[k] = ANY_MATERIAL;
        list->items[k] =
            (PackingItem){random_between(random, 500, 2900), random_between(random, 1, 6), 0};
        list->item_materials[k] = k;
    }
    list->problem = (PackingProblem){count,
                                     list->items,
                                     count,
                                     list->stock,
                                     .kerf = 3,
                                     .material_count = count,
                                     .item_materials = list->item_materials,
                                     .stock_materials = list->stock_materials,
                                     .scale = 1};
}

static void shared_stock_serves_each_material_as_it_would_alone(void **state) {
    (void)state;
    static Shared list;
    Random random = {14};
    for (int i = 0; i < CASES / 10; i++) {
        share_stock(&list, 2 + random_below(&random, 60), &random);
        double optimum = 0;
        PlanLine start[61];
        for (int m = 0; m < list.problem.item_count; m++) {
            optimum += (double)least_stock_cost(&(PackingProblem){
                1, &list.items[m], list.problem.stock_count, list.stock, .kerf = 3});
            int stock = random_below(&random, list.problem.stock_count);
            start[m] = (PlanLine){m, stock, list.items[m].quantity, m, 1};
        }
        Options options = options_default();
        options.start = (Solution){i % 2 ? start : NULL,
                                   i % 2 ? (size_t)list.problem.item_count * sizeof *start : 0};
        Result result = solve_list(&list.problem, &options, NULL);
        assert_int_equal(result.status, STATUS_OPTIMAL);
        assert_true(result.progress.objective == optimum);
        result_free(&result);
    }
}

static void many_materials_share_much_stock_in_little_memory(void **state) {
    (void)state;
    static Shared list;
    share_stock(&list, SHARED_KINDS, &(Random){15});
    list.problem.prefer = PREFER_LONG_OFFCUT;
    Options options = options_default();
    options.memory_limit = (size_t)32 << 20;
    Result result = solve_list(&list.problem, &options, NULL);
    assert_int_equal(result.status, STATUS_OPTIMAL);
    result_free(&result);
}

enum {
    HARD_PIECES = 3000,
    BARS_OF_EASY = 5,
    PIECES_OF_EASY = 3 * BARS_OF_EASY,
    EASY = 12,
    LENGTH = 1000000
};

/* Each bar is cut into three pieces with nothing left over. */
static void cut_in_three(PackingItem *items, int count, Random *random) {
    for (int i = 0; i < count; i += 3) {
        int64_t first = random_between(random, LENGTH * 38 / 100, LENGTH * 49 / 100);
        int64_t second = random_between(random, LENGTH / 4 + 1, (LENGTH - first) / 2);
        items[i] = (PackingItem){first, 1, 0};
        items[i + 1] = (PackingItem){second, 1, 0};
        items[i + 2] = (PackingItem){LENGTH - first - second, 1, 0};
    }
}

typedef struct Watch {
    const int *materials;
    int64_t easy_bars; /* in the last incumbent */
    int lent;
} Watch;

static void count_easy_bars(void *context, const Progress *progress, const char *source,
                            Solution plan) {
    (void)progress;
    (void)source;
    Watch *watch = context;
    const PlanLine *lines = plan.data;
    watch->easy_bars = 0;
    for (size_t k = 0; k < plan.size / sizeof *lines; k++) {
        bool begins_pattern = k == 0 || lines[k].pattern != lines[k - 1].pattern;
        watch->easy_bars +=
            begins_pattern && watch->materials[lines[k].item] > 0 ? lines[k].repeats : 0;
    }
}

static bool easy_ones_are_solved(void *context) {
    return ((Watch *)context)->easy_bars == (int64_t)EASY * BARS_OF_EASY;
}

static int lend(void *context, int wanted) {
    ((Watch *)context)->lent += wanted;
    return wanted;
}

/* The first material is far from proved within the time limit. */
static void a_hard_material_starves_no_other(void **state) {
    (void)state;
    enum { PIECES = HARD_PIECES + EASY * PIECES_OF_EASY };
    static PackingItem items[PIECES];
    static int materials[PIECES];
    cut_in_three(items, PIECES, &(Random){13});
    for (int i = HARD_PIECES; i < PIECES; i++) {
        materials[i] = 1 + (i - HARD_PIECES) / PIECES_OF_EASY;
    }
    PackingProblem problem = {.item_count = PIECES,
                              .items = items,
                              .stock_count = 1,
                              .stock = &(Stock){LENGTH, 1, STOCK_UNLIMITED},
                              .material_count = 1 + EASY,
                              .item_materials = materials,
                              .stock_materials = &(int){ANY_MATERIAL},
                              .scale = 1};
    for (int threads = 1; threads <= 2; threads++) {
        Options options = options_default();
        options.threads = threads;
        Watch watch = {.materials = materials};
        Observer observer = {&watch, count_easy_bars, NULL, easy_ones_are_solved, lend, NULL};
        Result result = solve_list(&problem, &options, &observer);
        assert_int_equal(result.stop_reason, STOP_CANCELLED);
        assert_true(result.progress.bound == PIECES / 3.0);
        assert_int_equal(watch.lent, threads - 1);
        result_free(&result);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_optimum_is_the_sum_over_the_materials),
        cmocka_unit_test(a_shortage_is_the_fewest_further_bars),
        cmocka_unit_test(shared_stock_serves_each_material_as_it_would_alone),
        cmocka_unit_test(many_materials_share_much_stock_in_little_memory),
        cmocka_unit_test(a_hard_material_starves_no_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
