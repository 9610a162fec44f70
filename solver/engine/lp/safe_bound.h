#ifndef CLEAVE_ENGINE_LP_SAFE_BOUND_H
#define CLEAVE_ENGINE_LP_SAFE_BOUND_H

#include "solver/engine/lp/model.h"

/* See lp_safe_bound. */
double safe_bound(const Model *model, double *reduced_costs);

/* See lp_is_surely_infeasible. */
bool ray_proves_infeasibility(const Model *model);

#endif
