/* One ratio at a time, by the transformation of Charnes and Cooper. */
#ifndef CLEAVE_RATIOS_PAYOFF_H
#define CLEAVE_RATIOS_PAYOFF_H

#include "solver/ratios/instance.h"

typedef struct Payoff Payoff;

Payoff *payoff_create(const Instance *instance);

/* One LP gives a true bound on a term's ratio where each ratio keeps its `limits`, which may be
 * infinite. It is INFINITY if no point does. If `*solved`, the minimiser is in `point`. */
double payoff_minimise(Payoff *payoff, int term, const Interval *limits, double *point,
                       bool *solved);

#endif
