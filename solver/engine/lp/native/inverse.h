/* The inverse of the basis: an LU factorisation, and the pivots since then in product form.
 *
 * A pivot on position p with column a multiplies the inverse by I + eta e_p', where
 * eta = (e_p - a) / a_p. In a packing master the etas are nearly full, so they are kept dense.
 * Their product is I + E G P, where E holds the etas, P picks their positions, and G is a small
 * unit triangle. Applying it takes two products of a matrix and a vector, which run at full vector
 * width, and the sparse factors never change. */
#ifndef CLEAVE_ENGINE_LP_INVERSE_H
#define CLEAVE_ENGINE_LP_INVERSE_H

#include "solver/engine/lp/native/lu.h"

enum { MOST_UPDATES = 128 };

typedef struct Inverse {
    Lu lu;
    Meter *meter;
    int size;
    int update_count;
    int update_limit;
    int positions[MOST_UPDATES];
    Dense etas;
    Dense triangle; /* the rows of G */
    Dense scratch;

} Inverse;

/* Starts afresh from `lu`, which has just been computed. */
void inverse_reset(Inverse *inverse, const Model *model);

/* Whether to factorise before the next update. */
static inline bool inverse_is_worn(const Inverse *inverse) {
    return inverse->update_count >= inverse->update_limit;
}

/* Multiplies one or two dense vectors by B^-1, in place. `second` may be NULL. Rounding noise is
 * dropped, so their entries should be of size 1 or so. */
void inverse_solve(Inverse *inverse, double *first, double *second);

/* The same with the transpose. */
void inverse_solve_transposed(Inverse *inverse, double *first, double *second);

/* Writes a row of B^-1, and multiplies `second` by the transpose if it is not NULL. */
void inverse_row(Inverse *inverse, int position, double *row, double *second);

/* Replaces the basis's column at `position` by one for which inverse_solve gave `column`. */
void inverse_update(Inverse *inverse, int position, const double *column);

#endif
