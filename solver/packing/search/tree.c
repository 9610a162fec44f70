#include "solver/packing/search/tree.h"

#include "solver/engine/search.h"
#include "solver/packing/heuristics/dive.h"
#include "solver/packing/heuristics/rounding.h"
#include "solver/packing/master/columns.h"
#include "solver/packing/pricing/listing.h"
#include "solver/packing/reduction/reduce.h"
#include "solver/packing/search/branching.h"
#include "solver/packing/search/exact_cover.h"

enum {
    ROOT_CUT_ROUNDS = 10,
    NODE_CUT_ROUNDS = 2,
    MOST_LISTED = 20000,
    BRANCHES_PER_DIVE = 10,
    BRANCHES_PER_ANCHORED_DIVE = 30,
    /* With more pieces than this for each kind, merging them one by one would take too long. */
    MOST_PIECES_PER_KIND = 4,
    /* The search's work is at least so many times that of each of these. */
    DIVE_SHARE = 3,
    COVER_SHARE = 4,
    FAILED_LISTING_SHARE = 8,
    LEAST_COVER_WORK_PER_PATTERN = 300,
};

typedef enum DecisionType { DECIDE_TOGETHER, DECIDE_APART, DECIDE_ROLE, DECIDE_SUM } DecisionType;

typedef struct Decision {
    DecisionType type;
    Pair pair;
    int kind; /* that gets a role */
    Role role;
    int shape; /* its id in the tree's pool */
    Range range;
} Decision;

/* A node on the path from the root to the current one. */
typedef struct Level {
    Decision decision; /* that led here */
    Subproblem *subproblem;
    Snapshot *snapshot; /* of its solved master; NULL if it was only passed through */
    bool together_was_pruned;
    bool splayed; /* it must branch on `splayed_pair`, and stay in the tree */
    Pair splayed_pair;
} Level;

typedef struct Tree {
    Packer *packer;
    Arena *arena;
    VECTOR(Level) path;
    Master *master; /* NULL after leaving its node */
    bool solved;    /* whether the master holds the current node's solution */
    History history;
    Pool shapes;
    Diver diver;
    int branches; /* taken so far, but for DECIDE_APART */
    int next_dive;
    int next_anchored_dive;
    int64_t start_work;
    int64_t dive_work;
    int64_t cover_work;
    int64_t listing_work;
} Tree;

static Level *current_level(const Tree *tree) {
    return &tree->path.at[tree->path.count - 1];
}

static int64_t work_so_far(const Tree *tree) {
    return tree->packer->meter->work - tree->start_work;
}

static void enter(void *state, const void *data) {
    Tree *tree = state;
    const Decision *decision = data;
    Subproblem *subproblem = subproblem_copy(tree->arena, current_level(tree)->subproblem);
    if (decision->type == DECIDE_TOGETHER) {
        subproblem_merge(subproblem, decision->pair.first, decision->pair.second, 1);
    } else if (decision->type == DECIDE_APART) {
        subproblem_separate(subproblem, decision->pair.first, decision->pair.second);
    } else if (decision->type == DECIDE_ROLE) {
        subproblem->wants.at[decision->kind].role = decision->role;
    } else {
        subproblem_bound_sum(subproblem, pool_get(&tree->shapes, decision->shape), decision->range);
    }
    VECTOR_PUSH(tree->arena, tree->path, (Level){.decision = *decision, .subproblem = subproblem});
    tree->branches += decision->type != DECIDE_APART;
}

static void drop_master(Tree *tree) {
    if (tree->master) {
        arena_destroy(tree->master->arena);
        tree->master = NULL;
    }
}

static void leave(void *state, const void *decision) {
    (void)decision;
    Tree *tree = state;
    drop_master(tree);
    arena_destroy(current_level(tree)->subproblem->arena);
    tree->path.count--;
}

static void move_master(Tree *tree) {
    Level *level = current_level(tree);
    if (tree->master) {
        master_follow(tree->master, level->subproblem);
        return;
    }
    const Level *saved = level;
    while (!saved->snapshot) {
        saved--;
    }
    tree->master = master_restore(tree->packer, saved->snapshot, level->subproblem);
}

static bool narrow(Tree *tree, Goal *node) {
    Subproblem *subproblem = current_level(tree)->subproblem;
    reduce(tree->packer, subproblem);
    if (!subproblem->impossible && subproblem_pieces(subproblem) == 0) {
        complete_greedily(tree->packer, subproblem, "reduction");
        subproblem->impossible = true;
    }
    if (subproblem->impossible) {
        goal_raise(node, INFINITY);
    }
    return goal_is_open(node);
}

static void dive(Tree *tree, const Goal *node) {
    if (!tree->packer->techniques.dives) {
        return;
    }
    int64_t before = work_so_far(tree);
    relax_and_fix(&tree->diver, tree->master, node->bound);
    tree->next_dive = tree->branches + BRANCHES_PER_DIVE;
    tree->dive_work += work_so_far(tree) - before;
}

