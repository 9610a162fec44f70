#include "solver/support/bundles.h"

#include <assert.h>

#include "solver/support/numbers.h"

/* One that is too heavy stays, so that every good has a bundle. */
static int usable_copies(const Knapsack *items, Good good) {
    int64_t weight = items->weights[good.item];
    int64_t fitting = weight > 0 ? items->capacity / weight : good.quantity;
    return (int)max_i64(min_i64(good.quantity, fitting), 1);
}

/* Returns each good's first bundle, and then their number. */
static int *split_goods(Bundles *bundles, Arena *arena, const Knapsack *items,
                        Splitting splitting) {
    const Goods *goods = bundles->goods;
    int *first = ARENA_NEW(arena, int, goods->count + 1);
    int64_t *weights = ARENA_NEW(arena, int64_t, items->count);
    int64_t *profits = ARENA_NEW(arena, int64_t, items->count);
    int count = 0;
    for (int g = 0; g < goods->count; g++) {
        Good good = goods->at[g];
        for (int rest = usable_copies(items, good); rest > 0;) {
            int copies = splitting == SPLIT_IN_HALVES ? rest - rest / 2 : 1;
            rest -= copies;
            bundles->at[count] = (Bundle){g, copies};
            weights[count] = copies * items->weights[good.item];
            profits[count++] =
                copies * items->profits[good.item] + copies * (copies - 1) / 2 * good.own_pair;
        }
        first[g + 1] = count;
    }
    bundles->items = (Knapsack){count, items->capacity, weights, profits, items->scale};
    return first;
}

/* Pairs a bundle with those from `from` to before `to`, given the profit of two copies. */
static void add_pairs(Bundles *bundles, Arena *arena, int bundle, int from, int to,
                      int64_t profit) {
    for (int other = from; other < to && profit != 0; other++) {
        int64_t total = profit * bundles->at[bundle].copies * bundles->at[other].copies;
        VECTOR_PUSH(arena, bundles->pairs, (PairProfit){bundle, other, total});
    }
}

static void pair_bundles(Bundles *bundles, Arena *arena, const int *first) {
    const Goods *goods = bundles->goods;
    int start = 0;
    for (int b = 0; b < bundles->items.count; b++) {
        int good = bundles->at[b].good;
        add_pairs(bundles, arena, b, b + 1, first[good + 1], goods->at[good].own_pair);
        while (start < goods->pairs.count && goods->pairs.at[start].first < good) {
            start++;
        }
        for (int p = start; p < goods->pairs.count && goods->pairs.at[p].first == good; p++) {
            PairProfit pair = goods->pairs.at[p];
            add_pairs(bundles, arena, b, first[pair.second], first[pair.second + 1], pair.profit);
        }
    }
}

Bundles *bundles_create(Arena *arena, const Knapsack *items, const Goods *goods,
                        Splitting splitting) {
    Bundles *bundles = ARENA_NEW(arena, Bundles, 1);
    *bundles = (Bundles){.goods = goods, .at = ARENA_NEW(arena, Bundle, items->count)};
    pair_bundles(bundles, arena, split_goods(bundles, arena, items, splitting));
    return bundles;
}

bool *bundles_to_items(const Bundles *bundles, const bool *chosen, Arena *arena) {
    int *copies = ARENA_NEW(arena, int, bundles->goods->count);
    for (int b = 0; b < bundles->items.count; b++) {
        copies[bundles->at[b].good] += chosen[b] ? bundles->at[b].copies : 0;
    }
    bool *items = ARENA_NEW(arena, bool, bundles->goods->item_count);
    for (int i = 0; i < bundles->goods->item_count; i++) {
        items[i] = copies[bundles->goods->of_item[i]]-- > 0;
    }
    arena_free(arena, copies);
    return items;
}

bool *bundles_from_items(const Bundles *bundles, const bool *chosen, Arena *arena) {
    int *copies = ARENA_NEW(arena, int, bundles->goods->count);
    for (int i = 0; i < bundles->goods->item_count; i++) {
        copies[bundles->goods->of_item[i]] += chosen[i];
    }
    bool *taken = ARENA_NEW(arena, bool, bundles->items.count);
    for (int b = 0; b < bundles->items.count; b++) {
        Bundle bundle = bundles->at[b];
        taken[b] = bundle.copies <= copies[bundle.good];
        copies[bundle.good] -= taken[b] ? bundle.copies : 0;
    }
    for (int g = 0; g < bundles->goods->count; g++) {
        assert(copies[g] == 0);
    }
    arena_free(arena, copies);
    return taken;
}
