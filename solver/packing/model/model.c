#include "solver/packing/model/model.h"

#include <stdlib.h>

#include "solver/packing/model/stock.h"
#include "solver/support/sort.h"

enum { WORK_PER_STOCK = 200 };

typedef struct Item {
    Kind kind;
    int64_t penalty; /* the greatest there is, if it must be cut */
    int index;
} Item;

/* Within a kind the pieces that matter most come first, since postsolve cuts them in order. */
static int compare_items(const void *a, const void *b) {
    const Item *first = a;
    const Item *second = b;
    int order = kinds_compare(&first->kind, &second->kind);
    order = order ? order : compare_i64(second->penalty, first->penalty);
    return order ? order : first->index - second->index;
}

/* The items that are wanted, by falling size. The radix sort leaves only ties to compare. */
static Item *sorted_items(const Model *model, int *count) {
    const PackingProblem *problem = model->problem;
    Arena *arena = model->instance.arena;
    Kind *kinds = ARENA_NEW(arena, Kind, problem->item_count);
    Ranking order = {0};
    for (int i = 0; i < problem->item_count; i++) {
        kinds[i] = rules_kind_of(&model->instance, problem, i);
        if (kinds[i].demand > 0) {
            VECTOR_PUSH(arena, order, (Ranked){(double)-kinds[i].size, i});
        }
    }
    sort_ranked(arena, order.at, order.count);
    Item *items = ARENA_NEW(arena, Item, order.count);
    for (int i = 0, first_tie = 0; i < order.count; i++) {
        int item = order.at[i].index;
        int64_t penalty = penalty_of_item(problem, item);
        items[i] = (Item){kinds[item], penalty == MUST_CUT ? INT64_MAX : penalty, item};
        if (i + 1 == order.count || order.at[i + 1].key != order.at[i].key) {
            if (i > first_tie && !has(&model->instance, SIZE_DECIDES)) {
                qsort(items + first_tie, (size_t)(i + 1 - first_tie), sizeof *items, compare_items);
            }
            first_tie = i + 1;
        }
    }
    *count = order.count;
    arena_free(arena, order.at);
    arena_free(arena, kinds);
    return items;
}

static void aggregate_items(Model *model) {
    Instance *instance = &model->instance;
    int count = 0;
    Item *sorted = sorted_items(model, &count);
    Aggregation *items = &model->items;
    items->members = ARENA_NEW(instance->arena, Term, count);
    items->first = ARENA_NEW(instance->arena, int, count + 1);
    for (int i = 0; i < count; i++) {
        if (i == 0 || kinds_compare(&sorted[i - 1].kind, &sorted[i].kind) != 0) {
            VECTOR_PUSH(instance->arena, instance->kinds, sorted[i].kind);
            items->kind_count++;
        } else {
            instance->kinds.at[items->kind_count - 1].demand += sorted[i].kind.demand;
        }
        items->members[i] = (Term){sorted[i].index, sorted[i].kind.demand};
        items->first[items->kind_count] = i + 1;
    }
    arena_free(instance->arena, sorted);
}

static void cancel_common_factor(Model *model) {
    Instance *instance = &model->instance;
    int64_t factor = 0;
    for (int k = 0; k < instance->kinds.count && factor != 1; k++) {
        factor = gcd_i64(factor, size_of(instance, k));
    }
    const PackingProblem *problem = model->problem;
    for (int s = 0; instance->rules.keeps_stock && s < problem->stock_count; s++) {
        factor =
            gcd_i64(factor, max_i64(0, problem->stock[s].length - problem->trim + problem->kerf));
    }
    model->size_unit = max_i64(1, factor);
    for (int k = 0; k < instance->kinds.count; k++) {
        rules_scale_kind(instance, &instance->kinds.at[k], model->size_unit);
    }
}

Model *model_create(Solver *solver, const PackingProblem *problem, Rules rules) {
    meter_spend(&solver->meter, (int64_t)WORK_PER_STOCK * problem->stock_count);
    Model *model = ARENA_NEW(solver->arena, Model, 1);
    *model = (Model){.solver = solver, .problem = problem, .instance.arena = solver->arena};
    rules_set(&model->instance, rules, problem);
    aggregate_items(model);
    cancel_common_factor(model);
    model->stock = stock_to_bars(&model->instance, problem, &model->items, model->size_unit,
                                 &model->cost_unit);
    model->greatest_cost = instance_greatest_cost(&model->instance);
    return model;
}

static Solution solution_of(const Plan *plan) {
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

Solution model_solution_of(const Model *model, const Plan *plan, Arena *arena) {
    Plan expanded = postsolve_plan(plan, &model->items, arena, &model->solver->meter);
    Plan assigned = stock_assign(&model->stock, &expanded, arena);
    return solution_of(&assigned);
}

void model_submit(const Model *model, const Plan *plan, const char *source) {
    Arena *arena = arena_child(model->solver->arena);
    solver_submit(model->solver, model_solution_of(model, plan, arena), source);
    arena_destroy(arena);
    meter_spend(&model->solver->meter, (int64_t)MODEL_WORK_PER_ITEM * model->problem->item_count);
}

Plan model_plan_of(const Model *model, Solution solution, Arena *arena) {
    const Aggregation *items = &model->items;
    int *kind_of = ARENA_NEW(arena, int, model->problem->item_count);
    for (int kind = 0; kind < items->kind_count; kind++) {
        for (int member = items->first[kind]; member < items->first[kind + 1]; member++) {
            kind_of[items->members[member].index] = kind;
        }
    }
    const Aggregation *stock = &model->stock;
    int *bar_of =
        ARENA_NEW(arena, int, model->problem->stock_count); /* from 1; 0 if it is left out */
    for (int bar = 0; bar < stock->kind_count; bar++) {
        for (int member = stock->first[bar]; member < stock->first[bar + 1]; member++) {
            bar_of[stock->members[member].index] = bar + 1;
        }
    }
    const PlanLine *lines = solution.data;
    size_t count = solution.size / sizeof *lines;
    Plan plan = plan_empty(arena, &model->instance);
    TermVector terms = {0};
    for (size_t i = 0; i < count; i++) {
        if (lines[i].item != NO_ITEM) {
            VECTOR_PUSH(arena, terms, (Term){kind_of[lines[i].item], lines[i].count});
        }
        if (bar_of[lines[i].stock] == 0) {
            return (Plan){0};
        }
        if (i + 1 == count || lines[i + 1].pattern != lines[i].pattern) {
            plan_add(&plan, sparse_normalise(&terms, bar_of[lines[i].stock] - 1), lines[i].repeats);
            terms.count = 0;
        }
    }
    plan_leave_rest_uncut(&plan);
    return plan;
}
