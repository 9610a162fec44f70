/* The layouts of the benchmark libraries. BPPLIB's is in test_files.c. */
#include <stdlib.h>
#include <string.h>

#include "tests/schema/requests.h"

#define BINS "type=bin_packing"
#define OPEN_END "type=open_end_bin_packing"
#define CLASSES "type=class_constrained_bin_packing"
#define QUADRATIC "type=quadratic_knapsack"
#define CONFLICTS "type=conflict_knapsack"
#define TREE "type=quadratic_spanning_tree"

#define VBP "1\n50\n2\n20 3\n12.5 1\n"
#define ARRIVALS "3\n25 30\n3 6 2\n2 7 9\n1 8 2\n"
#define CLASSED "3 2 10 1\n4 0\n5 1\n4 0\n"
#define TRIANGLE "three items\n3\n5 0 7\n2 0\n-1.5\n\n0\n9\n4 3 6\n"
#define ITEMS "param n := 3;\nparam c := 9\nparam : V : p w :=\n0 5 4\n1 6 3\n2 7 6\n;\n"
#define PATH "param n := 4;\nparam m := 3;\nset Edges := (1,2) (3,2) (3,4);\n"
#define COSTS PATH "param c := [3,4] 6 [1,2] -4 [2,3] 5.5;\n"

static void tells_vpsolver_from_bpplib(void **state) {
    (void)state;
    assert_understood(
        accepted(VBP, BINS),
        "'capacity':50,'items':[{'size':20,'quantity':3},{'size':12.5,'quantity':1}]");
    assert_understood(accepted("1\n50\n1\n20 3\n", "type=cutting_stock"),
                      "'items':[{'length':20,'quantity':3}]");
    assert_understood(accepted("1\n50\n2\n", BINS), "'items':[{'size':2,'quantity':1}]");
    assert_understood(accepted("1\n50\n2 3\n", BINS), "'items':[{'size':2,'quantity':3}]");
    static const Refusal refusals[] = {
        {"2\n50 60\n1\n20 30 3\n", BINS, 422, NULL, 1, "has 2 dimensions"},
        {"1\n50\n3\n20 3\n", BINS, 400, NULL, 3, "3 rows are announced, but 1 follow"},
        {VBP "7 1\n", BINS, 400, NULL, 6, "past the 2 that line 3 announces"},
        {"1\n50\n2\n20 3\n12\n", BINS, 400, NULL, 5, "a size and a demand"},
        {"1\n50\n1\n51 3\n", BINS, 422, NULL, 4, "fits no bin"},
        {VBP, "type=makespan", 400, NULL, 1, "a VPSolver file"},
    };
    ASSERT_REFUSALS(refusals);
}

static void reads_several_stocks(void **state) {
    (void)state;
    static const char *const bars = "type=cutting_stock";
    assert_understood(accepted("2\r\n100\t5\t10\r\n60\t2\t7\r\n1\r\n45\t3\r\n", bars),
                      "{'length':100,'cost':10,'quantity':5},{'length':60,'cost':7,'quantity':2}]");
    const Refusal refusals[] = {
        {"2\n100 5 10\n1\n45 3\n", bars, 400, NULL, 3, "length, quantity and cost"},
        {"1\n100 5 10\n2\n45 3\n", bars, 400, NULL, 3, "2 rows are announced, but 1 follow"},
        {"1\n100 5 -1\n1\n45 3\n", bars, 422, NULL, 2, "cost must be at least 0"},
        {"3\n9 9 9\n1\n1 2 3 4\n", bars, 422, NULL, 1, "has 3 dimensions"},
    };
    ASSERT_REFUSALS(refusals);
}

static void reads_jobs_up_to_a_closing_zero(void **state) {
    (void)state;
    static const char *const jobs = "type=makespan";
    assert_understood(
        accepted("p p_cmax 4 2\n5 3 0\n5 0\n", jobs),
        "'machines':2,'items':[{'duration':5,'quantity':2},{'duration':3,'quantity':1}]");
    assert_understood(accepted("p p_cmax 1 2\n5 0", "type=makespan&machines=7"), "'machines':7");
    const Refusal refusals[] = {
        {"p p_cmax 3 2\n5 3 0\n", jobs, 400, NULL, 2, "the closing 0"},
        {"p p_cmax 1 2\n5 3 0\n", jobs, 400, NULL, 2, "the closing 0"},
        {"p p_cmax 1 2\n5 0\n4\n", jobs, 400, NULL, 3, "nothing after the closing 0"},
        {"p p_cmax 2 2\n5\n-3 0\n", jobs, 422, NULL, 3, "duration must be at least 0"},
    };
    ASSERT_REFUSALS(refusals);
}

