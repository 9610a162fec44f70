/* The LU factorisation of a basis: sparse elimination while that pays, then the explicit inverse of
 * the dense core that is left.
 *
 * The sparse factors are flat lists of steps. A solve runs through them without a branch, which
 * beats skipping zeros unless nearly all are zero, and the transpose is the same list read back to
 * front. Each basic variable takes the position of its pivot row, so nothing is permuted. */
#ifndef CLEAVE_ENGINE_LP_LU_H
#define CLEAVE_ENGINE_LP_LU_H

#include "solver/engine/lp/model.h"
#include "solver/engine/lp/native/dense.h"

/* x[target] += factor * x[source] */
typedef struct Step {
    int target;
    int source;
    double factor;
} Step;

typedef VECTOR(Step) Steps;
typedef struct Elimination Elimination;

/* B^-1 is: `lower` in order, `scale`, the core, and `upper` in reverse. */
typedef struct Lu {
    Steps lower;
    Steps upper;
    VECTOR(double) scale;
    Dense core;
    IntVector core_rows;   /* the row at each place of a line of the core */
    IntVector core_inputs; /* the row whose value weighs each line */
    IntVector pivot_rows;  /* of each column given, or -1 if it depends on the others */
    int64_t work;          /* that the factorisation took */
    Elimination *elimination;
} Lu;

/* Factorises the given columns of the model together with the rows whose `row_place` is IN_BASIS.
 * Returns whether they are a basis. If not, `pivot_rows` alone is of use. */
bool lu_factorise(Lu *lu, const Model *model, const uint8_t *row_place, const int *columns,
                  int count);

#endif
