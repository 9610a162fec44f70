/* An assignment of jobs to machines, and the heuristics that work on one. */
#ifndef CLEAVE_PACKING_SCHEDULE_H
#define CLEAVE_PACKING_SCHEDULE_H

#include "solver/engine/solver.h"
#include "solver/packing/model/plan.h"

typedef struct Machine {
    IntVector jobs; /* their kinds */
    int64_t load;
} Machine;

typedef struct Schedule {
    Solver *solver;
    Arena *arena;
    const Instance *instance;
    int machine_count;
    Machine *machines;
    TermVector base; /* what every machine does besides its jobs; it is part of the load */
    int job_count;
} Schedule;

/* Graham's rule: the longest job first, each to the machine with the least load. NULL if there are
 * too many jobs to handle one by one. */
Schedule *schedule_longest_first(Solver *solver, const Instance *instance, int machine_count);

int64_t schedule_makespan(const Schedule *schedule);
Plan schedule_plan(const Schedule *schedule, Arena *arena);

/* Divides the jobs of two machines anew, again and again, until the makespan is `aim`, nothing
 * helps, or `effort` is spent. See partition_near for `breadth`. */
void schedule_rebalance(Schedule *schedule, int64_t aim, int breadth, int64_t effort);

#endif
