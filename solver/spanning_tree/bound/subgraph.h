/* What is left to decide at a node: which edges are in, out or free, and which stars can still be
 * part of a better tree. Every change can be taken back. */
#ifndef CLEAVE_SPANNING_TREE_SUBGRAPH_H
#define CLEAVE_SPANNING_TREE_SUBGRAPH_H

#include "solver/spanning_tree/bound/stars.h"

enum { EDGE_OUT, EDGE_IN, EDGE_FREE };
enum { UNLISTED = -1 };

/* Its halves and stars are sets with the removed members at the end, so a count restores them. */
typedef struct Vertex {
    int *live; /* the halves that are not out */
    int live_count;
    StarVector stars;
    int star_count; /* or UNLISTED */
} Vertex;

typedef struct Change {
    int *place;
    int old;
} Change;

typedef struct Subgraph {
    Solver *solver;
    const Graph *graph;
    int *states; /* by edge */
    Vertex *vertices;
    VECTOR(Change) trail;
    int *scratch; /* a place for each half */
} Subgraph;

Subgraph *subgraph_create(Solver *solver, const Graph *graph);

/* Sets a part of the subgraph, and notes its old value on the trail. */
void subgraph_set(Subgraph *sub, int *place, int value);
void subgraph_undo(Subgraph *sub, int trail_length);

/* Writes the edges' states as they were when the trail had that length. */
void subgraph_recall_states(const Subgraph *sub, int trail_length, int *states);

/* Puts a free edge in or out, and drops the listed stars that disagree. */
void subgraph_fix(Subgraph *sub, int edge, int state);
void subgraph_drop_star(Subgraph *sub, Vertex *vertex, int index);

/* Puts out the edges that would close a cycle. Returns false if those that are in close one. */
bool subgraph_propagate(Subgraph *sub);

/* The stars that the states allow. Valid until the subgraph is next used. */
StarChoice subgraph_choice(Subgraph *sub, int vertex);

#endif
