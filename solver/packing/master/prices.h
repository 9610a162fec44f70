/* The master's duals, scaled and rounded to whole numbers, and the bounds that follow from them.
 *
 * Whole numbers below 2^53 add up exactly in doubles, so a pattern's *value*, the sum of its
 * entries times their rows' prices, has no rounding error. Any prices give a true bound: an error
 * of the LP can only make it weaker. */
#ifndef CLEAVE_PACKING_PRICES_H
#define CLEAVE_PACKING_PRICES_H

#include "solver/packing/master/master.h"

typedef struct Prices {
    Master *master;
    double scale;   /* the price of a cost of 1; a power of two */
    double *of_row; /* 0 for the rows of bars, whose duals are in `break_even` */

    /* By kind of bar. */
    double *break_even; /* a pattern of higher value has a negative reduced cost */
    double *best;       /* no admitted pattern has a higher value; the pricer fills it in */
} Prices;

/* Prices between the LP's duals and the rows' centres, which weigh `leaning`, from 0 to 1. */
Prices prices_of(Master *master, double leaning, Arena *arena);

double prices_value(const Prices *prices, Sparse pattern);

/* The Lagrangian bound on the cost of a whole plan that is made of admitted patterns. */
double prices_bound(const Prices *prices);

/* Sets a par value for each kind of bar, which no pattern on it passes, and returns the *gap*: the
 * most that the patterns of a plan below the cutoff can together fall short of par. */
double prices_gap(const Prices *prices, double cutoff, double *par);

#endif
