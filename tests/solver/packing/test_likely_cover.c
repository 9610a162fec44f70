/* The search for likely covers against brute force. It may miss plans, but on cases this small its
 * last rounds leave nothing out, so a miss would show a pattern that was wrongly dropped. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "solver/packing/belief/likely_cover.h"
#include "solver/packing/model/model.h"
#include "solver/packing/pricing/listing.h"
#include "tests/solver/packing/cases.h"
#include "tests/support/with_solver.h"

enum { CASES = 300, BARS = 4, CAPACITY = 61, SMALLEST = 9 };

typedef struct Trial {
    const Case *instance;
    int64_t bars; /* of the plan that was found, or 0 */
} Trial;

static void note_plan(void *context, const Plan *plan, const char *source) {
    (void)source;
    for (int kind = 0; kind < plan->instance->kinds.count; kind++) {
        int64_t cut = 0;
        for (int p = 0; p < plan_size(plan); p++) {
            cut += plan->repeats.at[p] * sparse_value(plan_pattern(plan, p), kind);
        }
        assert_int_equal(cut, plan->instance->kinds.at[kind].demand);
    }
    ((Trial *)context)->bars = plan->cost;
}

static void ignore_bound(void *context, double bound) {
    (void)context;
    (void)bound;
}

static void list_full_bars(const Subproblem *root, int kind, int64_t room, Sparse start,
                           SparseList *found) {
    if (room == 0) {
        sparse_list_add(root->arena, found, start);
    }
    for (; kind < root->wants.count; kind++) {
        int64_t size = size_of(root->instance, kind);
        for (int64_t copies = 1; copies <= demand_of(root, kind) && copies * size <= room;
             copies++) {
            TermVector terms = {0};
            sparse_copy(root->arena, &terms, start);
            VECTOR_PUSH(root->arena, terms, (Term){kind, copies});
            list_full_bars(root, kind + 1, room - copies * size, sparse_normalise(&terms, 0),
                           found);
        }
    }
}

static void search_for_full_bars(Solver *solver, void *context) {
    Trial *trial = context;
    Model *model = model_create(solver, &trial->instance->problem, RULE_FIT);
    Packer *packer =
        packer_create(solver, &model->instance, (Client){trial, note_plan, ignore_bound}, BARS + 1);
    Subproblem *root = subproblem_create(packer->arena, &model->instance);
    SparseList found = {0};
    list_full_bars(root, 0, model->instance.bars->capacity, (Sparse){&(Term){0}, 0, 0}, &found);
    Listing listing = {0};
    for (int p = 0; p < found.vectors.count; p++) {
        VECTOR_PUSH(root->arena, listing.patterns, found.vectors.at[p]);
    }
    root->listing = &listing;
    LikelyCover *cover = likely_cover_create(packer, root, packer->arena);
    if (cover) {
        meter_spend(packer->meter, INT32_MAX);
        likely_cover_resume(cover);
    }
}

/* Cuts each bar into pieces, and moves one unit between two of them, which may spoil the plan. */
static int cut_bars(PackingItem *items, Random *random) {
    int count = 0;
    for (int bar = 0; bar < BARS; bar++) {
        int64_t left = CAPACITY;
        for (int64_t more = random_between(random, 1, (bar + 3) / 2); more > 0; more--) {
            int64_t size = random_between(random, SMALLEST + 1, left / (more + 1) + 2);
            items[count++] = (PackingItem){size, 1, 0};
            left -= size;
        }
        items[count++] = (PackingItem){left, 1, 0};
    }
    items[random_below(random, count)].size--;
    items[random_below(random, count)].size++;
    return count;
}

static void finds_full_bars_whenever_there_are_some(void **state) {
    (void)state;
    Random random = {1};
    PackingItem items[MOST_CASE_ITEMS];
    int perfect = 0;
    for (int i = 0; i < CASES; i++) {
        Case instance = {.rule = RULE_FIT, .stock = {CAPACITY, 1, STOCK_UNLIMITED}};
        instance.problem =
            (PackingProblem){cut_bars(items, &random), items, 1, &instance.stock, .scale = 1};
        Trial trial = {&instance, 0};
        with_solver(search_for_full_bars, &trial);
        assert_int_equal(trial.bars, least_cost(&instance) == BARS ? BARS : 0);
        perfect += trial.bars == BARS;
    }
    assert_in_range(perfect, CASES / 10, CASES - CASES / 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(finds_full_bars_whenever_there_are_some)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
