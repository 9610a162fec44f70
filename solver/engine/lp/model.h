/* The LP with its basis and its results: what the wrapper keeps, and both simplexes work on.
 *
 * A row is a variable too: its activity r = A x, with no cost. Its reduced cost is its dual. */
#ifndef CLEAVE_ENGINE_LP_MODEL_H
#define CLEAVE_ENGINE_LP_MODEL_H

#include "solver/engine/lp/matrix.h"

/* A non-basic variable that lacks its bound rests at the other one, or at 0 if it is free. */
typedef enum Place { AT_LOWER, AT_UPPER, IN_BASIS } Place;

/* The rows, or the columns. */
typedef struct Variables {
    int count;
    int capacity;
    double *lower;
    double *upper;
    double *cost;
    double *value;
    double *reduced_cost;
    double *weight; /* of steepest edge: dual if basic, primal if not, and 0 if unknown */
    uint8_t *place;
    Matrix entries;
} Variables;

typedef struct Model {
    Solver *solver;
    Arena *arena;
    Variables rows;
    Variables columns;
    int entry_count;
    double dual_tolerance;
    double objective;
    VECTOR(double) ray; /* by row, of either sign, if the last solve left one */
    bool forgives_unbounded_columns;
    /* Whether these results still solve the basis's equations, so that a solve can start from them.
     */
    bool values_are_current;
    bool duals_are_current;
} Model;

typedef struct Limits {
    int64_t iterations;
    double cutoff;
} Limits;

#endif
