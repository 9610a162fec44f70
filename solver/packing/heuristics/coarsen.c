/* Fernandez de la Vega and Lueker's linear grouping. Kinds that are neighbours in size become one.
 * Given the size of the largest of them, a plan for the groups is a plan for the kinds. Given that
 * of the smallest, a bound for the groups is a bound for the kinds. To cover bars, it is the other
 * way round. */
#include "solver/packing/heuristics/coarsen.h"

#include "solver/packing/method.h"
#include "solver/packing/model/deal.h"
#include "solver/packing/search/tree.h"

enum { FIRST_GROUPS = 60, MOST_GROUPS = 1000, GROWTH = 3, LEAST_KINDS_PER_GROUP = 8 };

typedef struct Coarsening {
    Packer *packer;
    const Subproblem *root;
    Shares groups;
    bool for_plans; /* or else for bounds */
} Coarsening;

static void take_plan(void *context, const Plan *plan, const char *source) {
    (void)source;
    Coarsening *coarsening = context;
    if (coarsening->for_plans &&
        packer_would_take(coarsening->packer, coarsening->root, plan->cost)) {
        Plan dealt = deal_plan(plan, &coarsening->groups, arena_child(plan->arena),
                               coarsening->packer->meter);
        packer_offer(coarsening->packer, coarsening->root, &dealt, "grouping");
        arena_destroy(dealt.arena);
    }
}

static void take_bound(void *context, double bound) {
    Coarsening *coarsening = context;
    if (!coarsening->for_plans) {
        goal_raise(&coarsening->packer->goal, (double)coarsening->root->fixed.cost + bound);
    }
}

static Shares group_kinds(const Subproblem *root, IntVector kinds, int count, Arena *arena) {
    Shares groups = {count, ARENA_NEW(arena, int, count + 1), ARENA_NEW(arena, Term, kinds.count)};
    for (int i = 0; i < kinds.count; i++) {
        groups.shares[i] = (Term){kinds.at[i], demand_of(root, kinds.at[i])};
    }
    for (int group = 0; group <= count; group++) {
        groups.first[group] = (int)((int64_t)kinds.count * group / count);
    }
    return groups;
}

static void solve_groups(Coarsening *coarsening, Arena *arena) {
    const Packer *fine = coarsening->packer;
    const Shares *groups = &coarsening->groups;
    Instance instance = instance_like(fine->instance, arena);
    for (int group = 0; group < groups->kind_count; group++) {
        int end = groups->first[group + 1];
        int model =
            coarsening->for_plans != (instance.rule == RULE_COVER) ? groups->first[group] : end - 1;
        Kind kind = fine->instance->kinds.at[groups->shares[model].index];
        kind.demand = 0;
        for (int share = groups->first[group]; share < end; share++) {
            kind.demand += groups->shares[share].value;
        }
        VECTOR_PUSH(arena, instance.kinds, kind);
    }
    Client client = {coarsening, take_plan, take_bound};
    double limit = fine->best_cost - (double)coarsening->root->fixed.cost;
    Packer *packer = packer_create(fine->solver, &instance, client, limit);
    packer->techniques.dives = false;
    Subproblem *root = pack_quickly(packer);
    if (goal_is_open(&packer->goal)) {
        search_root(packer, root);
    }
    arena_destroy(packer->arena);
}

void pack_coarsely(Packer *packer, const Subproblem *root) {
    if (packer->instance->rule != RULE_FIT && packer->instance->rule != RULE_COVER) {
        return;
    }
    Arena *arena = arena_child(packer->arena);
    IntVector kinds = subproblem_kinds(root, BY_SIZE, arena);
    int most = min_int(MOST_GROUPS, kinds.count / LEAST_KINDS_PER_GROUP);
    for (int count = FIRST_GROUPS; most > 2 * FIRST_GROUPS && count <= most; count *= GROWTH) {
        Coarsening coarsening = {packer, root, group_kinds(root, kinds, count, arena), false};
        for (int pass = 0; pass < 2 && goal_is_open(&packer->goal); pass++) {
            coarsening.for_plans = pass == 0;
            solve_groups(&coarsening, arena);
        }
    }
    arena_destroy(arena);
}
