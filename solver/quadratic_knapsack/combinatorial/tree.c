/* A node is bounded by tangents, by minimum cuts and then by an ellipsoid. All fix items, and the
 * smaller core that is left gets tighter bounds, so most nodes end without branching. A node's
 * fixings hold until it is left. Decisions do not rely on them, so a path may be replayed without.
 */
#include "solver/quadratic_knapsack/combinatorial/tree.h"

#include <math.h>

#include "solver/engine/search.h"
#include "solver/quadratic_knapsack/combinatorial/cut_bound.h"
#include "solver/quadratic_knapsack/combinatorial/ellipsoid.h"
#include "solver/quadratic_knapsack/combinatorial/tangent_bound.h"
#include "solver/support/numbers.h"

/* A core is bounded afresh when it has lost one item in SHRINKAGE. */
enum { ON_COUNT = -1, SHRINKAGE = 8 };
/* Below this size a local search at the root costs more than it saves. */
enum { LEAST_POLISHED = 100 };
/* For each entry of its matrices. */
enum { ELLIPSOID_BYTES = 100, TANGENT_BYTES = 20 };
/* The Cholesky factor of more items takes seconds. */
enum { MOST_FOR_TANGENTS = 3000 };
/* With less than one in so many of all pairs, minimum cuts are cheaper and nearly as tight. */
enum { TANGENT_SPARSITY = 6 };
/* From so many goods with up to so many copies each, tangents on the copies cost far less than an
 * ellipsoid on the goods. */
enum { MANY_GOODS = 150, FEW_COPIES = 3 };
/* Minimum cuts work on the pairs of bundles. They are left out where that costs more than the
 * goods' ellipsoid: where the cube of the goods is less than so many times the pairs. */
enum { CUBES_PER_PAIR = 6 };
/* One part in so many of the open counts stays with the incumbent's. */
enum { NEAR_COUNTS = 16 };

/* A kernel has about so many items beside those that the cut takes by half. */
enum { KERNEL_ITEMS = 60, KERNEL_WORK_PER_ITEM = 100000 };

const QuadraticTools DENSE_TOOLS = {
    .cuts = true, .least_for_tangents = 60, .largest_ellipsoid = 1000, .enumeration = 1};
const QuadraticTools SPARSE_TOOLS = {
    .cuts = true, .lp = true, .largest_ellipsoid = 60, .enumeration = 1};

/* The item, or the number of chosen copies, lies in the range. */
typedef struct Decision {
    int item;
    Range range;
} Decision;

/* What leaving a node restores. */
typedef struct Mark {
    int fixed;
    Range count;
} Mark;

typedef struct Tree {
    Solver *solver;
    QuadraticTools tools;
    int tangent_record; /* the cores that had a concave form, less those that had none */
    Partial partial;
    IntVector fixed; /* by decisions and by bounds, in order */
    VECTOR(Mark) marks;
    Decision children[2]; /* of the node that was bounded last */
} Tree;

static void fix(Tree *tree, int item, ItemFixing fixing) {
    tree->partial.fixings[item] = fixing;
    VECTOR_PUSH(tree->solver->arena, tree->fixed, item);
    if (fixing == ITEM_IN) {
        selection_flip(&tree->partial.selection, item);
    }
}

/* Free bundles of one good and size can be exchanged. So a selection that takes a later one and not
 * this has its equal in the other child. */
static void refuse_with_equals(Tree *tree, int item) {
    const PairGraph *graph = tree->partial.selection.graph;
    Bundle refused = bundle_at(graph->bundles, item);
    for (int i = item; i < graph->problem->items.count; i++) {
        Bundle bundle = bundle_at(graph->bundles, i);
        if (bundle.good != refused.good || bundle.copies != refused.copies) {
            return;
        }
        if (tree->partial.fixings[i] == ITEM_FREE) {
            fix(tree, i, ITEM_OUT);
        }
    }
}

