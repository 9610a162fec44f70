#include "solver/support/heap.h"

#include <stdbool.h>

static bool precedes(const HeapEntry *a, const HeapEntry *b) {
    return a->key < b->key || (a->key == b->key && a->arrival > b->arrival);
}

void heap_push(Arena *arena, Heap *heap, HeapEntry entry) {
    entry.arrival = heap->arrivals++;
    VECTOR_PUSH(arena, heap->entries, entry);
    HeapEntry *at = heap->entries.at;
    int hole = heap->entries.count - 1;
    for (; hole > 0 && precedes(&entry, &at[(hole - 1) / 2]); hole = (hole - 1) / 2) {
        at[hole] = at[(hole - 1) / 2];
    }
    at[hole] = entry;
}

HeapEntry heap_pop(Heap *heap) {
    HeapEntry *at = heap->entries.at;
    HeapEntry least = at[0];
    int count = --heap->entries.count;
    int hole = 0;
    for (int child = 1; child < count; child = 2 * hole + 1) {
        child += child + 1 < count && precedes(&at[child + 1], &at[child]);
        if (!precedes(&at[child], &at[count])) {
            break;
        }
        at[hole] = at[child];
        hole = child;
    }
    at[hole] = at[count];
    return least;
}
