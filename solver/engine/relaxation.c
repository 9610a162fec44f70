#include "solver/engine/relaxation.h"

static bool solve_and_price(const Relaxation *relaxation, Goal *goal) {
    Pricing pricing = PRICING_CHANGED;
    while (pricing == PRICING_CHANGED && goal_is_open(goal)) {
        if (lp_solve(relaxation->lp) != LP_OPTIMAL) {
            return false;
        }
        pricing = relaxation->price(relaxation->state, goal);
    }
    return goal_is_open(goal);
}

/* Families are tried in order until one finds a cut, since it spoils the solution for the rest. */
static bool separate(const Relaxation *relaxation, Solver *solver) {
    for (int i = 0; i < relaxation->separator_count; i++) {
        const Separator *separator = &relaxation->separators[i];
        if (!solver_separates(solver, separator->family, separator->by_default)) {
            continue;
        }
        int added = separator->separate(relaxation->state);
        solver->statistics.cuts[separator->family] += added;
        if (added > 0) {
            return true;
        }
    }
    return false;
}

bool relaxation_solve(const Relaxation *relaxation, Goal *goal) {
    for (int round = 0; solve_and_price(relaxation, goal); round++) {
        if (round == relaxation->cut_rounds || !separate(relaxation, goal->solver)) {
            return true;
        }
    }
    return false;
}
