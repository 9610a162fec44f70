/* Splitting numbers in two, at a cost that does not depend on how large they are. */
#ifndef CLEAVE_PACKING_PARTITION_H
#define CLEAVE_PACKING_PARTITION_H

#include <stdbool.h>

#include "solver/support/arena.h"
#include "solver/support/meter.h"

/* Marks in `chosen` a subset of the numbers whose sum is near `target`, and returns that sum. The
 * work grows as 2^(breadth / 2). If `count` is below `breadth`, no subset is nearer. */
int64_t partition_near(const int64_t *numbers, int count, int64_t target, int breadth, bool *chosen,
                       Arena *arena, Meter *meter);

#endif
