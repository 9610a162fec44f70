#include "solver/packing/model/model.h"

#include "solver/packing/model/stock.h"
#include "solver/support/sort.h"

enum { WORK_PER_ITEM = 50 };

/* Each piece is given one kerf, and so is the bar, since the last piece needs none. Where an item
 * may pass the end of its bar, it does not matter by how much. */
static int64_t size_in_model(const Model *model, int item) {
    const PackingProblem *problem = model->problem;
    int64_t size = problem->items[item].size;
    bool may_pass = model->instance.rule == RULE_COVER || model->instance.rule == RULE_OPEN_END;
    return may_pass ? min_i64(size, problem->stock->length) : size + problem->kerf;
}

/* The items that are wanted, by falling size and then by class. */
static Ranking sorted_items(const Model *model) {
    const PackingProblem *problem = model->problem;
    Arena *arena = model->instance.arena;
    Ranking order = {0};
    for (int i = 0; i < problem->item_count; i++) {
        if (problem->items[i].quantity > 0) {
            VECTOR_PUSH(arena, order, (Ranked){problem->items[i].class_id, i});
        }
    }
    sort_ranked(arena, order.at, order.count);
    for (int i = 0; i < order.count; i++) {
        order.at[i].key = (double)-size_in_model(model, order.at[i].index);
    }
    sort_ranked(arena, order.at, order.count);
    return order;
}

static void group_items(Model *model) {
    const PackingProblem *problem = model->problem;
    Instance *instance = &model->instance;
    Ranking order = sorted_items(model);
    Term *classes = ARENA_NEW(instance->arena, Term, instance->class_count);
    Shares *items = &model->items;
    items->shares = ARENA_NEW(instance->arena, Term, order.count);
    items->first = ARENA_NEW(instance->arena, int, order.count + 1);
    for (int i = 0; i < order.count; i++) {
        int index = order.at[i].index;
        const PackingItem *item = &problem->items[index];
        Kind kind = {.size = (int64_t)-order.at[i].key};
        kind.arrival = instance->rule == RULE_OPEN_END ? index : 0;
        if (instance->rule == RULE_CLASSES) {
            classes[item->class_id] = (Term){item->class_id, 1};
            kind.classes = (Sparse){&classes[item->class_id], 1, 0};
        }
        const Kind *last = i > 0 ? &instance->kinds.at[items->kind_count - 1] : NULL;
        if (!last || last->size != kind.size || last->arrival != kind.arrival ||
            last->classes.terms != kind.classes.terms) {
            VECTOR_PUSH(instance->arena, instance->kinds, kind);
            items->kind_count++;
        }
        instance->kinds.at[items->kind_count - 1].demand += item->quantity;
        items->shares[i] = (Term){index, item->quantity};
        items->first[items->kind_count] = i + 1;
    }
    arena_free(instance->arena, order.at);
}

static void cancel_common_factor(Model *model) {
    Instance *instance = &model->instance;
    int64_t factor = 0;
    for (int k = 0; k < instance->kinds.count && factor != 1; k++) {
        factor = gcd_i64(factor, size_of(instance, k));
    }
    model->size_unit = max_i64(1, factor);
    for (int k = 0; k < instance->kinds.count; k++) {
        Kind *kind = &instance->kinds.at[k];
        kind->size /= model->size_unit;
        kind->foot = instance->rule == RULE_OPEN_END ? 1 : kind->size;
    }
}

/* A limit that no bar can reach is no limit. */
static void describe_classes(Model *model) {
    const PackingProblem *problem = model->problem;
    Instance *instance = &model->instance;
    int64_t smallest = problem->stock->length;
    for (int i = 0; i < problem->item_count; i++) {
        instance->class_count = max_int(instance->class_count, problem->items[i].class_id + 1);
        smallest = min_i64(smallest, problem->items[i].size);
    }
    if (problem->max_classes >= min_i64(instance->class_count, problem->stock->length / smallest)) {
        instance->rule = RULE_FIT;
    } else {
        instance->max_classes = (int)problem->max_classes;
        instance->class_scratch = ARENA_NEW(instance->arena, int, instance->class_count);
    }
}

Model *model_create(Solver *solver, const PackingProblem *problem, Rule rule) {
    Model *model = ARENA_NEW(solver->arena, Model, 1);
    *model = (Model){
        .solver = solver, .problem = problem, .instance = {.arena = solver->arena, .rule = rule}};
    if (rule == RULE_CLASSES) {
        describe_classes(model);
    }
    group_items(model);
    cancel_common_factor(model);
    stock_to_bars(model);
    model->greatest_cost = instance_greatest_cost(&model->instance);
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
    Plan dealt =
        deal_plan(plan, &model->items, arena_child(model->solver->arena), &model->solver->meter);
    Plan assigned = stock_assign(model, &dealt, dealt.arena);
    solver_submit(model->solver, lines_of(&assigned), source);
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
