/* Cover inequalities of a knapsack. A *cover* is a set of items that do not fit together, so some
 * of them stays out. Each function that makes a cut writes it into `terms` and returns the view,
 * whose tag is the right side. */
#ifndef CLEAVE_SUPPORT_COVER_H
#define CLEAVE_SUPPORT_COVER_H

#include "solver/support/knapsack.h"
#include "solver/support/meter.h"
#include "solver/support/sparse.h"

/* A knapsack, and a fractional point of it. */
typedef struct CoverPoint {
    const Knapsack *knapsack;
    const double *values;
    Arena *arena;
    Meter *meter;
} CoverPoint;

typedef enum CoverForm { COVER_PLAIN, COVER_EXTENDED, COVER_LIFTED } CoverForm;

/* A few different minimal covers whose inequalities the point nearly violates, as those
 * inequalities. */
SparseList covers_near(const CoverPoint *point);

/* The cover's inequality in a stronger form. Extending adds the items that weigh at least as much
 * as any of its own. Lifting gives every other item the largest coefficient that it can have. */
Sparse cover_strengthen(const CoverPoint *point, Sparse cover, CoverForm form, TermVector *terms);

#endif
