#include "solver/packing/makespan/instant.h"

#include "solver/packing/lines.h"

typedef VECTOR(PlanLine) PlanLines;

static bool is_instant(PackingItem item) {
    return item.size == 0 && item.quantity > 0;
}

static bool has_instant_jobs(const PackingProblem *problem) {
    for (int i = 0; i < problem->item_count; i++) {
        if (is_instant(problem->items[i])) {
            return true;
        }
    }
    return false;
}

const PackingProblem *instant_jobs_remove(const PackingProblem *problem, Arena *arena) {
    if (!has_instant_jobs(problem)) {
        return problem;
    }
    PackingItem *items = ARENA_COPY(arena, PackingItem, problem->items, problem->item_count);
    for (int i = 0; i < problem->item_count; i++) {
        items[i].quantity = is_instant(items[i]) ? 0 : items[i].quantity;
    }
    PackingProblem *timed = ARENA_COPY(arena, PackingProblem, problem, 1);
    timed->items = items;
    return timed;
}

/* Makes the last pattern the work of a single machine, and returns its number. */
static int32_t single_out_machine(PlanLines *lines, Arena *arena) {
    int end = lines->count;
    if (end == 0) {
        return 0;
    }
    PlanLine last = lines->at[end - 1];
    for (int k = 0; k < end && last.repeats > 1; k++) {
        PlanLine line = lines->at[k];
        if (line.pattern == last.pattern) {
            lines->at[k].repeats--;
            VECTOR_PUSH(arena, *lines, (PlanLine){last.pattern + 1, 0, 1, line.item, line.count});
        }
    }
    return lines->at[lines->count - 1].pattern;
}

Solution instant_jobs_add(const PackingProblem *problem, Solution schedule, Arena *arena) {
    if (!has_instant_jobs(problem)) {
        return schedule;
    }
    Lines timed = lines_of(schedule);
    PlanLines lines = {0};
    for (size_t k = 0; k < timed.count; k++) {
        VECTOR_PUSH(arena, lines, timed.at[k]);
    }
    int32_t pattern = single_out_machine(&lines, arena);
    for (int i = 0; i < problem->item_count; i++) {
        if (is_instant(problem->items[i])) {
            VECTOR_PUSH(arena, lines, (PlanLine){pattern, 0, 1, i, problem->items[i].quantity});
        }
    }
    return (Solution){lines.at, (size_t)lines.count * sizeof(PlanLine)};
}