static void reads_conflicts_that_count_from_1(void **state) {
    (void)state;
    assert_understood(accepted(" 3 2 9 \n\n5 6\n7\n4 3 6\n1 2\n3 2\n", CONFLICTS),
                      "{'weight':6,'profit':7}],'conflicts':[[0,1],[1,2]]");
    static const Refusal refusals[] = {
        {"2 1 9\n5 6\n4 3\n0 1\n", CONFLICTS, 422, NULL, 4, "there is no item 0"},
        {"2 1 9\n5\n4 3\n1 2\n", CONFLICTS, 400, NULL, 3, "a profit for each item"},
        {"2 2 9\n5 6\n4 3\n1 2\n", CONFLICTS, 400, NULL, 4, "as many conflicts"},
        {"2 0 9\n5 6\n4 3\n1 2\n", CONFLICTS, 400, NULL, 4, "no more conflicts"},
    };
    ASSERT_REFUSALS(refusals);
}

static void orders_arrivals_by_priority_and_id(void **state) {
    (void)state;
    assert_understood(accepted(ARRIVALS, OPEN_END),
                      "'capacity':25,'items':[{'size':8},{'size':6},{'size':7}]");
    static const Refusal refusals[] = {
        {ARRIVALS "4 1 1\n", OPEN_END, 400, NULL, 6, "past the 3"},
        {"2\n9 9\n1 4 1\n2 4\n", OPEN_END, 400, NULL, 4, "an id, a size and a priority"},
        {"2\n9 9\n1 4 2\n1 5 1\n", OPEN_END, 422, NULL, 4, "id 1 is also that of line 3"},
        {"2\n9 9\n1 0 2\n2 5 1\n", OPEN_END, 422, NULL, 3, "size must be greater than 0"},
    };
    ASSERT_REFUSALS(refusals);
}

static void reads_classes_from_0_or_1(void **state) {
    (void)state;
    assert_understood(accepted(CLASSED, CLASSES),
                      "'capacity':10,'max_classes':1,'items':[{'size':4,'class':0,'quantity':1},"
                      "{'size':5,'class':1,'quantity':1},{'size':4,'class':0,'quantity':1}]");
    assert_understood(accepted("1 2 10 1\n4 2\n", CLASSES), "'class':2");
    static const Refusal refusals[] = {
        {"2 2 10 1\n4 0\n5 2\n", CLASSES, 422, NULL, 3, "class 2 is outside the 2"},
        {"2 2 10 1\n4 0\n", CLASSES, 400, NULL, 1, "2 rows are announced, but 1 follow"},
        {"1 2 10 0\n4 0\n", CLASSES, 422, NULL, 1, "max_classes must be at least 1"},
        {"1 2 10 1\n11 0\n", CLASSES, 422, NULL, 2, "fits no bin"},
    };
    ASSERT_REFUSALS(refusals);
}

