/* The whole method for one instance, from the first greedy plan to the proof. */
#ifndef CLEAVE_PACKING_METHOD_H
#define CLEAVE_PACKING_METHOD_H

#include "solver/packing/model/packer.h"

/* Greedy plans, reductions and the bounds that need no LP. Returns what is left to solve. */
Subproblem *pack_quickly(Packer *packer);

/* Closes the packer's goal, unless numerical trouble prevents it. */
void pack_exactly(Packer *packer, const Subproblem *root);

/* Both of those for bars of one class, where each class is an instance of its own. */
void pack_class_by_class(Packer *packer, bool exactly);

#endif
