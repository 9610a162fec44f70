/* Skiving stock, makespan, open-end and class-constrained packing on the wire. */
#include <stdlib.h>
#include <string.h>

#include "schema/wire/clock.h"
#include "solver/packing/packing.h"
#include "tests/schema/requests.h"

#define PROBLEM(type, members) "'problem':{'type':'" type "'," members "}"
#define ROLLS(members) "{" PROBLEM("skiving_stock", members) "}"
#define TASKS(members) "{" PROBLEM("makespan", members) "}"
#define ARRIVALS(members) "{" PROBLEM("open_end_bin_packing", members) "}"
#define CLASSES(members) "{" PROBLEM("class_constrained_bin_packing", members) "}"
#define CLASSED(item) CLASSES("'capacity':10,'max_classes':1,'items':[{" item "}]")

#define SHOP                                                                                       \
    PROBLEM("makespan", "'machines':4,'items':[{'id':'mill','duration':2.5,'quantity':2},{'"       \
                        "duration':0.25,'quantity':3}]")
#define MILLING "{'load':2.5,'items':[{'item':0,'id':'mill','count':1}]}"
#define IDLE "{'load':0,'items':[]}"
#define SHOP_SCHEDULE                                                                              \
    "{'machines':[" MILLING "," MILLING ",{'load':0.75,'items':[{'item':1,'count':3}]}," IDLE "]}"

static void skiving_is_maximised_and_takes_long_pieces(void **state) {
    (void)state;
    Request *request = accepted(ROLLS("'items':[{'length':12.5,'id':'a'}]"), "min_length=10");
    assert_int_equal(request->problem.sense, SENSE_MAX);
    assert_understood(request, "'min_length':10,'items':[{'id':'a','length':12.5,'quantity':1}]");
#define REMNANTS PROBLEM("skiving_stock", "'min_length':1,'items':[{'length':0.5,'quantity':5}]")
    assert_checked("{" REMNANTS
                   ",'solution':{'patterns':[{'count':2,'items':[{'item':0,'count':2}]}]}}",
                   "'feasible':true,'objective':2,");
    assert_checked("{" REMNANTS ",'solution':{'patterns':[{'items':[{'item':0}]}]}}",
                   "is 0.5 long, but a roll needs 1");
}

static void open_end_items_keep_their_order_and_have_no_quantity(void **state) {
    (void)state;
    Request *request =
        accepted(ARRIVALS("'items':[{'size':4},{'size':15},{'size':4}]"), "capacity=10");
    assert_int_equal(((const PackingProblem *)request->problem.data)->items[2].quantity, 1);
    assert_understood(request, "'capacity':10,'items':[{'size':4},{'size':15},{'size':4}]");
#define ONE_BIN ",'solution':{'patterns':[{'items':[{'item':1},{'item':0}]}]}}"
    assert_checked("{" PROBLEM("open_end_bin_packing",
                               "'capacity':10,'items':[{'size':4},{'size':15}]") ONE_BIN,
                   "'feasible':true,'objective':1,");
    assert_checked("{" PROBLEM("open_end_bin_packing",
                               "'capacity':10,'items':[{'size':15},{'size':4}]") ONE_BIN,
                   "so it was full");
}

static void classes_are_numbered_and_written_back_as_given(void **state) {
    (void)state;
    Request *request = accepted(
        CLASSES(
            "'items':[{'size':1,'class':1},{'size':1,'class':'1'},{'size':1,'class':1.0},"
            "{'size':1,'class':''},{'size':1,'class':'1'},{'size':1,'class':-9007199254740992}]"),
        "capacity=5&max_classes=2");
    const PackingProblem *problem = request->problem.data;
    static const int class_ids[] = {0, 1, 0, 2, 1, 3};
    for (size_t k = 0; k < sizeof class_ids / sizeof *class_ids; k++) {
        assert_int_equal(problem->items[k].class_id, class_ids[k]);
    }
    assert_understood(
        request,
        "'capacity':5,'max_classes':2,'items':["
        "{'size':1,'class':1,'quantity':1},{'size':1,'class':'1','quantity':1},"
        "{'size':1,'class':1,'quantity':1},{'size':1,'class':'','quantity':1},"
        "{'size':1,'class':'1','quantity':1},{'size':1,'class':-9007199254740992,'quantity':1}]");
    assert_checked(
        "{" PROBLEM(
            "class_constrained_bin_packing",
            "'capacity':9,'max_classes':1,'items':[{'size':1,'class':1},{'size':1,'class':'1'}]")
            ONE_BIN,
        "holds 2 classes");
    assert_json_has(catalogue_write(), "'type':['integer','string'],'minimum':-9007199254740992,'"
                                       "maximum':9007199254740992,'maxLength':256}");
}

