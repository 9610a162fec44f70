/* Sums of ratios on the wire. */
#include <math.h>
#include <stdlib.h>

#include "solver/ratios/ratios.h"
#include "tests/schema/requests.h"

#define PROBLEM(members) "'problem':{'type':'sum_of_ratios'," members "}"
#define SUM(members) "{" PROBLEM("'sense':'min'," members) "}"
#define VARIABLES(variables) SUM("'variables':" variables ",'ratios':[]")
#define ROW(members) SUM("'variables':2,'ratios':[],'constraints':[{" members "}]")
#define COEFFICIENTS(list) ROW("'coefficients':[" list "],'sense':'=','rhs':1")

/* 2 (x + 1) / y, where x + y <= 4. */
#define SMALL                                                                                      \
    PROBLEM("'sense':'max','variables':[{'id':'x','upper':2},{}],'ratios':[{'weight':2,"           \
            "'numerator':{'coefficients':[1,0],'constant':1},'denominator':{'coefficients':[0,1]}" \
            "}],'constraints':[{'coefficients':[1,1],'sense':'<=','rhs':4}]")
#define WITH_POINT(key, values) "{" SMALL ",'" key "':{'values':[" values "]}}"

static void the_problem_gives_the_sense(void **state) {
    (void)state;
    Request *request = accepted(VARIABLES("3"), NULL);
    assert_int_equal(request->problem.sense, SENSE_MIN);
    assert_understood(request, "'sense':'min','variables':3,'ratios':[],'constraints':[]}");
    request = accepted("{" SMALL "}", NULL);
    assert_int_equal(request->problem.sense, SENSE_MAX);
    assert_int_equal(((const SumOfRatios *)request->problem.data)->sense, SENSE_MAX);
    assert_understood(request, "'denominator':{'coefficients':[0,1],'constant':0}}]");
}

static void a_null_lower_bound_is_none_and_a_missing_one_is_0(void **state) {
    (void)state;
    Request *request = accepted(VARIABLES("[{'lower':null,'upper':-1},{'upper':null}]"), NULL);
    const SumOfRatios *problem = request->problem.data;
    assert_memory_equal(problem->lower, ((double[]){-INFINITY, 0}), 2 * sizeof(double));
    assert_memory_equal(problem->upper, ((double[]){-1, INFINITY}), 2 * sizeof(double));
    assert_understood(request, "[{'lower':null,'upper':-1},{'lower':0,'upper':null}]");
    assert_understood(accepted(VARIABLES("[{},{'lower':0}]"), NULL), "'variables':2,");
}

static void numbers_keep_the_precision_of_a_double(void **state) {
    (void)state;
    Request *request = accepted(COEFFICIENTS("'-1/3',1e-9"), NULL);
    assert_string_equal(request->warnings, "[]");
    assert_understood(request, "[-0.3333333333333333,1e-09]");
    assert_understood(accepted(COEFFICIENTS("'23 5/8',' 0.30000000000000004 '"), NULL),
                      "[23.625,0.30000000000000004]");
}

static void objectives_read_back_exactly(void **state) {
    (void)state;
    static const double values[] = {0, -3, 0.1, 1.0 / 3, -1e-7 / 3, 5e-324, 0x1p53 + 2, -1e300 / 7};
    Request *request = accepted(VARIABLES("1"), NULL);
    for (size_t k = 0; k < sizeof values / sizeof *values; k++) {
        char text[NUMBER_TEXT_SIZE];
        objective_write(request, values[k], text);
        assert_true(objective_read(request, text) == values[k]);
    }
    request_free(request);
}

static void points_are_checked_and_written_with_their_ratios(void **state) {
    (void)state;
    assert_checked(WITH_POINT("solution", "2,'1/2'"), "'feasible':true,'objective':12,");
    assert_checked(WITH_POINT("solution", "3,1"), "variable 0 is 3");
    assert_checked(WITH_POINT("solution", "2,2.5"), "constraint 0 is missed by 0.5");
    assert_checked(WITH_POINT("solution", "1,0"), "ratio 0 has no finite value");
    assert_checked(WITH_POINT("solution", ""), "0 values for 2 variables");
    Request *request = accepted(WITH_POINT("start", "1,3"), NULL);
    assert_json(rewritten(request, "{'values':[0,2],'ids':[],'ratios':[7]}"),
                "{'values':[0,2],'ids':['x',null],'ratios':[0.5]}");
    assert_understood(request, "'start':{'values':[1,3],'ids':['x',null],"
                               "'ratios':[0.6666666666666666]}");
}

static void refusals_point_at_the_field(void **state) {
    (void)state;
#define AT_ROW "/problem/constraints/0"
    static const Refusal refusals[] = {
        {"{" PROBLEM("'variables':1,'ratios':[]") "}", NULL, 422, "/problem/sense", 0, "required"},
        {"{" PROBLEM("'sense':'mx'") "}", NULL, 422, "/problem/sense", 0, "max"},
        {VARIABLES("{}"), NULL, 422, "/problem/variables", 0, "an array or a whole number"},
        {VARIABLES("100001"), NULL, 422, "/problem/variables", 0, "limit is 100000"},
        {VARIABLES("[{'upper':'inf'}]"), NULL, 422, "/problem/variables/0/upper", 0, "a number"},
        {SUM("'variables':2,'ratios':[{'numerator':{'coefficients':[1]}}]"), NULL, 422,
         "/problem/ratios/0/numerator/coefficients", 0, "so 2, but has 1"},
        {COEFFICIENTS("1,2,3,4,5,6,7,8"), NULL, 422, AT_ROW "/coefficients", 0, "but has 8"},
        {COEFFICIENTS("1,'1/0'"), NULL, 422, AT_ROW "/coefficients/1", 0, "a number"},
        {COEFFICIENTS("1,null"), NULL, 422, AT_ROW "/coefficients/1", 0, "a number"},
        {COEFFICIENTS("2e15,1"), NULL, 422, AT_ROW "/coefficients/0", 0, "limit"},
        {ROW("'coefficients':[1,1],'sense':'<','rhs':1"), NULL, 422, AT_ROW "/sense", 0, "<="},
        {ROW("'coefficients':[1,1],'sense':'='"), NULL, 422, AT_ROW "/rhs", 0, "required"},
        {WITH_POINT("start", "2,3"), NULL, 422, "/start", 0, "constraint 0"},
    };
    ASSERT_REFUSALS(refusals);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_problem_gives_the_sense),
        cmocka_unit_test(a_null_lower_bound_is_none_and_a_missing_one_is_0),
        cmocka_unit_test(numbers_keep_the_precision_of_a_double),
        cmocka_unit_test(objectives_read_back_exactly),
        cmocka_unit_test(points_are_checked_and_written_with_their_ratios),
        cmocka_unit_test(refusals_point_at_the_field),
    };
    return cmocka_run_group_tests(tests, start_schema, NULL);
}
