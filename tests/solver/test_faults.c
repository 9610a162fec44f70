/* Every method of every type, with an allocation failing or a cancel arriving at any point. The
 * solve ends with a true answer and frees all that it took, and the next one is none the worse.
 *
 * The linker sends this program's calls of malloc and its kin to the functions below. */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "schema/schema.h"
#include "solver/support/random.h"

/* The first so many points are all tried, and then ever fewer. */
enum { DENSE_POINTS = 500, THINNING = 40 };

static long allocations_left = -1; /* before one fails; negative for never */
static long live_blocks;

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);
void __wrap_free(void *block);

static bool may_allocate(void) {
    return allocations_left < 0 || allocations_left-- > 0;
}

static void *counted(void *block) {
    live_blocks += block != NULL;
    return block;
}

void *__wrap_malloc(size_t size) {
    return may_allocate() ? counted(__real_malloc(size)) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    return may_allocate() ? counted(__real_calloc(count, size)) : NULL;
}

void *__wrap_realloc(void *block, size_t size) {
    if (!block) {
        return __wrap_malloc(size);
    }
    return may_allocate() ? __real_realloc(block, size) : NULL;
}

void __wrap_free(void *block) {
    live_blocks -= block != NULL;
    __real_free(block);
}

/* Writes a template. In it, "<N text>" is the text N times with commas between, "#A-B" a random
 * whole number, "@N" the entries [i, j] or with "@N+" [i, j, value] for a third of the pairs below
 * N, and a quote mark stands for a double one. Returns where it stopped. */
static const char *expand(FILE *out, const char *at, Random *random) {
    while (*at && *at != '>') {
        char *end = NULL;
        long number = strchr("<#@", *at) ? strtol(at + 1, &end, 10) : 0;
        if (*at == '<') {
            for (long i = 0; i < number; i++) {
                fputs(i > 0 ? "," : "", out);
                at = expand(out, end, random) + 1;
            }
        } else if (*at == '#') {
            fprintf(out, "%ld", (long)random_between(random, number, strtol(end + 1, &end, 10)));
            at = end;
        } else if (*at == '@') {
            for (long pair = 0, written = 0; pair < number * number; pair++) {
                if (pair / number < pair % number && random_below(random, 3) == 0) {
                    fprintf(out, "%s[%ld,%ld", written++ ? "," : "", pair / number, pair % number);
                    fprintf(out, *end == '+' ? ",%d]" : "]", random_below(random, 120) - 30);
                }
            }
            at = end + (*end == '+');
        } else {
            fputc(*at == '\'' ? '"' : *at, out);
            at++;
        }
    }
    return at;
}

static void write_complete_graph(FILE *out, int vertices, Random *random) {
    int ends[100][2];
    int count = 0;
    fprintf(out, "\"vertices\":%d,\"edges\":[", vertices);
    for (int pair = 0; pair < vertices * vertices; pair++) {
        if (pair / vertices < pair % vertices) {
            ends[count][0] = pair / vertices;
            ends[count][1] = pair % vertices;
            fprintf(out, "%s[%d,%d,%d]", count ? "," : "", ends[count][0], ends[count][1],
                    random_below(random, 30));
            count++;
        }
    }
    fputs("],\"pairs\":[[0,1,1]", out);
    for (int e = 0; e < count; e++) {
        for (int f = 0; f < e; f++) {
            if (ends[e][0] == ends[f][0] || ends[e][0] == ends[f][1] || ends[e][1] == ends[f][1]) {
                fprintf(out, ",[%d,%d,%d]", f, e, random_below(random, 60));
            }
        }
    }
    fputs("]", out);
}

