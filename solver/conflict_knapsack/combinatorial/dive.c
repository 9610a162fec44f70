/* A solution has at most one item of a clique. So cliques with prices that cover each item's gain
 * bound the gain of a solution by the sum of those prices. A step covers as many items as it can
 * while that sum stays short of the goal, and branches only on the rest, as do Coniglio, Furini and
 * San Segundo. It tries the gains at the node's price of capacity, and at a price of 0. */
#include "solver/conflict_knapsack/combinatorial/dive.h"

#include <math.h>

#include "solver/conflict_knapsack/bounds.h"
#include "solver/support/sort.h"

enum { DIVE_ITEMS = 512, DIVE_WORDS = DIVE_ITEMS / WORD_BITS };
enum { FEW_BRANCHES = 3 }; /* too few to pay for a second cover */

static const double LEAST_DENSITY = 0.25;

typedef struct Set {
    Word words[DIVE_WORDS];
} Set;

/* The items' gains at one price of capacity. */
typedef struct Pricing {
    double price;
    double margin; /* for rounding */
    double gains[DIVE_ITEMS];
    Set gainers;
} Pricing;

/* The open items are numbered from 0 by rising gain, so that the poor ones are covered first. */
struct Diver {
    Solver *solver;
    const ItemGraph *graph;
    const int64_t *values;
    int count;
    int words;
    int items[DIVE_ITEMS];
    Set rivals[DIVE_ITEMS];
    Pricing priced;
    Pricing unpriced;
    double uncovered[DIVE_ITEMS];
    int64_t allowance;
    int64_t deadline; /* in work */
    Dive *dive;
};

/* What the items still to be chosen must do. */
typedef struct Need {
    int64_t room;
    int64_t value;
    int64_t profit;
} Need;

Diver *diver_create(Solver *solver, const ItemGraph *graph, int64_t allowance) {
    Diver *diver = ARENA_NEW(solver->arena, Diver, 1);
    diver->solver = solver;
    diver->graph = graph;
    diver->allowance = allowance;
    return diver;
}

bool dive_pays(const Diver *diver, const Word *open) {
    const ItemGraph *graph = diver->graph;
    int count = bitset_count(open, graph->words);
    if (count > DIVE_ITEMS || diver->allowance == 0) {
        return false;
    }
    int degrees = 0;
    BITSET_EACH(item, open, graph->words) {
        degrees += graph->starts[item + 1] - graph->starts[item];
    }
    return degrees > LEAST_DENSITY * count * graph->count;
}

static void set_price(const Diver *diver, Pricing *pricing, double price, int64_t room) {
    double magnitude = price * (double)room;
    pricing->price = price;
    pricing->gainers = (Set){0};
    for (int i = 0; i < diver->count; i++) {
        double value = (double)diver->values[diver->items[i]];
        pricing->gains[i] = value - price * (double)diver->graph->weights[diver->items[i]];
        magnitude += value;
        if (pricing->gains[i] > 0) {
            bitset_add(pricing->gainers.words, i);
        }
    }
    pricing->margin = rounding_margin(2 * diver->count, magnitude);
}

static void load(Diver *diver, const Residual *residual, double price) {
    const ItemGraph *graph = diver->graph;
    Ranked ranked[DIVE_ITEMS];
    int count = 0;
    BITSET_EACH(item, residual->open, graph->words) {
        double gain = (double)residual->values[item] - price * (double)graph->weights[item];
        ranked[count++] = (Ranked){gain, item};
    }
    sort_ranked(diver->solver->arena, ranked, count);
    diver->values = residual->values;
    diver->count = count;
    diver->words = bitset_words(count);
    for (int i = 0; i < count; i++) {
        diver->items[i] = ranked[i].index;
    }
    for (int i = 0; i < count; i++) {
        const Word *rivals = item_rivals(graph, diver->items[i]);
        diver->rivals[i] = (Set){0};
        for (int j = 0; j < count; j++) {
            Word bit = bitset_has(rivals, diver->items[j]);
            diver->rivals[i].words[(unsigned)j / WORD_BITS] |= bit << (unsigned)j % WORD_BITS;
        }
    }
    set_price(diver, &diver->priced, price, residual->room);
    set_price(diver, &diver->unpriced, 0, residual->room);
    meter_spend(&diver->solver->meter, count * (60 + count));
}

