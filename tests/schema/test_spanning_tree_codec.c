/* The adjacent quadratic spanning tree on the wire. */
#include <stdlib.h>

#include "solver/spanning_tree/spanning_tree.h"
#include "tests/schema/requests.h"

#define PROBLEM(members) "'problem':{'type':'quadratic_spanning_tree'," members "}"
#define GRAPH(members) "{" PROBLEM(members) "}"

/* A path, and an edge beside its first. */
#define PATH "'vertices':4,'edges':[[0,1,2],[2,1,-0.5],[2,3,1],[1,0,3]]"
#define PAIRED(pairs) GRAPH(PATH ",'pairs':[" pairs "]")
#define WITH_TREE(key, edges)                                                                      \
    "{" PROBLEM(PATH ",'pairs':[[0,1,4],[1,3,1]]") ",'" key "':{'edges':[" edges "]}}"

static void edges_and_pairs_share_a_scale(void **state) {
    (void)state;
    Request *request = accepted(PAIRED("[3,0,'1/4'],[1,0,1],[0,1,2],[1,2,0]"), NULL);
    const SpanningTree *graph = request->problem.data;
    assert_int_equal(request->problem.sense, SENSE_MIN);
    assert_int_equal(graph->edges[1].cost, -2);
    assert_int_equal(graph->pairs[0].cost, 12);
    assert_true(objective_read(request, "2.5") == 10);
    assert_understood(request, PATH ",'pairs':[[0,1,3],[0,3,0.25]]}");
}

static void pairs_are_optional_and_the_graph_may_be_empty(void **state) {
    (void)state;
    assert_understood(accepted(GRAPH(PATH), NULL), "'pairs':[]}");
    assert_understood(
        accepted("{" PROBLEM("'vertices':0,'edges':[]") ",'start':{'edges':[]}}", NULL),
        "'start':{'edges':[]}");
}

static void trees_are_checked(void **state) {
    (void)state;
    assert_checked(WITH_TREE("solution", "2,1,0"), "'feasible':true,'objective':6.5,");
    assert_checked(WITH_TREE("solution", "1,2,3"), "'feasible':true,'objective':4.5,");
    assert_checked(WITH_TREE("solution", "0,1,3"), "edge 3 closes a cycle");
    assert_checked(WITH_TREE("solution", "0,1"), "in 2 parts");
    assert_checked(WITH_TREE("solution", "0,1,2,4"), "'feasible':false");
    assert_understood(accepted(WITH_TREE("start", "3,1,2"), NULL), "'start':{'edges':[1,2,3]}");
}

static void refusals_point_at_the_entry(void **state) {
    (void)state;
    static const Refusal refusals[] = {
        {PAIRED("[0,1,1],[2,0,1]"), NULL, 422, "/problem/pairs/1", 0, "only the adjacent problem"},
        {PAIRED("['3',2,0]"), NULL, 422, "/problem/pairs/0", 0, "no common vertex"},
        {PAIRED("[0,1,5],[0,1,-1]"), NULL, 422, "/problem/pairs/1/2", 0, "at least 0"},
        {PAIRED("[1,1,1]"), NULL, 422, "/problem/pairs/0", 0, "edge 1 with itself"},
        {PAIRED("[0,4,1]"), NULL, 422, "/problem/pairs/0/1", 0, "no such edge"},
        {PAIRED("['a',1,1]"), NULL, 422, "/problem/pairs/0/0", 0, "a whole number"},
        {GRAPH("'vertices':2,'edges':[[0,1,1],[1,1,1]]"), NULL, 422, "/problem/edges/1", 0, "loop"},
        {GRAPH("'vertices':2,'edges':[[1,2,1]]"), NULL, 422, "/problem/edges/0/1", 0,
         "no such vertex"},
        {GRAPH("'vertices':2,'edges':[[0,1]]"), NULL, 422, "/problem/edges/0", 0,
         "[vertex, other vertex, cost]"},
        {GRAPH("'vertices':1001,'edges':[]"), NULL, 422, "/problem/vertices", 0, "limit is 1000"},
        {WITH_TREE("start", "0,3,2"), NULL, 422, "/start", 0, "closes a cycle"},
    };
    ASSERT_REFUSALS(refusals);
}

static void costs_that_could_pass_2_to_the_53_are_refused(void **state) {
    (void)state;
    char *body = repeated("{'problem':{'vertices':2,'edges':[", "[0,1,-1e12]", ",", 9008, "]}}");
    assert_refusals(
        &(Refusal){body, "type=quadratic_spanning_tree", 422, "/problem/edges", 0, "2^53"}, 1);
    free(body);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edges_and_pairs_share_a_scale),
        cmocka_unit_test(pairs_are_optional_and_the_graph_may_be_empty),
        cmocka_unit_test(trees_are_checked),
        cmocka_unit_test(refusals_point_at_the_entry),
        cmocka_unit_test(costs_that_could_pass_2_to_the_53_are_refused),
    };
    return cmocka_run_group_tests(tests, start_schema, NULL);
}
