/* Every bar gets its whole share of each kind. The rest go by falling size to the emptiest bars
 * that take them, as in Graham's rule for machines. Bars with the same contents are handled as one
 * group, which splits when a kind runs out, so the work does not grow with the quantities. */
#include "solver/packing/heuristics/spread.h"

#include <math.h>

#include "solver/support/heap.h"

enum {
    MOST_TERMS = 1000000, /* in a plan */
    MOST_REFUSALS = 16,   /* of one kind in a row, which keeps a pass linear */
    PASSES = 8,           /* that leave a 256th of the gap */
    WORK_PER_TRY = 80,
};

typedef struct Group {
    int64_t bars;
    int64_t room;
    TermVector terms;
    Load load;
} Group;

typedef struct Spread {
    const Instance *instance;
    Arena *arena;
    Meter *meter;
    VECTOR(Group) groups;
    Heap emptiest;   /* the groups that can take more */
    IntVector tried; /* those that are out of the heap during a round */
} Spread;

/* How many of the items each bar of the group can take. */
static int64_t copies_taken(const Spread *spread, const Group *group, Term items) {
    meter_spend(spread->meter, WORK_PER_TRY);
    int64_t fitting = min_i64(items.value, group->room / size_of(spread->instance, items.index));
    return load_allows(&group->load, spread->instance, items.index, fitting);
}

static void add_to_each_bar(Spread *spread, Group *group, Term items) {
    load_add(&group->load, spread->instance, items.index, items.value);
    VECTOR_PUSH(spread->arena, group->terms, items);
    group->room -= items.value * size_of(spread->instance, items.index);
}

static void file_group(Spread *spread, int g) {
    if (!load_is_closed(&spread->groups.at[g].load, spread->instance, BY_SIZE)) {
        heap_push(spread->arena, &spread->emptiest,
                  (HeapEntry){.key = (double)-spread->groups.at[g].room, .index = g});
    }
}

/* Leaves the group so many bars, and makes the others a group of their own. */
static void split_group(Spread *spread, int g, int64_t bars) {
    Group *group = &spread->groups.at[g];
    Group rest = {group->bars - bars, group->room,
                  .load = load_copy(&group->load, spread->instance)};
    VECTOR_ASSIGN(spread->arena, rest.terms, group->terms);
    group->bars = bars;
    VECTOR_PUSH(spread->arena, spread->groups, rest);
    file_group(spread, spread->groups.count - 1);
}

/* Gives up to `share` copies to each bar, the emptiest first, until the items run out. Returns the
 * number of bars that took some. */
static int64_t deal_round(Spread *spread, Term *items, int64_t share) {
    int64_t takers = 0;
    int refusals = 0;
    while (items->value > 0 && refusals < MOST_REFUSALS && spread->emptiest.entries.count > 0) {
        int g = heap_pop(&spread->emptiest).index;
        VECTOR_PUSH(spread->arena, spread->tried, g);
        Term dealt = {items->index, min_i64(share, items->value)};
        dealt.value = copies_taken(spread, &spread->groups.at[g], dealt);
        refusals = dealt.value > 0 ? 0 : refusals + 1;
        if (dealt.value > 0) {
            int64_t bars = min_i64(spread->groups.at[g].bars, items->value / dealt.value);
            if (bars < spread->groups.at[g].bars) {
                split_group(spread, g, bars);
            }
            add_to_each_bar(spread, &spread->groups.at[g], dealt);
            items->value -= bars * dealt.value;
            takers += bars;
        }
    }
    while (spread->tried.count > 0) {
        file_group(spread, spread->tried.at[--spread->tried.count]);
    }
    return takers;
}

/* Returns whether all of the items found a place. */
static bool deal_kind(Spread *spread, Term items) {
    int64_t takers = items.value;
    while (items.value > 0 && takers > 0) {
        takers = deal_round(spread, &items, max_i64(1, items.value / takers));
    }
    return items.value == 0;
}

/* Returns whether all items found a place. */
static bool spread_items(Spread *spread, const Subproblem *subproblem, int64_t bars) {
    IntVector kinds = subproblem_kinds(subproblem, BY_SIZE, spread->arena);
    Group all = {bars, spread->instance->bars->capacity, .load = load_empty(spread->arena)};
    for (int i = 0; i < kinds.count; i++) {
        Term share = {kinds.at[i], demand_of(subproblem, kinds.at[i]) / bars};
        if (share.value > 0) {
            if (copies_taken(spread, &all, share) < share.value) {
                return false;
            }
            add_to_each_bar(spread, &all, share);
        }
    }
    VECTOR_PUSH(spread->arena, spread->groups, all);
    file_group(spread, 0);
    bool fits = true;
    for (int i = 0; i < kinds.count && fits; i++) {
        fits = deal_kind(spread, (Term){kinds.at[i], demand_of(subproblem, kinds.at[i]) % bars});
    }
    return fits;
}

static void try_bars(Incumbent *incumbent, const Subproblem *subproblem, int64_t bars) {
    Arena *arena = arena_child(incumbent->arena);
    Spread spread = {.instance = incumbent->instance, .arena = arena, .meter = incumbent->meter};
    if (spread_items(&spread, subproblem, bars)) {
        Plan plan = plan_empty(arena, incumbent->instance);
        for (int g = 0; g < spread.groups.count; g++) {
            Group *group = &spread.groups.at[g];
            plan_add(&plan, sparse_normalise(&group->terms, 0), group->bars);
        }
        incumbent_offer(incumbent, subproblem, &plan, "greedy");
    }
    arena_destroy(arena);
}

void offer_spread_plans(Incumbent *incumbent, const Subproblem *subproblem) {
    double fixed = (double)subproblem->fixed.cost;
    /* A kind splits about one group. */
    double groups = fmin(incumbent->best_cost - fixed, subproblem->demands.count + 1);
    double terms = 0;
    for (int kind = 0; kind < subproblem->demands.count; kind++) {
        terms += fmin((double)demand_of(subproblem, kind), groups);
    }
    double failed = fmax(fixed, incumbent->goal.bound - 1);
    for (int pass = 0; pass < PASSES && terms <= MOST_TERMS && failed + 1 < incumbent->best_cost;
         pass++) {
        double bars = floor((failed + incumbent->best_cost) / 2);
        try_bars(incumbent, subproblem, (int64_t)(bars - fixed));
        failed = incumbent->best_cost > bars ? bars : failed;
    }
}
