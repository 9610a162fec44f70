#include "solver/packing/model.h"

#include "solver/support/sort.h"

enum { WORK_PER_ITEM = 100 };

/* Each piece is given one kerf, and so is the bar, since the last piece needs none. */
static void group_items(Model *model) {
    const PackingProblem *problem = model->problem;
    Arena *arena = model->instance.arena;
    Ranking order = {0};
    for (int i = 0; i < problem->item_count; i++) {
        if (problem->items[i].quantity > 0) {
            VECTOR_PUSH(arena, order, (Ranked){(double)-problem->items[i].size, i});
        }
    }
    sort_ranked(arena, order.at, order.count);
    Shares *items = &model->items;
    items->shares = ARENA_NEW(arena, Term, order.count);
    items->first = ARENA_NEW(arena, int, order.count + 1);
    for (int i = 0; i < order.count; i++) {
        const PackingItem *item = &problem->items[order.at[i].index];
        if (i == 0 || order.at[i].key != order.at[i - 1].key) {
            VECTOR_PUSH(arena, model->instance.kinds, (Kind){.size = item->size + problem->kerf});
            items->kind_count++;
        }
        model->instance.kinds.at[items->kind_count - 1].demand += item->quantity;
        items->shares[i] = (Term){order.at[i].index, item->quantity};
        items->first[items->kind_count] = i + 1;
    }
    arena_free(arena, order.at);
}

static void describe_bars(Model *model) {
    const PackingProblem *problem = model->problem;
    Instance *instance = &model->instance;
    int64_t pieces = 0;
    for (int kind = 0; kind < instance->kinds.count; kind++) {
        pieces += instance->kinds.at[kind].demand;
    }
    const Stock *stock = problem->stock;
    instance->bar_count = 1;
    instance->bars = ARENA_NEW(instance->arena, Bar, 1);
    instance->bars[0] = (Bar){
        .capacity = max_i64(0, stock->length - problem->trim + problem->kerf),
        .cost = 1,
        .supply = stock->quantity == STOCK_UNLIMITED ? pieces : min_i64(pieces, stock->quantity),
    };
    model->cost_unit = stock->cost;
}

static void cancel_common_factor(Instance *instance) {
    int64_t factor = 0;
    for (int kind = 0; kind < instance->kinds.count && factor != 1; kind++) {
        factor = gcd_i64(factor, size_of(instance, kind));
    }
    if (factor <= 1) {
        return;
    }
    for (int kind = 0; kind < instance->kinds.count; kind++) {
        instance->kinds.at[kind].size /= factor;
    }
    for (int bar = 0; bar < instance->bar_count; bar++) {
        instance->bars[bar].capacity /= factor;
    }
}

Model *model_create(Solver *solver, const PackingProblem *problem) {
    Model *model = ARENA_NEW(solver->arena, Model, 1);
    *model = (Model){.solver = solver, .problem = problem, .instance.arena = solver->arena};
    group_items(model);
    describe_bars(model);
    cancel_common_factor(&model->instance);
    return model;
}

static Solution lines_of(const Plan *plan) {
    size_t count = 0;
    for (int p = 0; p < plan_size(plan); p++) {
        count += (size_t)plan_pattern(plan, p).count;
    }
    PlanLine *lines = ARENA_NEW(plan->arena, PlanLine, count);
    PlanLine *line = lines;
    for (int p = 0; p < plan_size(plan); p++) {
        Sparse pattern = plan_pattern(plan, p);
        for (int i = 0; i < pattern.count; i++) {
            *line++ = (PlanLine){p, (int32_t)pattern.tag, plan->repeats.at[p],
                                 pattern.terms[i].index, pattern.terms[i].value};
        }
    }
    return (Solution){lines, count * sizeof *lines};
}

void model_submit(const Model *model, const Plan *plan, const char *source) {
    Plan dealt = deal_plan(plan, &model->items, arena_child(model->solver->arena));
    solver_submit(model->solver, lines_of(&dealt), source);
    arena_destroy(dealt.arena);
    meter_spend(&model->solver->meter, (int64_t)WORK_PER_ITEM * model->problem->item_count);
}

Plan model_incumbent(const Model *model, Arena *arena) {
    const Shares *items = &model->items;
    int *kind_of = ARENA_NEW(arena, int, model->problem->item_count);
    for (int kind = 0; kind < items->kind_count; kind++) {
        for (int share = items->first[kind]; share < items->first[kind + 1]; share++) {
            kind_of[items->shares[share].index] = kind;
        }
    }
    Solution solution = solver_incumbent(model->solver);
    const PlanLine *lines = solution.data;
    size_t count = solution.size / sizeof *lines;
    Plan plan = plan_empty(arena, &model->instance);
    TermVector terms = {0};
    for (size_t i = 0; i < count; i++) {
        if (lines[i].item != NO_ITEM) {
            VECTOR_PUSH(arena, terms, (Term){kind_of[lines[i].item], lines[i].count});
        }
        if (i + 1 == count || lines[i + 1].pattern != lines[i].pattern) {
            plan_add(&plan, sparse_normalise(&terms, lines[i].stock), lines[i].repeats);
            terms.count = 0;
        }
    }
    return plan;
}
