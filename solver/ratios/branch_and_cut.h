/* Costa, "A branch & cut technique to solve a weighted-sum of linear ratios". */
#ifndef CLEAVE_RATIOS_BRANCH_AND_CUT_H
#define CLEAVE_RATIOS_BRANCH_AND_CUT_H

#include "solver/ratios/instance.h"

void ratios_branch_and_cut(const Instance *instance);

#endif
