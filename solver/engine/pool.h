/* A pool of columns or of cuts. It keeps each once, under an id that counts up from 0, so that an
 * LP can drop them freely and find them again without generating them anew. */
#ifndef CLEAVE_ENGINE_POOL_H
#define CLEAVE_ENGINE_POOL_H

#include "solver/support/sparse.h"

/* Empty when zeroed but for its arena. */
typedef struct Pool {
    Arena *arena;
    SparseList list;
    int *slots; /* open addressing: an id + 1, or 0 */
    int slot_count;
} Pool;

/* The vector's id. It is new, and equal to the pool's size before the call, if the vector is. */
int pool_add(Pool *pool, Sparse vector);

static inline int pool_size(const Pool *pool) {
    return pool->list.vectors.count;
}

static inline Sparse pool_get(const Pool *pool, int id) {
    return pool->list.vectors.at[id];
}

#endif
