/* The best weighted sum of linear ratios over a polyhedron. The sense is the Problem's, and a
 * solution is an array of doubles: the value of each variable. */
#ifndef CLEAVE_RATIOS_H
#define CLEAVE_RATIOS_H

#include "solver/engine/problem.h"

enum { MAX_RATIOS = 1000, MAX_RATIO_VARIABLES = 100000, MAX_RATIO_CONSTRAINTS = 100000 };

/* Every number but a missing bound is finite, and at most this in size. */
#define MAX_RATIO_NUMBER 1e15

typedef struct LinearForm {
    const double *coefficients; /* one for each variable */
    double constant;
} LinearForm;

typedef struct Ratio {
    double weight; /* of either sign, or 0 */
    LinearForm numerator;
    LinearForm denominator;
} Ratio;

typedef enum Relation { RELATION_AT_MOST, RELATION_AT_LEAST, RELATION_EQUAL } Relation;

typedef struct Constraint {
    const double *coefficients;
    Relation relation;
    double rhs;
} Constraint;

typedef struct SumOfRatios {
    Sense sense; /* the same as the Problem's */
    int variable_count;
    const double
        *lower; /* -INFINITY for none; it may be above `upper`, and the region then empty */
    const double *upper; /* INFINITY for none */
    int ratio_count;
    const Ratio *ratios;
    int constraint_count;
    const Constraint *constraints;
} SumOfRatios;

/* The ratio without its weight, as the checker computes it. */
double ratio_value(const Ratio *ratio, const double *values, int variable_count);

extern const ProblemType SUM_OF_RATIOS;

#endif
