/* Sorting indices by a number. */
#ifndef CLEAVE_SUPPORT_SORT_H
#define CLEAVE_SUPPORT_SORT_H

#include "solver/support/arena.h"

typedef struct Ranked {
    double key;
    int index;
} Ranked;

typedef VECTOR(Ranked) Ranking;

/* By rising key, and stable, so that the order is the same on every platform. */
void sort_ranked(Arena *arena, Ranked *entries, int count);

#endif
