/* Depth first, each node takes or refuses one item. Its bound is that of multipliers.h, on the
 * profit or, where a better solution needs as many items as the incumbent or more, on the number of
 * items.
 */
#include "solver/conflict_knapsack/combinatorial/tree.h"

#include <math.h>
#include <string.h>

#include "solver/conflict_knapsack/bounds.h"
#include "solver/conflict_knapsack/combinatorial/bitset_search.h"
#include "solver/conflict_knapsack/combinatorial/branching.h"
#include "solver/conflict_knapsack/combinatorial/cliques.h"
#include "solver/conflict_knapsack/combinatorial/descent.h"
#include "solver/conflict_knapsack/core.h"
#include "solver/engine/search.h"
#include "solver/engine/selection.h"
#include "solver/support/numbers.h"

enum {
    MULTIPLIER_SLOTS = 128,  /* deeper levels share the last prices, which bounds the memory */
    COLD_ROUNDS = 60,        /* of bounding, from new prices */
    WARM_ROUNDS = 6,         /* from the parent's */
    ROUNDING_INTERVAL = 64,  /* nodes */
    FAILED_CORE_SHARE = 4,   /* cores that give up get one part in so many of the work */
    TABU_SHARE = 5,          /* the other work is so many times the tabu search's */
    SMALL_TABU_SHARE = 25,   /* where bitset searches start at the root, it has the optimum early */
    COUNTING_PATIENCE = 100, /* misses, after which the count evidently does not decide */
};

typedef struct Decision {
    int item;
    bool take;
} Decision;

/* A node on the current path, with what its bounds have fixed. */
typedef struct Level {
    Residual residual;
    Word *chosen;
    int size; /* in copies */
    int64_t profit;
} Level;

typedef struct Tree {
    Solver *solver;
    const ItemGraph *graph;
    TabuSearch *tabu;
    Descent *descent;
    CliqueFinder *finder;
    BitsetSearch *bitsets;
    bool is_small;  /* a bitset search pays at the root */
    int stuck_item; /* where the node's bitset search ran out of work, or -1 */
    VECTOR(Level) levels;
    int depth;
    Multipliers multipliers[MULTIPLIER_SLOTS];
    double *gains;
    int64_t open_nodes;
    EffortBudget failed_cores;
    Word *scratch;

    int64_t best_profit;
    int64_t target; /* the least profit that beats the cutoff */
    int least_size; /* of a solution that reaches the target */
    int patience;   /* items are counted until this many sets of that size have missed the target */
    double *ceilings; /* profit_of_few by limit, or 0 until it is needed */
} Tree;

static Level *level_of(const Tree *tree) {
    return &tree->levels.at[tree->depth];
}

static Multipliers *multipliers_of(Tree *tree) {
    return &tree->multipliers[min_int(tree->depth, MULTIPLIER_SLOTS - 1)];
}

static void add_level(Tree *tree) {
    Arena *arena = tree->solver->arena;
    Level level = {.residual.open = ARENA_NEW(arena, Word, tree->graph->words),
                   .chosen = ARENA_NEW(arena, Word, tree->graph->words)};
    if (tree->levels.count < MULTIPLIER_SLOTS) {
        tree->multipliers[tree->levels.count].shares = ARENA_NEW(arena, float, tree->graph->count);
    }
    VECTOR_PUSH(arena, tree->levels, level);
}

static void take(const ItemGraph *graph, Level *level, int item) {
    bitset_add(level->chosen, item);
    bitset_remove(level->residual.open, item);
    level->size += (int)graph->copies[item];
    level->profit += graph->profits[item];
    level->residual.room -= graph->weights[item];
    const Word *neighbours = item_neighbours(graph, item);
    for (int w = 0; w < graph->words; w++) {
        level->residual.open[w] &= ~neighbours[w];
    }
}

static void enter(void *state, const void *data) {
    Tree *tree = state;
    const Decision *decision = data;
    const Multipliers *inherited = multipliers_of(tree);
    if (++tree->depth == tree->levels.count) {
        add_level(tree);
    }
    Level *level = level_of(tree);
    const Level *parent = level - 1;
    size_t bytes = (size_t)tree->graph->words * sizeof(Word);
    memcpy(level->residual.open, parent->residual.open, bytes);
    memcpy(level->chosen, parent->chosen, bytes);
    level->residual.room = parent->residual.room;
    level->size = parent->size;
    level->profit = parent->profit;
    if (multipliers_of(tree) != inherited) {
        multipliers_copy(tree->graph, tree->solver->arena, multipliers_of(tree), inherited);
    }
    if (decision->take) {
        take(tree->graph, level, decision->item);
    } else {
        bitset_remove(level->residual.open, decision->item);
    }
}

