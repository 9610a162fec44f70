/* Reliability branching (Achterberg, Koch and Martin, "Branching rules revisited"): pseudocosts,
 * which are measured by strong branching until they have been seen often enough. */
#ifndef CLEAVE_ENGINE_BINARY_RELIABILITY_H
#define CLEAVE_ENGINE_BINARY_RELIABILITY_H

#include "solver/engine/binary/state.h"

typedef struct Candidate {
    int choice;       /* -1 if none is fractional */
    double bounds[2]; /* proved for its two children, or -INFINITY */
} Candidate;

/* Needs the node's solution, and leaves the LP at another. */
Candidate reliability_choose(Binary *binary);

/* Moving the choice by `distance` to the fixing raised the LP's value by `rise`. */
void reliability_observe(Binary *binary, int choice, Fixing fixing, double distance, double rise);

#endif
