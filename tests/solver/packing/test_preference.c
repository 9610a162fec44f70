/* Each preference against all plans of a small list. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#include "solver/engine/solve.h"
#include "solver/packing/lines.h"
#include "solver/support/random.h"

enum { CASES = 400, KINDS = 4, MOST_PIECES = 9, STOCKS = 3 };

typedef struct List {
    PackingProblem problem;
    PackingItem items[KINDS];
    Stock stock[STOCKS];
} List;

/* All that is to be least, the cost first. */
typedef struct Scores {
    int64_t cost;
    int64_t of[PREFER_LEAST_SCRAP + 1];
} Scores;

typedef struct Bin {
    int stock;
    int counts[KINDS];
} Bin;

static void add_bar(Scores *scores, const PackingProblem *problem, const Bin *bin,
                    int64_t repeats) {
    int64_t used = 0;
    int64_t offcut = problem->stock[bin->stock].length - problem->trim;
    for (int i = 0; i < KINDS; i++) {
        used += bin->counts[i] * problem->items[i].size;
        offcut -= bin->counts[i] * (problem->items[i].size + problem->kerf);
    }
    bool is_kept = problem->min_offcut > 0 && offcut >= problem->min_offcut;
    scores->cost += repeats * problem->stock[bin->stock].cost;
    scores->of[PREFER_LONG_OFFCUT] = min_i64(scores->of[PREFER_LONG_OFFCUT], -offcut);
    scores->of[PREFER_LEAST_SCRAP] +=
        repeats * (problem->stock[bin->stock].length - used - (is_kept ? offcut : 0));
}

static void judge(const PackingProblem *problem, const Bin *bins, int count, Scores *best) {
    Scores scores = {0};
    for (int b = 0; b < count; b++) {
        bool is_new = true;
        for (int before = 0; before < b; before++) {
            is_new &= memcmp(&bins[before], &bins[b], sizeof *bins) != 0;
        }
        scores.of[PREFER_FEW_PATTERNS] += is_new;
        add_bar(&scores, problem, &bins[b], 1);
    }
    for (int k = 0; k <= PREFER_LEAST_SCRAP && scores.cost <= best->cost; k++) {
        best->of[k] = scores.cost < best->cost ? scores.of[k] : min_i64(best->of[k], scores.of[k]);
    }
    best->cost = min_i64(best->cost, scores.cost);
}

static bool fits(const PackingProblem *problem, const Bin *bin) {
    int64_t pieces = 0;
    int64_t length = problem->trim - problem->kerf;
    for (int i = 0; i < KINDS; i++) {
        pieces += bin->counts[i];
        length += bin->counts[i] * (problem->items[i].size + problem->kerf);
    }
    return length <= problem->stock[bin->stock].length &&
           (!problem->max_items || pieces <= problem->max_items);
}

static bool is_in_stock(const PackingProblem *problem, const Bin *bins, int count, int stock) {
    int64_t used = 0;
    for (int b = 0; b < count; b++) {
        used += bins[b].stock == stock;
    }
    return problem->stock[stock].quantity == STOCK_UNLIMITED ||
           used <= problem->stock[stock].quantity;
}

/* The copies of an item go to bars in rising order, from `first` on. */
static void place(const PackingProblem *problem, Bin *bins, int count, int item, int copy,
                  int first, Scores *best) {
    if (item == KINDS) {
        judge(problem, bins, count, best);
    } else if (copy == problem->items[item].quantity) {
        place(problem, bins, count, item + 1, 0, 0, best);
    } else {
        for (int b = first; b < count + problem->stock_count; b++) {
            Bin *bin = &bins[min_int(b, count)];
            *bin = b < count ? *bin : (Bin){.stock = b - count};
            bin->counts[item]++;
            if (fits(problem, bin) &&
                (b < count || is_in_stock(problem, bins, count + 1, bin->stock))) {
                place(problem, bins, count + (b >= count), item, copy + 1, min_int(b, count), best);
            }
            bin->counts[item]--;
        }
    }
}

static Scores scores_of(const PackingProblem *problem, Solution plan) {
    Scores scores = {0};
    for (Lines rest = lines_of(plan); rest.count > 0; scores.of[PREFER_FEW_PATTERNS]++) {
        Lines pattern = take_pattern(&rest);
        Bin bin = {.stock = pattern.at->stock};
        for (size_t k = 0; k < pattern.count; k++) {
            bin.counts[pattern.at[k].item] = (int)pattern.at[k].count;
        }
        add_bar(&scores, problem, &bin, pattern.at->repeats);
    }
    return scores;
}

