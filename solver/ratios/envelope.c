/* An envelope's error is the product of its cell's two widths, so a smaller cell gives a much
 * better bound, which shrinks the cell again. A node repeats that while it pays, and is then
 * divided. */
#include "solver/ratios/envelope.h"

#include <string.h>

#include "solver/engine/search.h"
#include "solver/ratios/hyperbola.h"
#include "solver/ratios/mccormick.h"

/* Nodes whose LP fails are divided blindly only so often. */
enum { MOST_BLIND_SPLITS = 200 };

/* Where exact LPs can take over, the search gives up once so many more of its relaxations have been
 * spoilt by rounding than one in SOUND_PER_SPOILT. */
enum { MOST_SPOILT = 20, SOUND_PER_SPOILT = 20 };

/* Each round of tangents leaves about a quarter of their error. */
enum { MOST_TANGENT_ROUNDS = 60 };

/* Another round follows one that left at most this share of the node's gap. */
static const double GOOD_ROUND = 0.7;
/* A term is tightened if its error is at least this share of the largest. */
static const double NOTABLE_ERROR = 0.1;
/* An error or a width that is a smaller share of its value is rounding. */
static const double NEGLIGIBLE = 1e-9;
/* Rounding matters once it amounts to this share of a node's gap. */
static const double SPOILT_SHARE = 0.25;

typedef struct Tree {
    const Instance *instance;
    Descent *descent;
    McCormick relaxation;
    bool is_convex;
    int count; /* of terms */
    Interval *cell;
    bool solved;    /* whether the next two come from the node's last bound */
    double *values; /* by side */
    double *errors; /* by term: how far the LP understates its cost */
    int blind_splits;
    int64_t relaxations;
    int64_t spoilt; /* of those */
} Tree;

static void read_solution(Tree *tree) {
    const Instance *instance = tree->instance;
    for (int side = 0; side < 2 * tree->count; side++) {
        tree->values[side] = mccormick_side_value(&tree->relaxation, side);
    }
    for (int k = 0; k < tree->count; k++) {
        double ratio =
            mccormick_numerator_value(&tree->relaxation, k) / tree->values[tree->count + k];
        tree->errors[k] = instance->terms[k].weight * (ratio - tree->values[k]);
    }
}

static void offer_solution(Tree *tree) {
    program_point(&tree->relaxation.program, tree->instance->point);
    if (instance_offer(tree->instance, tree->instance->point, "relaxation") && !tree->is_convex) {
        descend_from(tree->descent, tree->instance->point);
    }
}

static void cut_ratios(Tree *tree, Goal *node) {
    for (int k = 0; k < tree->count; k++) {
        Interval *ratio = &tree->cell[k];
        *ratio =
            hyperbola_narrow(tree->instance->terms[k].curve, *ratio, tree->cell[tree->count + k]);
        if (ratio->low > ratio->high) {
            goal_raise(node, INFINITY);
        }
    }
    double ideal = ideal_cost(tree->instance, tree->cell);
    goal_raise(node, ideal);
    for (int k = 0; k < tree->count && goal_is_open(node); k++) {
        Interval *ratio = &tree->cell[k];
        ratio->high = fmin(ratio->high, highest_useful_ratio(tree->instance, k, ideal, ratio->low));
    }
}

/* Rounding shows in a bound that falls short of the LP's value, in an error that is more than the
 * envelopes allow, or in a point that by the LP's columns beats the incumbent though it was
 * offered. */
static bool is_spoilt(const Tree *tree, const Goal *node) {
    if (!tree->solved) {
        return true;
    }
    const Instance *instance = tree->instance;
    double value = 0;
    double error = 0;
    double excess = 0;
    for (int k = 0; k < tree->count; k++) {
        value += instance->terms[k].weight * tree->values[k];
        error += tree->errors[k];
        Interval denominator = tree->relaxation.loaded[tree->count + k];
        double allowed = instance->terms[k].weight * interval_width(tree->relaxation.loaded[k]) *
                         interval_width(denominator) / denominator.low;
        excess += fmax(0, fabs(tree->errors[k]) - allowed);
    }
    double tolerance = SPOILT_SHARE * (*node->cutoff - node->bound);
    return value - node->bound > tolerance || excess > tolerance ||
           value + error < *node->cutoff - tolerance;
}

static bool is_too_coarse(const Tree *tree) {
    return tree->instance->region.arithmetic.start_again &&
           tree->spoilt > MOST_SPOILT + tree->relaxations / SOUND_PER_SPOILT;
}

static void relax_once(Tree *tree, Goal *node) {
    cut_ratios(tree, node);
    if (!goal_is_open(node)) {
        return;
    }
    mccormick_load(&tree->relaxation, tree->cell);
    double bound = mccormick_bound(&tree->relaxation, tree->cell, &tree->solved);
    if (tree->solved) {
        read_solution(tree);
        offer_solution(tree);
    }
    goal_raise(node, bound);
    tree->relaxations++;
    tree->spoilt += !is_too_coarse(tree) ? goal_is_open(node) && is_spoilt(tree, node) : 1;
}

static double convex_error(const Tree *tree, int term) {
    return tree->instance->terms[term].curve.shape == SHAPE_CONVEX ? tree->errors[term] : 0;
}

