/* Every exact method on several threads, against itself on one. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <time.h>

#include <cmocka.h>

#include "tests/support/random_request.h"

enum { SEEDS = 2, THREADS = 3 };

/* Each needs a search under the method, which is the type's first if none is named. */
static const char *const PROBLEMS[][3] = {
    {"cutting_stock", "'stock':[{'length':600,'cost':58},{'length':500,'cost':50}],'items':[<20 "
                      "{'length':#40-320,'quantity':#1-30}>]"},
    {"bin_packing", "'capacity':1000,'items':[<100 {'size':#250-480}>]"},
    {"makespan", "'machines':19,'items':[<50 {'duration':#300-1000}>]"},
    {"class_constrained_bin_packing",
     "'capacity':100,'max_classes':1,'items':[<160 {'size':#26-48,'class':#0-1}>]"},
    {"quadratic_knapsack",
     "'capacity':300,'items':[<22 {'weight':#5-50,'profit':#1-40}>],'pairs':[@22+]",
     "branch_and_cut"},
    {"quadratic_knapsack",
     "'capacity':2000,'items':[<100 {'weight':#20-60,'profit':#20-60}>],'pairs':[@100+]"},
    {"conflict_knapsack",
     "'capacity':300,'items':[<45 {'weight':#20-60,'profit':#40-60}>],'conflicts':[@45]",
     "branch_and_cut"},
    {"conflict_knapsack",
     "'capacity':900,'items':[<330 {'weight':#20-60,'profit':#40-60}>],'conflicts':[@330]"},
    {"quadratic_spanning_tree", "%16", "lagrangian"},
    {"quadratic_spanning_tree", "%12", "branch_cut_price"},
    {"quadratic_spanning_tree", "%12", "branch_and_cut"},
    {"sum_of_ratios",
     "'sense':'max','variables':8,'ratios':[<8 {'numerator':{'coefficients':[<4 "
     "#1-9,-#1-9>]},'denominator':{'coefficients':[<8 #1-9>],'constant':1}}>],'constraints':[<4 "
     "{'coefficients':[<8 #1-9>],'sense':'\\u003c=','rhs':9}>]"},
    {"sum_of_ratios",
     "'sense':'max','variables':4,'ratios':[<3 {'numerator':{'coefficients':[<2 "
     "#1-9,-#1-9>]},'denominator':{'coefficients':[<4 #1-9>],'constant':1}}>],'constraints':[<4 "
     "{'coefficients':[<4 #1-9>],'sense':'\\u003c=','rhs':9}>]",
     "branch_and_cut"},
};

/* What the observer saw. cmocka's checks must stay on the test's own thread. */
typedef struct Witness {
    Sense sense;
    double optimum;
    double slack;
    long polls_left;
    int borrowings;
    int incumbents;
    double cost;
    double bound;
    bool lied;
} Witness;

static void see_progress(void *context, const Progress *progress) {
    Witness *witness = context;
    double bound = witness->sense * progress->bound;
    witness->lied |=
        bound < witness->bound || bound > witness->sense * witness->optimum + witness->slack;
    witness->bound = fmax(witness->bound, bound);
}

/* The pause at the first makes even these short solves long enough for threads. */
static void see_incumbent(void *context, const Progress *progress, const char *source,
                          Solution solution) {
    (void)source;
    (void)solution;
    Witness *witness = context;
    witness->lied |= !(witness->sense * progress->objective < witness->cost);
    witness->cost = witness->sense * progress->objective;
    see_progress(context, progress);
    if (witness->incumbents++ == 0) {
        nanosleep(&(struct timespec){.tv_nsec = 6000000}, NULL);
    }
}

static bool count_down(void *context) {
    return ((Witness *)context)->polls_left-- == 0;
}

static int lend(void *context, int wanted) {
    ((Witness *)context)->borrowings++;
    return wanted;
}

/* Returns whether threads were asked for. */
static bool solve_on_threads(Request *request, double optimum, long polls) {
    Witness witness = {request->problem.sense,
                       optimum,
                       request->problem.type->continuous ? 2e-6 * fmax(1, fabs(optimum)) : 0,
                       polls,
                       .cost = INFINITY,
                       .bound = -INFINITY};
    request->options.threads = THREADS;
    Result result =
        solve(&request->problem, &request->options,
              &(Observer){&witness, see_incumbent, see_progress, count_down, lend, NULL});
    see_progress(&witness, &result.progress);
    assert_true(!witness.lied && witness.borrowings <= 1);
    assert_true(result.status == STATUS_OPTIMAL ||
                (polls >= 0 && result.stop_reason == STOP_CANCELLED));
    assert_true(result.status != STATUS_OPTIMAL ||
                fabs(result.progress.objective - optimum) <= witness.slack);
    result_free(&result);
    return witness.borrowings > 0;
}

static void threads_prove_the_same_optimum_and_stop_truthfully(void **state) {
    (void)state;
    for (size_t p = 0; p < sizeof PROBLEMS / sizeof *PROBLEMS; p++) {
        int threaded = 0;
        for (uint64_t seed = 1; seed <= SEEDS; seed++) {
            Request *request = random_request(PROBLEMS[p][0], PROBLEMS[p][1], seed);
            request->options.method =
                PROBLEMS[p][2] ? PROBLEMS[p][2] : request->problem.type->methods[0];
            request->options.time_limit = 3600; /* a sanitizer makes the solves many times slower */
            Result alone = solve(&request->problem, &request->options, NULL);
            assert_int_equal(alone.status, STATUS_OPTIMAL);
            threaded += solve_on_threads(request, alone.progress.objective, -1);
            solve_on_threads(request, alone.progress.objective, 20 * (long)seed);
            result_free(&alone);
            request_free(request);
        }
        if (threaded == 0) {
            fail_msg("problem %zu was too easy for threads", p);
        }
    }
}

int main(void) {
    schema_init();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_prove_the_same_optimum_and_stop_truthfully)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
