#include "solver/packing/makespan/makespan.h"

#include <math.h>

#include "solver/engine/thread_pool.h"
#include "solver/packing/makespan/instant.h"
#include "solver/packing/makespan/schedule.h"
#include "solver/packing/model/model.h"
#include "solver/packing/search/method.h"

enum {
    FIRST_BREADTH = 12, /* 64 sums a side, which cost no more than the differencing */
    BREADTH_STEP = 6,   /* eight times the work, so the earlier breadths add little */
    QUICK_BREADTH = 24, /* some tens of microseconds for two machines */
    MOST_BREADTH = 42,  /* two lists of 32 MiB at most */
    REBALANCE_WORK_PER_JOB = 3000,
    MOST_QUICK_PROBES = 40, /* halvings that cover a gap of 10^12 */
    /* With so many jobs of each duration, a wide search meets the same sums over and over, while
     * the LP has few rows. */
    JOBS_PER_BATCH = 4,
};

/* Makespans are in the model's units. */
typedef struct Makespan {
    Solver *solver;
    const PackingProblem *problem;
    Model *model; /* of the jobs that take time */
    int machines;
    int64_t lower;
    int64_t upper;
    Packer *packer; /* one for all capacities, so that each starts with the others' patterns */
} Makespan;

static void prove(Makespan *search, int64_t lower) {
    search->lower = max_i64(search->lower, lower);
    solver_prove(search->solver, (double)(search->lower * search->model->size_unit));
}

static void take_plan(void *context, const Plan *plan, const char *source) {
    Makespan *search = context;
    Arena *arena = arena_child(search->solver->arena);
    Solution timed = model_solution_of(search->model, plan, arena);
    solver_submit(search->solver, instant_jobs_add(search->problem, timed, arena), source);
    arena_destroy(arena);
    meter_spend(&search->solver->meter, (int64_t)MODEL_WORK_PER_ITEM * search->problem->item_count);
    search->upper = (int64_t)search->solver->cutoff / search->model->size_unit;
}

static void take_schedule(Makespan *search, const Schedule *schedule, const char *source) {
    if (schedule_makespan(schedule) < search->upper) {
        Plan plan = schedule_plan(schedule, arena_child(schedule->arena));
        take_plan(search, &plan, source);
        arena_destroy(plan.arena);
    }
}

/* The longest jobs up to the end of each kind. */
typedef struct Longest {
    int64_t jobs;
    int64_t volume;
} Longest;

static int64_t volume_of_longest(const Instance *instance, const Longest *longest, int64_t jobs) {
    int kind = 0;
    for (int span = instance->kinds.count; span > 1; span -= span / 2) {
        kind += longest[kind + span / 2].jobs < jobs ? span / 2 : 0;
    }
    return longest[kind].volume + (jobs - longest[kind].jobs) * size_of(instance, kind);
}

/* Of the n longest jobs, the r = n mod m machines that have the most do at least r * ceil(n / m),
 * and at best those are the shortest of them. */
static int64_t crowding_among(const Instance *instance, const Longest *longest, int64_t jobs,
                              int64_t machines) {
    int64_t crowded = jobs % machines > 0 ? jobs % machines : machines;
    int64_t spared = jobs - crowded * (int64_t)ceil_div(jobs, machines);
    return (int64_t)ceil_div(volume_of_longest(instance, longest, jobs) -
                                 volume_of_longest(instance, longest, spared),
                             crowded);
}

/* It is tried at the end of each kind, and where one job begins a new round. */
static int64_t crowding_bound(const Instance *instance, int64_t machines) {
    Longest *longest = ARENA_NEW(instance->arena, Longest, instance->kinds.count + 1);
    for (int k = 0; k < instance->kinds.count; k++) {
        const Kind *kind = &instance->kinds.at[k];
        longest[k + 1] = (Longest){longest[k].jobs + kind->demand,
                                   longest[k].volume + kind->demand * kind->size};
    }
    int64_t bound = (int64_t)ceil_div(longest[instance->kinds.count].volume, machines);
    for (int k = 1; k <= instance->kinds.count; k++) {
        int64_t jobs = longest[k].jobs;
        bound = max_i64(bound, crowding_among(instance, longest, jobs, machines));
        bound = max_i64(bound,
                        crowding_among(instance, longest, jobs - (jobs - 1) % machines, machines));
    }
    arena_free(instance->arena, longest);
    return bound;
}

/* Asks whether the jobs fit at this capacity. Returns false if that stays unknown. */
static bool probe(Makespan *search, int64_t capacity, bool exactly) {
    Packer *packer = search->packer;
    packer->incumbent->instance->bars->capacity = capacity;
    packer_restart(packer, (double)search->machines + 1);
    /* Any plan with no more bars than there are machines will do. */
    goal_raise(&packer->incumbent->goal, search->machines);
    Subproblem *root = pack_quickly(packer);
    if (exactly) {
        pack_exactly(packer, root);
    }
    arena_destroy(root->arena);
    if (!packer->incumbent->best.arena && !packer_is_open(packer)) {
        prove(search, capacity + 1);
    }
    return !packer_is_open(packer);
}

