#include "solver/engine/selection.h"

#include <assert.h>

bool *selection_check(Solution solution, int count, const char *noun, Arena *scratch,
                      Verdict *verdict) {
    bool *chosen = ARENA_NEW(scratch, bool, count);
    const int32_t *indices = solution.data;
    for (size_t i = 0; i < solution.size / sizeof *indices; i++) {
        if (indices[i] < 0 || indices[i] >= count) {
            verdict_reject(verdict, "%s %d does not exist", noun, indices[i]);
        } else if (chosen[indices[i]]) {
            verdict_reject(verdict, "%s %d is chosen twice", noun, indices[i]);
        } else {
            chosen[indices[i]] = true;
        }
    }
    return chosen;
}

bool *selection_check_knapsack(Solution solution, const Knapsack *knapsack, Arena *scratch,
                               Verdict *verdict) {
    bool *chosen = selection_check(solution, knapsack->count, "item", scratch, verdict);
    int64_t weight = 0;
    for (int i = 0; i < knapsack->count; i++) {
        weight += chosen[i] ? knapsack->weights[i] : 0;
        verdict->objective += chosen[i] ? (double)knapsack->profits[i] : 0;
    }
    if (weight > knapsack->capacity) {
        double scale = (double)knapsack->scale;
        verdict_reject(verdict, "the items weigh %.15g, but the capacity is %.15g",
                       (double)weight / scale, (double)knapsack->capacity / scale);
    }
    return chosen;
}

static bool submit_items(Solver *solver, const bool *chosen, int count, const char *source) {
    int32_t *indices = ARENA_NEW(solver->arena, int32_t, count);
    size_t size = 0;
    for (int i = 0; i < count; i++) {
        if (chosen[i]) {
            indices[size++] = i;
        }
    }
    bool better = solver_submit(solver, (Solution){indices, size * sizeof *indices}, source);
    arena_free(solver->arena, indices);
    return better;
}

bool selection_submit(Solver *solver, const bool *chosen, int count, const char *source) {
    if (!solver->bundles || count == 0) {
        return submit_items(solver, chosen, count, source);
    }
    assert(count == solver->bundles->items.count);
    bool *items = bundles_to_items(solver->bundles, chosen, solver->arena);
    bool better = submit_items(solver, items, solver->bundles->goods->item_count, source);
    arena_free(solver->arena, items);
    return better;
}

static bool *chosen_bundles(const Bundles *bundles, Solution solution, Arena *arena) {
    bool *items = selection_check(solution, bundles->goods->item_count, "", arena, &(Verdict){0});
    bool *chosen = bundles_from_items(bundles, items, arena);
    arena_free(arena, items);
    return chosen;
}

bool *selection_incumbent(const Solver *solver, int count, Arena *arena) {
    Solution incumbent = solver_incumbent(solver);
    return solver->bundles ? chosen_bundles(solver->bundles, incumbent, arena)
                           : selection_check(incumbent, count, "", arena, &(Verdict){0});
}

bool selection_has(const Solver *solver, Solution solution, int index) {
    if (solver->bundles) {
        bool *chosen = chosen_bundles(solver->bundles, solution, solver->arena);
        bool has = chosen[index];
        arena_free(solver->arena, chosen);
        return has;
    }
    const int32_t *indices = solution.data;
    for (size_t k = 0; k < solution.size / sizeof *indices; k++) {
        if (indices[k] == index) {
            return true;
        }
    }
    return false;
}
