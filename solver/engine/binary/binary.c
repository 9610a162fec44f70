/* The callbacks that the tree search runs for a binary program. */
#include "solver/engine/binary/binary.h"

#include <math.h>

#include "solver/engine/binary/state.h"
#include "solver/engine/reliability.h"
#include "solver/engine/search.h"
#include "solver/engine/selection.h"

enum {
    ROOT_CUT_ROUNDS = 50, /* the root's cuts serve every node, so it goes on until they stall */
    NODE_CUT_ROUNDS = 1,  /* below the root, branching gains more than a second round */
    CUT_AGE = 6,          /* solves for which a cut may be slack; it outlasts a node's siblings */
    TRIAL_PIVOTS = 40,    /* most of a child's rise comes in its first few dual pivots */
    DIVE_SHARE = 10,      /* the search's work is at least so many times that of its dives */
};

typedef struct Decision {
    int choice;
    Fixing fixing;
    double distance; /* from the parent's solution; 0 if there was none */
    double parent_value;
} Decision;

typedef struct Tree {
    Binary *binary;
    IntVector trail_lengths; /* before each decision of the path */
    Decision last;
    bool solved;
    bool has_cut; /* whether its first node has had its many rounds */
    double root_bound;
    double *root_reduced_costs;
    EffortBudget dives;
    Reliability reliability;
    IntVector fractional;
} Tree;

/* What a node fixes by itself stays until it is left, and serves its subtree. Its children decide a
 * choice that it left free, so no decision meets a fixed one. */
static void enter(void *state, const void *decision) {
    Tree *tree = state;
    tree->last = *(const Decision *)decision;
    VECTOR_PUSH(tree->binary->arena, tree->trail_lengths, tree->binary->trail.count);
    binary_fix(tree->binary, tree->last.choice, tree->last.fixing);
}

static void leave(void *state, const void *decision) {
    (void)decision;
    Tree *tree = state;
    binary_undo(tree->binary, tree->trail_lengths.at[--tree->trail_lengths.count]);
}

static int first_free_choice(const Binary *binary) {
    for (int j = 0; j < binary->program->choice_count; j++) {
        if (binary->fixings[j] == NOT_FIXED) {
            return j;
        }
    }
    return -1;
}

/* Closes a node that has no solution, or just one. Returns whether it stays open. */
static bool settle(Binary *binary, Goal *node) {
    if (!binary_propagate(binary)) {
        goal_raise(node, INFINITY);
    } else if (first_free_choice(binary) < 0) {
        for (int j = 0; j < binary->program->choice_count; j++) {
            binary->values[j] = binary->fixings[j];
        }
        binary->program->round(binary->program->context, binary->values);
        goal_raise(node, INFINITY);
    }
    return goal_is_open(node);
}

static void bound(void *state, Goal *node) {
    Tree *tree = state;
    Binary *binary = tree->binary;
    bool at_root = tree->trail_lengths.count == 0;
    if (tree->root_reduced_costs) {
        binary_fix_by_reduced_cost(binary, tree->root_bound, tree->root_reduced_costs);
    }
    if (!settle(binary, node)) {
        return;
    }
    cuts_retire(&binary->cuts, CUT_AGE);
    binary->value = NAN;
    tree->solved = binary_relax(binary, node, tree->has_cut ? NODE_CUT_ROUNDS : ROOT_CUT_ROUNDS);
    tree->has_cut = true;
    if (!at_root && tree->last.distance > 0 && !isnan(binary->value)) {
        reliability_observe(&tree->reliability, tree->last.choice, (int)tree->last.fixing,
                            tree->last.distance,
                            fmin(binary->value, *node->cutoff) - tree->last.parent_value);
    }
    if (!tree->solved) {
        return;
    }
    binary->program->round(binary->program->context, binary->values);
    if (at_root) {
        tree->root_bound = binary->safe_value;
        tree->root_reduced_costs =
            ARENA_COPY(binary->arena, double, binary->reduced_costs, binary->program->choice_count);
    }
    if (goal_is_open(node)) {
        binary_fix_by_reduced_cost(binary, binary->safe_value, binary->reduced_costs);
        settle(binary, node);
    }
}

static int largest_fraction(const Binary *binary) {
    int largest = -1;
    for (int j = 0; j < binary->program->choice_count; j++) {
        if (binary->fixings[j] == NOT_FIXED && binary_is_fractional(binary->values[j]) &&
            (largest < 0 || binary->values[j] > binary->values[largest])) {
            largest = j;
        }
    }
    return largest;
}

