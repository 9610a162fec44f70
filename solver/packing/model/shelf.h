/* The items that a greedy method has not placed yet, in places sorted by falling size. */
#ifndef CLEAVE_PACKING_SHELF_H
#define CLEAVE_PACKING_SHELF_H

#include "solver/packing/model/subproblem.h"
#include "solver/support/bitset.h"

typedef struct Shelf {
    int count; /* of places; also stands for no place */
    int *kind;
    int64_t *size;
    int64_t *left;
    Word *stocked;       /* the places with items left, and `count` */
    Word *stocked_words; /* the words of that which are not empty */
} Shelf;

Shelf shelf_of(const Subproblem *subproblem, Arena *arena);

/* The first place from `place` on that has items left. */
int shelf_next(const Shelf *shelf, int place);

/* The last place up to `place` that has items left, or -1. */
int shelf_previous(const Shelf *shelf, int place);

/* The first place from `place` on with items left that are no larger than `room`. */
int shelf_fitting(const Shelf *shelf, int place, int64_t room);

/* A negative count puts items back. */
void shelf_take(Shelf *shelf, int place, int64_t count);

#endif