static void leave(void *state, const void *decision) {
    (void)decision;
    ((Tree *)state)->depth--;
}

static double ceiling(Tree *tree, int size) {
    if (tree->ceilings[size] == 0) {
        tree->ceilings[size] = profit_of_few(tree->graph, tree->solver, size);
    }
    return tree->ceilings[size];
}

/* Items are counted if a better solution cannot have fewer of them than the incumbent. */
static void study_incumbent(Tree *tree) {
    const ItemGraph *graph = tree->graph;
    item_graph_incumbent(graph, tree->solver, tree->scratch);
    int size = 0;
    int64_t profit = 0;
    BITSET_EACH(item, tree->scratch, graph->words) {
        size += (int)graph->copies[item];
        profit += graph->profits[item];
    }
    if (profit != tree->best_profit) {
        tree->best_profit = profit;
        bool size_decides = size > 0 && ceiling(tree, max_int(size - 1, 1)) <= (double)profit;
        tree->patience = size_decides ? COUNTING_PATIENCE : 0;
    }
}

/* The target follows the cutoff, which is the incumbent's or an aspiration. */
static void update_target(Tree *tree) {
    int64_t target = item_graph_target(tree->graph, tree->solver);
    if (target == tree->target) {
        return;
    }
    tree->target = target;
    study_incumbent(tree);
    tree->least_size = 1;
    for (int step = 1 << 14; step > 0 && tree->patience > 0; step /= 2) {
        int limit = tree->least_size - 1 + step;
        if (limit <= tree->graph->copy_count && ceiling(tree, limit) < (double)target) {
            tree->least_size = limit + 1;
        }
    }
}

/* Submits the chosen items if they are good enough, and closes those that no longer fit. Returns
 * whether any stay open. */
static bool settle(Tree *tree, Level *level) {
    if (level->profit >= tree->target) {
        item_graph_submit(tree->graph, tree->solver, level->chosen, "search");
        update_target(tree);
    } else if (tree->patience > 0 && level->size >= tree->least_size) {
        tree->patience--;
    }
    bool any = false;
    BITSET_EACH(item, level->residual.open, tree->graph->words) {
        if (tree->graph->weights[item] > level->residual.room) {
            bitset_remove(level->residual.open, item);
        } else {
            any = true;
        }
    }
    return any;
}

/* Decides the items whose gain is larger in size than the slack. Returns false if those that must
 * be taken cannot be. */
static bool fix_by_gains(Tree *tree, Level *level, double slack) {
    const ItemGraph *graph = tree->graph;
    memcpy(tree->scratch, level->residual.open, (size_t)graph->words * sizeof(Word));
    BITSET_EACH(item, tree->scratch, graph->words) {
        if (tree->gains[item] < -slack) {
            bitset_remove(level->residual.open, item);
        } else if (tree->gains[item] > slack) {
            if (!bitset_has(level->residual.open, item) ||
                graph->weights[item] > level->residual.room) {
                return false;
            }
            take(graph, level, item);
        }
    }
    return true;
}

/* Tells the engine what a bound on the open items' value means for the profit. */
static void report(Tree *tree, const Level *level, double bound, Goal *node) {
    if (level->residual.values == tree->graph->copies) {
        int size = (int)fmin(level->size + floor(bound), tree->graph->copy_count);
        goal_raise(node, -ceiling(tree, size));
    } else {
        goal_raise(node, -((double)level->profit + floor(bound)));
    }
}

static int64_t value_needed(const Tree *tree, const Level *level) {
    return level->residual.values == tree->graph->copies ? tree->least_size - level->size
                                                         : tree->target - level->profit;
}

/* One round of new cliques, better prices and fixing. Returns the slack: by how much the bound must
 * still fall, or a negative number if the node is pruned. */