/* Rounds the largest fraction up and solves again, for as long as the LP can beat the incumbent. */
static void dive(void *state, Goal *node) {
    Tree *tree = state;
    Binary *binary = tree->binary;
    int64_t before = binary->solver->meter.work;
    if (!tree->solved || budget_left(&tree->dives) < 0) {
        return;
    }
    int trail_length = binary->trail.count;
    Goal goal = {.solver = node->solver, .cutoff = node->cutoff, .bound = node->bound};
    for (int choice = largest_fraction(binary); choice >= 0; choice = largest_fraction(binary)) {
        binary_fix(binary, choice, FIXED_TO_1);
        if (!binary_propagate(binary) || !binary_relax(binary, &goal, 0)) {
            break;
        }
        binary->program->round(binary->program->context, binary->values);
    }
    binary_undo(binary, trail_length);
    tree->solved = goal_is_open(node) && binary_relax(binary, node, 0);
    budget_charge(&tree->dives, before);
}

/* A few dual pivots in the child. Returns the rise, and sets a true bound if that prunes it. */
static double try_child(void *state, int choice, int side, double *bound) {
    Tree *tree = state;
    Binary *binary = tree->binary;
    Solver *solver = binary->solver;
    int trail_length = binary->trail.count;
    binary_fix(binary, choice, (Fixing)side);
    double rise = solver->cutoff - binary->value;
    if (!binary_propagate(binary)) {
        *bound = INFINITY;
    } else {
        LpStatus status =
            lp_solve_within(binary->lp, TRIAL_PIVOTS, solver->cutoff / binary->cost_unit);
        bool read = status == LP_OPTIMAL || status == LP_ITERATION_LIMIT || status == LP_CUT_OFF;
        double value = read ? binary->cost_unit * lp_objective(binary->lp) : binary->value;
        rise = fmin(rise, value - binary->value);
        reliability_observe(&tree->reliability, choice, side, fabs(binary->values[choice] - side),
                            rise);
        if (!solver_can_improve(solver, value, solver->cutoff)) {
            *bound = binary->cost_unit * lp_safe_bound(binary->lp, NULL);
        }
    }
    binary_undo(binary, trail_length);
    return rise;
}

/* Without a fraction to go by, the LP failed or its bound is too inexact, and any choice will do.
 */
static void branch(void *state, Search *search) {
    Tree *tree = state;
    Binary *binary = tree->binary;
    tree->fractional.count = 0;
    for (int j = 0; tree->solved && j < binary->program->choice_count; j++) {
        if (binary->fixings[j] == NOT_FIXED && binary_is_fractional(binary->values[j])) {
            VECTOR_PUSH(binary->arena, tree->fractional, j);
        }
    }
    Candidate candidate = reliability_choose(&tree->reliability, tree->fractional, binary->values);
    bool fractional = candidate.variable >= 0;
    int choice = fractional ? candidate.variable : first_free_choice(binary);
    for (int fixing = FIXED_TO_1; fixing >= FIXED_TO_0; fixing--) {
        double distance = fractional ? fabs(binary->values[choice] - fixing) : 0;
        Decision decision = {choice, (Fixing)fixing, distance, binary->value};
        search_add_child(search, &decision, candidate.bounds[fixing]);
    }
}

static bool holds(void *state, Solution solution) {
    const Binary *binary = ((Tree *)state)->binary;
    for (int j = 0; j < binary->program->choice_count; j++) {
        if (binary->fixings[j] ==
            (selection_has(binary->solver, solution, j) ? FIXED_TO_0 : FIXED_TO_1)) {
            return false;
        }
    }
    return true;
}

void binary_solve(Goal *goal, const BinaryProgram *program) {
    Solver *solver = goal->solver;
    Method method = {.decision_size = sizeof(Decision),
                     .enter = enter,
                     .leave = leave,
                     .bound = bound,
                     .heuristic = dive,
                     .branch = branch,
                     .holds = program->is_part ? NULL : holds,
                     .shared = !program->is_part};
    Tree tree = {.binary = binary_create(solver, program),
                 .dives = budget_of(&solver->meter, DIVE_SHARE)};
    /* A trial costs a good part of a node, so few are made. */
    tree.reliability =
        (Reliability){solver,
                      program->choice_count,
                      ARENA_NEW(solver->arena, Pseudocost, program->choice_count + 1),
                      .reliable = 2,
                      .lookahead = 4,
                      .most_trials = 12,
                      .try_child = try_child,
                      .state = &tree};
    search_run(&method, &tree, ORDER_PLUNGING, goal);
    arena_destroy(tree.binary->arena);
}
