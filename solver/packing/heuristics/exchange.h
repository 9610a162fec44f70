/* A local search for a plan with one bar fewer, or one roll more. It can be paused and resumed. */
#ifndef CLEAVE_PACKING_EXCHANGE_H
#define CLEAVE_PACKING_EXCHANGE_H

#include "solver/packing/model/packer.h"

/* Goes on for its share of the work since it paused, from the packer's best plan if that is new to
 * it, and offers what it finds. It does nothing if the instance has too many pieces. */
void search_by_exchange(Packer *packer);

void forget_exchange(Packer *packer);

#endif
