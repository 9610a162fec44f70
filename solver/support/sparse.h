/* Sparse integer vectors: the columns and cuts of every method. */
#ifndef CLEAVE_SUPPORT_SPARSE_H
#define CLEAVE_SUPPORT_SPARSE_H

#include <stdbool.h>
#include <stdint.h>

#include "solver/support/arena.h"

typedef struct Term {
    int index;
    int64_t value;
} Term;

typedef VECTOR(Term) TermVector;

/* A view of terms in rising order of index, none of them 0. */
typedef struct Sparse {
    const Term *terms;
    int count;
    int64_t tag; /* the one number beside them: a pattern's kind of bar, a cut's right side */
} Sparse;

/* Puts any terms in that form, adding up those of one index. The view is into `terms`. */
Sparse sparse_normalise(TermVector *terms, int64_t tag);

/* Makes `terms` a copy of the vector, and returns the view of it. */
Sparse sparse_copy(Arena *arena, TermVector *terms, Sparse vector);

/* The value at `index`, which is 0 where there is no term. */
int64_t sparse_value(Sparse vector, int index);

bool sparse_equal(Sparse a, Sparse b);

/* Vectors and their storage. Terms never move, so views last as long as the arena. */
typedef struct SparseList {
    VECTOR(Sparse) vectors;
    Term *spare;
    int spare_count;
} SparseList;

/* Appends a copy, and returns the view of it. A zeroed list is empty. */
Sparse sparse_list_add(Arena *arena, SparseList *list, Sparse vector);

#endif
