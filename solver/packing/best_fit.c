/* Bars with the same contents are handled as one group, which splits when a kind runs out. */
#include <string.h>

#include "solver/packing/greedy.h"
#include "solver/support/heap.h"

enum { WORK_PER_PLACEMENT = 60, NO_LINK = -1 };

/* Groups that split share the items that they had until then. */
typedef struct Link {
    Term term;
    int previous;
} Link;

typedef struct Group {
    int64_t room;
    int64_t bars;
    int contents;
} Group;

typedef struct BestFit {
    Arena *arena;
    Meter *meter;
    VECTOR(Link) links;
    VECTOR(Group) groups;
    IntVector roomy; /* groups with room for the kind at hand, by falling room */
    Heap tight;      /* the others, until the kinds are small enough */
} BestFit;

static void file_group(BestFit *fit, int index, int64_t size) {
    int64_t room = fit->groups.at[index].room;
    if (room >= size) {
        VECTOR_PUSH(fit->arena, fit->roomy, index);
    } else if (room > 0) {
        heap_push(fit->arena, &fit->tight, (HeapEntry){.key = (double)-room, .index = index});
    }
}

/* Puts as many items as fit in as many of the group's bars as there are items for. Returns how many
 * items that took. */
static int64_t place_in_group(BestFit *fit, int index, Term items, int64_t size) {
    Group group = fit->groups.at[index];
    int64_t copies = min_i64(items.value, group.room / size);
    int64_t bars = min_i64(group.bars, items.value / copies);
    VECTOR_PUSH(fit->arena, fit->links, (Link){{items.index, copies}, group.contents});
    Group filled = {group.room - copies * size, bars, fit->links.count - 1};
    if (bars < group.bars) {
        fit->groups.at[index].bars -= bars;
        index = fit->groups.count;
        VECTOR_PUSH(fit->arena, fit->groups, filled);
    } else {
        fit->groups.at[index] = filled;
        fit->roomy.count--;
    }
    file_group(fit, index, size);
    return bars * copies;
}

static void place_kind(BestFit *fit, Term items, int64_t size) {
    while (fit->tight.entries.count > 0 && -fit->tight.entries.at[0].key >= (double)size) {
        VECTOR_PUSH(fit->arena, fit->roomy, heap_pop(&fit->tight).index);
    }
    while (items.value > 0) {
        items.value -= place_in_group(fit, fit->roomy.at[fit->roomy.count - 1], items, size);
        meter_spend(fit->meter, WORK_PER_PLACEMENT);
    }
}

static void write_groups(const BestFit *fit, Plan *plan) {
    TermVector terms = {0};
    for (int g = 0; g < fit->groups.count; g++) {
        const Group *group = &fit->groups.at[g];
        terms.count = 0;
        for (int link = group->contents; link != NO_LINK; link = fit->links.at[link].previous) {
            VECTOR_PUSH(fit->arena, terms, fit->links.at[link].term);
        }
        plan_add(plan, sparse_normalise(&terms, 0), group->bars);
        meter_spend(fit->meter, (int64_t)WORK_PER_PLACEMENT * terms.count);
    }
}

Plan best_fit(const Subproblem *subproblem, Arena *arena, Meter *meter) {
    const Instance *instance = subproblem->instance;
    BestFit fit = {.arena = arena_child(arena), .meter = meter};
    VECTOR_PUSH(fit.arena, fit.groups, (Group){instance->bars->capacity, INT64_MAX, NO_LINK});
    VECTOR_PUSH(fit.arena, fit.roomy, 0);
    IntVector kinds = subproblem_kinds(subproblem, fit.arena);
    for (int i = 0; i < kinds.count; i++) {
        int kind = kinds.at[i];
        place_kind(&fit, (Term){kind, demand_of(subproblem, kind)}, size_of(instance, kind));
    }
    Plan plan = plan_empty(arena, instance);
    write_groups(&fit, &plan);
    arena_destroy(fit.arena);
    return plan;
}