static void enter(void *state, const void *data) {
    Tree *tree = state;
    const Decision *decision = data;
    VECTOR_PUSH(tree->solver->arena, tree->marks, (Mark){tree->fixed.count, tree->partial.count});
    if (decision->item == ON_COUNT) {
        tree->partial.count = decision->range;
    } else if (decision->range.least > 0) {
        fix(tree, decision->item, ITEM_IN);
    } else {
        refuse_with_equals(tree, decision->item);
    }
}

static void leave(void *state, const void *data) {
    (void)data;
    Tree *tree = state;
    Mark mark = tree->marks.at[--tree->marks.count];
    tree->partial.count = mark.count;
    while (tree->fixed.count > mark.fixed) {
        int item = tree->fixed.at[--tree->fixed.count];
        if (tree->partial.fixings[item] == ITEM_IN) {
            selection_flip(&tree->partial.selection, item);
        }
        tree->partial.fixings[item] = ITEM_FREE;
    }
}

/* Plans to divide `range` after `split`, with the side of `mean` first. */
static void plan(Tree *tree, int item, Range range, int64_t split, double mean) {
    bool upper_first = mean > (double)split + 0.5;
    tree->children[upper_first] = (Decision){item, {range.least, split}};
    tree->children[!upper_first] = (Decision){item, {split + 1, range.most}};
}

/* Where many pairs have profits, the profit is convex in the count, and the relaxation gains most
 * by mixing counts. Copies have too many counts to try, so theirs waits until the gap is less than
 * the mean profit of one. */
static bool suits_count_branching(const Ellipsoid *ellipsoid, double mean_count) {
    const Core *core = ellipsoid->core;
    int balance = 0;
    for (int p = 0; p < core->pairs.count; p++) {
        balance += core->pairs.at[p].profit > 0 ? 1 : -1;
    }
    return core->count.least < core->count.most && balance >= core->size &&
           (core->copies == core->size || ellipsoid_gap(ellipsoid) * mean_count < ellipsoid->bound);
}

/* Failing the count, the good that the relaxation is least sure of is next. Where goods differ in
 * their numbers of copies, its multiplier says how much that doubt adds to the bound. */
static void plan_by_shares(Tree *tree, const Ellipsoid *ellipsoid) {
    const Core *core = ellipsoid->core;
    double mean = 0;
    double most = -INFINITY;
    for (int g = 0; g < core->good_count; g++) {
        double share = ellipsoid_share(ellipsoid, g);
        double doubt = share * (1 - share);
        doubt *= core->copies > core->good_count ? fabs(ellipsoid->multipliers[g + 1]) : 1;
        mean += share * core->goods[g].copies;
        if (doubt > most) {
            most = doubt;
            plan(tree, core->items[core->goods[g].first], (Range){0, 1}, 0, share);
        }
    }
    if (suits_count_branching(ellipsoid, mean)) {
        int in = core->selection->count;
        int64_t split = max_i64(core->count.least, min_i64((int64_t)mean, core->count.most - 1));
        plan(tree, ON_COUNT, (Range){in + core->count.least, in + core->count.most}, in + split,
             in + mean);
    }
}

static bool has_shrunk(const Core *core) {
    return core_fixed_count(core) * SHRINKAGE >= core->size;
}

static void bound_by_ellipsoid(Tree *tree, Core *core) {
    const Meter *meter = &tree->solver->meter;
    int64_t start = meter->work;
    Ellipsoid ellipsoid;
    ellipsoid_create(&ellipsoid, core);
    if (!ellipsoid_fit(&ellipsoid)) {
        return;
    }
    ellipsoid_fix(&ellipsoid);
    plan_by_shares(tree, &ellipsoid);
    if (!has_shrunk(core) && tree->tools.enumeration > 0 &&
        ellipsoid_enumerate(&ellipsoid, tree->tools.enumeration * (meter->work - start))) {
        goal_raise(core->goal, INFINITY);
    }
}

