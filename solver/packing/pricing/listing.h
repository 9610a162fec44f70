/* When the gap is small, few patterns have a reduced cost that fits in it, and only those can be in
 * a better plan. Once they are listed, pricing is a scan, and each later gap shortens the list. */
#ifndef CLEAVE_PACKING_LISTING_H
#define CLEAVE_PACKING_LISTING_H

#include "solver/packing/master/prices.h"

typedef struct Listing {
    VECTOR(Sparse) patterns;
    int merges; /* how many of the subproblem's merges the patterns know */

    /* Set by listing_narrow: a better plan's patterns have losses that add up to at most `gap`. */
    VECTOR(double) losses;
    double gap;
    double *leftover_losses; /* by kind: the loss of an item that no roll uses */
} Listing;

/* Gives the subproblem a listing that fits it, if it inherited one. */
void listing_follow(Subproblem *subproblem, int64_t waste_limit, Meter *meter);

/* Lists the patterns of the master's subproblem if there are at most `limit`, or shortens its list.
 * prices->best must be known. Returns whether there is a list. */
bool listing_narrow(const Prices *prices, int limit);

/* Adds a varied set of the patterns that are admitted and pass break-even by more than `margin` to
 * `found`. If `complete`, they are all that matter, and this sets prices->best. */
void price_by_scan(Prices *prices, const Sparse *patterns, int count, bool complete, double margin,
                   SparseList *found, Arena *arena);

#endif
