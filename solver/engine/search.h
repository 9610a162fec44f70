/* The tree search that every exact method runs: bound a node, look for solutions, prune or branch.
 *
 * The engine owns the open nodes, their order and the global bound. A method owns a `state`, which
 * describes one node at a time. A node is the path of *decisions* that leads to it, and the engine
 * moves the state from node to node by leaving and entering them. */
#ifndef CLEAVE_ENGINE_SEARCH_H
#define CLEAVE_ENGINE_SEARCH_H

#include "solver/engine/goal.h"

typedef struct Search Search;

typedef enum NodeOrder {
    ORDER_DEPTH_FIRST,
    ORDER_BEST_BOUND,
    /* Best bound, but a first child goes next while its bound is in the better half of the gap.
     * That spares the state its long moves. */
    ORDER_PLUNGING,
} NodeOrder;

typedef struct Method {
    size_t decision_size;

    /* Apply one decision, and take back the one that was applied last. */
    void (*enter)(void *state, const void *decision);
    void (*leave)(void *state, const void *decision);

    /* Raises the node's bound as far as it pays, often through relaxation.h. */
    void (*bound)(void *state, Goal *node);

    /* Looks for solutions at a node that its bound left open. May be NULL. */
    void (*heuristic)(void *state, Goal *node);

    /* Divides a node that is still open by search_add_child. If it adds none, the node is given up,
     * and its bound is the best that the search can prove. */
    void (*branch)(void *state, Search *search);

    /* Hears that the node was pruned by its bound, and may search_retreat. May be NULL. */
    void (*pruned)(void *state, Search *search);

    /* Whether the state's node has the solution, for the checks on options.debug_solution. NULL
     * where dominance may trade it for an equally good one, and only the global bound is checked.
     */
    bool (*holds)(void *state, Solution solution);

    /* Whether other threads may take subtrees (thread_pool.h). Each solves the problem anew until
     * it reaches this search, enters the subtree's decisions and bounds no node above it. So
     * decisions must hold no pointers and rely on nothing that bounding did, and the goal must be
     * the solver's. Only a solve's first such search is shared. Depth first, such a search also
     * keeps its bound moving (aspiration.h). */
    bool shared;

    /* Depth first, a subtree may come with a warm start of this size: what its thread would be slow
     * to find again. `save_warm_start` describes the ancestor at `depth` of the state's node, which
     * is the subtree's parent. The other thread calls `load_warm_start` before it enters the
     * decisions. */
    size_t warm_start_size;
    void (*save_warm_start)(void *state, int depth, void *warm_start);
    void (*load_warm_start)(void *state, const void *warm_start);
} Method;

/* Searches from the state's node, where it also leaves it. On return the goal is closed, unless a
 * node was given up. */
void search_run(const Method *method, void *state, NodeOrder order, Goal *goal);

/* Children are searched in the order of adding, where their bounds leave a choice. Each inherits
 * its parent's bound unless `bound` is higher. */
void search_add_child(Search *search, const void *decision, double bound);

/* Forgets all branching below the ancestor `levels` up, and opens it again. Depth first only. */
void search_retreat(Search *search, int levels);

#endif
