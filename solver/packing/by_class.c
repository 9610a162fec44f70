/* When a bar holds one class, the optimum is the sum of the classes' optima. That rounds each
 * class's bound up by itself, which one LP for all would not. */
#include "solver/packing/heuristics/greedy.h"
#include "solver/packing/method.h"
#include "solver/packing/reduction/bounds.h"

typedef struct Whole Whole;

/* One class, and the best that is known of it. */
typedef struct Part {
    Whole *whole;
    const int *kinds; /* of the whole, by the part's kinds */
    int kind_count;
    Plan plan; /* in the whole's kinds */
    double bound;
} Part;

struct Whole {
    Packer *packer;
    VECTOR(Part) parts;
    double bound;
    int64_t cost;
    int64_t next_offer; /* the meter's reading from which another plan is worth assembling */
};

enum { OFFER_WORK_PER_KIND = 2000 };

static void offer_parts(Whole *whole, const char *source) {
    Packer *packer = whole->packer;
    if ((double)whole->cost >= packer->best_cost) {
        return;
    }
    Plan plan = plan_empty(arena_child(packer->arena), packer->instance);
    for (int p = 0; p < whole->parts.count; p++) {
        plan_append(&plan, &whole->parts.at[p].plan);
    }
    packer_offer_plan(packer, &plan, source);
    arena_destroy(plan.arena);
    whole->next_offer =
        packer->meter->work + (int64_t)OFFER_WORK_PER_KIND * packer->instance->kinds.count;
}

static void take_plan(void *context, const Plan *plan, const char *source) {
    Part *part = context;
    Packer *packer = part->whole->packer;
    part->whole->cost += plan->cost - part->plan.cost;
    arena_destroy(part->plan.arena);
    part->plan = plan_empty(arena_child(packer->arena), packer->instance);
    TermVector terms = {0};
    for (int p = 0; p < plan_size(plan); p++) {
        sparse_copy(part->plan.arena, &terms, plan_pattern(plan, p));
        for (int i = 0; i < terms.count; i++) {
            terms.at[i].index = part->kinds[terms.at[i].index];
        }
        plan_add(&part->plan, sparse_normalise(&terms, 0), plan->repeats.at[p]);
    }
    if (packer->meter->work >= part->whole->next_offer) {
        offer_parts(part->whole, source);
    }
}

static void take_bound(void *context, double bound) {
    Part *part = context;
    if (bound > part->bound) {
        part->whole->bound += bound - part->bound;
        part->bound = bound;
        goal_raise(&part->whole->packer->goal, part->whole->bound);
    }
}

static void solve_part(Part *part, bool exactly) {
    const Packer *whole = part->whole->packer;
    Arena *arena = arena_child(whole->arena);
    Instance instance = instance_like(whole->instance, arena);
    instance.rule = RULE_FIT;
    instance.class_count = 0;
    for (int i = 0; i < part->kind_count; i++) {
        Kind kind = whole->instance->kinds.at[part->kinds[i]];
        kind.classes = (Sparse){0};
        VECTOR_PUSH(arena, instance.kinds, kind);
    }
    double limit = part->plan.arena ? (double)part->plan.cost : (double)instance.bars->supply + 1;
    Packer *packer =
        packer_create(whole->solver, &instance, (Client){part, take_plan, take_bound}, limit);
    Subproblem *root = pack_quickly(packer);
    if (exactly) {
        pack_exactly(packer, root);
    }
    arena_destroy(packer->arena);
    arena_destroy(arena);
}

void pack_class_by_class(Packer *packer, bool exactly) {
    const Instance *instance = packer->instance;
    Subproblem *root = subproblem_create(packer->arena, packer->instance);
    goal_raise(&packer->goal, volume_bound(root));
    Plan first = best_fit(root, BY_CLASS, root->arena, packer->meter);
    packer_offer_plan(packer, &first, "greedy");

    Whole whole = {.packer = packer, .next_offer = INT64_MAX};
    IntVector kinds = subproblem_kinds(root, BY_CLASS, packer->arena);
    for (int i = 0; i < kinds.count; i++) {
        if (i == 0 || class_of(instance, kinds.at[i]) != class_of(instance, kinds.at[i - 1])) {
            VECTOR_PUSH(packer->arena, whole.parts, (Part){.whole = &whole, .kinds = &kinds.at[i]});
        }
        whole.parts.at[whole.parts.count - 1].kind_count++;
    }
    for (int pass = 0; pass <= exactly; pass++) {
        for (int p = 0; p < whole.parts.count; p++) {
            Part *part = &whole.parts.at[p];
            if (pass == 0 || part->bound < (double)part->plan.cost) {
                solve_part(part, pass == 1);
            }
        }
        whole.next_offer = 0;
        offer_parts(&whole, "greedy");
    }
}
