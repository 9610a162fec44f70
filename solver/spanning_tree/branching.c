#include "solver/spanning_tree/branching.h"

#include <math.h>
#include <string.h>

#include "solver/engine/reliability.h"
#include "solver/engine/search.h"
#include "solver/engine/selection.h"
#include "solver/spanning_tree/bound/fixing.h"

enum {
    MOST_KEPT_PRICES = 1 << 23, /* 64 MiB */
    ROOT_PASSES = 3,            /* of bounding and fixing, each of which helps the other */
    ROUNDING_SHARE = 10,        /* all work is at least so many times that of rounding */
};

static const double LEAST_FRACTION = 1e-4;

typedef struct Decision {
    int edge;
    int state;
} Decision;

typedef struct Level {
    int trail_length; /* before the decision that leaves it */
    int64_t *prices;  /* from which its children start */
} Level;

typedef struct Tree {
    Lagrangian *dual;
    DualMethod dual_method;
    Fixer *fixer;
    TreeExchange *exchange;
    VECTOR(Level) levels;
    int depth;
    Reliability reliability;
    IntVector candidates;
    double value; /* of the node that is being branched on */
    EffortBudget rounding;
} Tree;

static void copy_prices(const Tree *tree, int64_t *to, const int64_t *from) {
    memcpy(to, from, (size_t)tree->dual->graph->half_count * sizeof *to);
}

static void keep_prices(Tree *tree) {
    Arena *arena = tree->dual->solver->arena;
    if (tree->depth == tree->levels.count) {
        int count = tree->dual->graph->half_count;
        /* Prices are only a place to start from, so the deepest levels can share theirs. */
        bool shares = tree->depth > MOST_KEPT_PRICES / count;
        Level level = {.prices = shares ? tree->levels.at[tree->depth - 1].prices
                                        : ARENA_NEW(arena, int64_t, count)};
        VECTOR_PUSH(arena, tree->levels, level);
    }
    copy_prices(tree, tree->levels.at[tree->depth].prices, tree->dual->prices);
}

static void enter(void *state, const void *data) {
    Tree *tree = state;
    const Decision *decision = data;
    if (tree->depth == tree->levels.count) {
        keep_prices(tree);
    }
    tree->levels.at[tree->depth++].trail_length = tree->dual->sub->trail.count;
    if (tree->dual->sub->states[decision->edge] == EDGE_FREE) { /* or a warm start has set it */
        subgraph_fix(tree->dual->sub, decision->edge, decision->state);
    }
}

static void leave(void *state, const void *data) {
    (void)data;
    Tree *tree = state;
    subgraph_undo(tree->dual->sub, tree->levels.at[--tree->depth].trail_length);
}

static int first_free_edge(const Subgraph *sub) {
    for (int e = 0; e < sub->graph->edge_count; e++) {
        if (sub->states[e] == EDGE_FREE) {
            return e;
        }
    }
    return -1;
}

/* Closes a node that has a cycle or no free edge. Returns whether it stays open. */
static bool settle(Subgraph *sub, Goal *node) {
    const Graph *graph = sub->graph;
    if (!subgraph_propagate(sub)) {
        goal_raise(node, INFINITY);
    } else if (first_free_edge(sub) < 0) {
        bool *chosen = ARENA_NEW(sub->solver->arena, bool, graph->edge_count);
        int size = 0;
        for (int e = 0; e < graph->edge_count; e++) {
            chosen[e] = sub->states[e] == EDGE_IN;
            size += chosen[e];
        }
        if (size == graph->vertex_count - 1) {
            selection_submit(sub->solver, chosen, graph->edge_count, "search");
        }
        arena_free(sub->solver->arena, chosen);
        goal_raise(node, INFINITY);
    }
    return goal_is_open(node);
}

static void round_usage(Tree *tree) {
    int64_t before = tree->dual->solver->meter.work;
    if (tree->exchange && budget_left(&tree->rounding) >= 0) {
        tree_exchange_round(tree->exchange, tree->dual->usage);
        budget_charge(&tree->rounding, before);
    }
}

static void bound(void *state, Goal *node) {
    Tree *tree = state;
    Lagrangian *dual = tree->dual;
    bool at_root = tree->depth == 0;
    if (!at_root) {
        copy_prices(tree, dual->prices, tree->levels.at[tree->depth - 1].prices);
    }
    for (int passes = at_root ? ROOT_PASSES : 1; settle(dual->sub, node) && passes > 0; passes--) {
        tree->dual_method.raise(tree->dual_method.state, node, at_root ? EFFORT_ROOT : EFFORT_NODE);
        if (goal_is_open(node)) {
            round_usage(tree);
        }
        if (!goal_is_open(node)) {
            return;
        }
        fixer_run(tree->fixer);
    }
}

/* A rise counts as at least a hundredth of the gap, and a move as at least a tenth, because a few
 * steps of the dual method measure small ones badly. */
