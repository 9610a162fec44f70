/* Guesses most of a plan without waste in which most bars hold one large item and two others. */
#ifndef CLEAVE_PACKING_TRIPLES_H
#define CLEAVE_PACKING_TRIPLES_H

#include "solver/packing/model/packer.h"

/* Whether a plan below the cutoff can be of that shape, and the LP is slow enough to try first. */
bool triples_may_help(const Packer *packer, const Subproblem *subproblem);

/* Fixes likely bars until few items are left. Returns false if that led to a dead end. Each call
 * guesses anew. */
bool fix_likely_triples(Packer *packer, Subproblem *subproblem);

#endif
