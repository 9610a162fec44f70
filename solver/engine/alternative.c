#include "solver/engine/alternative.h"

#include <math.h>

#include "solver/engine/worker.h"

/* A solve of a few milliseconds is over before the first turn. */
enum { FIRST_TURN = 2000000, WORK_PER_CREDIT = 3 };

void alternative_set(Solver *solver, const char *method, void (*run)(void *context),
                     void *context) {
    ((Worker *)solver)->alternative = (Alternative){method, run, context, solver->meter.work};
}

int64_t alternative_turn_length(const Solver *solver) {
    return (int64_t)FIRST_TURN << solver->run->turns.count;
}

void alternative_take_turn(Solver *solver) {
    Alternative *alternative = &((Worker *)solver)->alternative;
    Turns *turns = &solver->run->turns;
    if (!alternative->run || solver->rank > 0 || solver_is_attempting(solver) ||
        isfinite(((Worker *)solver)->aspiration)) {
        return;
    }
    turns->credit += solver->meter.work - alternative->credited_until;
    while (turns->credit >= WORK_PER_CREDIT * alternative_turn_length(solver)) {
        int64_t length = alternative_turn_length(solver);
        const char *first_method = solver->statistics.method;
        solver->statistics.method = alternative->method;
        solver_attempt(solver, length, alternative->run, alternative->context);
        solver->statistics.method = first_method;
        turns->credit -= WORK_PER_CREDIT * length;
        turns->count++;
    }
    alternative->credited_until = solver->meter.work;
}
