/* Both knapsacks on the wire. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "solver/quadratic_knapsack/quadratic_knapsack.h"
#include "solver/support/random.h"
#include "tests/schema/requests.h"

#define PROBLEM(type, members) "'problem':{'type':'" type "_knapsack'," members "}"
#define QUADRATIC(members) "{" PROBLEM("quadratic", members) "}"
#define CONFLICTING(members) "{" PROBLEM("conflict", members) "}"

#define ITEM "{'weight':1,'profit':2}"
#define PLAIN_ITEMS "'capacity':2,'items':[" ITEM "," ITEM "," ITEM "]"
#define NAMED_ITEMS                                                                                \
    "'capacity':2.5,'items':[{'id':'1','weight':0,'profit':-1},{'id':'twin','weight':0.25,"        \
    "'profit':3},{'weight':2,'profit':4},{'id':'twin','weight':9,'profit':0}]"
#define PAIRED(pairs) QUADRATIC(PLAIN_ITEMS ",'pairs':[" pairs "]")
#define NAMED(conflicts) CONFLICTING(NAMED_ITEMS ",'conflicts':[" conflicts "]")

static void weights_and_profits_have_their_own_scales(void **state) {
    (void)state;
    Request *request = accepted(QUADRATIC(NAMED_ITEMS ",'pairs':[[2,'1',-0.1]]"), NULL);
    const QuadraticKnapsack *problem = request->problem.data;
    assert_int_equal(request->problem.sense, SENSE_MAX);
    assert_int_equal(problem->items.capacity, 10);
    assert_memory_equal(problem->items.weights, ((int64_t[]){0, 1, 8, 36}), 4 * sizeof(int64_t));
    assert_memory_equal(problem->items.profits, ((int64_t[]){-10, 30, 40, 0}), 4 * sizeof(int64_t));
    assert_int_equal(problem->pairs[0].profit, -1);
    assert_understood(request, NAMED_ITEMS ",'pairs':[[0,2,-0.1]]}");
}

static void pairs_are_optional_and_the_capacity_is_a_parameter(void **state) {
    (void)state;
    assert_understood(accepted(QUADRATIC("'items':[]"), "capacity=0"),
                      "'capacity':0,'items':[],'pairs':[]}");
    assert_understood(accepted(CONFLICTING(PLAIN_ITEMS ",'conflicts':null"), NULL),
                      "'conflicts':[]}");
}

static void entries_for_one_pair_become_one(void **state) {
    (void)state;
    Request *request = accepted(PAIRED("[2,1,0.5],[0,2,7],[1,2,'1/2'],[2,0,-7],[1,0,3]"), NULL);
    assert_true(objective_read(request, "1") == 1); /* the halves have left no scale behind */
    assert_understood(request, "'pairs':[[0,1,3],[1,2,1]]");
    assert_understood(accepted(PAIRED("[0,1,0],['0','2',1]"), NULL), "'pairs':[[0,2,1]]");
    assert_understood(accepted(NAMED("[3,1],[2,'1'],[0,2],[1,3]"), NULL),
                      "'conflicts':[[0,2],[1,3]]");
}

static void random_pairs_are_those_of_a_matrix(void **state) {
    (void)state;
    enum { ITEMS = 12, ENTRIES = 90 };
    for (uint64_t seed = 0; seed < 50; seed++) {
        Random random = {seed};
        int64_t matrix[ITEMS][ITEMS] = {0};
        char tail[16 * ENTRIES];
        char *end = stpcpy(tail, "],'pairs':");
        for (int k = 0; k < ENTRIES; k++) {
            int one = random_below(&random, ITEMS);
            int other = (one + 1 + random_below(&random, ITEMS - 1)) % ITEMS;
            int profit = random_below(&random, 7) - 3;
            matrix[one < other ? one : other][one < other ? other : one] += profit;
            end += sprintf(end, "%c[%d,%d,%d]", k == 0 ? '[' : ',', one, other, profit);
        }
        stpcpy(end, "]}}");
        char *body = repeated("{'problem':{'items':[", ITEM, ",", ITEMS, tail);
        Request *request = accepted(body, "type=quadratic_knapsack&capacity=1");
        const QuadraticKnapsack *problem = request->problem.data;
        int count = 0;
        for (int cell = 0; cell < ITEMS * ITEMS; cell++) {
            PairProfit pair = {cell / ITEMS, cell % ITEMS, matrix[cell / ITEMS][cell % ITEMS]};
            if (pair.profit != 0) {
                assert_true(count < problem->pair_count);
                assert_memory_equal(&problem->pairs[count++], &pair, sizeof pair);
            }
        }
        assert_int_equal(count, problem->pair_count);
        request_free(request);
        free(body);
    }
}

