/* A semidefinite bound, and the ellipsoid that it puts around every better solution.
 *
 * Write a selection as a vector s: s[0] = 1, and s[g + 1] runs from -1 for no copy of good g to 1
 * for all. Its profit is s'Cs, each s[i]^2 <= 1, and the ranges of its weight and its count are
 * each (v's)^2 <= r^2. Take multipliers y >= 0 of the former and t >= 0 of the latter. Where there
 * is one copy, s[i]^2 = 1 and y[i] may have either sign. Then
 *
 *     profit <= sum y + sum t r^2 - s'Ss,   where S = Diag(y) + sum t vv' - C.
 *
 * If S is positive definite, the sums are a bound, and a selection that beats the incumbent has
 * s'Ss within the gap. See Helmberg, Rendl and Weismantel, "A semidefinite programming approach to
 * the quadratic knapsack problem". */
#ifndef CLEAVE_QUADRATIC_ELLIPSOID_H
#define CLEAVE_QUADRATIC_ELLIPSOID_H

#include "solver/quadratic_knapsack/combinatorial/cholesky.h"
#include "solver/quadratic_knapsack/combinatorial/core.h"

enum { RANGE_WEIGHT, RANGE_COUNT, RANGES };

typedef struct Ellipsoid {
    Core *core;
    int size;                /* of s */
    Square profits;          /* C */
    double magnitude;        /* the sum of the sizes of the profits */
    double *normals[RANGES]; /* each v / r */
    double *multipliers;     /* y, and then each t r^2 */
    Square factor;           /* of S */
    Square inverse;          /* of S; up to a factor, the relaxation's second moments of s */
    double bound;            /* with an allowance for all rounding */
} Ellipsoid;

/* One without multipliers yet. The core has an item. */
void ellipsoid_create(Ellipsoid *ellipsoid, Core *core);

/* Chooses the multipliers, and bounds the core. Returns whether the core is still open and the
 * ellipsoid is ready for use. */
bool ellipsoid_fit(Ellipsoid *ellipsoid);

/* The bound of the present multipliers, which is true if S has a Cholesky factor. */
double ellipsoid_safe_bound(const Ellipsoid *ellipsoid);

/* The most that s'Ss can be in a better solution. */
static inline double ellipsoid_gap(const Ellipsoid *ellipsoid) {
    return ellipsoid->bound - (double)core_target(ellipsoid->core);
}

/* Writes the upper triangle of S. */
void ellipsoid_matrix(const Ellipsoid *ellipsoid, Square *matrix);

/* How much of the good the relaxation takes, from 0 to 1. */
double ellipsoid_share(const Ellipsoid *ellipsoid, int good);

/* Fixes the items that are in, or out, all over the ellipsoid. */
void ellipsoid_fix(const Ellipsoid *ellipsoid);

/* Tries every selection in the ellipsoid. Returns false if that takes more than `budget` work. */
bool ellipsoid_enumerate(const Ellipsoid *ellipsoid, int64_t budget);

#endif