static void a_schedule_has_an_entry_for_every_machine(void **state) {
    (void)state;
    Request *request = accepted("{" SHOP "}", NULL);
    PlanLine plan[] = {{.pattern = 0, .repeats = 2, .item = 0, .count = 1},
                       {.pattern = 1, .repeats = 1, .item = 1, .count = 3}};
    assert_json(solution_write(request, (Solution){plan, sizeof plan}), SHOP_SCHEDULE);
    assert_json(rewritten(request, SHOP_SCHEDULE), SHOP_SCHEDULE);
    request_free(request);

    request = accepted(TASKS("'items':[]"), "machines=2");
    assert_json(rewritten(request, "{'machines':[]}"), "{'machines':[" IDLE "," IDLE "]}");
    request_free(request);
}

static void a_start_reaches_the_solver_as_patterns(void **state) {
    (void)state;
    Request *request =
        accepted("{" SHOP ",'start':{'machines':[" IDLE "," MILLING
                 ",{'load':99,'items':[{'item':1},{'item':1,'count':2}]}," MILLING "]}}",
                 NULL);
    const PlanLine *plan = request->options.start.data;
    assert_int_equal(request->options.start.size, 2 * sizeof *plan);
    assert_int_equal(plan[0].repeats, 2);
    assert_understood(request, "'start':" SHOP_SCHEDULE);
}

static void a_makespan_is_in_the_users_units(void **state) {
    (void)state;
    assert_checked("{" SHOP ",'solution':" SHOP_SCHEDULE "}", "'feasible':true,'objective':2.5,");
    Request *request = accepted("{" SHOP "}", NULL);
    assert_true(objective_read(request, "2.75") == 11);
    assert_understood(request, "'machines':4,'items':[{'id':'mill','duration':2.5,'quantity':2},");
}

static void a_duration_may_be_0_or_a_time(void **state) {
    (void)state;
    const char *tasks = TASKS("'machines':2,'items':[{'duration':0},{'duration':'5:40'},"
                              "{'duration':'1:05:40.1'},{'duration':'90s'}]");
    assert_understood(accepted(tasks, NULL),
                      "[{'duration':0,'quantity':1},{'duration':340,'quantity':1},"
                      "{'duration':3940.1,'quantity':1},{'duration':90,'quantity':1}]");
}

static void what_only_resembles_a_time_is_none(void **state) {
    (void)state;
    static const char *const texts[] = {
        "",        "90",    "s",      ":40",   "5:",    "5:4",        "5:400", "5:60",
        "1:60:00", "5:40.", "5.5:40", "-5:40", "5:40s", "1:02:03:04", "90sec"};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        assert_false(clock_seconds(texts[k], strlen(texts[k]), &(double){0}));
    }
}

static void reads_bpplib_files(void **state) {
    (void)state;
    const char *file = "3\n2\n7\n1.5\n7\n";
    assert_understood(
        accepted(file, "type=skiving_stock"),
        "'min_length':2,'items':[{'length':7,'quantity':2},{'length':1.5,'quantity':1}]");
    assert_understood(accepted(file, "type=makespan"),
                      "'machines':2,'items':[{'duration':7,'quantity':2},{'duration':1.5,");
    assert_understood(accepted(file, "type=makespan&machines=5"), "'machines':5,");
    static const Refusal refusals[] = {
        {"1\n2.5\n4\n", "type=makespan", 422, NULL, 2, "line 2: machines must be a whole number"},
        {"1\n2 4\n", "type=makespan", 400, NULL, 2, "expected the number of machines"},
        {"1\n9\n4\n", "type=open_end_bin_packing", 400, NULL, 2, "as in a 2DPackLib file"},
        {"1\n9\n4\n", "type=class_constrained_bin_packing", 400, NULL, 1,
         "numbers of items and of classes"},
    };
    ASSERT_REFUSALS(refusals);
}

