/* The one owner of what a pattern may hold and what it costs.
 *
 * A bar has *room* for length, which every method keeps for itself as a plain number, since its
 * speed depends on that. All else that limits a bar is its *load*, which is only asked about where
 * the instance HAS_LIMITS. A step that is right only under some rules names the properties that it
 * needs.
 */
#ifndef CLEAVE_PACKING_MODEL_RULES_H
#define CLEAVE_PACKING_MODEL_RULES_H

#include "solver/packing/model/instance.h"
#include "solver/packing/packing.h"

typedef enum Property {
    FITS = 1 << 0,         /* a pattern's sizes add up to at most its capacity */
    COVERS = 1 << 1,       /* to at least that, and demands are limits and not needs */
    OPEN_END = 1 << 2,     /* a pattern's last item may stick out */
    SIZES_ADD_UP = 1 << 3, /* FITS or COVERS: every item counts in full */
    SIZE_DECIDES = 1 << 4, /* an item can take the place of any other of its size */
    HAS_LIMITS = 1 << 5,   /* on a bar's load */
    LIMITS_CLASSES = 1 << 6,
    ONE_BAR = 1 << 7, /* all bars are alike, so a plan's cost counts them */
    HAS_RESOURCES = 1 << 8,
    LEAVES_UNCUT = 1 << 9, /* some bars are uncut ones */
} Property;

static inline unsigned properties_of(const Instance *instance) {
    const Rules *rules = &instance->rules;
    unsigned limits = (rules->max_classes > 0 ? HAS_LIMITS | LIMITS_CLASSES : 0) |
                      (rules->resource_count > 0 ? HAS_LIMITS | HAS_RESOURCES : 0);
    unsigned length = rules->open_end ? OPEN_END : SIZES_ADD_UP | (rules->covers ? COVERS : FITS);
    unsigned others = limits | (rules->may_leave_uncut ? LEAVES_UNCUT : 0);
    return length | others |
           (others || rules->open_end || rules->keeps_entries_apart ? 0 : SIZE_DECIDES) |
           (instance->bar_count == 1 ? ONE_BAR : 0);
}

/* Whether the instance has all of the properties. */
static inline bool has(const Instance *instance, unsigned properties) {
    return (properties_of(instance) & properties) == properties;
}

/* From a problem to an instance. Both lengths are in the problem's units. */

/* Sets the rules, less those that no bar of the problem can break. */
void rules_set(Instance *instance, Rules rules, const PackingProblem *problem);
Kind rules_kind_of(const Instance *instance, const PackingProblem *problem, int item);
/* Divides a kind's lengths by a factor of its size. */
void rules_scale_kind(const Instance *instance, Kind *kind, int64_t unit);
int64_t rules_capacity(const Instance *instance, int64_t length, int64_t unit);

/* Kinds. */

/* One item that takes length and nothing else. */
Kind rules_gap_kind(const Instance *instance, int64_t size);

/* One item of the kind, together with such a gap. */
Kind rules_kind_with_gap(const Instance *instance, int kind, int64_t size);

/* An order in which interchangeable kinds stand together. It is 0 for those. */
int kinds_compare(const Kind *first, const Kind *second);

/* The kind of two items that are made to share a bar. It is added if there is none yet. */
int merged_kind(Instance *instance, int first, int second);

/* Whether some bar could hold one item of each of the kinds, and both be of use there. */
bool kinds_can_share(const Instance *instance, int first, int second);

/* What an item may stick out of the bar by, if it is the last. */
static inline int64_t overhang_of(const Instance *instance, int kind) {
    return size_of(instance, kind) - instance->kinds.at[kind].size_as_last;
}

static inline int arrival_of(const Instance *instance, int kind) {
    return instance->kinds.at[kind].arrival;
}

/* The first of a kind's classes, or 0. */
static inline int class_of(const Instance *instance, int kind) {
    Sparse classes = instance->kinds.at[kind].classes;
    return classes.count > 0 ? classes.terms[0].index : 0;
}

static inline int resource_count(const Instance *instance) {
    return instance->rules.resource_count;
}

static inline int64_t resource_limit(const Instance *instance, int resource) {
    return instance->rules.resource_limits[resource];
}

static inline int64_t use_of(const Instance *instance, int kind, int resource) {
    return instance->kinds.at[kind].uses.terms[resource].value;
}

/* By falling size, by class and then size, or by falling time of arrival. */
typedef enum KindOrder { BY_SIZE, BY_CLASS, BY_ARRIVAL } KindOrder;

/* The order in which a bar is best filled. */
static inline KindOrder natural_order(const Instance *instance) {
    return has(instance, OPEN_END)         ? BY_ARRIVAL
           : has(instance, LIMITS_CLASSES) ? BY_CLASS
                                           : BY_SIZE;
}

/* Patterns. */

static inline int64_t pattern_cost(const Instance *instance, Sparse pattern) {
    return instance->bars[pattern.tag].cost;
}

static inline bool is_uncut(const Instance *instance, Sparse pattern) {
    return instance->bars[pattern.tag].is_uncut;
}

/* The one pattern of an uncut bar. The view is of `term`. */
static inline Sparse uncut_pattern(const Instance *instance, int bar, Term *term) {
    *term = (Term){instance->bars[bar].kind, 1};
    return (Sparse){term, 1, bar};
}

/* `room` is the capacity less the sizes, plus the last item's overhang. The waste is what a bar
 * leaves unused, or where it COVERS has too much. It is negative if the bar's length is not right.
 */
static inline int64_t waste_of_room(const Instance *instance, int64_t room) {
    return instance->rules.covers ? -room : room;
}

/* That waste, or a negative number if the pattern breaks any rule. */
int64_t pattern_waste(const Instance *instance, Sparse pattern);

/* The kind that arrives last in a pattern that is not empty. */
int pattern_last_kind(const Instance *instance, Sparse pattern);

/* Loads. */

typedef struct Load {
    Arena *arena;
    TermVector classes; /* with the number of items of each */
    int64_t *used;      /* of each resource; NULL before the first item */
} Load;

static inline Load load_empty(Arena *arena) {
    return (Load){.arena = arena};
}

/* Empties a load, or one that is all zeros, and keeps its memory. */
void load_clear(Load *load, const Instance *instance, Arena *arena);

Load load_copy(const Load *load, const Instance *instance);

static inline int64_t load_spare(const Load *load, const Instance *instance, int resource) {
    return resource_limit(instance, resource) - (load->used ? load->used[resource] : 0);
}

/* How many of so many items of the kind the load allows. */
int64_t load_allows(const Load *load, const Instance *instance, int kind, int64_t copies);

/* The same for an empty bar. */
static inline int64_t most_in_a_bar(const Instance *instance, int kind, int64_t copies) {
    return has(instance, HAS_LIMITS) ? load_allows(&(Load){0}, instance, kind, copies) : copies;
}

/* A negative number of copies takes items out. */
void load_add(Load *load, const Instance *instance, int kind, int64_t copies);

/* Whether a load that refuses some kind also refuses all that follow it in the order. */
bool load_is_closed(const Load *load, const Instance *instance, KindOrder order);

#endif