static bool is_dense(int64_t items, int64_t pairs) {
    return TANGENT_SPARSITY * pairs >= items * items / 2;
}

/* Tangents count the items, so they need each to be one copy. */
bool quadratic_wants_copies(const QuadraticKnapsack *problem, int good_count) {
    int count = problem->items.count;
    return good_count >= MANY_GOODS && count <= FEW_COPIES * good_count &&
           count <= MOST_FOR_TANGENTS && is_dense(count, problem->pair_count);
}

/* Returns whether the node should branch on the count before any dearer bound is tried. */
static bool bound_by_tangents(Tree *tree, Core *core) {
    int64_t size = core->size;
    if (tree->tools.least_for_tangents == 0 || size < tree->tools.least_for_tangents ||
        core->copies > size || size > MOST_FOR_TANGENTS || tree->tangent_record < -1 ||
        (size_t)(TANGENT_BYTES * size * size) > arena_room(core->arena)) {
        return false;
    }
    CountBounds counts = tangent_bound(core, size >= LEAST_POLISHED);
    tree->tangent_record += counts.is_valid ? 1 : -1;
    if (!counts.is_valid || !goal_is_open(core->goal)) {
        return false;
    }
    int in = core->selection->count;
    core->count = counts.open;
    tree->partial.count = (Range){in + counts.open.least, in + counts.open.most};
    if (counts.open.least == counts.open.most) {
        return false;
    }
    /* Bounds are loosest below the count that the form was made for, and fall with their own. */
    Range open = counts.open;
    int64_t below =
        min_i64(counts.likeliest, open.most) - 1 - (open.most - open.least) / NEAR_COUNTS;
    int64_t split = max_i64(below, (open.least + open.most) / 2);
    plan(tree, ON_COUNT, tree->partial.count, in + split, (double)(in + counts.likeliest));
    return true;
}

static void bound_core(Tree *tree, Core *core) {
    int64_t size = core->size;
    int64_t goods = core->good_count;
    bool small = goods <= tree->tools.largest_ellipsoid &&
                 (size_t)(ELLIPSOID_BYTES * goods * goods) < arena_room(core->arena);
    plan(tree, core->items[0], (Range){0, 1}, 0, 1);
    if (is_dense(size, core->pairs.count) && !has_shrunk(core) &&
        (bound_by_tangents(tree, core) || !goal_is_open(core->goal))) {
        return;
    }
    bool cuts_pay = !small || goods == size ||
                    goods * goods * goods >= CUBES_PER_PAIR * (int64_t)core->pairs.count;
    if (tree->tools.cuts && cuts_pay && !has_shrunk(core)) {
        /* An ellipsoid takes about 30 size^3 work, so each item that a probe spares it pays. */
        CutEffort effort = {
            .polish = tree->marks.count == 0 && size >= LEAST_POLISHED && !tree->tools.lp,
            .probes = goods * goods * min_i64(goods, DENSE_TOOLS.largest_ellipsoid) / 2,
            .is_sparse = tree->tools.lp};
        plan(tree, core->items[cut_bound(core, effort)], (Range){0, 1}, 0, 1);
    }
    if (!goal_is_open(core->goal) || has_shrunk(core)) {
        return;
    }
    if (small) {
        bound_by_ellipsoid(tree, core);
    } else if (tree->tools.lp) {
        core_branch_and_cut(core);
    }
}

static void take_fixings(Tree *tree, const Core *core) {
    for (int k = 0; k < core->size; k++) {
        if (core->fixings[k] != ITEM_FREE) {
            fix(tree, core->items[k], core->fixings[k]);
        }
    }
}

/* Bounds the node's core and fixes items. Returns whether that is worth doing again. */
static bool reduce(Tree *tree, Arena *arena, Goal *node) {
    Core core;
    if (!core_create(&core, arena, &tree->partial, node) || core.size == 0) {
        selection_offer(&tree->partial.selection, tree->solver, "search");
        goal_raise(node, INFINITY);
        return false;
    }
    bound_core(tree, &core);
    take_fixings(tree, &core);
    int planned = tree->children[0].item;
    return has_shrunk(&core) ||
           (planned != ON_COUNT && tree->partial.fixings[planned] != ITEM_FREE);
}

