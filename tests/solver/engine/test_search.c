/* The tree search and the limits, on a toy problem: the cheapest set of bits of enough weight. */
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stddef.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmocka.h>

#include "solver/engine/alternative.h"
#include "solver/engine/search.h"
#include "solver/engine/solve.h"
#include "solver/engine/thread_pool.h"
#include "solver/engine/tree_size.h"
#include "tests/support/with_solver.h"

enum { BITS = 12 };

typedef struct Toy {
    int cost[BITS];
    int weight[BITS];
    int needed;
    NodeOrder order;
    bool gives_up; /* on the nodes at half depth */
    int excess;    /* by which bounds are too high */
    int retreats;  /* that are still to be made */
    int64_t node_work;
    bool is_shared;
    const struct Toy *alternative;
} Toy;

typedef struct State {
    Toy toy;
    Solver *solver;
    unsigned chosen;
    int depth;
} State;

static int total(const int *values, unsigned chosen) {
    int sum = 0;
    for (int bit = 0; bit < BITS; bit++) {
        sum += (chosen >> bit & 1) ? values[bit] : 0;
    }
    return sum;
}

static void check_toy(const void *data, Solution solution, Arena *scratch, Verdict *verdict) {
    (void)scratch;
    const Toy *toy = data;
    unsigned chosen = *(const unsigned *)solution.data;
    verdict->objective = total(toy->cost, chosen);
    if (total(toy->weight, chosen) < toy->needed) {
        verdict_reject(verdict, "too light");
    }
}

static void enter(void *context, const void *decision) {
    State *state = context;
    state->chosen |= *(const unsigned *)decision << state->depth++;
}

static void leave(void *context, const void *decision) {
    State *state = context;
    state->depth--;
    assert_int_equal(state->chosen >> state->depth, *(const unsigned *)decision);
    state->chosen &= ~(1U << state->depth);
}

static void bound(void *context, Goal *node) {
    State *state = context;
    meter_spend(&state->solver->meter, state->toy.node_work);
    bool reachable =
        total(state->toy.weight, state->chosen | ~0U << state->depth) >= state->toy.needed;
    goal_raise(node, reachable ? total(state->toy.cost, state->chosen) + state->toy.excess - 0.5
                               : INFINITY);
}

static void heuristic(void *context, Goal *node) {
    (void)node;
    State *state = context;
    unsigned all_the_rest = state->chosen | ~0U << state->depth;
    solver_submit(state->solver, (Solution){&all_the_rest, sizeof all_the_rest}, "rest");
}

static void branch(void *context, Search *search) {
    State *state = context;
    for (unsigned bit = 0; bit < 2 && !(state->toy.gives_up && state->depth == BITS / 2); bit++) {
        search_add_child(search, &bit, -INFINITY);
    }
}

static void pruned(void *context, Search *search) {
    State *state = context;
    if (state->toy.retreats > 0 && state->depth >= 3) {
        state->toy.retreats--;
        search_retreat(search, 3);
    }
}

static bool holds(void *context, Solution solution) {
    const State *state = context;
    return (*(const unsigned *)solution.data & ~(~0U << state->depth)) == state->chosen;
}

static void solve_toy(Solver *solver, const void *data);

static void take_turn(void *context) {
    const State *first = context;
    solve_toy(first->solver, first->toy.alternative);
}

static void solve_toy(Solver *solver, const void *data) {
    const Method method = {.shared = ((const Toy *)data)->is_shared,
                           .decision_size = sizeof(unsigned),
                           .enter = enter,
                           .leave = leave,
                           .bound = bound,
                           .heuristic = heuristic,
                           .branch = branch,
                           .pruned = pruned,
                           .holds = holds};
    State state = {.toy = *(const Toy *)data, .solver = solver};
    if (state.toy.alternative) {
        alternative_set(solver, "other", take_turn, &state);
    }
    Goal goal = goal_of_solver(solver);
    search_run(&method, &state, state.toy.order, &goal);
    assert_int_equal(state.depth, 0);
}

static const ProblemType TOY = {.name = "toy",
                                .methods = (const char *const[]){"search", NULL},
                                .check = check_toy,
                                .solve = solve_toy};