/* Bisection by greedy plans and combinatorial bounds alone, as in Coffman, Garey and Johnson's
 * MULTIFIT. */
static void probe_quickly(Makespan *search) {
    int64_t failed = search->lower - 1;
    for (int i = 0; i < MOST_QUICK_PROBES && failed + 1 < search->upper; i++) {
        int64_t capacity = i == 0 ? search->lower : failed + (search->upper - failed) / 2;
        probe(search, capacity, false);
        failed = search->upper > capacity ? capacity : failed;
    }
}

/* The optimum is usually close to the bound, so steps up from there double until a schedule is
 * found, and only then is the interval halved (da Silva and Schouery, Algorithm 3). */
static void probe_exactly(void *context) {
    Makespan *search = context;
    int64_t first_upper = search->upper;
    bool settled = true;
    for (int64_t step = 1; settled && search->lower < search->upper;
         step = min_i64(2 * step, first_upper)) {
        int64_t gap = search->upper - search->lower;
        int64_t above = search->upper == first_upper ? min_i64(step, gap) - 1 : (gap - 1) / 2;
        settled = probe(search, search->lower + above, true);
    }
}

static int64_t wide_effort(const Schedule *schedule, int breadth) {
    return (int64_t)REBALANCE_WORK_PER_JOB * schedule->job_count +
           ((int64_t)64 * min_int(schedule->machine_count, 64) << breadth / 2);
}

/* Wider searches pay only while a pair of machines has more jobs than the last one covered. */
static bool covers_more_jobs(const Schedule *schedule, int breadth) {
    int pair_jobs = 2 * (schedule->job_count / schedule->machine_count + 1);
    return breadth == FIRST_BREADTH || breadth - BREADTH_STEP <= pair_jobs;
}

/* With two machines, the search that covers all jobs is exact. */
static void rebalance(Makespan *search, Schedule *schedule, int first_breadth, int most_breadth) {
    for (int breadth = first_breadth;
         breadth <= most_breadth && covers_more_jobs(schedule, breadth); breadth += BREADTH_STEP) {
        int64_t effort = wide_effort(schedule, breadth);
        schedule_rebalance(schedule, search->lower, breadth, effort);
        take_schedule(search, schedule, "local_search");
        if (schedule->machine_count == 2 && schedule->base.count == 0 &&
            breadth > schedule->job_count) {
            prove(search, schedule_makespan(schedule));
        }
    }
}

void solve_makespan(Solver *solver, const void *data) {
    const PackingProblem *problem = data;
    Model *model = model_create(solver, instant_jobs_remove(problem, solver->arena), (Rules){0});
    Instance *instance = &model->instance;
    Makespan search = {.solver = solver,
                       .problem = problem,
                       .model = model,
                       .upper = INT64_MAX,
                       .machines =
                           (int)max_i64(1, min_i64(problem->machines, instance_pieces(instance)))};
    if (solver_incumbent(solver).data) {
        search.upper = (int64_t)solver->cutoff / model->size_unit;
    }
    prove(&search, (int64_t)fmax(0, solver->bound) / model->size_unit);
    prove(&search, crowding_bound(instance, search.machines));
    Schedule *schedule = schedule_longest_first(solver, instance, search.machines);
    if (schedule) {
        take_schedule(&search, schedule, "greedy");
        rebalance(&search, schedule, FIRST_BREADTH, QUICK_BREADTH);
    }
    *instance->bars = (Bar){search.lower, 1, .supply = instance_pieces(instance)};
    search.packer = packer_create(solver, instance, (Listener){&search, take_plan, NULL, NULL}, 0);
    if (!schedule) {
        /* Best fit opens a bar only when all are fuller than the mean, so this one succeeds. */
        probe(&search, search.lower + size_of(instance, 0), false);
    }
    probe_quickly(&search);
    if (!solver_wants(solver, METHOD_HEURISTIC)) {
        threads_race(solver);
        bool is_batched = instance_pieces(instance) >= JOBS_PER_BATCH * instance->kinds.count;
        for (int breadth = QUICK_BREADTH + BREADTH_STEP;
             schedule && !is_batched && breadth <= MOST_BREADTH; breadth += BREADTH_STEP) {
            /* A wide search cannot raise the bound, so it takes turns with the probes that can. */
            rebalance(&search, schedule, breadth, breadth);
            if (breadth < MOST_BREADTH && covers_more_jobs(schedule, breadth + BREADTH_STEP)) {
                solver_attempt(solver, wide_effort(schedule, breadth + BREADTH_STEP) / 2,
                               probe_exactly, &search);
            }
        }
        probe_exactly(&search);
    }
}