/* A maximal clique among `rest`, from its least items. Returns its size. */
static inline int grow_clique(const Diver *diver, Set rest, int *members) {
    int size = 0;
    for (int w = 0; w < diver->words; w++) {
        while (rest.words[w]) {
            int item = w * WORD_BITS + __builtin_ctzll(rest.words[w]);
            members[size++] = item;
            for (int k = 0; k < DIVE_WORDS; k++) {
                rest.words[k] &= diver->rivals[item].words[k];
            }
        }
    }
    return size;
}

/* Returns items of which every set that meets the need has one. */
static Set cover(Diver *diver, const Pricing *pricing, const Set *open, Need need) {
    double budget = (double)need.value - pricing->price * (double)need.room - pricing->margin;
    if (!(budget > 0)) {
        return *open;
    }
    Set rest;
    for (int w = 0; w < DIVE_WORDS; w++) {
        rest.words[w] = open->words[w] & pricing->gainers.words[w];
    }
    double *uncovered = diver->uncovered;
    BITSET_EACH(item, rest.words, diver->words) {
        uncovered[item] = pricing->gains[item];
    }
    int members[DIVE_ITEMS];
    int64_t work = 30;
    for (int size; (size = grow_clique(diver, rest, members)) > 0; work += 10 + 8 * size) {
        double price = uncovered[members[0]];
        for (int m = 1; m < size; m++) {
            price = uncovered[members[m]] < price ? uncovered[members[m]] : price;
        }
        budget -= price;
        if (budget <= 0) {
            break;
        }
        for (int m = 0; m < size; m++) {
            unsigned item = (unsigned)members[m];
            uncovered[item] -= price;
            rest.words[item / WORD_BITS] ^= (Word)(uncovered[item] <= 0) << item % WORD_BITS;
        }
    }
    meter_spend(&diver->solver->meter, work);
    return rest;
}

static Set branching_set(Diver *diver, const Set *open, Need need) {
    Set first = cover(diver, &diver->priced, open, need);
    int size = bitset_count(first.words, diver->words);
    if (size <= FEW_BRANCHES || diver->priced.price == 0) {
        return first;
    }
    Set second = cover(diver, &diver->unpriced, open, need);
    return bitset_count(second.words, diver->words) < size ? second : first;
}

/* Takes `place` out of `open`, and searches the sets that have it. */
static DiveEnd try_item(Diver *diver, Set *open, int place, Need need) {
    const ItemGraph *graph = diver->graph;
    int item = diver->items[place];
    bitset_remove(open->words, place);
    need = (Need){need.room - graph->weights[item], need.value - diver->values[item],
                  need.profit - graph->profits[item]};
    DiveEnd end = need.profit <= 0 ? DIVE_FOUND : DIVE_REFUTED;
    if (end == DIVE_REFUTED) {
        if (diver->solver->meter.work > diver->deadline) {
            return DIVE_UNFINISHED;
        }
        diver->dive->misses += need.value <= 0;
        Set rest;
        for (int w = 0; w < DIVE_WORDS; w++) {
            rest.words[w] = open->words[w] & ~diver->rivals[place].words[w];
        }
        BITSET_EACH(other, rest.words, diver->words) {
            Word heavy = graph->weights[diver->items[other]] > need.room;
            rest.words[other / WORD_BITS] ^= heavy << other % WORD_BITS;
        }
        meter_spend(&diver->solver->meter, 50);
        Set branches = branching_set(diver, &rest, need);
        for (int next = diver->count;
             end == DIVE_REFUTED && (next = bitset_previous(branches.words, next - 1)) >= 0;) {
            end = try_item(diver, &rest, next, need);
        }
    }
    if (end == DIVE_FOUND) {
        bitset_add(diver->dive->found, item);
    }
    return end;
}

DiveEnd diver_run(Diver *diver, Residual *residual, Dive *dive) {
    const Meter *meter = &diver->solver->meter;
    int64_t last_start = meter->work + diver->allowance;
    load(diver, residual, dive->capacity_price);
    diver->dive = dive;
    Need need = {residual->room, dive->value, dive->profit};
    Set open;
    bitset_fill(open.words, DIVE_WORDS, diver->count);
    Set branches = branching_set(diver, &open, need);
    for (int next = diver->count; (next = bitset_previous(branches.words, next - 1)) >= 0;) {
        dive->last_item = diver->items[next];
        diver->deadline = meter->work > last_start ? 0 : meter->work + diver->allowance;
        DiveEnd end = try_item(diver, &open, next, need);
        if (end != DIVE_REFUTED) {
            return end;
        }
        bitset_remove(residual->open, dive->last_item);
    }
    return DIVE_REFUTED;
}
