/* What one thread of a solve has at hand. Methods reach it through solver.h. */
#ifndef CLEAVE_ENGINE_SOLVER_STATE_H
#define CLEAVE_ENGINE_SOLVER_STATE_H

#include "solver/engine/options.h"
#include "solver/support/meter.h"
#include "solver/support/random.h"

typedef struct Bundles Bundles;
typedef struct Run Run;

struct Solver {
    const Options *options;
    int rank; /* of its thread, from 0; see thread_pool.h */
    Arena *arena;
    Meter meter;
    Random random;
    Statistics statistics;
    double cutoff;     /* the incumbent's cost, or INFINITY; changes only with a node or solution */
    double bound;      /* the best bound proved on the cost, or -INFINITY */
    int64_t cost_step; /* divides every cost, if a method has set it; otherwise 0 */
    const Bundles *bundles; /* what a knapsack's methods choose from (selection.h), or NULL */
    Run *run;               /* the engine's own */
};

#endif