static Toy random_toy(Random *random) {
    Toy toy = {.needed = 30 + random_below(random, 50)};
    for (int bit = 0; bit < BITS; bit++) {
        toy.cost[bit] = 1 + random_below(random, 20);
        toy.weight[bit] = 1 + random_below(random, 10);
    }
    return toy;
}

static double optimum_of(const Toy *toy) {
    double best = INFINITY;
    for (unsigned chosen = 0; chosen < 1U << BITS; chosen++) {
        if (total(toy->weight, chosen) >= toy->needed) {
            best = fmin(best, total(toy->cost, chosen));
        }
    }
    return best;
}

static void every_order_proves_the_optimum(void **state) {
    (void)state;
    Random random = {1};
    Options options = options_default();
    for (int i = 0; i < 300; i++) {
        Toy toy = random_toy(&random);
        toy.order = (NodeOrder)(i % 3);
        toy.retreats = i % 6 == ORDER_DEPTH_FIRST ? 5 : 0;
        double optimum = optimum_of(&toy);
        Result result = solve(&(Problem){&TOY, SENSE_MIN, &toy}, &options, NULL);
        assert_int_equal(result.status, isinf(optimum) ? STATUS_INFEASIBLE : STATUS_OPTIMAL);
        assert_true(isinf(optimum) || result.progress.objective == optimum);
        result_free(&result);
    }
}

static void an_early_stop_has_a_true_bound(void **state) {
    (void)state;
    Random random = {2};
    int stops[STOP_ERROR + 1] = {0};
    for (int i = 0; i < 600; i++) {
        Toy toy = random_toy(&random);
        Options options = options_default();
        toy.order = (NodeOrder)(i / 3 % 3);
        toy.gives_up = i % 3 == 0;
        options.node_limit = i % 3 == 1 ? i / 6 : -1;
        options.gap = i % 3 == 2 ? 0.3 : 0;
        Result result = solve(&(Problem){&TOY, SENSE_MIN, &toy}, &options, NULL);
        stops[result.stop_reason]++;
        assert_true(!(result.progress.bound > optimum_of(&toy)));
        assert_int_equal(result.status == STATUS_OPTIMAL,
                         result.progress.bound == result.progress.objective);
        assert_true(result.stop_reason != STOP_NODE_LIMIT ||
                    result.progress.statistics.nodes == options.node_limit);
        result_free(&result);
    }
    assert_true(stops[STOP_NUMERICAL] > 0 && stops[STOP_NODE_LIMIT] > 0 && stops[STOP_GAP] > 0);
}

static void an_infeasible_solution_is_never_shown(void **state) {
    (void)state;
    Random random = {3};
    Toy toy = random_toy(&random);
    unsigned nothing = 0;
    Options options = options_default();
    options.start = (Solution){&nothing, sizeof nothing};
    Result result = solve(&(Problem){&TOY, SENSE_MIN, &toy}, &options, NULL);
    assert_int_equal(result.stop_reason, STOP_ERROR);
    assert_null(result.solution.data);
    assert_string_equal(result.error, "a solution from start failed the check: too light");
}