/* Each is small, yet needs more than its first heuristic. */
static const char *const PROBLEMS[][2] = {
    {"cutting_stock", "'stock':[{'length':600,'cost':58},{'length':500,'cost':50},{'length':170,'"
                      "cost':9,'quantity':2}],'items':[<9 {'length':#40-320,'quantity':#1-30}>]"},
    {"bin_packing", "'capacity':1000,'items':[<100 {'size':#250-480}>]"},
    {"skiving_stock", "'min_length':1000,'items':[<120 {'length':#280-560}>]"},
    {"makespan", "'machines':19,'items':[<50 {'duration':#300-1000}>]"},
    {"open_end_bin_packing", "'capacity':100,'items':[<70 {'size':#40-75}>]"},
    {"class_constrained_bin_packing",
     "'capacity':100,'max_classes':2,'items':[<40 {'size':#5-45,'class':#0-14}>]"},
    {"class_constrained_bin_packing",
     "'capacity':100,'max_classes':1,'items':[<160 {'size':#26-48,'class':#0-1}>]"},
    {"quadratic_knapsack",
     "'capacity':170,'items':[<16 {'weight':#5-50,'profit':#1-40}>],'pairs':[@16+]"},
    {"conflict_knapsack",
     "'capacity':300,'items':[<45 {'weight':#20-60,'profit':#40-60}>],'conflicts':[@45]"},
    {"quadratic_spanning_tree", NULL},
    {"sum_of_ratios", "'sense':'max','variables':3,'ratios':[<3 {'numerator':{'coefficients':[<3 "
                      "#1-9>],'constant':-#1-9},'denominator':{'coefficients':[<3 "
                      "#1-9>],'constant':#1-3}}>],'constraints':[<3 {'coefficients':[<3 "
                      "#1-9>],'sense':'\\u003c=','rhs':#5-9}>]"},
};

static Request *request_for(const char *const *problem) {
    static char text[1 << 16];
    Random random = {1};
    FILE *out = fmemopen(text, sizeof text, "w");
    fprintf(out, "{\"problem\":{\"type\":\"%s\",", problem[0]);
    if (problem[1]) {
        expand(out, problem[1], &random);
    } else {
        write_complete_graph(out, 10, &random);
    }
    fputs("}}", out);
    fclose(out);
    Fault fault;
    Request *request =
        request_read(text, strlen(text), NULL, 0, (const char *const[]){NULL}, &fault);
    if (!request) {
        fail_msg("%s: %s", problem[0], fault.detail);
    }
    return request;
}

static bool count_down(void *polls) {
    return (*(long *)polls)-- == 0;
}

/* Solves with the fault at the point. Returns whether the solve got that far. */
static bool survive(const Request *request, StopReason fault, long point, double optimum) {
    long blocks = live_blocks;
    long polls = fault == STOP_CANCELLED ? point : -1;
    allocations_left = fault == STOP_MEMORY_LIMIT ? point : -1;
    Result result =
        solve(&request->problem, &request->options, &(Observer){&polls, .cancelled = count_down});
    allocations_left = -1;
    double slack = request->problem.type->continuous ? 1e-5 : 0;
    assert_true(result.stop_reason == fault || result.status == STATUS_OPTIMAL);
    assert_true(!(request->problem.sense * (result.progress.bound - optimum) > slack));
    assert_true(!(request->problem.sense * (result.progress.objective - optimum) < -slack));
    assert_int_equal(result.solution.data != NULL, !isnan(result.progress.objective));
    result_free(&result);
    assert_int_equal(live_blocks, blocks);
    return result.stop_reason == fault;
}

static void meet_fault_anywhere(StopReason fault) {
    for (size_t p = 0; p < sizeof PROBLEMS / sizeof *PROBLEMS; p++) {
        Request *request = request_for(PROBLEMS[p]);
        Result sound = solve(&request->problem, &request->options, NULL);
        assert_int_equal(sound.status, STATUS_OPTIMAL);
        long points = 0;
        for (const char *const *method = request->problem.type->methods; *method; method++) {
            request->options.method = *method;
            for (long point = 0; survive(request, fault, point, sound.progress.objective);
                 points++) {
                point += point < DENSE_POINTS ? 1 : point / THINNING;
            }
        }
        if (points == 0) {
            fail_msg("%s ended before any fault", PROBLEMS[p][0]);
        }
        result_free(&sound);
        request_free(request);
    }
}

static void an_allocation_may_fail_anywhere(void **state) {
    (void)state;
    meet_fault_anywhere(STOP_MEMORY_LIMIT);
}

static void a_cancel_may_come_at_any_poll(void **state) {
    (void)state;
    meet_fault_anywhere(STOP_CANCELLED);
}

int main(void) {
    schema_init();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_allocation_may_fail_anywhere),
        cmocka_unit_test(a_cancel_may_come_at_any_poll),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