static void bad_pairs_are_pointed_at(void **state) {
    (void)state;
    static const Refusal refusals[] = {
        {PAIRED("[0,1,1],[0,3,1]"), NULL, 422, "/problem/pairs/1/1", 0,
         "is 3, but there is no such"},
        {PAIRED("[-1,1,1]"), NULL, 422, "/problem/pairs/0/0", 0, "at least 0, not -1"},
        {PAIRED("[0.5,1,1]"), NULL, 422, "/problem/pairs/0/0", 0, "a whole number, not 0.5"},
        {PAIRED("[0,null,1]"), NULL, 422, "/problem/pairs/0/1", 0, "not null"},
        {PAIRED("[0,1,'x']"), NULL, 422, "/problem/pairs/0/2", 0, "must be a number"},
        {PAIRED("[0,1,1],[2,2,1]"), NULL, 422, "/problem/pairs/1", 0, "pairs item 2 with itself"},
        {PAIRED("[0,1]"), NULL, 422, "/problem/pairs/0", 0, "profit], not an array of 2"},
        {PAIRED("0,1,1"), NULL, 422, "/problem/pairs/0", 0, "[item, other item, profit], not 0"},
        {PAIRED("['a',1,1]"), NULL, 422, "/problem/pairs/0/0", 0, "no item has that id"},
        {NAMED("[0,1,1]"), NULL, 422, "/problem/conflicts/0", 0, "not an array of 3"},
        {NAMED("[0,'2']"), NULL, 422, "/problem/conflicts/0/1", 0, "is '2', but no item has"},
        {NAMED("['twin',0]"), NULL, 422, "/problem/conflicts/0/0", 0, "both item 1 and item 3"},
        {NAMED("[0,'1']"), NULL, 422, "/problem/conflicts/0", 0, "pairs item 0 with itself"},
        {CONFLICTING(PLAIN_ITEMS ",'pairs':[[0,1]]"), NULL, 422, "/problem/pairs", 0, "unknown"},
    };
    ASSERT_REFUSALS(refusals);
}

static void bad_items_are_pointed_at(void **state) {
    (void)state;
    static const Refusal refusals[] = {
        {QUADRATIC("'capacity':-1,'items':[]"), NULL, 422, "/problem/capacity", 0, "at least 0"},
        {QUADRATIC("'items':[{'weight':-1,'profit':1}]"), "capacity=1", 422,
         "/problem/items/0/weight", 0, "at least 0"},
        {CONFLICTING("'items':[{'weight':1}]"), "capacity=1", 422, "/problem/items/0/profit", 0,
         "is required"},
        {CONFLICTING("'items':[[1,2]]"), "capacity=1", 422, "/problem/items/0", 0,
         "must be an object, not an array"},
    };
    ASSERT_REFUSALS(refusals);
}

static void limits_values_and_their_sums(void **state) {
    (void)state;
    static const Refusal refusals[] = {
        {PAIRED("[0,1,-2e12]"), NULL, 422, "/problem/pairs/0/2", 0, "at least -1000000000000"},
        {PAIRED("[0,1,2000000],[0,2,0.000001]"), NULL, 422, "/problem/pairs/1/2", 0, "10^12 steps"},
        {PAIRED("[0,1,1e12],[1,0,1]"), NULL, 422, "/problem/pairs", 0, "0 and 1 added up"},
    };
    ASSERT_REFUSALS(refusals);
    char *wrapping =
        repeated("{'problem':{" PLAIN_ITEMS ",'pairs':[", "[0,1,-1e12]", ",", 18, "]}}");
    assert_refusals(
        &(Refusal){wrapping, "type=quadratic_knapsack", 422, "/problem/pairs", 0, "added up"}, 1);
    free(wrapping);
}