static double try_child(void *state, int edge, int side, double *bound) {
    Tree *tree = state;
    Lagrangian *dual = tree->dual;
    Solver *solver = dual->solver;
    double gap = solver->cutoff * (double)dual->graph->unit - tree->value;
    int trail_length = dual->sub->trail.count;
    Goal goal = {.solver = solver, .cutoff = &solver->cutoff, .bound = -INFINITY};
    subgraph_fix(dual->sub, edge, side);
    if (settle(dual->sub, &goal)) {
        tree->dual_method.raise(tree->dual_method.state, &goal, EFFORT_TRIAL);
    }
    *bound = goal.bound;
    double rise = goal_is_open(&goal) ? fmax((double)dual->value - tree->value, gap / 100) : gap;
    reliability_observe(&tree->reliability, edge, side, fmax(0.1, fabs(dual->usage[edge] - side)),
                        rise);
    subgraph_undo(dual->sub, trail_length);
    copy_prices(tree, dual->prices, tree->levels.at[tree->depth].prices);
    return rise;
}

static void branch(void *state, Search *search) {
    Tree *tree = state;
    const Lagrangian *dual = tree->dual;
    tree->value = (double)dual->value;
    keep_prices(tree);
    tree->candidates.count = 0;
    for (int e = 0; e < dual->graph->edge_count; e++) {
        if (dual->sub->states[e] == EDGE_FREE && dual->usage[e] > LEAST_FRACTION) {
            VECTOR_PUSH(dual->solver->arena, tree->candidates, e);
        }
    }
    Candidate best = reliability_choose(&tree->reliability, tree->candidates, dual->usage);
    int edge = best.variable >= 0 ? best.variable : first_free_edge(dual->sub);
    int first = dual->usage[edge] >= 0.5 ? EDGE_IN : EDGE_OUT;
    search_add_child(search, &(Decision){edge, first}, best.bounds[first]);
    search_add_child(search, &(Decision){edge, !first}, best.bounds[!first]);
}

static bool holds(void *state, Solution solution) {
    const Subgraph *sub = ((Tree *)state)->dual->sub;
    for (int e = 0; e < sub->graph->edge_count; e++) {
        if (sub->states[e] == (selection_has(sub->solver, solution, e) ? EDGE_OUT : EDGE_IN)) {
            return false;
        }
    }
    return true;
}

/* A warm start holds the parent's prices, the pseudocosts, and the states of the parent's edges. */
typedef struct Layout {
    size_t pseudocosts;
    size_t states;
    size_t size;
} Layout;

static Layout layout_of(const Graph *graph) {
    size_t pseudocosts = (size_t)graph->half_count * sizeof(int64_t);
    size_t states = pseudocosts + ((size_t)graph->edge_count + 1) * sizeof(Pseudocost);
    return (Layout){pseudocosts, states, states + (size_t)graph->edge_count * sizeof(int)};
}

static void save_warm_start(void *state, int depth, void *warm_start) {
    const Tree *tree = state;
    const Subgraph *sub = tree->dual->sub;
    const Level *level = &tree->levels.at[depth];
    Layout layout = layout_of(sub->graph);
    char *bytes = warm_start;
    copy_prices(tree, warm_start, level->prices);
    memcpy(bytes + layout.pseudocosts, tree->reliability.pseudocosts,
           layout.states - layout.pseudocosts);
    subgraph_recall_states(sub, depth < tree->depth ? level->trail_length : sub->trail.count,
                           (int *)(bytes + layout.states));
}

static void load_warm_start(void *state, const void *warm_start) {
    Tree *tree = state;
    Subgraph *sub = tree->dual->sub;
    Layout layout = layout_of(sub->graph);
    const char *bytes = warm_start;
    const int *states = (const int *)(bytes + layout.states);
    copy_prices(tree, tree->dual->prices, warm_start);
    memcpy(tree->reliability.pseudocosts, bytes + layout.pseudocosts,
           layout.states - layout.pseudocosts);
    for (int e = 0; e < sub->graph->edge_count; e++) {
        if (states[e] != EDGE_FREE && sub->states[e] == EDGE_FREE) {
            subgraph_fix(sub, e, states[e]);
        }
    }
}

void branch_on_edges(Lagrangian *dual, DualMethod dual_method, TreeExchange *exchange,
                     int most_stars) {
    const Method method = {.decision_size = sizeof(Decision),
                           .enter = enter,
                           .leave = leave,
                           .bound = bound,
                           .branch = branch,
                           .holds = holds,
                           .shared = true,
                           .warm_start_size = layout_of(dual->graph).size,
                           .save_warm_start = save_warm_start,
                           .load_warm_start = load_warm_start};
    Solver *solver = dual->solver;
    Tree tree = {.dual = dual,
                 .dual_method = dual_method,
                 .fixer = fixer_create(dual, most_stars),
                 .exchange = exchange,
                 .rounding = {.meter = &solver->meter, .parts = ROUNDING_SHARE}};
    /* A trial costs a small part of a node and a bad choice a whole subtree, so many are made. */
    int edges = dual->graph->edge_count;
    tree.reliability = (Reliability){solver,
                                     edges,
                                     ARENA_NEW(solver->arena, Pseudocost, edges + 1),
                                     .reliable = 4,
                                     .lookahead = 6,
                                     .most_trials = 8,
                                     .try_child = try_child,
                                     .state = &tree};
    Goal goal = goal_of_solver(solver);
    search_run(&method, &tree, ORDER_DEPTH_FIRST, &goal);
}
