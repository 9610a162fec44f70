/* Looks for a plan among listed patterns, the likeliest choices first. It proves nothing. */
#ifndef CLEAVE_PACKING_LIKELY_COVER_H
#define CLEAVE_PACKING_LIKELY_COVER_H

#include "solver/packing/model/packer.h"

typedef struct LikelyCover LikelyCover;

/* A search for a plan of one bar less than the cutoff, or NULL if it does not suit the subproblem.
 * That must have a listing, and outlive the search. */
LikelyCover *likely_cover_create(Packer *packer, const Subproblem *subproblem, Arena *arena);

/* Goes on as far as its share of the work allows, and offers the plan if it finds one. */
void likely_cover_resume(LikelyCover *cover);

#endif
