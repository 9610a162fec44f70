#include "solver/packing/preference/wish.h"

#include <math.h>

#include "solver/packing/lines.h"

static double score_of(const PackingProblem *problem, Solution plan) {
    int patterns = 0;
    Wide longest = 0;
    Wide scrap = 0;
    for (Lines rest = lines_of(plan); rest.count > 0; patterns++) {
        Lines pattern = take_pattern(&rest);
        longest = offcut_of(problem, pattern) > longest ? offcut_of(problem, pattern) : longest;
        scrap +=
            pattern.at->repeats * (problem->stock[pattern.at->stock].length -
                                   load_of(problem, pattern, 0) - reusable_of(problem, pattern));
    }
    return problem->prefer == PREFER_FEW_PATTERNS  ? patterns
           : problem->prefer == PREFER_LONG_OFFCUT ? -(double)longest
                                                   : (double)scrap;
}

static Plan normal_form(const Wish *wish, const Plan *plan) {
    Arena *arena = arena_child(wish->arena);
    Model *model = wish->model;
    Aggregation demands = aggregation_of_demands(&model->instance, model->items.kind_count, arena);
    return postsolve_plan(plan, &demands, arena, &model->solver->meter);
}

Wish *wish_create(Solver *solver, const PackingProblem *problem, Solution plan,
                  PlanListener *improved, void *context) {
    Rules rules = {.keeps_entries_apart = problem->prefer == PREFER_FEW_PATTERNS,
                   .keeps_stock = problem->stock_count > 1};
    Wish *wish = ARENA_NEW(solver->arena, Wish, 1);
    *wish = (Wish){.model = model_create(solver, problem, rules),
                   .arena = solver->arena,
                   .score = score_of(problem, plan),
                   .improved = improved,
                   .context = context};
    /* A single kind of bar is counted, but a wish may take as many free ones as it likes. */
    if (wish->model->cost_unit == 0) {
        wish->model->instance.bars->cost = 0;
    }
    Plan given = model_plan_of(wish->model, plan, wish->arena);
    if (!given.arena) {
        return NULL;
    }
    wish->best = normal_form(wish, &given);
    return wish;
}

bool wish_offer(Wish *wish, const Plan *plan) {
    Plan normal = normal_form(wish, plan);
    Solution lines = model_solution_of(wish->model, &normal, normal.arena);
    double score = score_of(wish->model->problem, lines);
    if (score > wish->score) {
        arena_destroy(normal.arena);
        return false;
    }
    arena_destroy(wish->best.arena);
    wish->best = normal;
    if (score < wish->score) {
        wish->score = score;
        wish->improved(wish->context, lines);
    }
    return true;
}

/* A bar's offcut is its room in the problem's units, plus this. */
static int64_t offcut_beyond_room(const Model *model) {
    const PackingProblem *problem = model->problem;
    return max_i64(0, problem->stock->length - problem->trim + problem->kerf) % model->size_unit -
           problem->kerf;
}

int64_t wish_reusable_room(const Wish *wish) {
    const Model *model = wish->model;
    int64_t least = model->problem->min_offcut;
    return least > 0 ? (int64_t)ceil_div(least - offcut_beyond_room(model), model->size_unit)
                     : INT64_MAX;
}

int64_t wish_scrap(const Wish *wish, int64_t room) {
    const Model *model = wish->model;
    int64_t offcut = room * model->size_unit + offcut_beyond_room(model);
    return model->problem->trim + (room < wish_reusable_room(wish) ? offcut : 0);
}
