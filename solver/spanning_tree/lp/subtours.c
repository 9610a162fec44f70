/* Padberg and Wolsey, "Trees and cuts". A set S of vertices may hold |S| - 1 edges. With d for the
 * degrees in the solution x,
 *
 *     2 (|S| - x(E(S)))  =  the sum over S of (2 - d)  +  x(the edges that leave S),
 *
 * which is a cut's capacity less a constant. One minimum cut for each vertex finds the worst set
 * that has it as its lowest member. */
#include "solver/spanning_tree/lp/edge_lp.h"
#include "solver/support/max_flow.h"
#include "solver/support/numbers.h"

/* Rows are long in a large dense graph, so a round ends once its rows have so many terms. */
enum { ROUND_TERMS = 5000 };

static const double WHOLE = 0x1p30; /* the capacity of an edge at 1 */
static const double LEAST_VIOLATION = 1e-4;
static const int64_t UNCUT = INT64_C(1) << 50;

/* Vertex v has the arcs 2v from the source and 2v + 1 to the sink. The solution's edges follow. */
typedef struct Network {
    VECTOR(FlowEdge) arcs;
    VECTOR(int64_t) capacities;
    int64_t *weights; /* by vertex: 2 - d */
    MaxFlow *flow;
} Network;

static Network build_network(const EdgeLp *edges, Arena *arena) {
    const Graph *graph = edges->dual->graph;
    int count = graph->vertex_count;
    Network network = {.weights = ARENA_NEW(arena, int64_t, count)};
    for (int v = 0; v < count; v++) {
        VECTOR_PUSH(arena, network.arcs, (FlowEdge){count, v});
        VECTOR_PUSH(arena, network.arcs, (FlowEdge){v, count + 1});
        network.weights[v] = 2 * (int64_t)WHOLE;
    }
    for (int e = 0; e < graph->edge_count; e++) {
        int64_t capacity = (int64_t)(WHOLE * edges->values[e]);
        if (capacity > 0) {
            Half half = graph->halves[graph->edge_half[e]];
            VECTOR_PUSH(arena, network.arcs, (FlowEdge){half.vertex, half.neighbour});
            VECTOR_PUSH(arena, network.capacities, capacity);
            network.weights[half.vertex] -= capacity;
            network.weights[half.neighbour] -= capacity;
        }
    }
    network.flow = max_flow_create(arena, &edges->dual->solver->meter, count + 2, network.arcs.at,
                                   network.arcs.count);
    return network;
}

static void cut_with_lowest(const Network *network, int count, int lowest) {
    for (int v = 0; v < count; v++) {
        int64_t weight = network->weights[v];
        max_flow_set(network->flow, 2 * v, v == lowest ? UNCUT : max_i64(0, -weight), 0);
        max_flow_set(network->flow, 2 * v + 1, v < lowest ? UNCUT : max_i64(0, weight), 0);
    }
    for (int i = 0; i < network->capacities.count; i++) {
        int64_t capacity = network->capacities.at[i];
        max_flow_set(network->flow, 2 * count + i, capacity, capacity);
    }
    max_flow_push(network->flow, count, count + 1, UNCUT);
}

/* Adds the row of the source's side, if it is violated. Returns its length, or else 0. */
static int add_subtour(EdgeLp *edges, const MaxFlow *flow) {
    const Graph *graph = edges->dual->graph;
    int side = -1;
    double inside = 0;
    for (int v = 0; v < graph->vertex_count; v++) {
        if (!max_flow_reaches(flow, v)) {
            continue;
        }
        side++;
        for (int h = graph->first_half[v]; h < graph->first_half[v + 1]; h++) {
            Half half = graph->halves[h];
            if (half.neighbour > v && max_flow_reaches(flow, half.neighbour)) {
                VECTOR_PUSH(edges->arena, edges->terms, (Term){half.edge, 1});
                inside += edges->values[half.edge];
            }
        }
    }
    meter_spend(&edges->dual->solver->meter, graph->half_count);
    int length = edges->terms.count;
    bool added = inside > side + LEAST_VIOLATION && edge_lp_add_row(edges, side, false);
    edges->terms.count = 0;
    return added ? length : 0;
}

int separate_subtours(void *state) {
    EdgeLp *edges = state;
    int count = edges->dual->graph->vertex_count;
    Arena *arena = arena_child(edges->arena);
    Network network = build_network(edges, arena);
    int added = 0;
    for (int lowest = 0, terms = 0; lowest < count - 1 && terms < ROUND_TERMS; lowest++) {
        cut_with_lowest(&network, count, lowest);
        int length = add_subtour(edges, network.flow);
        added += length > 0;
        terms += length;
    }
    arena_destroy(arena);
    return added;
}
