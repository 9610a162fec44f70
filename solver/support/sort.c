/* A merge sort without qsort's call for each comparison, which costs more than the rest. */
#include "solver/support/sort.h"

#include <string.h>

enum { SHORT_RUN = 12 };

static void insertion_sort(Ranked *entries, int count) {
    for (int i = 1; i < count; i++) {
        Ranked entry = entries[i];
        int hole = i;
        for (; hole > 0 && entry.key < entries[hole - 1].key; hole--) {
            entries[hole] = entries[hole - 1];
        }
        entries[hole] = entry;
    }
}

static void merge_sort(Ranked *entries, int count, Ranked *spare) {
    if (count <= SHORT_RUN) {
        insertion_sort(entries, count);
        return;
    }
    int half = count / 2;
    merge_sort(entries, half, spare);
    merge_sort(entries + half, count - half, spare);
    if (entries[half - 1].key <= entries[half].key) {
        return;
    }
    memcpy(spare, entries, (size_t)half * sizeof *spare);
    int left = 0;
    int right = half;
    while (left < half && right < count) {
        int from_right = entries[right].key < spare[left].key;
        entries[left + right - half] = *(from_right ? &entries[right] : &spare[left]);
        right += from_right;
        left += !from_right;
    }
    memcpy(entries + left + right - half, spare + left, (size_t)(half - left) * sizeof *spare);
}

void sort_ranked(Arena *arena, Ranked *entries, int count) {
    Ranked *spare =
        count > SHORT_RUN ? arena_resize(arena, NULL, (size_t)count / 2, sizeof *spare) : NULL;
    merge_sort(entries, count, spare);
    arena_free(arena, spare);
}
