#include "solver/engine/pool.h"

#include "solver/support/random.h"

enum { FIRST_SLOT_COUNT = 64 };

static uint64_t hash_of(Sparse vector) {
    uint64_t hash = scramble((uint64_t)vector.tag + 1);
    for (int i = 0; i < vector.count; i++) {
        Term term = vector.terms[i];
        hash = scramble(hash + ((uint64_t)term.index << 32) + (uint64_t)term.value);
    }
    return hash;
}

/* The slot that holds the vector, or else the empty one where it belongs. */
static int *find_slot(const Pool *pool, Sparse vector) {
    uint64_t mask = (uint64_t)pool->slot_count - 1;
    uint64_t slot = hash_of(vector) & mask;
    while (pool->slots[slot] && !sparse_equal(pool_get(pool, pool->slots[slot] - 1), vector)) {
        slot = (slot + 1) & mask;
    }
    return &pool->slots[slot];
}

static void enlarge(Pool *pool) {
    int slot_count = pool->slot_count ? 4 * pool->slot_count : FIRST_SLOT_COUNT;
    int *slots = ARENA_NEW(pool->arena, int, slot_count);
    arena_free(pool->arena, pool->slots);
    pool->slots = slots;
    pool->slot_count = slot_count;
    for (int id = 0; id < pool_size(pool); id++) {
        *find_slot(pool, pool_get(pool, id)) = id + 1;
    }
}

int pool_add(Pool *pool, Sparse vector) {
    if (2 * pool_size(pool) >= pool->slot_count) {
        enlarge(pool);
    }
    int *slot = find_slot(pool, vector);
    if (!*slot) {
        sparse_list_add(pool->arena, &pool->list, vector);
        *slot = pool_size(pool);
    }
    return *slot - 1;
}
