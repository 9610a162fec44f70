#include "solver/packing/model/rules.h"

#include <assert.h>
#include <string.h>

static void limit_classes(Rules *rules, const PackingProblem *problem) {
    int64_t smallest = problem->stock->length;
    for (int i = 0; i < problem->item_count; i++) {
        rules->class_count = max_int(rules->class_count, problem->items[i].class_id + 1);
        smallest = min_i64(smallest, problem->items[i].size);
    }
    if (rules->max_classes >= min_i64(rules->class_count, problem->stock->length / smallest)) {
        rules->max_classes = 0;
    }
}

/* The problem's dimensions, and after them the number of items. */
static int64_t use_in(const PackingProblem *problem, int dimension, int item) {
    return dimension < problem->dimension_count ? problem->dimensions[dimension].sizes[item] : 1;
}

/* A limit cannot bind if all items together keep it, or if no item uses a greater share of it than
 * of the longest bar. */
static bool can_bind(const PackingProblem *problem, int dimension, int64_t limit) {
    int64_t longest = 0;
    for (int s = 0; s < problem->stock_count; s++) {
        longest = max_i64(longest, problem->stock[s].length - problem->trim + problem->kerf);
    }
    Wide total = 0;
    bool is_implied = true;
    for (int i = 0; i < problem->item_count; i++) {
        Wide use = problem->items[i].quantity > 0 ? use_in(problem, dimension, i) : 0;
        total += use * problem->items[i].quantity;
        is_implied &= use * longest < (Wide)(limit + 1) * (problem->items[i].size + problem->kerf);
    }
    return total > limit && !is_implied;
}

static void choose_resources(Rules *rules, const PackingProblem *problem, Arena *arena) {
    int count = problem->dimension_count + (problem->max_items > 0);
    int64_t *limits = ARENA_NEW(arena, int64_t, count);
    int *dimensions = ARENA_NEW(arena, int, count);
    for (int d = 0; d < count; d++) {
        bool counts = d == problem->dimension_count;
        int64_t limit = counts ? problem->max_items : problem->dimensions[d].capacity;
        if (can_bind(problem, d, limit)) {
            dimensions[rules->resource_count] = d;
            limits[rules->resource_count++] = limit;
            rules->counts_items = counts;
        }
    }
    rules->resource_limits = limits;
    rules->resource_dimensions = dimensions;
}

void rules_set(Instance *instance, Rules rules, const PackingProblem *problem) {
    if (rules.max_classes > 0) {
        limit_classes(&rules, problem);
    }
    choose_resources(&rules, problem, instance->arena);
    for (int i = 0; i < problem->item_count; i++) {
        rules.may_leave_uncut |=
            problem->items[i].quantity > 0 && penalty_of_item(problem, i) != MUST_CUT;
    }
    instance->rules = rules;
    instance->scratch_load = ARENA_NEW(instance->arena, Load, 1);
    *instance->scratch_load = load_empty(instance->arena);
}

/* Each piece is given one kerf, and so is the bar, since the last piece needs none. Where an item
 * may pass the end of its bar, it does not matter by how much. */
Kind rules_kind_of(const Instance *instance, const PackingProblem *problem, int item) {
    const PackingItem *given = &problem->items[item];
    Kind kind = {.size = has(instance, FITS) ? given->size + problem->kerf
                                             : min_i64(given->size, problem->stock->length),
                 .demand = given->quantity,
                 .arrival =
                     has(instance, OPEN_END) || instance->rules.keeps_entries_apart ? item : 0};
    if (has(instance, LIMITS_CLASSES)) {
        kind.classes =
            (Sparse){ARENA_COPY(instance->arena, Term, (&(Term){given->class_id, 1}), 1), 1, 0};
    }
    if (has(instance, HAS_RESOURCES)) {
        Term *uses = ARENA_NEW(instance->arena, Term, resource_count(instance));
        for (int r = 0; r < resource_count(instance); r++) {
            uses[r] = (Term){r, use_in(problem, instance->rules.resource_dimensions[r], item)};
        }
        kind.uses = (Sparse){uses, resource_count(instance), 0};
    }
    return kind;
}

