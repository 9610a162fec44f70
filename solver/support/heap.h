/* A binary heap that yields the least key first, and among equal keys the latest arrival. */
#ifndef CLEAVE_SUPPORT_HEAP_H
#define CLEAVE_SUPPORT_HEAP_H

#include <stdint.h>

#include "solver/support/arena.h"

typedef struct HeapEntry {
    double key;
    int64_t arrival;
    union {
        int index;
        void *pointer;
    };
} HeapEntry;

/* Zeroed, it is empty. The least entry is entries.at[0]. */
typedef struct Heap {
    VECTOR(HeapEntry) entries;
    int64_t arrivals;
} Heap;

void heap_push(Arena *arena, Heap *heap, HeapEntry entry);
HeapEntry heap_pop(Heap *heap);

#endif