static void reads_a_triangle_of_profits(void **state) {
    (void)state;
    static const char *const files[] = {
        TRIANGLE,
        TRIANGLE "\nComments\n\nDensity : 66 %\n",
        "7\r3\r5 0\r7\r2 0\r-1.5\r0\r9 # kg\r4\t3\xC2\xA0 6",
    };
    for (size_t k = 0; k < sizeof files / sizeof *files; k++) {
        assert_understood(accepted(files[k], QUADRATIC),
                          "'capacity':9,'items':[{'weight':4,'profit':5},{'weight':3,'profit':0},"
                          "{'weight':6,'profit':7}],'pairs':[[0,1,2],[1,2,-1.5]]");
    }
    Request *request = accepted("a\n2\n1 1\n0.3333333\n0\n9\n4 3\n", QUADRATIC);
    assert_json_has(strdup(request->warnings), "line 4: a pair");
    assert_understood(request, "[[0,1,0.333333]]");
    static const Refusal refusals[] = {
        {"a\n3\n5 0 7\n2 0 1\n4\n0\n9\n4 3 6\n", QUADRATIC, 400, NULL, 4, "a row of 2 numbers"},
        {"a\n3\n5 0\n2 0\n4\n0\n9\n4 3 6\n", QUADRATIC, 400, NULL, 3, "a row of 3 numbers"},
        {"a\r\n2\r\n5 0\r\n2\r\n0\r\n9\r\n4\r\n", QUADRATIC, 400, NULL, 7,
         "a weight, but the file ends"},
        {"a\n2\n5 0\n2\n1\n9\n4 3\n", QUADRATIC, 400, NULL, 5, "upper limit"},
        {"a\n2\n5 0\n2,5\n0\n9\n4 3\n", QUADRATIC, 400, NULL, 4, "decimals with a point"},
        {"a\n2\n5 0\n1e13\n0\n9\n4 3\n", QUADRATIC, 422, NULL, 4, "limit of 10^12"},
        {"a\n2\n5 0\n2\n0\n9\n4 -3\n", QUADRATIC, 422, NULL, 7, "weight must be at least 0"},
        {"a\n10001\n", QUADRATIC, 422, NULL, 2, "limit of 10000"},
        {TRIANGLE TRIANGLE, QUADRATIC, 400, NULL, 11, "only comments"},
    };
    ASSERT_REFUSALS(refusals);
}

static void reads_conflicts_as_ampl_data(void **state) {
    (void)state;
    static const char *const files[] = {
        ITEMS "set E :=\n2 1\n0 1\n;\n",
        "data; param c:=9; param n:=3; param:V:w p:=1 4 5, 2 3 6, 3 6 7; set E:=(1,2),(2,3); end;",
    };
    for (size_t k = 0; k < sizeof files / sizeof *files; k++) {
        assert_understood(accepted(files[k], CONFLICTS),
                          "'capacity':9,'items':[{'weight':4,'profit':5},{'weight':3,'profit':6},"
                          "{'weight':6,'profit':7}],'conflicts':[[0,1],[1,2]]");
    }
    assert_understood(accepted(ITEMS "set E := ;", CONFLICTS), "'conflicts':[]");
    static const Refusal refusals[] = {
        {ITEMS, CONFLICTS, 400, NULL, 7, "'set E :=', but the file ends"},
        {ITEMS "set E :=\n0 1\n", CONFLICTS, 400, NULL, 9, "the file ends"},
        {ITEMS "set E :=\n0\n1 2\n0\n;", CONFLICTS, 400, NULL, 9, "cut short"},
        {ITEMS "set E :=\n0 1\n0 3\n;", CONFLICTS, 422, NULL, 10, "no item 3"},
        {ITEMS "set E :=\n1 1\n;", CONFLICTS, 422, NULL, 9, "item 1 conflicts with itself"},
        {ITEMS "set E := ;\n0 1\n", CONFLICTS, 400, NULL, 9, "expected the end of the file"},
        {ITEMS "param c := 8;", CONFLICTS, 400, NULL, 8, "also on line 2"},
        {"set E := ;", CONFLICTS, 400, NULL, 1, "must come after 'param n'"},
        {"param n := 2; param c := 9;\nparam : V : p w := 0 5 4;", CONFLICTS, 400, NULL, 1,
         "2 items are announced, but 1 follow"},
        {"param n := 2; param c := 9;\nparam : V : p w := 0 5 4\n2 1 1;", CONFLICTS, 400, NULL, 3,
         "expected item 1"},
    };
    ASSERT_REFUSALS(refusals);
}