/* The items before a last one stay below the capacity, so it needs a room of 1. */
void rules_scale_kind(const Instance *instance, Kind *kind, int64_t unit) {
    assert(kind->size % unit == 0);
    kind->size /= unit;
    kind->size_as_last = has(instance, OPEN_END) ? 1 : kind->size;
}

/* To reach a length, or to stay below it, is to do so with the length rounded up. */
int64_t rules_capacity(const Instance *instance, int64_t length, int64_t unit) {
    return (length + (has(instance, FITS) ? 0 : unit - 1)) / unit;
}

Kind rules_gap_kind(const Instance *instance, int64_t size) {
    Term *uses = ARENA_NEW(instance->arena, Term, resource_count(instance));
    for (int r = 0; r < resource_count(instance); r++) {
        uses[r].index = r;
    }
    return (Kind){size, 1, size, .uses = {uses, resource_count(instance), 0}};
}

Kind rules_kind_with_gap(const Instance *instance, int kind, int64_t size) {
    Kind longer = instance->kinds.at[kind];
    longer.size += size;
    longer.size_as_last += size;
    longer.demand = 1;
    return longer;
}

static int compare_terms(Sparse first, Sparse second) {
    int order = first.count - second.count;
    for (int i = 0; order == 0 && i < first.count; i++) {
        order = first.terms[i].index - second.terms[i].index;
        order = order ? order : compare_i64(first.terms[i].value, second.terms[i].value);
    }
    return order;
}

int kinds_compare(const Kind *first, const Kind *second) {
    int order = compare_i64(second->size, first->size);
    order = order ? order : compare_i64(first->size_as_last, second->size_as_last);
    order = order ? order : first->arrival - second->arrival;
    order = order ? order : compare_terms(first->uses, second->uses);
    return order ? order : compare_terms(first->classes, second->classes);
}

static Sparse united(Arena *arena, Sparse a, Sparse b) {
    TermVector terms = {0};
    sparse_copy(arena, &terms, a);
    for (int i = 0; i < b.count; i++) {
        if (sparse_value(a, b.terms[i].index) == 0) {
            VECTOR_PUSH(arena, terms, b.terms[i]);
        }
    }
    return sparse_normalise(&terms, 0);
}

static Sparse added(Arena *arena, Sparse a, Sparse b) {
    Term *terms = a.count > 0 ? ARENA_COPY(arena, Term, a.terms, a.count) : NULL;
    for (int r = 0; r < a.count; r++) {
        terms[r].value += b.terms[r].value;
    }
    return (Sparse){terms, a.count, 0};
}

/* Merged items share a bar, so they must not pass for ones that may stay uncut. */
int merged_kind(Instance *instance, int first, int second) {
    const Kind *early = &instance->kinds.at[first];
    const Kind *late = &instance->kinds.at[second];
    if (early->arrival > late->arrival) {
        return merged_kind(instance, second, first);
    }
    Kind merged = {.size = early->size + late->size,
                   .size_as_last = early->size + late->size_as_last,
                   .arrival = late->arrival,
                   .classes = united(instance->arena, early->classes, late->classes),
                   .uses = added(instance->arena, early->uses, late->uses)};
    for (int k = 0; k < instance->kinds.count; k++) {
        if (kinds_compare(&instance->kinds.at[k], &merged) == 0 &&
            !instance->kinds.at[k].may_stay_uncut) {
            arena_free(instance->arena, (void *)merged.uses.terms);
            arena_free(instance->arena, (void *)merged.classes.terms);
            return k;
        }
    }
    VECTOR_PUSH(instance->arena, instance->kinds, merged);
    return instance->kinds.count - 1;
}

bool kinds_can_share(const Instance *instance, int first, int second) {
    if (has(instance, COVERS)) {
        return max_i64(size_of(instance, first), size_of(instance, second)) <
               instance->bars->capacity;
    }
    Term terms[] = {{first, 1}, {second, 1}};
    for (int bar = 0; bar < instance->bar_count; bar++) {
        if (pattern_waste(instance, (Sparse){terms, 2, bar}) >= 0) {
            return true;
        }
    }
    return false;
}

