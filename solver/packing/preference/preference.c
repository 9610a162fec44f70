/* Patterns and scrap are lowered by a large neighbourhood search: a few patterns at a time are cut
 * anew, better if that can be done and else differently. A small plan is also searched whole. */
#include "solver/packing/preference/preference.h"

#include "solver/packing/preference/long_offcut.h"
#include "solver/packing/preference/recut.h"

enum {
    MOST_CHOSEN = 7,         /* with more patterns, a search seldom finishes */
    WORK_PER_CHOSEN = 40000, /* which lets most searches of four finish */
    WORK_PER_PATTERN = 200,
    ROUNDS = 4, /* of the neighbourhood search, each after a longer search of the whole */
};

static bool counts_patterns(const Wish *wish) {
    return wish->model->problem->prefer == PREFER_FEW_PATTERNS;
}

/* Cuts `chosen[p]` bars of each pattern anew, `times` over. Returns whether the search finished. */
static bool recut_chosen(Wish *wish, const int64_t *chosen, int64_t times, Recut question) {
    const Plan *best = &wish->best;
    const Instance *instance = best->instance;
    Arena *arena = arena_child(wish->arena);
    Plan old = plan_empty(arena, instance);
    Plan whole = plan_empty(arena, instance);
    question.supply = ARENA_NEW(arena, int64_t, instance->bar_count);
    for (int p = 0; p < plan_size(best); p++) {
        int64_t kept = best->repeats.at[p] - times * chosen[p];
        plan_add(&old, plan_pattern(best, p), chosen[p]);
        plan_add(&whole, plan_pattern(best, p), kept);
        question.supply[plan_pattern(best, p).tag] -= kept;
    }
    for (int b = 0; b < instance->bar_count; b++) {
        const Bar *bar = &instance->bars[b];
        question.supply[b] = bar->is_uncut ? 0 : (bar->supply + question.supply[b]) / times;
    }
    meter_spend(&wish->model->solver->meter,
                (int64_t)WORK_PER_PATTERN * (10 + plan_size(best)) + instance->bar_count);
    question.wish = wish;
    question.old = &old;
    Plan found = plan_empty(arena, instance);
    bool has_finished = recut(&question, &found);
    for (int p = 0; p < plan_size(&found); p++) {
        plan_add(&whole, plan_pattern(&found, p), times * found.repeats.at[p]);
    }
    if (plan_size(&found) > 0) {
        wish_offer(wish, &whole);
    }
    arena_destroy(arena);
    return has_finished;
}

/* Of two patterns, the one that repeats less, or that leaves more room: those are the ones to mend.
 */
static int draw_pattern(const Wish *wish, Random *random) {
    const Plan *best = &wish->best;
    int a = random_below(random, plan_size(best));
    int b = random_below(random, plan_size(best));
    bool prefers_a = counts_patterns(wish)
                         ? best->repeats.at[a] <= best->repeats.at[b]
                         : pattern_waste(best->instance, plan_pattern(best, a)) >=
                               pattern_waste(best->instance, plan_pattern(best, b));
    return prefers_a ? a : b;
}

static void recut_some(Wish *wish) {
    Random *random = &wish->model->solver->random;
    const Plan *best = &wish->best;
    int64_t *chosen = ARENA_NEW(wish->arena, int64_t, plan_size(best));
    int count = 2 + random_below(random, MOST_CHOSEN - 1);
    for (int k = 0; k < count; k++) {
        int p = draw_pattern(wish, random);
        chosen[p] = counts_patterns(wish) ? best->repeats.at[p]
                                          : min_i64(best->repeats.at[p], chosen[p] + 1);
    }
    int64_t times = INT64_MAX;
    for (int p = 0; p < plan_size(best); p++) {
        times = chosen[p] > 0 ? min_i64(times, best->repeats.at[p] / chosen[p]) : times;
    }
    Recut question = {.work = (int64_t)WORK_PER_CHOSEN * count,
                      .takes_an_equal = random_below(random, 2)};
    recut_chosen(wish, chosen, times, question);
    arena_free(wish->arena, chosen);
}

static void search_neighbourhoods(Wish *wish, int64_t work) {
    const Meter *meter = &wish->model->solver->meter;
    int64_t start = meter->work;
    for (int round = ROUNDS - 1; round >= 0; round--) {
        int64_t share = work >> 2 * round;
        if (recut_chosen(wish, wish->best.repeats.at, 1, (Recut){.work = share / 4})) {
            return;
        }
        while (meter->work < start + share) {
            recut_some(wish);
        }
    }
}

void improve_preference(Solver *solver, const PackingProblem *problem, Solution plan,
                        PlanListener *improved, void *context) {
    int64_t work_limit = solver->meter.work + PREFERENCE_WORK / (problem->siblings + 1);
    Wish *wish = plan.size > 0 ? wish_create(solver, problem, plan, improved, context) : NULL;
    if (!wish) {
        return;
    }
    int64_t work = max_i64(0, work_limit - solver->meter.work);
    if (problem->prefer == PREFER_LONG_OFFCUT) {
        seek_long_offcut(wish, work);
        return;
    }
    /* Waste that is gathered in one offcut is seldom scrap. */
    if (problem->prefer == PREFER_LEAST_SCRAP && problem->min_offcut > 0) {
        seek_long_offcut(wish, work / 2);
    }
    search_neighbourhoods(wish, max_i64(0, work_limit - solver->meter.work));
}
