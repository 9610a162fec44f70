/* Doubles as text, held against the C library. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/wire/real.h"
#include "solver/support/random.h"
#include "tests/schema/requests.h"

enum { TRIALS = 50000, TEXT_SIZE = 80 };

static void assert_scanned(const char *text) {
    double real = NAN;
    double expected = strtod(text, NULL);
    assert_ptr_equal(real_scan(text, &real), text + strlen(text));
    assert_memory_equal(&real, &expected, sizeof real);
}

static void assert_printed(double real) {
    char expected[TEXT_SIZE];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(expected, sizeof expected, "%.*g", digits, real + 0.0);
        if (strtod(expected, NULL) == real) {
            break;
        }
    }
    char text[REAL_TEXT_SIZE];
    assert_int_equal(real_format(real, text), strlen(expected));
    assert_string_equal(text, expected);
    assert_scanned(text);
}

static void prints_the_fewest_digits_at_every_edge(void **state) {
    (void)state;
    assert_printed(-0.0);
    assert_printed(0.1 + 0.2);
    for (int exponent = -70; exponent <= 70; exponent++) {
        const double edges[] = {ldexp(1, exponent), pow(10, exponent)};
        for (int k = 0; k < 2; k++) {
            assert_printed(edges[k]);
            assert_printed(-nextafter(edges[k], 0));
            assert_printed(nextafter(edges[k], INFINITY));
        }
    }
}

static void random_numbers_are_read_and_printed_exactly(void **state) {
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < TRIALS; trial++) {
        int64_t steps = random_between(&random, -(INT64_C(1) << 53), INT64_C(1) << 53);
        double real = ldexp((double)steps, 2 - random_below(&random, 75));
        assert_printed(real);
        char text[TEXT_SIZE];
        snprintf(text, sizeof text, trial % 8 ? "%.*f" : "%.*E", random_below(&random, 23), real);
        assert_scanned(text);
        assert_printed(strtod(text, NULL));
    }
}

static void a_tie_between_two_doubles_goes_to_the_even_one(void **state) {
    (void)state;
    assert_scanned("9007199254740993");
    assert_scanned("9007199254740995");
    assert_scanned("9007199254740993.001");
    assert_scanned("4503599627370496.5");
}

static void scans_only_what_json_calls_a_number(void **state) {
    (void)state;
    static const char *const texts[] = {"",   "-",  "+1",   "01", "-01",
                                        ".5", "1.", "1.e2", "1e", "1e+"};
    for (size_t k = 0; k < sizeof texts / sizeof *texts; k++) {
        assert_null(real_scan(texts[k], &(double){0}));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(prints_the_fewest_digits_at_every_edge),
        cmocka_unit_test(random_numbers_are_read_and_printed_exactly),
        cmocka_unit_test(a_tie_between_two_doubles_goes_to_the_even_one),
        cmocka_unit_test(scans_only_what_json_calls_a_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