int pattern_last_kind(const Instance *instance, Sparse pattern) {
    int last = pattern.terms[0].index;
    for (int i = 1; i < pattern.count; i++) {
        int kind = pattern.terms[i].index;
        last = instance->kinds.at[kind].arrival > instance->kinds.at[last].arrival ? kind : last;
    }
    return last;
}

static bool keeps_limits(const Instance *instance, Sparse pattern) {
    Load *load = instance->scratch_load;
    bool kept = true;
    for (const Term *term = pattern.terms; kept && term < pattern.terms + pattern.count; term++) {
        kept = load_allows(load, instance, term->index, term->value) == term->value;
        if (kept) {
            load_add(load, instance, term->index, term->value);
        }
    }
    load_clear(load, instance, load->arena);
    return kept;
}

int64_t pattern_waste(const Instance *instance, Sparse pattern) {
    if (is_uncut(instance, pattern)) {
        return sparse_equal(pattern, uncut_pattern(instance, (int)pattern.tag, &(Term){0})) ? 0
                                                                                            : -1;
    }
    int64_t room = instance->bars[pattern.tag].capacity - pattern_size(instance, pattern);
    if (has(instance, OPEN_END) && pattern.count > 0) {
        room += overhang_of(instance, pattern_last_kind(instance, pattern));
    }
    bool is_refused = has(instance, HAS_LIMITS) && room >= 0 && !keeps_limits(instance, pattern);
    return is_refused ? -1 : waste_of_room(instance, room);
}

void load_clear(Load *load, const Instance *instance, Arena *arena) {
    load->arena = arena;
    load->classes.count = 0;
    if (load->used) {
        memset(load->used, 0, (size_t)resource_count(instance) * sizeof *load->used);
    }
}

Load load_copy(const Load *load, const Instance *instance) {
    Load copy = load_empty(load->arena);
    VECTOR_ASSIGN(copy.arena, copy.classes, load->classes);
    if (load->used) {
        copy.used = ARENA_COPY(copy.arena, int64_t, load->used, resource_count(instance));
    }
    return copy;
}

/* The newest first, since bars are mostly filled class by class. -1 if it is not there. */
static int place_of_class(const Load *load, int class_id) {
    int place = load->classes.count - 1;
    while (place >= 0 && load->classes.at[place].index != class_id) {
        place--;
    }
    return place;
}

int64_t load_allows(const Load *load, const Instance *instance, int kind, int64_t copies) {
    for (int r = 0; r < resource_count(instance) && copies > 0; r++) {
        int64_t spare = load_spare(load, instance, r);
        int64_t use = use_of(instance, kind, r);
        if ((Wide)copies * use > spare) {
            copies = use > spare ? 0 : spare / use;
        }
    }
    Sparse classes = instance->kinds.at[kind].classes;
    int spare = instance->rules.max_classes - load->classes.count - classes.count;
    for (int i = 0; spare < 0 && i < classes.count; i++) {
        spare += place_of_class(load, classes.terms[i].index) >= 0;
    }
    return spare >= 0 ? copies : 0;
}

void load_add(Load *load, const Instance *instance, int kind, int64_t copies) {
    if (!load->used && has(instance, HAS_RESOURCES)) {
        load->used = ARENA_NEW(load->arena, int64_t, resource_count(instance));
    }
    for (int r = 0; load->used && r < resource_count(instance); r++) {
        load->used[r] += copies * use_of(instance, kind, r);
    }
    Sparse classes = instance->kinds.at[kind].classes;
    for (int i = 0; i < classes.count; i++) {
        int place = place_of_class(load, classes.terms[i].index);
        assert(place >= 0 ? load->classes.at[place].value + copies >= 0 : copies > 0);
        if (place < 0) {
            VECTOR_PUSH(load->arena, load->classes, (Term){classes.terms[i].index, copies});
        } else if ((load->classes.at[place].value += copies) == 0) {
            load->classes.at[place] = load->classes.at[--load->classes.count];
        }
    }
}

bool load_is_closed(const Load *load, const Instance *instance, KindOrder order) {
    return (order == BY_CLASS && load->classes.count >= instance->rules.max_classes) ||
           (instance->rules.counts_items &&
            load_spare(load, instance, resource_count(instance) - 1) == 0);
}
