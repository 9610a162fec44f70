#include "solver/engine/search.h"

#include <assert.h>
#include <math.h>
#include <stdalign.h>
#include <string.h>

#include "solver/engine/alternative.h"
#include "solver/engine/aspiration.h"
#include "solver/engine/thread_pool.h"
#include "solver/engine/worker.h"
#include "solver/support/heap.h"

enum { NODE_WORK = 200 };

typedef struct Node {
    struct Node *parent;
    double bound;
    double lowest_open; /* depth first: the least bound of this node and those waiting under it */
    int depth;
    int holders; /* its children, and the queue or the search while they have it */
    alignas(max_align_t) unsigned char decision[];
} Node;

struct Search {
    const Method *method;
    void *state;
    NodeOrder order;
    bool is_shared; /* never inside an attempt, which may be unwound alone */
    bool aspires;   /* it is a part of a round of aspiration.h */
    Goal *goal;
    Arena *arena;
    Heap open;
    Node *root;
    int top_depth; /* of this thread's subtree */
    Node *current; /* the node that the state describes */
    Node *plunge;  /* an open node that goes next, outside the heap; or NULL */
    VECTOR(Node *) children;
    double lowest_closed; /* the least bound of the nodes that were pruned or given up */
    int64_t heuristic_work;
};

static Node *new_node(Search *search, Node *parent, double bound) {
    Node *node = arena_alloc(search->arena, 1, sizeof *node + search->method->decision_size);
    *node = (Node){.parent = parent, .bound = bound, .holders = 1};
    if (parent) {
        node->depth = parent->depth + 1;
        parent->holders++;
    }
    return node;
}

static void release(Search *search, Node *node) {
    assert(!node || node->holders > 0);
    while (node && --node->holders == 0) {
        Node *parent = node->parent;
        arena_free(search->arena, node);
        node = parent;
    }
}

static Node *next_open(const Search *search) {
    return search->open.entries.count > 0 ? search->open.entries.at[0].pointer : NULL;
}

static double lowest_open_bound(const Search *search) {
    const Node *next = next_open(search);
    double lowest = search->plunge ? search->plunge->bound : INFINITY;
    if (next) {
        lowest = fmin(lowest, search->order == ORDER_DEPTH_FIRST ? next->lowest_open : next->bound);
    }
    return lowest;
}

static Node *take_open(Search *search) {
    Node *node = search->plunge ? search->plunge : heap_pop(&search->open).pointer;
    search->plunge = NULL;
    return node;
}

static void open_node(Search *search, Node *node) {
    node->lowest_open = fmin(node->bound, lowest_open_bound(search));
    double key = search->order == ORDER_DEPTH_FIRST ? 0 : node->bound;
    heap_push(search->arena, &search->open, (HeapEntry){.key = key, .pointer = node});
}

/* Every solution lies under an open node, a closed one, or the one at hand, which has `bound`. */
static void update_global_bound(void *context, double bound) {
    Search *search = context;
    bound = fmin(bound, fmin(lowest_open_bound(search), search->lowest_closed));
    goal_raise(search->goal,
               search->is_shared ? threads_lowest_bound(search->goal->solver, bound) : bound);
}

static void move_state(Search *search, Node *target) {
    Node *from = search->current;
    search->children.count = 0;
    for (Node *to = target; from != to;) {
        if (from->depth >= to->depth) {
            search->method->leave(search->state, from->decision);
            from = from->parent;
        } else {
            VECTOR_PUSH(search->arena, search->children, to);
            to = to->parent;
        }
    }
    while (search->children.count > 0) {
        Node *step = search->children.at[--search->children.count];
        search->method->enter(search->state, step->decision);
    }
    release(search, search->current);
    search->current = target;
}

void search_add_child(Search *search, const void *decision, double bound) {
    bound = fmax(search->current->bound, solver_round_bound(search->goal->solver, bound));
    Node *child = new_node(search, search->current, bound);
    memcpy(child->decision, decision, search->method->decision_size);
    VECTOR_PUSH(search->arena, search->children, child);
}

void search_retreat(Search *search, int levels) {
    assert(search->order == ORDER_DEPTH_FIRST && levels <= search->current->depth);
    Node *ancestor = search->current;
    for (; levels > 0; levels--) {
        ancestor = ancestor->parent;
    }
    while (next_open(search) && next_open(search)->depth > ancestor->depth) {
        release(search, heap_pop(&search->open).pointer);
    }
    ancestor->holders++;
    open_node(search, ancestor);
}

