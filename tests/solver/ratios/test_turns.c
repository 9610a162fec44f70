/* "auto" against the named methods, on sums that are steep enough for some of them to give up. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "tests/solver/ratios/samples.h"

enum { SAMPLES = 300, QUICK_WORK = 4000000, AUTO_WORK = 100 * QUICK_WORK };

/* Two variables, far from 0, and five ratios. Some denominators nearly reach 0 in a corner. */
static void draw_steep(Sample *sample, Random *random) {
    static const double margins[] = {1, 2, 5, 0x1p-8, 0x1p-14, 0x1p-20};
    sample_start(sample, random_below(random, 2) ? SENSE_MIN : SENSE_MAX, 2);
    for (int j = 0; j < 2; j++) {
        sample->lower[j] = ldexp(1, 5 * random_below(random, 4));
        sample->upper[j] = sample->lower[j] + (1 << random_below(random, 5));
    }
    for (int k = 0; k < MOST_RATIOS; k++) {
        double up[3] = {0, 0, (double)random_between(random, -20, 20)};
        double down[3] = {0, 0, margins[random_below(random, 6)]};
        for (int j = 0; j < 2; j++) {
            up[j] = (double)random_between(random, -9, 9);
            down[j] = random_below(random, 2) ? (double)random_between(random, -9, 9) : 0;
            up[2] -= up[j] * sample->lower[j];
            down[2] -= down[j] * (down[j] > 0 ? sample->lower[j] : sample->upper[j]);
        }
        sample_add_ratio(sample, random_below(random, 2) ? 1 : -2.5, up, down);
    }
}

/* NAN if it is not proved within the work. */
static double optimum_by(const Sample *sample, const char *method, int64_t work) {
    Options options = options_default();
    options.method = method;
    options.time_limit = INFINITY;
    options.work_limit = work;
    Result result = sample_solve(sample, &options);
    result_free(&result);
    return result.status == STATUS_OPTIMAL ? result.progress.objective : NAN;
}

static void auto_proves_what_a_named_method_proves_quickly(void **state) {
    (void)state;
    static const char *const methods[] = {"envelope", "spatial", "branch_and_cut"};
    int compared = 0;
    for (int seed = 0; seed < SAMPLES; seed++) {
        Sample sample;
        draw_steep(&sample, &(Random){(uint64_t)seed});
        double optimum = NAN;
        for (int m = 0; m < 3 && isnan(optimum); m++) {
            optimum = optimum_by(&sample, methods[m], QUICK_WORK);
        }
        if (isnan(optimum)) {
            continue;
        }
        double found = optimum_by(&sample, METHOD_AUTO, AUTO_WORK);
        if (!(fabs(found - optimum) <= 2e-6 * fmax(1, fabs(optimum)))) {
            fail_msg("seed %d: %.12g against %.12g", seed, found, optimum);
        }
        compared++;
    }
    assert_in_range(compared, SAMPLES / 2, SAMPLES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(auto_proves_what_a_named_method_proves_quickly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