static void seed_master(Master *master) {
    const Packer *packer = master->packer;
    const Subproblem *subproblem = master->subproblem;
    TermVector terms = {0};
    for (int id = 0, count = pool_size(&packer->patterns); id < count; id++) {
        if (count - id <= 3 * master->rows.list.count) {
            master_add_pattern(master, pool_get(&packer->patterns, id));
        }
    }
    for (int p = 0; p < plan_size(&packer->best); p++) {
        Sparse pattern = plan_pattern(&packer->best, p);
        subproblem_merged(subproblem, pattern, subproblem->merges.count, &terms, master->arena);
        master_add_pattern(master, subproblem_trimmed(subproblem, &terms, pattern.tag));
    }
}

/* Most instances end here: columns only until the bound is known, and a dive that aims at it. */
static void open_root(Tree *tree, Goal *node) {
    Packer *packer = tree->packer;
    Master *master = tree->master = master_create(packer, current_level(tree)->subproblem);
    seed_master(master);
    if (!columns_generate_first(master, node)) {
        return;
    }
    round_solution(master);
    if (goal_is_open(node)) {
        packer->cutoff = node->bound + 1;
        dive(tree, node);
    }
}

/* Lists the patterns within the gap and searches among them, within a share of all the work. */
static void exploit_gap(Tree *tree, Goal *node) {
    Master *master = tree->master;
    Packer *packer = tree->packer;
    if (!master->subproblem->listing &&
        FAILED_LISTING_SHARE * tree->listing_work > work_so_far(tree)) {
        return;
    }
    Arena *arena = arena_child(tree->arena);
    int64_t before = work_so_far(tree);
    Prices prices = columns_final_prices(master, arena);
    bool listed = listing_narrow(&prices, MOST_LISTED);
    arena_destroy(arena);
    if (!listed) {
        tree->listing_work += work_so_far(tree) - before;
        return;
    }
    int64_t effort = work_so_far(tree) / COVER_SHARE - tree->cover_work;
    if (packer->techniques.exact_cover &&
        effort >
            LEAST_COVER_WORK_PER_PATTERN * (int64_t)master->subproblem->listing->patterns.count) {
        before = work_so_far(tree);
        if (search_exact_cover(packer, master->subproblem, effort)) {
            goal_raise(node, INFINITY);
        }
        tree->cover_work += work_so_far(tree) - before;
    }
}

static void bound(void *state, Goal *node) {
    Tree *tree = state;
    bool at_root = tree->path.count == 1;
    tree->solved = false;
    if (!narrow(tree, node)) {
        return;
    }
    if (at_root && !current_level(tree)->snapshot) {
        open_root(tree, node);
        if (!goal_is_open(node) || !narrow(tree, node)) {
            return;
        }
    }
    move_master(tree);
    tree->master->thorough = true;
    tree->solved =
        columns_generate(tree->master, node, at_root ? ROOT_CUT_ROUNDS : NODE_CUT_ROUNDS);
    if (tree->solved) {
        round_solution(tree->master);
    }
    if (tree->solved && goal_is_open(node) && tree->packer->techniques.listing) {
        exploit_gap(tree, node);
    }
}

static void heuristic(void *state, Goal *node) {
    Tree *tree = state;
    if (!tree->solved || DIVE_SHARE * tree->dive_work > work_so_far(tree)) {
        return;
    }
    const Level *root = tree->path.at;
    if (tree->branches >= tree->next_anchored_dive && tree->diver.dives >= 2 && root->snapshot) {
        int64_t before = work_so_far(tree);
        relax_and_fix_near_anchor(&tree->diver, root->snapshot, tree->packer->goal.bound);
        tree->next_anchored_dive = tree->branches + BRANCHES_PER_ANCHORED_DIVE;
        tree->dive_work += work_so_far(tree) - before;
    } else if (tree->branches >= tree->next_dive) {
        dive(tree, node);
    }
}

static bool has_large_demands(const Subproblem *subproblem) {
    int64_t kinds = 0;
    for (int kind = 0; kind < subproblem->wants.count; kind++) {
        kinds += demand_of(subproblem, kind) > 0;
    }
    return subproblem_pieces(subproblem) > MOST_PIECES_PER_KIND * kinds;
}

static bool branch_on_sum(Tree *tree, Search *search, Uses uses, Arena *arena) {
    Sum sum;
    if (!choose_sum(tree->master, uses, &sum, arena)) {
        return false;
    }
    Decision decision = {.type = DECIDE_SUM, .shape = pool_add(&tree->shapes, sum.shape)};
    decision.range = (Range){(int64_t)ceil(sum.value), INT64_MAX};
    search_add_child(search, &decision, -INFINITY);
    decision.range = (Range){0, (int64_t)floor(sum.value)};
    search_add_child(search, &decision, -INFINITY);
    return true;
}

static bool branch_on_last_item(Tree *tree, Search *search, Uses uses) {
    Decision decision = {.type = DECIDE_ROLE, .role = ROLE_LAST};
    if (tree->packer->instance->rule != RULE_OPEN_END ||
        !choose_last_item(tree->master, uses, &decision.kind)) {
        return false;
    }
    search_add_child(search, &decision, -INFINITY);
    decision.role = ROLE_INSIDE;
    search_add_child(search, &decision, -INFINITY);
    return true;
}