static void open_children(Search *search) {
    for (int i = search->children.count - 1; i >= 0; i--) {
        Node *child = search->children.at[i];
        if (i == 0 && search->order == ORDER_PLUNGING &&
            !(2 * child->bound > lowest_open_bound(search) + *search->goal->cutoff)) {
            search->plunge = child;
        } else {
            open_node(search, child);
        }
    }
}

static bool holds_debug_solution(const Search *search) {
    const Solver *solver = search->goal->solver;
    return ASSERTS && search->method->holds && solver_seeks_debug_solution(solver) &&
           search->method->holds(search->state, solver->options->debug_solution);
}

/* As in SCIP: a node that had the debug solution keeps it, and stays open for it. */
static void check_debug_solution(const Search *search, const Goal *node, bool held) {
    if (held && solver_seeks_debug_solution(node->solver)) {
        assert(holds_debug_solution(search));
        assert(solver_admits_debug_solution(node->solver, node->bound));
    }
    (void)search;
}

/* Any solution that beats the incumbent is welcome, whatever the aspiration. */
static void run_heuristic(Search *search, Goal *node) {
    Solver *solver = node->solver;
    int64_t before = solver->meter.work;
    double aspiration = search->aspires ? worker_aspire(solver, INFINITY) : INFINITY;
    search->method->heuristic(search->state, node);
    if (search->aspires) {
        worker_aspire(solver, aspiration);
    }
    search->heuristic_work += solver->meter.work - before;
}

/* Returns whether the node was divided. */
static bool process_current(Search *search) {
    const Method *method = search->method;
    Goal node = {search->goal->solver, search->goal->cutoff, search->current->bound,
                 update_global_bound, search};
    bool held = holds_debug_solution(search);
    method->bound(search->state, &node);
    if (method->heuristic && goal_is_open(&node)) {
        run_heuristic(search, &node);
    }
    check_debug_solution(search, &node, held);
    search->current->bound = node.bound;
    if (goal_is_open(&node)) {
        method->branch(search->state, search);
    } else if (method->pruned) {
        method->pruned(search->state, search);
    }
    open_children(search);
    return search->children.count > 0;
}

static void visit(Search *search, Node *node) {
    Solver *solver = search->goal->solver;
    meter_spend(&solver->meter, NODE_WORK);
    if (!solver_can_improve(solver, node->bound, *search->goal->cutoff)) {
        search->lowest_closed = fmin(search->lowest_closed, node->bound);
        release(search, node);
        return;
    }
    solver_count_node(solver);
    move_state(search, node);
    if (!process_current(search)) {
        search->lowest_closed = fmin(search->lowest_closed, node->bound);
    }
}

/* Depth first, the oldest open node has the largest subtree. Otherwise the next is as good as any.
 */
static Node *take_for_another_thread(Search *search) {
    if (search->order != ORDER_DEPTH_FIRST) {
        return heap_pop(&search->open).pointer;
    }
    search->children.count = 0;
    while (search->open.entries.count > 1) {
        VECTOR_PUSH(search->arena, search->children, heap_pop(&search->open).pointer);
    }
    Node *oldest = heap_pop(&search->open).pointer;
    while (search->children.count > 0) {
        open_node(search, search->children.at[--search->children.count]);
    }
    return oldest;
}

static size_t place_of_decision(const Method *method, int depth) {
    return method->warm_start_size + (size_t)depth * method->decision_size;
}

static void give_subtree(Search *search) {
    Solver *solver = search->goal->solver;
    Node *node = take_for_another_thread(search);
    if (solver_can_improve(solver, node->bound, *search->goal->cutoff)) {
        const Method *method = search->method;
        size_t size = sizeof(Subtree) + place_of_decision(method, node->depth);
        Subtree *subtree = arena_alloc(search->arena, 1, size);
        subtree->bound = node->bound;
        subtree->depth = node->depth;
        for (const Node *at = node; at->parent; at = at->parent) {
            memcpy(subtree->bytes + place_of_decision(method, at->depth - 1), at->decision,
                   method->decision_size);
        }
        if (method->save_warm_start) {
            method->save_warm_start(search->state, node->depth - 1, subtree->bytes);
        }
        threads_give(solver, subtree, size);
        arena_free(search->arena, subtree);
    } else {
        search->lowest_closed = fmin(search->lowest_closed, node->bound);
    }
    release(search, node);
}

/* The root, or the top of this thread's subtree. The caller holds it. */
static Node *first_node(Search *search, Node *root) {
    const Method *method = search->method;
    const Subtree *subtree = search->is_shared ? threads_subtree(search->goal->solver) : NULL;
    if (subtree && method->load_warm_start) {
        method->load_warm_start(search->state, subtree->bytes);
    }
    Node *node = root;
    for (int depth = 0; subtree && depth < subtree->depth; depth++) {
        Node *child = new_node(search, node, fmax(root->bound, subtree->bound));
        memcpy(child->decision, subtree->bytes + place_of_decision(method, depth),
               method->decision_size);
        node->holders--;
        node = child;
    }
    return node;
}