/* Whether an assertion ends the search for the first bit alone, which is the optimum. */
static bool aborts_with_excess(int excess) {
    Toy toy = {.cost = {1, 1, 1}, .weight = {1}, .needed = 1, .excess = excess};
    pid_t child = fork();
    if (child == 0) {
        close(STDERR_FILENO);
        Options options = options_default();
        options.debug_solution = (Solution){&(unsigned){1}, sizeof(unsigned)};
        solve(&(Problem){&TOY, SENSE_MIN, &toy}, &options, NULL);
        _exit(0);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT;
}

static void the_debug_solution_catches_a_false_bound(void **state) {
    (void)state;
    assert_false(aborts_with_excess(0));
    assert_true(aborts_with_excess(1));
}

/* Either of the two is a thousand times as slow, and the other needs several turns. */
static void the_faster_of_two_methods_ends_the_solve(void **state) {
    (void)state;
    Random random = {3};
    Options options = options_default();
    for (int i = 0; i < 20; i++) {
        Toy first = random_toy(&random);
        first.needed = 30;
        Toy second = first;
        first.alternative = &second;
        first.node_work = i % 2 ? 100000 : 100000000;
        second.node_work = i % 2 ? 100000000 : 100000;
        Result result = solve(&(Problem){&TOY, SENSE_MIN, &first}, &options, NULL);
        assert_int_equal(result.status, STATUS_OPTIMAL);
        assert_true(result.progress.objective == optimum_of(&first));
        assert_string_equal(result.progress.statistics.method, i % 2 ? "search" : "other");
        result_free(&result);
    }
}

static void count_turn(void *turns) {
    ++*(int *)turns;
}

/* Turns of 2, 4 and up to 128 million make 254, and are due after three times that. */
static void spend_for_seven_turns(Solver *solver, void *turns) {
    alternative_set(solver, "other", count_turn, turns);
    meter_spend(&solver->meter, 800000000);
    alternative_take_turn(solver);
}

static void neither_a_long_node_nor_a_turn_without_proof_loses_turns(void **state) {
    (void)state;
    int turns = 0;
    with_solver(spend_for_seven_turns, &turns);
    assert_int_equal(turns, 7);
}

/* The first search lasts until threads have joined it, and gives up. */
static void solve_toy_twice(Solver *solver, const void *data) {
    Toy first = *(const Toy *)data;
    first.gives_up = true;
    while (solver->rank == 0 && !run_wants_threads(solver->run)) {
        meter_spend(&solver->meter, 1);
    }
    solve_toy(solver, &first);
    solve_toy(solver, data);
}

static void a_search_proves_what_a_shared_one_gave_up(void **state) {
    (void)state;
    Random random = {11};
    ProblemType type = TOY;
    type.solve = solve_toy_twice;
    Options options = options_default();
    options.threads = 3;
    for (int i = 0; i < 20; i++) {
        Toy toy = random_toy(&random);
        toy.needed = 30;
        toy.is_shared = true;
        Result result = solve(&(Problem){&type, SENSE_MIN, &toy}, &options, NULL);
        assert_int_equal(result.status, STATUS_OPTIMAL);
        assert_true(result.progress.objective == optimum_of(&toy));
        result_free(&result);
    }
}

static void the_bound_moves_before_the_first_child_is_done(void **state) {
    (void)state;
    Random random = {7};
    int moved[2] = {0};
    for (int i = 0; i < 200; i++) {
        Toy toy = random_toy(&random);
        toy.needed = 35;
        Options options = options_default();
        options.aspires_eagerly = true;
        options.node_limit = 120;
        for (int aspires = 0; aspires < 2; aspires++) {
            toy.is_shared = aspires;
            Result result = solve(&(Problem){&TOY, SENSE_MIN, &toy}, &options, NULL);
            assert_true(!(result.progress.bound > optimum_of(&toy)));
            moved[aspires] += result.progress.bound > 0;
            result_free(&result);
        }
    }
    assert_true(moved[0] < 100 && moved[1] > 190);
}

static void the_size_of_a_regular_tree_is_foreseen(void **state) {
    (void)state;
    enum { DEPTH = 20 };
    TreeSize size = {.depth = DEPTH};
    for (int depth = DEPTH; depth > 10; depth--) {
        tree_size_note(&size, depth, INT64_C(1) << (DEPTH - depth));
    }
    assert_true(fabs(tree_size_estimate(&size, 1 << 9) / (1 << DEPTH) - 1) < 0.01);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_order_proves_the_optimum),
        cmocka_unit_test(the_faster_of_two_methods_ends_the_solve),
        cmocka_unit_test(neither_a_long_node_nor_a_turn_without_proof_loses_turns),
        cmocka_unit_test(a_search_proves_what_a_shared_one_gave_up),
        cmocka_unit_test(the_bound_moves_before_the_first_child_is_done),
        cmocka_unit_test(the_size_of_a_regular_tree_is_foreseen),
        cmocka_unit_test(an_early_stop_has_a_true_bound),
        cmocka_unit_test(an_infeasible_solution_is_never_shown),
        cmocka_unit_test(the_debug_solution_catches_a_false_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