/* Kelley's cutting planes. Returns false once the convex terms are a small part of the gap. */
static bool move_tangents(Tree *tree, const Goal *node) {
    double total = 0;
    for (int k = 0; k < tree->count; k++) {
        total += convex_error(tree, k);
    }
    if (!(total > NOTABLE_ERROR * (*node->cutoff - node->bound))) {
        return false;
    }
    for (int k = 0; k < tree->count; k++) {
        if (convex_error(tree, k) > NOTABLE_ERROR * total / tree->count) {
            mccormick_move_tangent(&tree->relaxation, k, tree->values[tree->count + k]);
        }
    }
    return true;
}

static void relax(Tree *tree, Goal *node) {
    int rounds = 0;
    do {
        relax_once(tree, node);
    } while (goal_is_open(node) && tree->solved && ++rounds < MOST_TANGENT_ROUNDS &&
             move_tangents(tree, node));
}

static int worst_term(const Tree *tree) {
    int worst = 0;
    for (int k = 1; k < tree->count; k++) {
        worst = tree->errors[k] > tree->errors[worst] ? k : worst;
    }
    return worst;
}

/* Returns false if nothing in the cell beats the incumbent. */
static bool tighten_term(Tree *tree, int term) {
    for (int end = 0; end < 4; end++) {
        int side = term + end % 2 * tree->count;
        bool solved = false;
        if (!mccormick_tighten(&tree->relaxation, tree->cell, side, end / 2 ? -1 : 1, &solved)) {
            return false;
        }
        if (solved) {
            offer_solution(tree);
        }
    }
    mccormick_load(&tree->relaxation, tree->cell);
    return true;
}

static void tighten(Tree *tree, Goal *node) {
    double notable = NOTABLE_ERROR * tree->errors[worst_term(tree)];
    for (int k = 0; k < tree->count && goal_is_open(node); k++) {
        if (tree->errors[k] >= notable && convex_error(tree, k) == 0 && !tighten_term(tree, k)) {
            goal_raise(node, INFINITY);
        }
    }
}

static void bound(void *state, Goal *node) {
    Tree *tree = state;
    relax(tree, node);
    while (goal_is_open(node) && tree->solved) {
        double gap = *node->cutoff - node->bound;
        tighten(tree, node);
        relax(tree, node);
        if (!(*node->cutoff - node->bound < GOOD_ROUND * gap)) {
            break;
        }
    }
}

/* The share of its first width that a side has left, or 0 if it is too thin to divide. */
static double share_left(const Tree *tree, int side) {
    const Term *term = &tree->instance->terms[side % tree->count];
    double width = interval_width(tree->cell[side]);
    if (width <= NEGLIGIBLE * interval_size(tree->cell[side])) {
        return 0;
    }
    return width / interval_width(side < tree->count ? term->range : term->denominator.range);
}

/* Returns -1 if dividing cannot help. */
static int choose_side(Tree *tree) {
    int chosen = 0;
    if (tree->solved) {
        int term = worst_term(tree);
        const Solver *solver = tree->instance->solver;
        double size = fmax(1, fmin(fabs(solver->bound), fabs(solver->cutoff)));
        if (!(tree->errors[term] > NEGLIGIBLE * size)) {
            return -1;
        }
        chosen = share_left(tree, tree->count + term) > 0 ? tree->count + term : term;
    } else if (tree->blind_splits++ < MOST_BLIND_SPLITS) {
        for (int side = 1; side < 2 * tree->count; side++) {
            chosen = share_left(tree, side) > share_left(tree, chosen) ? side : chosen;
        }
    } else {
        return -1;
    }
    return share_left(tree, chosen) > 0 ? chosen : -1;
}

static void branch(void *state, Search *search) {
    Tree *tree = state;
    int side = choose_side(tree);
    if (side < 0 || is_too_coarse(tree)) {
        return;
    }
    /* A denominator's error goes by the quotient of its ends, and a ratio's by their difference. */
    Interval whole = tree->cell[side];
    double middle =
        side < tree->count ? (whole.low + whole.high) / 2 : sqrt(whole.low * whole.high);
    tree->cell[side] = (Interval){whole.low, middle};
    search_add_child(search, tree->cell, -INFINITY);
    tree->cell[side] = (Interval){middle, whole.high};
    search_add_child(search, tree->cell, -INFINITY);
}

static void enter(void *state, const void *decision) {
    Tree *tree = state;
    memcpy(tree->cell, decision, 2 * (size_t)tree->count * sizeof(Interval));
}

void ratios_envelope(const Instance *instance, Descent *descent) {
    Arena *arena = instance->solver->arena;
    int count = instance->term_count;
    Tree tree = {.instance = instance,
                 .descent = descent,
                 .relaxation = mccormick_create(instance),
                 .is_convex = instance_is_convex(instance),
                 .count = count,
                 .cell = ARENA_NEW(arena, Interval, 2 * count),
                 .values = ARENA_NEW(arena, double, 2 * count),
                 .errors = ARENA_NEW(arena, double, count)};
    for (int k = 0; k < count; k++) {
        tree.cell[k] = instance->terms[k].range;
        tree.cell[count + k] = instance->terms[k].denominator.range;
    }
    Method method = {.decision_size = 2 * (size_t)count * sizeof(Interval),
                     .enter = enter,
                     .leave = leave_whole_node,
                     .bound = bound,
                     .branch = branch,
                     .shared = !instance->region.arithmetic.is_exact};
    Goal goal = instance_fresh_goal(instance);
    search_run(&method, &tree, ORDER_BEST_BOUND, &goal);
}