static void limits_the_lists_and_the_objective(void **state) {
    (void)state;
    const char *head = "{'problem':{'capacity':1,'items':[";
    const char *dear = "{'weight':1,'profit':-1e12}";
    char *bodies[] = {
        repeated(head, ITEM, ",", MAX_KNAPSACK_ITEMS, "]}}"),
        repeated(head, ITEM, ",", MAX_KNAPSACK_ITEMS + 1, "]}}"),
        repeated(head, dear, ",", 9008, "]}}"),
        repeated(head, dear, ",", 9007, "],'pairs':[[0,1,1e12]]}}"),
        repeated("{'problem':{" PLAIN_ITEMS ",'pairs':[", "[0,1,1]", ",", 10000001, "]}}"),
    };
    request_free(accepted(bodies[0], "type=conflict_knapsack"));
    const Refusal refusals[] = {
        {bodies[1], "type=conflict_knapsack", 422, "/problem/items", 0, "the limit is 10000"},
        {bodies[2], "type=conflict_knapsack", 422, "/problem/items", 0, "2^53"},
        {bodies[3], "type=quadratic_knapsack", 422, "/problem/pairs", 0, "2^53"},
        {bodies[4], "type=quadratic_knapsack", 422, "/problem/pairs", 0, "the limit is 10000000"},
    };
    ASSERT_REFUSALS(refusals);
    for (size_t k = 0; k < sizeof bodies / sizeof *bodies; k++) {
        free(bodies[k]);
    }
}

static void solutions_have_their_weight_and_any_ids(void **state) {
    (void)state;
    Request *request = accepted(NAMED(""), NULL);
    const char *solution = "{'items':[1,2],'ids':['twin',null],'weight':2.25}";
    assert_json(rewritten(request, solution), solution);
    request_free(request);
    request = accepted(PAIRED(""), NULL);
    assert_json(rewritten(request, "{'items':[]}"), "{'items':[],'weight':0}");
    request_free(request);
}

#define TRIO PROBLEM("conflict", PLAIN_ITEMS ",'conflicts':[[0,1]]")

static void a_start_is_sorted_and_must_be_feasible(void **state) {
    (void)state;
    assert_understood(accepted("{" TRIO ",'start':{'items':[2,0]}}", NULL),
                      "'start':{'items':[0,2],'weight':2}");
    assert_understood(accepted("{" TRIO ",'start':{'items':[]}}", NULL), "'start':{'items':[],");
    static const Refusal refusals[] = {
        {"{" TRIO ",'start':{'items':[1,0]}}", NULL, 422, "/start", 0, "items 0 and 1 conflict"},
        {"{" TRIO ",'start':{'items':['a']}}", NULL, 422, "/start/items/0", 0, "a whole number"},
    };
    ASSERT_REFUSALS(refusals);
}

static void checks_selections(void **state) {
    (void)state;
    assert_checked("{" PROBLEM("quadratic", NAMED_ITEMS
                               ",'pairs':[[1,2,-0.5],[0,1,9]]") ",'solution':{'items':[2,1]}}",
                   "{'feasible':true,'objective':6.5,'violations':[]}");
    assert_checked("{" PROBLEM("conflict", NAMED_ITEMS) ",'solution':{'items':[3,3,-1]}}",
                   "['item 3 is chosen twice','item -1 does not exist',"
                   "'the items weigh 9, but the capacity is 2.5']");
}

static void the_schema_lists_the_members_of_a_tuple(void **state) {
    (void)state;
    assert_json_has(catalogue_write(), "'items':{'type':'array','prefixItems':[{'description':");
    assert_json_has(catalogue_write(), "'maximum':1000000000000}],'minItems':3,'maxItems':3}");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(weights_and_profits_have_their_own_scales),
        cmocka_unit_test(pairs_are_optional_and_the_capacity_is_a_parameter),
        cmocka_unit_test(entries_for_one_pair_become_one),
        cmocka_unit_test(random_pairs_are_those_of_a_matrix),
        cmocka_unit_test(bad_pairs_are_pointed_at),
        cmocka_unit_test(bad_items_are_pointed_at),
        cmocka_unit_test(limits_values_and_their_sums),
        cmocka_unit_test(limits_the_lists_and_the_objective),
        cmocka_unit_test(solutions_have_their_weight_and_any_ids),
        cmocka_unit_test(a_start_is_sorted_and_must_be_feasible),
        cmocka_unit_test(checks_selections),
        cmocka_unit_test(the_schema_lists_the_members_of_a_tuple),
    };
    return cmocka_run_group_tests(tests, start_schema, NULL);
}