static void refusals_point_at_the_field(void **state) {
    (void)state;
    static const Refusal refusals[] = {
        {ROLLS("'min_length':0,'items':[]"), NULL, 422, "/problem/min_length", 0, "greater than 0"},
        {TASKS("'items':[]"), NULL, 422, "/problem/machines", 0, "is required"},
        {TASKS("'items':[]"), "machines=0", 422, NULL, 0, "machines must be at least 1"},
        {TASKS("'machines':1,'items':[{'duration':-1}]"), NULL, 422, "/problem/items/0/duration", 0,
         "at least 0"},
        {TASKS("'machines':1,'items':[{'duration':'5:60'}]"), NULL, 422,
         "/problem/items/0/duration", 0, "a time such as"},
        {ROLLS("'min_length':'5:40','items':[]"), NULL, 422, "/problem/min_length", 0, "a number"},
        {ARRIVALS("'capacity':5,'items':[{'size':1,'quantity':2}]"), NULL, 422,
         "/problem/items/0/quantity", 0, "unknown field"},
        {CLASSES("'capacity':5,'max_classes':0,'items':[]"), NULL, 422, "/problem/max_classes", 0,
         "at least 1"},
        {CLASSED("'size':11,'class':1"), NULL, 422, "/problem/items/0/size", 0, "fits no bin"},
        {CLASSED("'size':1"), NULL, 422, "/problem/items/0/class", 0, "is required"},
        {CLASSED("'size':1,'class':1.5"), NULL, 422, "/problem/items/0/class", 0,
         "a whole number or a string, not 1.5"},
        {CLASSED("'size':1,'class':true"), NULL, 422, "/problem/items/0/class", 0, "not true"},
        {"{" SHOP ",'start':{'patterns':[]}}", NULL, 422, "/start/patterns", 0, "unknown field"},
        {"{" SHOP ",'start':" SHOP_SCHEDULE "}", "machines=2", 422, "/start", 0, "there are 2"},
    };
    ASSERT_REFUSALS(refusals);
}

static void limits_are_reached_and_not_passed(void **state) {
    (void)state;
#define ALL_EXACT "'items':[{'duration':17179869184,'quantity':524288}" /* 2^34 times 2^19 */
    request_free(accepted(TASKS("'machines':100000," ALL_EXACT "]"), NULL));
    char *wordy = repeated("{'problem':{'items':[{'size':1,'class':'", "x", "", 257, "'}]}}");
    const Refusal refusals[] = {
        {TASKS("'machines':1," ALL_EXACT ",{'duration':1}]"), NULL, 422, "/problem/items", 0,
         "2^53"},
        {TASKS("'machines':100001,'items':[]"), NULL, 422, "/problem/machines", 0,
         "the limit is 100000"},
        {CLASSED("'size':1,'class':9007199254740993"), NULL, 422, "/problem/items/0/class", 0,
         "the limit is 9007199254740992"},
        {wordy, "type=class_constrained_bin_packing&capacity=1&max_classes=1", 422,
         "/problem/items/0/class", 0, "the limit is 256"},
    };
    ASSERT_REFUSALS(refusals);
    free(wordy);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(skiving_is_maximised_and_takes_long_pieces),
        cmocka_unit_test(open_end_items_keep_their_order_and_have_no_quantity),
        cmocka_unit_test(classes_are_numbered_and_written_back_as_given),
        cmocka_unit_test(a_schedule_has_an_entry_for_every_machine),
        cmocka_unit_test(a_start_reaches_the_solver_as_patterns),
        cmocka_unit_test(a_makespan_is_in_the_users_units),
        cmocka_unit_test(a_duration_may_be_0_or_a_time),
        cmocka_unit_test(what_only_resembles_a_time_is_none),
        cmocka_unit_test(reads_bpplib_files),
        cmocka_unit_test(refusals_point_at_the_field),
        cmocka_unit_test(limits_are_reached_and_not_passed),
    };
    return cmocka_run_group_tests(tests, start_schema, NULL);
}
