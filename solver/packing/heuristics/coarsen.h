/* Good plans and bounds for instances with too many kinds for the LP. */
#ifndef CLEAVE_PACKING_COARSEN_H
#define CLEAVE_PACKING_COARSEN_H

#include "solver/packing/model/packer.h"

/* Does nothing if the kinds are few, or differ in more than size. */
void pack_coarsely(Packer *packer, const Subproblem *root);

#endif
