/* A plan leaves an offcut of some length if it has room for one more piece that long. So the whole
 * method answers that question, and bisection finds the length.
 *
 * Where bars are free, that piece may end up alone on one, which is no offcut. The question is then
 * put again with the piece joined to a real one, of each kind in turn. */
#include "solver/packing/preference/long_offcut.h"

#include "solver/packing/search/method.h"

/* One question gets this part of the work that is left. One that is too hard counts as a no. */
enum { QUESTION_SHARE = 4 };

enum { NO_COMPANION = -1 };

typedef struct Question {
    Wish *wish;
    const int64_t *cut; /* by kind: the pieces that the wish's plans have */
    int64_t room;
    int companion; /* the wish's kind of a piece that must be on the offcut's bar */
    int offcut_kind;
    int *kinds; /* the wish's kind for each of the question's */
    int *bars;  /* and its bar */
    bool has_plan;
    int64_t left; /* the longest room that a plan has left */
} Question;

static int64_t longest_room(const Plan *plan) {
    int64_t longest = 0;
    for (int p = 0; p < plan_size(plan); p++) {
        longest = max_i64(longest, pattern_waste(plan->instance, plan_pattern(plan, p)));
    }
    return longest;
}

static void add_real_pattern(const Question *question, Plan *real, const Plan *plan, int p) {
    TermVector terms = {0};
    Sparse pattern = sparse_copy(plan->arena, &terms, plan_pattern(plan, p));
    for (Term *term = terms.at; term < terms.at + terms.count; term++) {
        int kind = question->kinds[term->index];
        *term = kind == NO_COMPANION ? (Term){0} : (Term){kind, term->value};
    }
    plan_add(real, sparse_normalise(&terms, question->bars[pattern.tag]), plan->repeats.at[p]);
    arena_free(plan->arena, terms.at);
}

/* A surplus of pieces is taken off the last bars, so the offcut's bar goes first. */
static void take_plan(void *context, const Plan *plan, const char *source) {
    (void)source;
    Question *question = context;
    Plan real = plan_empty(plan->arena, &question->wish->model->instance);
    for (int pass = 0; pass < 2; pass++) {
        for (int p = 0; p < plan_size(plan); p++) {
            if ((sparse_value(plan_pattern(plan, p), question->offcut_kind) > 0) == (pass == 0)) {
                add_real_pattern(question, &real, plan, p);
            }
        }
    }
    question->has_plan = true;
    question->left = longest_room(&real);
    wish_offer(question->wish, &real);
}

/* By kind. */
static int64_t *pieces_cut(const Wish *wish, Arena *arena) {
    const Plan *best = &wish->best;
    int64_t *cut = ARENA_NEW(arena, int64_t, wish->model->items.kind_count);
    for (int p = 0; p < plan_size(best); p++) {
        Sparse pattern = plan_pattern(best, p);
        for (int i = 0; i < pattern.count; i++) {
            cut[pattern.terms[i].index] += best->repeats.at[p] * pattern.terms[i].value;
        }
    }
    return cut;
}

/* The pieces that the best plan cuts, and the offcut, which takes length alone. */
static void choose_kinds(Question *question, Instance *instance) {
    const Instance *own = question->wish->best.instance;
    int count = question->wish->model->items.kind_count;
    question->kinds = ARENA_NEW(instance->arena, int, count + 1);
    for (int k = 0; k < count; k++) {
        Kind kind = own->kinds.at[k];
        kind.demand = question->cut[k] - (k == question->companion);
        question->kinds[instance->kinds.count] = k;
        if (kind.demand > 0) {
            VECTOR_PUSH(instance->arena, instance->kinds, kind);
        }
    }
    question->offcut_kind = instance->kinds.count;
    question->kinds[question->offcut_kind] = question->companion;
    VECTOR_PUSH(instance->arena, instance->kinds,
                question->companion == NO_COMPANION
                    ? rules_gap_kind(instance, question->room)
                    : rules_kind_with_gap(own, question->companion, question->room));
}

/* Returns the most that a plan may cost. */
static int64_t choose_bars(Question *question, Instance *instance) {
    const Plan *best = &question->wish->best;
    question->bars = ARENA_NEW(instance->arena, int, instance->bar_count);
    instance->bar_count = 0;
    instance->rules.may_leave_uncut = false;
    for (int b = 0; b < best->instance->bar_count; b++) {
        if (!best->instance->bars[b].is_uncut) {
            question->bars[instance->bar_count] = b;
            instance->bars[instance->bar_count++] = best->instance->bars[b];
        }
    }
    if (!has(instance, ONE_BAR)) {
        return best->cost;
    }
    bool is_free = instance->bars->cost == 0;
    instance->bars->cost = 1;
    return is_free ? instance->bars->supply : plan_bars(best);
}

static void ask(void *context) {
    Question *question = context;
    Solver *solver = question->wish->model->solver;
    Instance instance = instance_like(question->wish->best.instance, solver->arena);
    double cost = (double)choose_bars(question, &instance);
    choose_kinds(question, &instance);
    Packer *packer =
        packer_create(solver, &instance, (Listener){question, take_plan, NULL, NULL}, cost + 1);
    goal_raise(&packer->incumbent->goal, cost);
    if (size_of(&instance, question->offcut_kind) <= instance_largest_capacity(&instance)) {
        pack_exactly(packer, pack_quickly(packer));
    }
}

static void put(Question *question, int companion, int64_t work_limit) {
    Solver *solver = question->wish->model->solver;
    question->companion = companion;
    solver_attempt(solver, (work_limit - solver->meter.work) / QUESTION_SHARE, ask, question);
}

/* Returns the longest room that the plans found leave. It is less than `room` for a no. */
static int64_t seek_room(Wish *wish, const int64_t *cut, int64_t room, int64_t work_limit) {
    const Model *model = wish->model;
    int64_t longest_companion = instance_largest_capacity(&model->instance) - room;
    Question question = {wish, cut, .room = room};
    put(&question, NO_COMPANION, work_limit);
    for (int k = model->items.kind_count - 1; k >= 0 && question.has_plan && question.left < room &&
                                              size_of(&model->instance, k) <= longest_companion &&
                                              model->solver->meter.work < work_limit;
         k--) {
        if (cut[k] > 0) {
            put(&question, k, work_limit);
        }
    }
    return question.left;
}

void seek_long_offcut(Wish *wish, int64_t work) {
    const Meter *meter = &wish->model->solver->meter;
    int64_t work_limit = meter->work + work;
    const int64_t *cut = pieces_cut(wish, wish->arena);
    int64_t reached = longest_room(&wish->best);
    int64_t refused = instance_largest_capacity(wish->best.instance);
    while (reached + 1 < refused && meter->work < work_limit) {
        int64_t room = reached + (refused - reached) / 2;
        int64_t left = seek_room(wish, cut, room, work_limit);
        refused = left < room ? room : refused;
        reached = max_i64(reached, left);
    }
}
