#include "solver/packing/heuristics/greedy.h"

enum { STEPS_PER_BAR = 300, MOST_COUNTED = 100 };

static void offer_and_free(Packer *packer, const Subproblem *subproblem, Plan plan,
                           const char *source) {
    packer_offer(packer, subproblem, &plan, source);
    arena_destroy(plan.arena);
}

Plan greedy_plan(const Subproblem *subproblem, Arena *arena, Meter *meter) {
    Rule rule = subproblem->instance->rule;
    if (subproblem->instance->bar_count > 1) {
        return fill_mixed_bars(subproblem, false, 0, arena, meter);
    }
    if (rule == RULE_COVER) {
        return fill_bars(subproblem, 0, 0, arena, meter);
    }
    KindOrder order = rule == RULE_OPEN_END  ? BY_ARRIVAL
                      : rule == RULE_CLASSES ? BY_CLASS
                                             : BY_SIZE;
    return best_fit(subproblem, order, arena, meter);
}

void offer_greedy_plan(Packer *packer, const Subproblem *subproblem, const char *source) {
    Plan plan = greedy_plan(subproblem, arena_child(packer->arena), packer->meter);
    offer_and_free(packer, subproblem, plan, source);
}

/* Counting a bar's classes takes a pass over its items. */
static bool has_short_patterns(const Subproblem *subproblem) {
    return subproblem->wants.count <= MOST_COUNTED * (1 + subproblem_volume(subproblem) /
                                                              subproblem->instance->bars->capacity);
}

void offer_careful_plans(Packer *packer, const Subproblem *subproblem, double aim,
                         const char *source) {
    Rule rule = packer->instance->rule;
    int64_t waste = subproblem_waste_budget(subproblem, aim);
    if (packer->instance->bar_count > 1) {
        for (int pass = 0; pass < (packer->best.arena ? 1 : 2) && goal_is_open(&packer->goal);
             pass++) {
            Plan plan = fill_mixed_bars(subproblem, pass == 1, STEPS_PER_BAR,
                                        arena_child(packer->arena), packer->meter);
            offer_and_free(packer, subproblem, plan, source);
        }
        return;
    }
    if (waste >= 0 && rule == RULE_CLASSES && has_short_patterns(subproblem) &&
        goal_is_open(&packer->goal)) {
        Plan plan = best_fit(subproblem, BY_SIZE, arena_child(packer->arena), packer->meter);
        offer_and_free(packer, subproblem, plan, source);
    }
    if (waste >= 0 && goal_is_open(&packer->goal)) {
        Arena *arena = arena_child(packer->arena);
        int64_t bars = (int64_t)aim - 1 - subproblem->fixed.cost;
        Plan plan = rule == RULE_OPEN_END
                        ? fill_open_ends(subproblem, bars, STEPS_PER_BAR, arena, packer->meter)
                        : fill_bars(subproblem, waste, STEPS_PER_BAR, arena, packer->meter);
        offer_and_free(packer, subproblem, plan, source);
    }
}
