#include "solver/packing/plan.h"

Plan plan_empty(Arena *arena, const Instance *instance) {
    return (Plan){.arena = arena, .instance = instance};
}

void plan_add(Plan *plan, Sparse pattern, int64_t repeats) {
    if (repeats > 0 && pattern.count > 0) {
        sparse_list_add(plan->arena, &plan->patterns, pattern);
        VECTOR_PUSH(plan->arena, plan->repeats, repeats);
        plan->cost += repeats * plan->instance->bars[pattern.tag].cost;
    }
}

void plan_append(Plan *plan, const Plan *other) {
    for (int p = 0; p < plan_size(other); p++) {
        plan_add(plan, plan_pattern(other, p), other->repeats.at[p]);
    }
}

/* In `bars` of the bars with pattern `index`, takes `copies` merged items apart. */
static void split_items(Plan *plan, int index, int64_t bars, Merge merge, int64_t copies) {
    Sparse pattern = plan_pattern(plan, index);
    TermVector terms = {0};
    for (int i = 0; i < pattern.count; i++) {
        VECTOR_PUSH(plan->arena, terms, pattern.terms[i]);
    }
    VECTOR_PUSH(plan->arena, terms, (Term){merge.merged, -copies});
    VECTOR_PUSH(plan->arena, terms, (Term){merge.first, copies});
    VECTOR_PUSH(plan->arena, terms, (Term){merge.second, copies});
    plan->repeats.at[index] -= bars;
    plan->cost -= bars * plan->instance->bars[pattern.tag].cost;
    plan_add(plan, sparse_normalise(&terms, pattern.tag), bars);
    arena_free(plan->arena, terms.at);
}

void plan_unmerge(Plan *plan, Merge merge) {
    int64_t left = merge.times;
    for (int p = plan_size(plan) - 1; p >= 0 && left > 0; p--) {
        int64_t held = sparse_value(plan_pattern(plan, p), merge.merged);
        while (held > 0 && left > 0 && plan->repeats.at[p] > 0) {
            int64_t copies = min_i64(held, left);
            int64_t bars = min_i64(plan->repeats.at[p], left / copies);
            split_items(plan, p, bars, merge, copies);
            left -= bars * copies;
        }
    }
}
