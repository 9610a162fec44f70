#include "tests/solver/packing/cases.h"

#include <stdlib.h>

enum { MOST_STATES = 20000 };

static void add_item(Case *instance, int64_t size, int64_t quantity) {
    int64_t states = quantity + 1;
    for (int i = 0; i < instance->problem.item_count; i++) {
        states *= instance->items[i].quantity + 1;
    }
    if (size > 0 && states <= MOST_STATES && instance->problem.item_count < MOST_CASE_ITEMS) {
        instance->items[instance->problem.item_count++] = (PackingItem){size, quantity, 0};
    }
}

/* Bars cut into pieces, and then some length moved between two pieces, so that the volume still
 * fills the bars but the pieces may not. */
static void add_broken_bars(Case *instance, Random *random) {
    int64_t length = instance->stock.length;
    for (int bar = 0; bar < 4; bar++) {
        int64_t first = random_between(random, length / 5, length / 2);
        int64_t second = random_between(random, length / 5, length / 2);
        add_item(instance, first, 1);
        add_item(instance, second, 1);
        add_item(instance, length - first - second, 1);
    }
    PackingItem *from = &instance->items[random_below(random, instance->problem.item_count)];
    PackingItem *to = &instance->items[random_below(random, instance->problem.item_count)];
    if (from->size > 1 && to->size < length) {
        from->size--;
        to->size++;
    }
}

void random_case(Case *instance, Random *random) {
    static const int64_t lengths[] = {12, 30, 60, 100, 1000, 1000000007};
    int64_t length = lengths[random_below(random, 6)];
    *instance = (Case){.stock = {length, 1, STOCK_UNLIMITED}};
    instance->problem = (PackingProblem){
        .items = instance->items, .stock_count = 1, .stock = &instance->stock, .scale = 1};
    int shape = random_below(random, 4);
    if (shape == 0) {
        add_broken_bars(instance, random);
        return;
    }
    int64_t smallest = 1 + length / random_between(random, 4, 12);
    int64_t largest = length * random_between(random, 4, 7) / 10;
    int64_t most = shape == 1 ? 1 : shape == 2 ? 3 : 14;
    for (int i = 0; i < MOST_CASE_ITEMS; i++) {
        add_item(instance, random_between(random, smallest, largest),
                 random_between(random, 1, most));
    }
}

/* Bars in use, and the length taken of the last one. */
typedef struct Cutting {
    int64_t bars;
    int64_t taken;
} Cutting;

/* Every order of the pieces, cut one after the other: of two ways to cut the same pieces, the one
 * with fewer bars, or else less taken of the last, is at least as good. */
int64_t fewest_bars(const PackingProblem *problem) {
    int64_t stride[MOST_CASE_ITEMS + 1] = {1};
    for (int i = 0; i < problem->item_count; i++) {
        stride[i + 1] = stride[i] * (problem->items[i].quantity + 1);
    }
    int64_t states = stride[problem->item_count];
    Cutting *best = calloc((size_t)states, sizeof *best);
    best[0].taken = problem->stock->length;
    for (int64_t state = 1; state < states; state++) {
        best[state].bars = INT64_MAX;
        for (int i = 0; i < problem->item_count; i++) {
            if (state % stride[i + 1] < stride[i]) {
                continue;
            }
            Cutting next = best[state - stride[i]];
            next.taken += problem->kerf + problem->items[i].size;
            if (next.taken > problem->stock->length) {
                next = (Cutting){next.bars + 1, problem->trim + problem->items[i].size};
            }
            if (next.bars < best[state].bars ||
                (next.bars == best[state].bars && next.taken < best[state].taken)) {
                best[state] = next;
            }
        }
    }
    int64_t bars = best[states - 1].bars;
    free(best);
    return bars;
}
