#include "solver/engine/binary/reliability.h"

#include <math.h>

#include "solver/support/numbers.h"
#include "solver/support/sort.h"

enum { RELIABLE = 2, LOOKAHEAD = 4, MOST_TRIALS = 12, TRIAL_PIVOTS = 40 };

static const double LEAST_RISE = 1e-6;

void reliability_observe(Binary *binary, int choice, Fixing fixing, double distance, double rise) {
    Pseudocost *costs[] = {&binary->pseudocosts[choice],
                           &binary->pseudocosts[binary->program->choice_count]};
    for (int i = 0; i < 2; i++) {
        costs[i]->sum[fixing] += fmax(0, rise) / distance;
        costs[i]->count[fixing]++;
    }
}

static double distance_to(const Binary *binary, int choice, Fixing fixing) {
    return fabs(binary->values[choice] - fixing);
}

/* The product of the two rises, so that both children must gain. */
static double score_of(const Binary *binary, int choice) {
    double score = 1;
    for (Fixing fixing = FIXED_TO_0; fixing <= FIXED_TO_1; fixing++) {
        const Pseudocost *cost = &binary->pseudocosts[choice];
        cost = cost->count[fixing] > 0 ? cost : &binary->pseudocosts[binary->program->choice_count];
        double rate = cost->count[fixing] > 0 ? cost->sum[fixing] / cost->count[fixing] : 1;
        score *= fmax(LEAST_RISE, rate * distance_to(binary, choice, fixing));
    }
    return score;
}

/* A few dual pivots in the child. Returns the rise, and sets a true bound if that prunes it. */
static double try_child(Binary *binary, int choice, Fixing fixing, double *bound) {
    Solver *solver = binary->solver;
    int trail_length = binary->trail.count;
    binary_fix(binary, choice, fixing);
    double rise = solver->cutoff - binary->value;
    if (!binary_propagate(binary)) {
        *bound = INFINITY;
    } else {
        LpStatus status =
            lp_solve_within(binary->lp, TRIAL_PIVOTS, solver->cutoff / binary->cost_unit);
        bool read = status == LP_OPTIMAL || status == LP_ITERATION_LIMIT || status == LP_CUT_OFF;
        double value = read ? binary->cost_unit * lp_objective(binary->lp) : binary->value;
        rise = fmin(rise, value - binary->value);
        reliability_observe(binary, choice, fixing, distance_to(binary, choice, fixing), rise);
        if (!solver_can_improve(solver, value, solver->cutoff)) {
            *bound = binary->cost_unit * lp_safe_bound(binary->lp, NULL);
        }
    }
    binary_undo(binary, trail_length);
    return fmax(rise, LEAST_RISE);
}

static Ranking rank_fractional(Binary *binary) {
    Ranking ranking = {0};
    for (int j = 0; j < binary->program->choice_count; j++) {
        if (binary->fixings[j] == NOT_FIXED && binary_is_fractional(binary->values[j])) {
            VECTOR_PUSH(binary->arena, ranking, (Ranked){-score_of(binary, j), j});
        }
    }
    sort_ranked(binary->arena, ranking.at, ranking.count);
    return ranking;
}

Candidate reliability_choose(Binary *binary) {
    Solver *solver = binary->solver;
    Ranking ranking = rank_fractional(binary);
    Candidate best = {-1, {-INFINITY, -INFINITY}};
    double best_score = -1;
    for (int i = 0, trials = 0, idle = 0; i < ranking.count && idle < LOOKAHEAD; i++) {
        Candidate candidate = {ranking.at[i].index, {-INFINITY, -INFINITY}};
        const int *seen = binary->pseudocosts[candidate.choice].count;
        double score = -ranking.at[i].key;
        if (min_int(seen[0], seen[1]) < RELIABLE && trials++ < MOST_TRIALS) {
            score = try_child(binary, candidate.choice, FIXED_TO_0, &candidate.bounds[0]) *
                    try_child(binary, candidate.choice, FIXED_TO_1, &candidate.bounds[1]);
        }
        bool prunes = !solver_can_improve(solver, fmax(candidate.bounds[0], candidate.bounds[1]),
                                          solver->cutoff);
        idle = score > best_score ? 0 : idle + 1;
        if (score > best_score || prunes) {
            best = candidate;
            best_score = score;
            idle = prunes ? LOOKAHEAD : idle;
        }
    }
    arena_free(binary->arena, ranking.at);
    return best;
}
