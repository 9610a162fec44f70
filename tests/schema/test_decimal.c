/* Exact decimals: what is read, what is rounded, and what is printed. */
#include <stdlib.h>
#include <string.h>

#include "schema/wire/decimal.h"
#include "solver/support/random.h"
#include "tests/schema/requests.h"

static void assert_decimal(Decimal decimal, const char *expected, bool rounded) {
    char text[DECIMAL_TEXT_SIZE];
    assert_int_equal(decimal_format(decimal.millionths, text), strlen(expected));
    assert_string_equal(text, expected);
    assert_int_equal(decimal.rounded, rounded);
}

static Decimal parsed(const char *text) {
    Decimal decimal;
    assert_true(decimal_parse(text, strlen(text), &decimal));
    return decimal;
}

static void reads_what_people_write(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"24", "24"},
        {"24.000", "24"},
        {" +.5 ", "0.5"},
        {"7.", "7"},
        {"-0", "0"},
        {"-0.000001", "-0.000001"},
        {"1.5E3", "1500"},
        {"25e-2", "0.25"},
        {"5/8", "0.625"},
        {"23 5/8", "23.625"},
        {"23-5/8", "23.625"},
        {"-1 1/2", "-1.5"},
        {"31 59/64", "31.921875"},
        {"999999999999.999999", "999999999999.999999"},
        {"1000000000000", "1000000000000"},
        {"0.30000000000000004", "0.3"},
        {"0000000000000000000000000000000000000000012", "12"},
        {"1.00000000000000000000000000000000000000001", "1"},
        {"1e-999999", "0"},
        {"1e999999", "1000000000000000000000000"},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        assert_decimal(parsed(cases[k][0]), cases[k][1], false);
    }
}

static void refuses_what_is_no_number(void **state) {
    (void)state;
    static const char *const cases[] = {"",    " ",   ".",   "-",     "1e",    "e5",  "1,5",
                                        "1 2", "1/0", "1/",  "/2",    "1.5/2", "0x1", "nan",
                                        "inf", "3mm", "--1", "1/2/3", "1.2.3"};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        Decimal decimal;
        assert_false(decimal_parse(cases[k], strlen(cases[k]), &decimal));
    }
}

static void rounds_finer_digits_and_says_so(void **state) {
    (void)state;
    assert_decimal(parsed("1/3"), "0.333333", true);
    assert_decimal(parsed("-2/3"), "-0.666667", true);
    assert_decimal(parsed("1/128"), "0.007812", true);
    assert_decimal(parsed("3/128"), "0.023438", true);
    assert_decimal(decimal_of_real(0.9999999), "1", true);
    assert_decimal(decimal_of_real(2500.0000004), "2500", true);
}

static void drops_float_noise_in_silence(void **state) {
    (void)state;
    assert_decimal(decimal_of_real(0.1 + 0.2), "0.3", false);
    assert_decimal(decimal_of_real(4.35 * 100), "435", false);
    assert_decimal(decimal_of_real(6000.1 - 6000), "0.1", false);
    assert_decimal(decimal_of_real(99999999999.9), "99999999999.9", false);
}

static void every_number_within_the_limits_survives_a_double(void **state) {
    (void)state;
    static const int64_t steps[] = {1, 10, 3125, 6250, 15625, 31250, 100000, MILLION};
    Random random = {1};
    for (int k = 0; k < 40000; k++) {
        int64_t count = random_between(&random, 0, MILLION * MILLION) >> k % 37;
        Wide millionths = (Wide)count * steps[k % 8];
        char text[DECIMAL_TEXT_SIZE];
        decimal_format(millionths, text);
        assert_decimal(parsed(text), text, false);
        assert_decimal(decimal_of_real(strtod(text, NULL)), text, false);
    }
}

static void an_exponent_makes_up_for_any_run_of_zeros(void **state) {
    (void)state;
    char *text = repeated("0.", "0", "", 200000, "6e200001");
    assert_decimal(parsed(text), "6", false);
    free(text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_what_people_write),
        cmocka_unit_test(an_exponent_makes_up_for_any_run_of_zeros),
        cmocka_unit_test(refuses_what_is_no_number),
        cmocka_unit_test(rounds_finer_digits_and_says_so),
        cmocka_unit_test(drops_float_noise_in_silence),
        cmocka_unit_test(every_number_within_the_limits_survives_a_double),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