static double tighten(Tree *tree, bool separate, Goal *node) {
    Level *level = level_of(tree);
    const Residual *residual = &level->residual;
    Multipliers *multipliers = multipliers_of(tree);
    multipliers_restrict(multipliers, residual->open);
    if (separate) {
        clique_finder_run(tree->finder, multipliers, residual->open, tree->gains);
    }
    double needed = (double)value_needed(tree, level);
    descent_run(tree->descent, multipliers, residual, needed);
    double bound = multipliers_bound(tree->graph, multipliers, residual, tree->gains);
    if (bound < needed) {
        return -1;
    }
    report(tree, level, bound, node);
    return fix_by_gains(tree, level, bound - needed) ? bound - needed : -1;
}

static void run_tabu_search(Tree *tree) {
    if (tree->depth == 0) {
        tree->is_small = bitset_search_pays(tree->bitsets, level_of(tree)->residual.open);
    }
    tabu_catch_up(tree->tabu, tree->is_small ? SMALL_TABU_SHARE : TABU_SHARE);
}

/* Inherited prices are improved only while, at the pace of the last round, a few more could prune.
 * New ones get more rounds, and all of them unless a bitset search is to follow. */
static bool is_worth_a_round(const Tree *tree, bool cold, int round, double slack,
                             double progress) {
    if (!cold) {
        return round < WARM_ROUNDS && !(slack > 3 * progress);
    }
    return round < COLD_ROUNDS &&
           (round < WARM_ROUNDS || slack < COLD_ROUNDS * progress ||
            !bitset_search_pays(tree->bitsets, level_of(tree)->residual.open));
}

static bool survives_lagrangian(Tree *tree, Goal *node) {
    Level *level = level_of(tree);
    Multipliers *multipliers = multipliers_of(tree);
    bool cold = false;
    double slack = INFINITY;
    double progress = INFINITY;
    for (int round = 0; slack >= 0 && settle(tree, level); round++) {
        level->residual.values = tree->patience > 0 ? tree->graph->copies : tree->graph->profits;
        if (multipliers->values != level->residual.values) {
            multipliers_reset(tree->graph, tree->solver->arena, multipliers, &level->residual);
            cold = true;
            round = 0;
        }
        if (!is_worth_a_round(tree, cold, round, slack, progress)) {
            return true;
        }
        double before = slack;
        slack = tighten(tree, round > 0, node);
        progress = before - slack;
        /* On large graphs these rounds take seconds. */
        if (cold && tree->tabu && tree->depth == 0) {
            run_tabu_search(tree);
            update_target(tree);
        }
    }
    return false;
}

static bool survives_bitset_search(Tree *tree) {
    const ItemGraph *graph = tree->graph;
    Level *level = level_of(tree);
    for (;;) {
        BitsetQuery query = {.profit = tree->target - level->profit,
                             .value = value_needed(tree, level),
                             .capacity_price = multipliers_of(tree)->capacity_price,
                             .found = tree->scratch};
        memcpy(tree->scratch, level->chosen, (size_t)graph->words * sizeof(Word));
        BitsetAnswer end = bitset_search_run(tree->bitsets, &level->residual, &query);
        tree->patience = max_int(0, tree->patience - query.misses);
        if (end != BITSET_SEARCH_FOUND) {
            tree->stuck_item = query.last_item;
            return end == BITSET_SEARCH_UNFINISHED;
        }
        item_graph_fill(graph, NULL, graph->count, tree->scratch);
        item_graph_submit(graph, tree->solver, tree->scratch, "search");
        update_target(tree);
    }
}

/* Solves a node that has no conflicts left, unless such attempts have wasted too much. */
static bool survives_core(Tree *tree) {
    const ItemGraph *graph = tree->graph;
    const Level *level = level_of(tree);
    Solver *solver = tree->solver;
    int64_t begin = solver->meter.work;
    if (budget_left(&tree->failed_cores) < 0 ||
        item_graph_has_conflict(graph, level->residual.open)) {
        return true;
    }
    memcpy(tree->scratch, level->chosen, (size_t)graph->words * sizeof(Word));
    bool complete = core_solve(graph, solver, level->residual.open, level->residual.room,
                               tree->target - level->profit, tree->scratch);
    if (item_graph_fill(graph, NULL, 0, tree->scratch) >= tree->target) {
        item_graph_submit(graph, solver, tree->scratch, "search");
    }
    if (!complete) {
        budget_charge(&tree->failed_cores, begin);
    }
    return !complete;
}

