/* Removes the edges and stars that would lift the Lagrangian bound to the cutoff. */
#ifndef CLEAVE_SPANNING_TREE_FIXING_H
#define CLEAVE_SPANNING_TREE_FIXING_H

#include "solver/spanning_tree/bound/lagrangian.h"

typedef struct Fixer Fixer;

/* It lists the stars within the gap at each vertex that has at most `most_stars` of them. */
Fixer *fixer_create(Lagrangian *dual, int most_stars);

/* The Lagrangian must be evaluated, and below the cutoff. Afterwards the subgraph needs to be
 * propagated. */
void fixer_run(Fixer *fixer);

#endif
