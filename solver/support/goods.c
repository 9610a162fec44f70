/* Hashes suggest which items are equal, and a pass over the pairs confirms it. */
#include "solver/support/goods.h"

#include <stdlib.h>

#include "solver/support/numbers.h"
#include "solver/support/random.h"
#include "solver/support/sort.h"

/* An item's hash is linear in its pairs: each adds its profit times the partner's key. */
typedef struct Hashed {
    uint64_t key;
    uint64_t hash;
} Hashed;

static Hashed *hash_items(Arena *arena, const Knapsack *items, PairSource pairs) {
    Hashed *hashed = ARENA_NEW(arena, Hashed, items->count);
    Random random = {0};
    for (int i = 0; i < items->count; i++) {
        uint64_t own = scramble((uint64_t)items->weights[i]) + (uint64_t)items->profits[i];
        hashed[i] = (Hashed){random_bits(&random) | 1, scramble(own)};
    }
    for (int p = 0; p < pairs.count; p++) {
        PairProfit pair = pairs.at(pairs.problem, p);
        hashed[pair.first].hash += (uint64_t)pair.profit * hashed[pair.second].key;
        hashed[pair.second].hash += (uint64_t)pair.profit * hashed[pair.first].key;
    }
    return hashed;
}

/* For each item, the first that seems equal to it. Equal items have one hash, but for the pair that
 * they may have with each other. */
static int *find_first_copies(Arena *arena, const Knapsack *items, PairSource pairs) {
    const Hashed *hashed = hash_items(arena, items, pairs);
    Ranked *order = ARENA_NEW(arena, Ranked, items->count);
    for (int i = 0; i < items->count; i++) {
        order[i] = (Ranked){(double)(hashed[i].hash >> 11), i};
    }
    sort_ranked(arena, order, items->count);
    int *first = ARENA_NEW(arena, int, items->count);
    for (int k = 0; k < items->count; k++) {
        bool repeats = k > 0 && order[k].key == order[k - 1].key;
        first[order[k].index] = repeats ? first[order[k - 1].index] : order[k].index;
    }
    for (int p = 0; p < pairs.count; p++) {
        PairProfit pair = pairs.at(pairs.problem, p);
        Hashed a = hashed[pair.first];
        Hashed b = hashed[pair.second];
        if (a.hash - b.hash == (uint64_t)pair.profit * (b.key - a.key)) {
            first[pair.second] = first[pair.first];
        }
    }
    return first;
}

static Goods *group_items(Arena *arena, const Knapsack *items, const int *first) {
    Goods *goods = ARENA_NEW(arena, Goods, 1);
    *goods = (Goods){.at = ARENA_NEW(arena, Good, items->count),
                     .item_count = items->count,
                     .of_item = ARENA_NEW(arena, int, items->count)};
    for (int i = 0; i < items->count; i++) {
        if (first[i] < i && items->weights[first[i]] == items->weights[i] &&
            items->profits[first[i]] == items->profits[i]) {
            goods->of_item[i] = goods->of_item[first[i]];
        } else {
            goods->of_item[i] = goods->count;
            goods->at[goods->count++].item = i;
        }
        goods->at[goods->of_item[i]].quantity++;
    }
    return goods;
}

static int compare_pairs(const void *one, const void *other) {
    const PairProfit *a = one;
    const PairProfit *b = other;
    return a->first != b->first ? compare_i64(a->first, b->first)
                                : compare_i64(a->second, b->second);
}

/* Whether a pair of copies has the profit that is noted for their goods. */
static bool agrees(const Goods *goods, PairProfit pair) {
    if (pair.first == pair.second) {
        return pair.profit == goods->at[pair.first].own_pair;
    }
    const PairProfit *noted = goods->pairs.count == 0
                                  ? NULL
                                  : bsearch(&pair, goods->pairs.at, (size_t)goods->pairs.count,
                                            sizeof pair, compare_pairs);
    return noted && noted->profit == pair.profit;
}

/* The pair of two goods' first copies comes before all others of theirs, and is noted. Returns
 * whether those others are all there, with the same profit. */
static bool gather_pairs(Goods *goods, Arena *arena, PairSource pairs) {
    int64_t expected = 0;
    PairProfit last = {0};
    for (int p = 0; p < pairs.count; p++) {
        PairProfit given = pairs.at(pairs.problem, p);
        int a = goods->of_item[given.first];
        int b = goods->of_item[given.second];
        Good *good = &goods->at[a];
        PairProfit pair = {min_int(a, b), max_int(a, b), given.profit};
        if (given.first == good->item && given.second == goods->at[b].item) {
            VECTOR_PUSH(arena, goods->pairs, pair);
            expected += (int64_t)good->quantity * goods->at[b].quantity;
        } else if (a == b && good->own_pair == 0) {
            good->own_pair = pair.profit;
            expected += (int64_t)good->quantity * (good->quantity - 1) / 2;
        } else if ((compare_pairs(&pair, &last) != 0 || pair.profit != last.profit) &&
                   !agrees(goods, pair)) {
            return false;
        }
        last = pair;
    }
    return expected == pairs.count;
}

Goods *goods_find(Arena *arena, const Knapsack *items, PairSource pairs) {
    Arena *own = arena_child(arena);
    Goods *goods = group_items(own, items, find_first_copies(own, items, pairs));
    if (goods->count < items->count && gather_pairs(goods, own, pairs)) {
        return goods;
    }
    arena_destroy(own);
    return NULL;
}