static void bound_node(void *state, Goal *node) {
    Tree *tree = state;
    update_target(tree);
    tree->stuck_item = -1;
    if (!survives_lagrangian(tree, node) || !survives_core(tree) ||
        (bitset_search_pays(tree->bitsets, level_of(tree)->residual.open) &&
         !survives_bitset_search(tree))) {
        goal_raise(node, INFINITY);
    }
}

static void round_shares(Tree *tree) {
    const ItemGraph *graph = tree->graph;
    const Level *level = level_of(tree);
    memcpy(tree->scratch, level->chosen, (size_t)graph->words * sizeof(Word));
    if (multipliers_round(graph, tree->solver, multipliers_of(tree), level->residual.open,
                          tree->scratch) >= tree->target) {
        item_graph_submit(graph, tree->solver, tree->scratch, "rounding");
    }
}

static void find_solutions(void *state, Goal *node) {
    (void)node;
    Tree *tree = state;
    if (tree->tabu) {
        if (tree->open_nodes++ % ROUNDING_INTERVAL == 0) {
            round_shares(tree);
        }
        run_tabu_search(tree);
    }
}

static void branch(void *state, Search *search) {
    Tree *tree = state;
    int item = tree->stuck_item >= 0
                   ? tree->stuck_item
                   : branching_item(tree->graph, multipliers_of(tree), &level_of(tree)->residual,
                                    &tree->solver->meter);
    search_add_child(search, &(Decision){item, true}, -INFINITY);
    search_add_child(search, &(Decision){item, false}, -INFINITY);
}

static bool holds(void *state, Solution solution) {
    const Tree *tree = state;
    const Level *level = level_of(tree);
    for (int i = 0; i < tree->graph->count; i++) {
        if (!bitset_has(level->residual.open, i) &&
            bitset_has(level->chosen, i) !=
                selection_has(tree->solver, solution, tree->graph->original[i])) {
            return false;
        }
    }
    return true;
}

/* Without the items that bitset searches have closed, another thread would search them again. */
typedef struct WarmStart {
    BitsetTuning tuning;
    bool is_small;
    Word possible[]; /* the items that are open or chosen */
} WarmStart;

static void save_warm_start(void *state, int depth, void *bytes) {
    Tree *tree = state;
    WarmStart *start = bytes;
    const Level *level = &tree->levels.at[depth];
    *start = (WarmStart){*bitset_search_tuning(tree->bitsets), tree->is_small};
    for (int w = 0; w < tree->graph->words; w++) {
        start->possible[w] = level->residual.open[w] | level->chosen[w];
    }
}

static void load_warm_start(void *state, const void *bytes) {
    Tree *tree = state;
    const WarmStart *start = bytes;
    *bitset_search_tuning(tree->bitsets) = start->tuning;
    tree->is_small = start->is_small;
    memcpy(level_of(tree)->residual.open, start->possible,
           (size_t)tree->graph->words * sizeof(Word));
}

void conflict_tree_search(Solver *solver, const ItemGraph *graph, TabuSearch *tabu,
                          int64_t bitset_work) {
    const Method method = {.decision_size = sizeof(Decision),
                           .enter = enter,
                           .leave = leave,
                           .bound = bound_node,
                           .heuristic = find_solutions,
                           .branch = branch,
                           .holds = holds,
                           .shared = true,
                           .warm_start_size =
                               sizeof(WarmStart) + (size_t)graph->words * sizeof(Word),
                           .save_warm_start = save_warm_start,
                           .load_warm_start = load_warm_start};
    Arena *arena = solver->arena;
    Tree tree = {.solver = solver,
                 .graph = graph,
                 .tabu = tabu,
                 .descent = descent_create(solver, graph),
                 .finder = clique_finder_create(solver, graph),
                 .bitsets = bitset_search_create(solver, graph, bitset_work),
                 .gains = ARENA_NEW(arena, double, graph->count),
                 .scratch = ARENA_NEW(arena, Word, graph->words),
                 .failed_cores = budget_of(&solver->meter, FAILED_CORE_SHARE),
                 .target = -1,
                 .best_profit = -1,
                 .ceilings = ARENA_NEW(arena, double, graph->copy_count + 1)};
    add_level(&tree);
    Residual *root = &level_of(&tree)->residual;
    bitset_fill(root->open, graph->words, graph->count);
    root->room = graph->capacity;
    Goal goal = goal_of_solver(solver);
    search_run(&method, &tree, ORDER_DEPTH_FIRST, &goal);
}