/* A search whose root is the state's node. */
static Search search_create(const Method *method, void *state, NodeOrder order, Goal *goal) {
    Search search = {.method = method,
                     .state = state,
                     .order = order,
                     .goal = goal,
                     .arena = arena_child(goal->solver->arena),
                     .lowest_closed = INFINITY};
    search.root = search.current = new_node(&search, NULL, goal->bound);
    search.root->holders = 3; /* the queue, the search, and the way back at the end */
    return search;
}

static void search_destroy(Search *search) {
    move_state(search, search->root);
    arena_destroy(search->arena);
}

static bool search_goes_on(const Search *search) {
    return (search->plunge || next_open(search)) && goal_is_open(search->goal);
}

static void search_step(Search *search) {
    visit(search, take_open(search));
    update_global_bound(search, INFINITY);
}

/* Raises an open node's bound to the aspiration, or as far as `allowance` goes. Returns the work,
 * without that of heuristics. */
static int64_t aspire_under(Search *search, Node *node, int64_t allowance) {
    Solver *solver = search->goal->solver;
    int64_t start = solver->meter.work;
    node->holders++;
    move_state(search, node);
    Goal goal = {.solver = solver, .cutoff = &solver->cutoff, .bound = node->bound};
    Search round = search_create(search->method, search->state, ORDER_DEPTH_FIRST, &goal);
    round.aspires = true;
    open_node(&round, round.root);
    while (search_goes_on(&round) &&
           solver->meter.work - start - round.heuristic_work < allowance) {
        search_step(&round);
    }
    search_destroy(&round);
    search->heuristic_work += round.heuristic_work;
    node->bound = goal.bound;
    /* What bounding has fixed at the node holds only below the aspiration. */
    node->parent->holders++;
    move_state(search, node->parent);
    return solver->meter.work - start - round.heuristic_work;
}

/* The deepest open node goes first, so that each finds its parent as bounding left it. */
static void aspire_if_due(Search *search, Aspiration *aspiration) {
    Solver *solver = search->goal->solver;
    double cutoff = aspiration_next(aspiration, next_open(search)->depth - search->top_depth,
                                    solver->meter.work - search->heuristic_work);
    if (isinf(cutoff) || !(lowest_open_bound(search) < cutoff)) {
        return;
    }
    VECTOR(Node *) nodes = {0};
    while (next_open(search)) {
        VECTOR_PUSH(search->arena, nodes, heap_pop(&search->open).pointer);
    }
    int64_t allowance = aspiration_allowance(aspiration);
    int64_t work = 0;
    worker_aspire(solver, cutoff);
    for (int k = 0; k < nodes.count && work < allowance; k++) {
        if (solver_can_improve(solver, nodes.at[k]->bound, solver->cutoff)) {
            work += aspire_under(search, nodes.at[k], allowance - work);
        }
    }
    worker_aspire(solver, INFINITY);
    while (nodes.count > 0) {
        open_node(search, nodes.at[--nodes.count]);
    }
    arena_free(search->arena, nodes.at);
    aspiration_record(aspiration, work, work < allowance);
    update_global_bound(search, INFINITY);
}

/* A thread with a subtree takes it to the first shared search that it meets. So a later search,
 * after that one has given up, stays on its own thread. */
static bool claim_threads(Solver *solver) {
    Worker *worker = (Worker *)solver;
    if (solver_is_attempting(solver) || worker->has_shared_search) {
        return false;
    }
    worker->has_shared_search = true;
    return true;
}

void search_run(const Method *method, void *state, NodeOrder order, Goal *goal) {
    Solver *solver = goal->solver;
    Search search = search_create(method, state, order, goal);
    Aspiration aspiration = aspiration_create(solver);
    search.is_shared = method->shared && claim_threads(solver);
    open_node(&search, first_node(&search, search.root));
    search.top_depth = next_open(&search)->depth;
    while (search_goes_on(&search)) {
        search_step(&search);
        alternative_take_turn(solver);
        if (search.is_shared && search.open.entries.count > !search.plunge &&
            threads_want_work(solver)) {
            give_subtree(&search);
        }
        if (search.is_shared && order == ORDER_DEPTH_FIRST && search_goes_on(&search)) {
            aspire_if_due(&search, &aspiration);
        }
    }
    if (search.is_shared) {
        goal_raise(goal,
                   threads_finish(solver, fmin(search.lowest_closed, lowest_open_bound(&search))));
    }
    search_destroy(&search);
}
