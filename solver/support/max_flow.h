/* Maximum flows and minimum cuts in whole numbers, by Dinic's method. */
#ifndef CLEAVE_SUPPORT_MAX_FLOW_H
#define CLEAVE_SUPPORT_MAX_FLOW_H

#include <stdbool.h>

#include "solver/support/arena.h"
#include "solver/support/meter.h"

typedef struct MaxFlow MaxFlow;

typedef struct FlowEdge {
    int from;
    int to;
} FlowEdge;

/* A network whose edges all have capacity 0. It keeps no pointer to `edges`. */
MaxFlow *max_flow_create(Arena *arena, Meter *meter, int node_count, const FlowEdge *edges,
                         int edge_count);

/* Gives an edge its capacity each way, and no flow. The sum of the two must fit an int64_t. */
void max_flow_set(MaxFlow *flow, int edge, int64_t forward, int64_t backward);

/* Adds as much as it can, up to `limit`, to the flow that is there, and returns how much. */
int64_t max_flow_push(MaxFlow *flow, int source, int sink, int64_t limit);

/* What max_flow_push would return. The flow stays as it is. */
int64_t max_flow_probe(MaxFlow *flow, int source, int sink, int64_t limit);

/* Just after a push or probe that fell short of its limit: whether the node is on the source's
 * side of the minimum cut that is nearest to the source. */
bool max_flow_reaches(const MaxFlow *flow, int node);

#endif
