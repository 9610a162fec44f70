#include "solver/packing/model.h"

#include "solver/engine/pool.h"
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
    model->items = ARENA_NEW(arena, int, order.count);
    model->first_item = ARENA_NEW(arena, int, order.count + 1);
    for (int i = 0; i < order.count; i++) {
        const PackingItem *item = &problem->items[order.at[i].index];
        if (i == 0 || order.at[i].key != order.at[i - 1].key) {
            VECTOR_PUSH(arena, model->instance.kinds, (Kind){.size = item->size + problem->kerf});
            model->kind_count++;
        }
        model->instance.kinds.at[model->kind_count - 1].demand += item->quantity;
        model->items[i] = order.at[i].index;
        model->first_item[model->kind_count] = i + 1;
    }
    arena_free(arena, order.at);
}

static void describe_bars(Model *model) {
    const PackingProblem *problem = model->problem;
    Instance *instance = &model->instance;
    int64_t pieces = 0;
    for (int kind = 0; kind < model->kind_count; kind++) {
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

/* Hands out the items of each kind in order, and gathers the patterns that result. */
typedef struct Dealer {
    const Model *model;
    Arena *arena;
    int *next;     /* by kind: the place in model->items of the item that is being handed out */
    int64_t *left; /* by kind: what is left of that item, or 0 once the kind is used up */
    TermVector terms;
    Pool patterns;
    VECTOR(int64_t) repeats;
} Dealer;

static void open_item(Dealer *dealer, int kind, int place) {
    const Model *model = dealer->model;
    bool exists = place < model->first_item[kind + 1];
    dealer->next[kind] = place;
    dealer->left[kind] = exists ? model->problem->items[model->items[place]].quantity : 0;
}

/* How many bars in a row get the very same items. */
static int64_t equal_bars(const Dealer *dealer, Sparse pattern, int64_t bars) {
    for (int i = 0; i < pattern.count; i++) {
        int64_t left = dealer->left[pattern.terms[i].index];
        if (left > 0) {
            bars = min_i64(bars, max_i64(1, left / pattern.terms[i].value));
        }
    }
    return bars;
}

static void deal_bars(Dealer *dealer, Sparse pattern, int64_t bars) {
    dealer->terms.count = 0;
    for (int i = 0; i < pattern.count; i++) {
        int kind = pattern.terms[i].index;
        for (int64_t wanted = pattern.terms[i].value; wanted > 0 && dealer->left[kind] > 0;) {
            Term term = {dealer->model->items[dealer->next[kind]],
                         min_i64(wanted, dealer->left[kind])};
            VECTOR_PUSH(dealer->arena, dealer->terms, term);
            wanted -= term.value;
            dealer->left[kind] -= term.value * bars;
            if (dealer->left[kind] == 0) {
                open_item(dealer, kind, dealer->next[kind] + 1);
            }
        }
    }
    if (dealer->terms.count > 0) {
        int id = pool_add(&dealer->patterns, sparse_normalise(&dealer->terms, pattern.tag));
        if (id == dealer->repeats.count) {
            VECTOR_PUSH(dealer->arena, dealer->repeats, 0);
        }
        dealer->repeats.at[id] += bars;
    }
}

static Solution dealt_lines(const Dealer *dealer) {
    size_t count = 0;
    for (int id = 0; id < dealer->repeats.count; id++) {
        count += (size_t)pool_get(&dealer->patterns, id).count;
    }
    PlanLine *lines = ARENA_NEW(dealer->arena, PlanLine, count);
    PlanLine *line = lines;
    for (int id = 0; id < dealer->repeats.count; id++) {
        Sparse pattern = pool_get(&dealer->patterns, id);
        for (int i = 0; i < pattern.count; i++) {
            *line++ = (PlanLine){id, (int32_t)pattern.tag, dealer->repeats.at[id],
                                 pattern.terms[i].index, pattern.terms[i].value};
        }
    }
    return (Solution){lines, count * sizeof *lines};
}

void model_submit(const Model *model, const Plan *plan, const char *source) {
    Arena *arena = arena_child(model->solver->arena);
    Dealer dealer = {.model = model,
                     .arena = arena,
                     .next = ARENA_NEW(arena, int, model->kind_count),
                     .left = ARENA_NEW(arena, int64_t, model->kind_count),
                     .patterns.arena = arena};
    for (int kind = 0; kind < model->kind_count; kind++) {
        open_item(&dealer, kind, model->first_item[kind]);
    }
    for (int p = 0; p < plan_size(plan); p++) {
        for (int64_t left = plan->repeats.at[p]; left > 0;) {
            int64_t bars = equal_bars(&dealer, plan_pattern(plan, p), left);
            deal_bars(&dealer, plan_pattern(plan, p), bars);
            left -= bars;
        }
    }
    solver_submit(model->solver, dealt_lines(&dealer), source);
    arena_destroy(arena);
    meter_spend(&model->solver->meter, (int64_t)WORK_PER_ITEM * model->problem->item_count);
}

Plan model_incumbent(const Model *model, Arena *arena) {
    int *kind_of = ARENA_NEW(arena, int, model->problem->item_count);
    for (int kind = 0; kind < model->kind_count; kind++) {
        for (int place = model->first_item[kind]; place < model->first_item[kind + 1]; place++) {
            kind_of[model->items[place]] = kind;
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
