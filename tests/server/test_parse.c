#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "server/base/parse.h"

static void sizes_are_in_powers_of_1024(void **state) {
    (void)state;
    static const struct {
        const char *text;
        size_t size;
    } cases[] = {{"1", 1}, {"512k", 512 << 10}, {"64M", 64 << 20}, {"3G", (size_t)3 << 30}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        size_t size = 0;
        assert_true(parse_size(cases[k].text, &size));
        assert_int_equal(size, cases[k].size);
    }
    const char *const refused[] = {"", "0", "M", "-1", " 1", "1.5G", "1MM", "9999999999T", NULL};
    for (const char *const *text = refused; *text; text++) {
        assert_false(parse_size(*text, &(size_t){0}));
    }
}

static void counts_stay_in_range(void **state) {
    (void)state;
    int64_t count = 0;
    assert_true(parse_count("9223372036854775807", 0, INT64_MAX, &count));
    assert_int_equal(count, INT64_MAX);
    const char *const refused[] = {"", "0", "+1", "1 ", "1.0", "9223372036854775808", NULL};
    for (const char *const *text = refused; *text; text++) {
        assert_false(parse_count(*text, 1, INT64_MAX, &count));
    }
}

static void seconds_are_plain_decimals(void **state) {
    (void)state;
    double seconds = 0;
    assert_true(parse_seconds(".25", 60, &seconds) && seconds == 0.25);
    assert_true(parse_seconds("5e-05", 60, &seconds) && seconds == 5e-5);
    const char *const refused[] = {"", ".", "-0", "60.1", "1s", "inf", "nan", "0x1", NULL};
    for (const char *const *text = refused; *text; text++) {
        assert_false(parse_seconds(*text, 60, &seconds));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sizes_are_in_powers_of_1024),
        cmocka_unit_test(counts_stay_in_range),
        cmocka_unit_test(seconds_are_plain_decimals),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