static void bound(void *state, Goal *node) {
    Tree *tree = state;
    for (bool again = true; again && goal_is_open(node);) {
        Arena *arena = arena_child(tree->solver->arena);
        again = reduce(tree, arena, node);
        arena_destroy(arena);
    }
}

static void branch(void *state, Search *search) {
    const Tree *tree = state;
    search_add_child(search, &tree->children[0], -INFINITY);
    search_add_child(search, &tree->children[1], -INFINITY);
}

/* A good's last bundle is a single copy, and speaks for the others. */
static bool *find_harmless(Solver *solver, const PairGraph *graph) {
    const Knapsack *items = &graph->problem->items;
    bool *harmless = ARENA_NEW(solver->arena, bool, items->count);
    for (int i = items->count - 1; i >= 0; i--) {
        if (bundle_at(graph->bundles, i).copies > 1) {
            harmless[i] = harmless[i + 1];
            continue;
        }
        int64_t least_gain = items->profits[i];
        for (int e = graph->first[i]; e < graph->first[i + 1]; e++) {
            least_gain += min_i64(graph->profits[e], 0);
        }
        harmless[i] = least_gain >= 0;
        meter_spend(&solver->meter, 1 + graph->first[i + 1] - graph->first[i]);
    }
    return harmless;
}

static Tree tree_create(Solver *solver, const PairGraph *graph, QuadraticTools tools) {
    int count = graph->problem->items.count;
    return (Tree){.solver = solver,
                  .tools = tools,
                  .partial = {.selection = selection_create(solver->arena, &solver->meter, graph),
                              .fixings = ARENA_NEW(solver->arena, ItemFixing, count),
                              .harmless = find_harmless(solver, graph),
                              .count = {0, MAX_KNAPSACK_ITEMS}}};
}

void quadratic_search(Solver *solver, const PairGraph *graph, QuadraticTools tools) {
    static const Method method = {.decision_size = sizeof(Decision),
                                  .enter = enter,
                                  .leave = leave,
                                  .bound = bound,
                                  .branch = branch,
                                  .shared = true};
    Tree tree = tree_create(solver, graph, tools);
    Goal goal = goal_of_solver(solver);
    search_run(&method, &tree, ORDER_DEPTH_FIRST, &goal);
}

typedef struct Kernel {
    Solver *solver;
    const PairGraph *graph;
} Kernel;

/* The items' losses spread over about the range of their profits. */
static double kernel_gap(const Core *core) {
    double total = 0;
    for (int k = 0; k < core->size; k++) {
        total += fabs((double)core->profits[k]);
    }
    for (int p = 0; p < core->pairs.count; p++) {
        total += fabs((double)core->pairs.at[p].profit);
    }
    return total / core->size * KERNEL_ITEMS / core->size;
}

static void search_kernel(void *context) {
    const Kernel *kernel = context;
    Solver *solver = kernel->solver;
    Tree tree = tree_create(solver, kernel->graph, SPARSE_TOOLS);
    Goal whole = goal_of_solver(solver);
    Core core;
    if (!core_create(&core, solver->arena, &tree.partial, &whole) || core.size == 0) {
        return;
    }
    cut_bound(&core, (CutEffort){
                         .probes = INT32_MAX, .is_sparse = true, .guessed_gap = kernel_gap(&core)});
    take_fixings(&tree, &core);
    Goal part = {.solver = solver, .cutoff = &solver->cutoff, .bound = whole.bound};
    bound(&tree, &part);
}

void quadratic_search_kernel(Solver *solver, const PairGraph *graph) {
    solver_attempt(solver, KERNEL_WORK_PER_ITEM * (int64_t)graph->problem->items.count,
                   search_kernel, &(Kernel){solver, graph});
}
