/* A node limits each ratio to an interval. Its pay-off table holds, for each ratio, all the ratios
 * at a point that minimises that one. The minima make the ideal point, whose cost is the bound. */
#include "solver/ratios/branch_and_cut.h"

#include <string.h>

#include "solver/engine/search.h"
#include "solver/ratios/payoff.h"

enum { REGION_CUTS };

/* A range of the table that is a smaller share of the cost is rounding, and is not halved. */
static const double NARROWEST = 1e-9;

typedef struct Tree {
    const Instance *instance;
    Payoff *payoff;
    int count; /* of terms */

    /* The node, in one block that is also a decision. */
    size_t node_size;
    Interval *limits;
    Interval *ranges; /* the low ends are true bounds: the ideal point */
    double *table;    /* a row that is not known starts with NAN */

    /* For the non-dominance pass. */
    Interval *no_worse;
    double *best;
    double *trial;
} Tree;

static double *table_row(const Tree *tree, int term) {
    return tree->table + (ptrdiff_t)term * tree->count;
}

/* The paper's last step: each ratio in turn is improved while none gets worse. The solve ends the
 * moment the gap closes, so every point goes through this before it is submitted. */
static void submit_undominated(Tree *tree, const double *point) {
    const Instance *instance = tree->instance;
    size_t size = (size_t)instance->region.dimension * sizeof *point;
    memcpy(tree->best, point, size);
    for (int term = 0; term < tree->count; term++) {
        for (int k = 0; k < tree->count; k++) {
            tree->no_worse[k] = (Interval){-INFINITY, term_at(instance, k, tree->best)};
        }
        bool solved = false;
        payoff_minimise(tree->payoff, term, tree->no_worse, tree->trial, &solved);
        if (solved && cost_at(instance, tree->trial) < cost_at(instance, tree->best) &&
            region_contains(&instance->region, tree->trial)) {
            memcpy(tree->best, tree->trial, size);
        }
    }
    instance_offer(instance, tree->best, "payoff_table");
}

static bool row_keeps_limits(const Tree *tree, int term) {
    const double *row = table_row(tree, term);
    for (int k = 0; k < tree->count; k++) {
        if (!(row[k] >= tree->limits[k].low && row[k] <= tree->limits[k].high)) {
            return false;
        }
    }
    return true;
}

static void compute_row(Tree *tree, int term) {
    const Instance *instance = tree->instance;
    double *row = table_row(tree, term);
    bool solved = false;
    double low = payoff_minimise(tree->payoff, term, tree->limits, instance->point, &solved);
    tree->ranges[term].low = fmax(tree->ranges[term].low, low);
    row[0] = NAN;
    if (!solved) {
        return;
    }
    for (int k = 0; k < tree->count; k++) {
        double ratio = term_at(instance, k, instance->point);
        row[k] = fmin(fmax(ratio, tree->limits[k].low), tree->limits[k].high);
    }
    if (instance_improves(instance, instance->point)) {
        submit_undominated(tree, instance->point);
    }
}

/* A minimiser that is still inside the limits needs no LP. */
static void update_table(Tree *tree, Goal *node) {
    for (int k = 0; k < tree->count && goal_is_open(node); k++) {
        if (!row_keeps_limits(tree, k)) {
            compute_row(tree, k);
            goal_raise(node, ideal_cost(tree->instance, tree->ranges));
        }
    }
}

/* Corollary 4.3: all the cuts at once. */
static void cut(Tree *tree) {
    double ideal = ideal_cost(tree->instance, tree->ranges);
    for (int k = 0; k < tree->count; k++) {
        double high = highest_useful_ratio(tree->instance, k, ideal, tree->ranges[k].low);
        if (high < fmin(tree->limits[k].high, tree->ranges[k].high)) {
            tree->limits[k].high = high;
            tree->instance->solver->statistics.cuts[REGION_CUTS]++;
        }
    }
}

static void bound(void *state, Goal *node) {
    Tree *tree = state;
    update_table(tree, node);
    if (goal_is_open(node) && solver_separates(node->solver, REGION_CUTS, true)) {
        cut(tree);
        update_table(tree, node);
    }
}

/* From the ratio's minimum to its worst value in the table. */
static Interval table_range(const Tree *tree, int term) {
    Interval range = {INFINITY, -INFINITY};
    for (int k = 0; k < tree->count; k++) {
        const double *row = table_row(tree, k);
        if (!isnan(row[0])) {
            range = (Interval){fmin(range.low, row[term]), fmax(range.high, row[term])};
        }
    }
    return range;
}

static void branch(void *state, Search *search) {
    Tree *tree = state;
    const Instance *instance = tree->instance;
    int chosen = -1;
    double widest = NARROWEST * fmax(1, fabs(ideal_cost(instance, tree->ranges)));
    for (int k = 0; k < tree->count; k++) {
        Interval range = table_range(tree, k);
        double width = instance->terms[k].weight * interval_width(range);
        if (width > widest && interval_width(range) > NARROWEST * interval_size(range)) {
            widest = width;
            chosen = k;
        }
    }
    if (chosen < 0) {
        return;
    }
    Interval range = table_range(tree, chosen);
    double middle = (range.low + range.high) / 2;
    Interval whole = tree->limits[chosen];
    tree->limits[chosen].high = middle;
    search_add_child(search, tree->limits, -INFINITY);
    tree->limits[chosen] = (Interval){middle, whole.high};
    tree->ranges[chosen].low = fmax(tree->ranges[chosen].low, middle);
    search_add_child(search, tree->limits, ideal_cost(instance, tree->ranges));
}

static void enter(void *state, const void *decision) {
    Tree *tree = state;
    memcpy(tree->limits, decision, tree->node_size);
}

void ratios_branch_and_cut(const Instance *instance) {
    Solver *solver = instance->solver;
    size_t count = (size_t)instance->term_count;
    Tree tree = {.instance = instance,
                 .payoff = payoff_create(instance),
                 .count = instance->term_count,
                 .node_size = count * (2 * sizeof(Interval) + count * sizeof(double)),
                 .no_worse = ARENA_NEW(solver->arena, Interval, count),
                 .best = ARENA_NEW(solver->arena, double, instance->region.dimension),
                 .trial = ARENA_NEW(solver->arena, double, instance->region.dimension)};
    tree.limits = arena_alloc(solver->arena, 1, tree.node_size);
    tree.ranges = tree.limits + count;
    tree.table = (double *)(tree.ranges + count);
    for (int k = 0; k < tree.count; k++) {
        tree.limits[k] = (Interval){-INFINITY, INFINITY};
        tree.ranges[k] = instance->terms[k].range;
        table_row(&tree, k)[0] = NAN;
    }
    if (solver_incumbent(solver).data) {
        submit_undominated(&tree, solver_incumbent(solver).data);
    }
    instance_prove_ranges(instance);
    Method method = {.decision_size = tree.node_size,
                     .enter = enter,
                     .leave = leave_whole_node,
                     .bound = bound,
                     .branch = branch,
                     .shared = !instance->region.arithmetic.is_exact};
    Goal goal = instance_fresh_goal(instance);
    search_run(&method, &tree, ORDER_BEST_BOUND, &goal);
}