static void pays_both_orders_of_a_pair_of_edges(void **state) {
    (void)state;
    Request *request =
        accepted(COSTS "param q := [1,2,2,3] 1 [3,2,1,2] 2 [1,2,3,4] 0;\nend;", TREE);
    assert_string_equal(request->warnings, "[]");
    assert_understood(request,
                      "'vertices':4,'edges':[[0,1,-4],[2,1,5.5],[2,3,6]],'pairs':[[0,1,3]]");
    request = accepted(COSTS "param q := [3,4,2,3] 7;", TREE);
    assert_json_has(strdup(request->warnings), "1 of its pairs in one order only");
    assert_understood(request, "'pairs':[[1,2,7]]");
    static const Refusal refusals[] = {
        {COSTS "end;", TREE, 400, NULL, 5, "'param q :='"},
        {COSTS "param q :=\n[1,2,2,3] 1", TREE, 400, NULL, 6, "the file ends"},
        {COSTS "param q :=\n[1,2,2,3] 1,5;", TREE, 400, NULL, 6, "found ','"},
        {COSTS "param q :=\n[1,2,2,5] 1;", TREE, 422, NULL, 6, "no vertex 5"},
        {COSTS "param q :=\n[1,2,2,4] 1;", TREE, 422, NULL, 6, "(2,4) is not in set Edges"},
        {COSTS "param q :=\n[1,2,3,4] 1;", TREE, 422, NULL, 6, "no common vertex"},
        {COSTS "param q :=\n[1,2,2,3] -1;", TREE, 422, NULL, 6, "negative"},
        {COSTS "param q := [1,2,2,3] 1\n[2,1,2,3] 1;", TREE, 422, NULL, 6, "listed twice"},
        {PATH "param c := [1,2] 4 [2,1] 4;", TREE, 422, NULL, 4, "a second cost"},
        {PATH "param c := [1,2] 4; param q := ;", TREE, 422, NULL, 3, "(3,2) has no cost"},
        {"param n := 2; param m := 1;\nset Edges := (0,1);", TREE, 422, NULL, 2, "no vertex 0"},
        {"param n := 2; param m := 2;\nset Edges := (1,2) (2,1);", TREE, 422, NULL, 2, "twice"},
        {"param n := 3; param m := 1;\nset Edges := (1,2) (2,3);", TREE, 400, NULL, 2,
         "past the 1"},
        {"param n := 3; param m := 2;\nset Edges := (1,2);", TREE, 400, NULL, 1, "but 1 follow"},
    };
    ASSERT_REFUSALS(refusals);
}

static const struct {
    const char *text;
    const char *query;
} SAMPLES[] = {
    {"3\n50\n20\n12\n20\n", BINS},
    {ARRIVALS, OPEN_END},
    {CLASSED, CLASSES},
    {TRIANGLE, QUADRATIC},
    {ITEMS "set E :=\n0 1\n1 2\n;\n", CONFLICTS},
    {COSTS "param q :=\n[1,2,2,3] 1\n[2,3,1,2] 1;\n", TREE},
};

enum { SAMPLE_COUNT = sizeof SAMPLES / sizeof *SAMPLES };

static bool is_read(const char *text, size_t size, const char *query) {
    Fault fault;
    Request *request = submit_bytes(text, size, query, &fault);
    bool read = request != NULL;
    request_free(request);
    return read;
}

static void reads_a_layout_for_its_own_type_alone(void **state) {
    (void)state;
    for (int file = 0; file < SAMPLE_COUNT; file++) {
        for (int type = 0; type < SAMPLE_COUNT; type++) {
            const char *text = SAMPLES[file].text;
            assert_int_equal(is_read(text, strlen(text), SAMPLES[type].query), file == type);
        }
    }
}

static void refuses_a_file_that_is_cut_before_its_last_word(void **state) {
    (void)state;
    for (int file = 1; file < SAMPLE_COUNT; file++) {
        const char *text = SAMPLES[file].text;
        for (size_t size = 0; size + 1 < strlen(text); size++) {
            assert_false(is_read(text, size, SAMPLES[file].query));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tells_vpsolver_from_bpplib),
        cmocka_unit_test(reads_several_stocks),
        cmocka_unit_test(reads_jobs_up_to_a_closing_zero),
        cmocka_unit_test(reads_conflicts_that_count_from_1),
        cmocka_unit_test(orders_arrivals_by_priority_and_id),
        cmocka_unit_test(reads_classes_from_0_or_1),
        cmocka_unit_test(reads_a_triangle_of_profits),
        cmocka_unit_test(reads_conflicts_as_ampl_data),
        cmocka_unit_test(pays_both_orders_of_a_pair_of_edges),
        cmocka_unit_test(reads_a_layout_for_its_own_type_alone),
        cmocka_unit_test(refuses_a_file_that_is_cut_before_its_last_word),
    };
    return cmocka_run_group_tests(tests, start_schema, NULL);
}
