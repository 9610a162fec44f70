/* Flows against the least of all cuts of small networks. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "solver/support/max_flow.h"
#include "solver/support/numbers.h"
#include "tests/support/with_solver.h"

enum { CASES = 3000, MOST_NODES = 9, MOST_EDGES = 30, PATH_NODES = 200000 };

typedef struct Network {
    int nodes;
    int count;
    FlowEdge edges[MOST_EDGES];
    int64_t forward[MOST_EDGES];
    int64_t backward[MOST_EDGES];
} Network;

static int64_t cut_capacity(const Network *network, unsigned side) {
    int64_t total = 0;
    for (int e = 0; e < network->count; e++) {
        bool from = side >> network->edges[e].from & 1;
        bool to = side >> network->edges[e].to & 1;
        total += from == to ? 0 : from ? network->forward[e] : network->backward[e];
    }
    return total;
}

/* Between nodes 0 and 1. */
static int64_t least_cut(const Network *network) {
    int64_t least = INT64_MAX;
    for (unsigned side = 1; side < 1U << network->nodes; side += 4) {
        least = min_i64(least, cut_capacity(network, side));
    }
    return least;
}

static void check_random_networks(Solver *solver, void *context) {
    (void)context;
    Random *random = &solver->random;
    for (int c = 0; c < CASES; c++) {
        Network network = {.nodes = 2 + random_below(random, MOST_NODES - 1),
                           .count = random_below(random, MOST_EDGES + 1)};
        int64_t most = c % 2 ? 4 : INT64_C(1) << 55;
        for (int e = 0; e < network.count; e++) {
            network.edges[e].from = random_below(random, network.nodes);
            network.edges[e].to = random_below(random, network.nodes);
            network.forward[e] = random_between(random, 0, most);
            network.backward[e] = c % 3 ? 0 : random_between(random, 0, most);
        }
        MaxFlow *flow = max_flow_create(solver->arena, &solver->meter, network.nodes, network.edges,
                                        network.count);
        for (int e = 0; e < network.count; e++) {
            max_flow_set(flow, e, network.forward[e], network.backward[e]);
        }
        int64_t least = least_cut(&network);
        assert_int_equal(max_flow_probe(flow, 0, 1, INT64_MAX), least);
        assert_int_equal(max_flow_push(flow, 0, 1, least / 2), least / 2);
        assert_int_equal(max_flow_push(flow, 0, 1, INT64_MAX), least - least / 2);
        unsigned side = 0;
        for (int v = 0; v < network.nodes; v++) {
            side |= (unsigned)max_flow_reaches(flow, v) << v;
        }
        assert_int_equal(side & 3, 1);
        assert_int_equal(cut_capacity(&network, side), least);
    }
}

static void check_long_path(Solver *solver, void *context) {
    (void)context;
    FlowEdge *edges = ARENA_NEW(solver->arena, FlowEdge, PATH_NODES - 1);
    for (int e = 0; e < PATH_NODES - 1; e++) {
        edges[e] = (FlowEdge){e, e + 1};
    }
    MaxFlow *flow =
        max_flow_create(solver->arena, &solver->meter, PATH_NODES, edges, PATH_NODES - 1);
    for (int e = 0; e < PATH_NODES - 1; e++) {
        max_flow_set(flow, e, e == PATH_NODES / 2 ? 3 : 7, 0);
    }
    assert_int_equal(max_flow_push(flow, 0, PATH_NODES - 1, INT64_MAX), 3);
}

static void test_the_flow_equals_the_least_cut(void **state) {
    (void)state;
    with_solver(check_random_networks, NULL);
}

static void test_a_long_path_needs_no_stack(void **state) {
    (void)state;
    with_solver(check_long_path, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_flow_equals_the_least_cut),
        cmocka_unit_test(test_a_long_path_needs_no_stack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