static void branch_on_pair(Tree *tree, Search *search, Uses uses) {
    Level *level = current_level(tree);
    Pair pair = level->splayed_pair;
    if (!(level->splayed && pair_is_open(level->subproblem, pair)) &&
        !choose_pair(tree->master, uses, &tree->history, &pair)) {
        return;
    }
    level->together_was_pruned = false;
    search_add_child(search, &(Decision){.type = DECIDE_TOGETHER, .pair = pair}, -INFINITY);
    search_add_child(search, &(Decision){.type = DECIDE_APART, .pair = pair}, -INFINITY);
}

/* Columns whose reduced cost passes the gap are in no better plan, and only slow the LP. */
static void save_master(Tree *tree) {
    Master *master = tree->master;
    Level *level = current_level(tree);
    if (tree->solved) {
        double gap = tree->packer->cutoff - 1 - master_value(master);
        master_drop_columns(master, fmax(gap, 0) + INTEGRALITY, 2 * master->rows.list.count);
        master_drop_slack_cuts(master);
    }
    level->snapshot = master_snapshot(master, level->subproblem->arena);
}

static void branch(void *state, Search *search) {
    Tree *tree = state;
    Level *level = current_level(tree);
    if (tree->path.count > 1 && level->decision.type == DECIDE_TOGETHER && !level->splayed) {
        history_demote(&tree->history, level->decision.pair);
    }
    Arena *arena = arena_child(tree->arena);
    Uses uses = tree->solved ? master_uses(tree->master, arena) : (Uses){0};
    bool has_sums = level->subproblem->sums.count > 0;
    bool on_sums = has_sums || has_large_demands(level->subproblem);
    bool branched = !level->splayed && (on_sums ? branch_on_sum(tree, search, uses, arena)
                                                : branch_on_last_item(tree, search, uses));
    if (!branched && !has_sums) {
        branch_on_pair(tree, search, uses);
    }
    arena_destroy(arena);
    save_master(tree);
}

/* A pair whose two branches both fail at once probably did not need the merges just above it. The
 * splay operation takes those back, and branches on the pair before them. */
static void splay(Tree *tree, Search *search, Pair pair) {
    int parent = tree->path.count - 2;
    int top = parent;
    while (top > 0 && tree->path.at[top].decision.type == DECIDE_TOGETHER &&
           !tree->path.at[top - 1].splayed &&
           pair_is_open(tree->path.at[top - 1].subproblem, pair)) {
        top--;
    }
    if (top < parent && !tree->path.at[parent].splayed) {
        tree->path.at[top].splayed = true;
        tree->path.at[top].splayed_pair = pair;
        search_retreat(search, parent + 1 - top);
    }
}

static void pruned(void *state, Search *search) {
    Tree *tree = state;
    if (tree->path.count == 1) {
        return;
    }
    Level *level = current_level(tree);
    Level *parent = level - 1;
    if (level->decision.type == DECIDE_TOGETHER) {
        parent->together_was_pruned = true;
    } else if (level->decision.type == DECIDE_APART && parent->together_was_pruned) {
        history_promote(&tree->history, level->decision.pair);
        splay(tree, search, level->decision.pair);
    }
}

static void raise_packer(void *packer, double bound) {
    goal_raise(&((Packer *)packer)->goal, bound);
}

static Tree plant_tree(Packer *packer, const Subproblem *root) {
    Arena *arena = arena_child(packer->arena);
    Tree tree = {.packer = packer,
                 .arena = arena,
                 .history.arena = arena,
                 .shapes.arena = arena,
                 .next_anchored_dive = BRANCHES_PER_ANCHORED_DIVE,
                 .start_work = packer->meter->work};
    VECTOR_PUSH(arena, tree.path, (Level){.subproblem = subproblem_copy(arena, root)});
    tree.diver = (Diver){.packer = packer, .root = tree.path.at[0].subproblem};
    return tree;
}

static Goal goal_below_cutoff(Packer *packer) {
    return (Goal){packer->solver, &packer->cutoff, packer->goal.bound, raise_packer, packer};
}

bool search_tree(Packer *packer, const Subproblem *root) {
    static const Method method = {sizeof(Decision), enter, leave, bound, heuristic, branch, pruned};
    Tree tree = plant_tree(packer, root);
    Goal goal = goal_below_cutoff(packer);
    search_run(&method, &tree, ORDER_DEPTH_FIRST, &goal);
    drop_master(&tree);
    arena_destroy(tree.arena);
    return !goal_is_open(&goal);
}

void search_root(Packer *packer, const Subproblem *root) {
    Tree tree = plant_tree(packer, root);
    Goal goal = goal_below_cutoff(packer);
    if (narrow(&tree, &goal)) {
        open_root(&tree, &goal);
    }
    drop_master(&tree);
    arena_destroy(tree.arena);
}