static void random_list(List *list, int pieces, Random *random) {
    int64_t step = random_below(random, 3) ? 1 : 10;
    for (int i = 0, left = pieces; i < KINDS; i++) {
        int64_t quantity = random_between(random, 1, min_int(4, left - (KINDS - 1 - i)));
        list->items[i] =
            (PackingItem){step * random_between(random, 15 / step, 60 / step), quantity, 0};
        left -= (int)quantity;
    }
    list->stock[0] = (Stock){random_between(random, 95, 125), 3, STOCK_UNLIMITED};
    list->stock[1] = (Stock){random_between(random, 60, 85), 2, STOCK_UNLIMITED};
    list->problem = (PackingProblem){KINDS,
                                     list->items,
                                     1 + random_below(random, 2),
                                     list->stock,
                                     .kerf = step * random_below(random, 2),
                                     .trim = random_below(random, 4),
                                     .max_items = random_below(random, 3) ? 0 : 3,
                                     .min_offcut = (int64_t)12 * random_below(random, 4),
                                     .scale = 1};
}

static void priced_list(List *list, Random *random) {
    random_list(list, MOST_PIECES, random);
}

/* Free bars, bars of one cost and entries that are alike, of which only one need be unlimited. */
static void tied_list(List *list, Random *random) {
    random_list(list, MOST_PIECES - 2, random);
    list->problem.stock_count = 1 + random_below(random, STOCKS);
    int unlimited = random_below(random, list->problem.stock_count);
    int64_t cost = random_below(random, 3);
    for (int s = 0; s < list->problem.stock_count; s++) {
        Stock *stock = &list->stock[s];
        bool is_alike = s > 0 && random_below(random, 3) == 0;
        *stock = is_alike ? stock[-1]
                          : (Stock){.length = random_between(random, 30, 125),
                                    .cost = random_below(random, 3) ? cost : 0};
        stock->length = max_i64(stock->length, s == unlimited ? 65 : 0);
        stock->quantity = s == unlimited || random_below(random, 4) == 0
                              ? STOCK_UNLIMITED
                              : random_between(random, 1, 3);
    }
}

static void compare_with_all_plans(void (*draw)(List *list, Random *random), int cases) {
    Random random = {21};
    int gains[PREFER_LEAST_SCRAP + 1] = {0};
    for (int i = 0; i < cases; i++) {
        List list;
        draw(&list, &random);
        Scores best = {.cost = INT64_MAX};
        place(&list.problem, (Bin[MOST_PIECES + 1]){{0}}, 0, 0, 0, 0, &best);
        Scores plain = {0};
        for (Preference wish = PREFER_NOTHING; wish <= PREFER_LEAST_SCRAP; wish++) {
            list.problem.prefer = wish;
            Options options = options_default();
            Result result =
                solve(&(Problem){&CUTTING_STOCK, SENSE_MIN, &list.problem}, &options, NULL);
            Scores found = scores_of(&list.problem, result.solution);
            plain = wish == PREFER_NOTHING ? found : plain;
            assert_int_equal(result.status, STATUS_OPTIMAL);
            assert_int_equal(found.cost, best.cost);
            if (found.of[wish] != best.of[wish]) {
                fail_msg("case %d, wish %d: %ld for %ld", i, wish, (long)found.of[wish],
                         (long)best.of[wish]);
            }
            gains[wish] += found.of[wish] < plain.of[wish];
            result_free(&result);
        }
    }
    assert_true(gains[PREFER_FEW_PATTERNS] > 0 && gains[PREFER_LONG_OFFCUT] > 0 &&
                gains[PREFER_LEAST_SCRAP] > 0);
}

static void each_wish_is_met_as_well_as_any_cheapest_plan_meets_it(void **state) {
    (void)state;
    compare_with_all_plans(priced_list, CASES);
}

static void also_where_stock_is_free_or_alike(void **state) {
    (void)state;
    compare_with_all_plans(tied_list, 4 * CASES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_wish_is_met_as_well_as_any_cheapest_plan_meets_it),
        cmocka_unit_test(also_where_stock_is_free_or_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
