/* The minimum bin slack heuristic of Gupta and Ho, with Fleszar and Hindi's rule that the largest
 * item goes in first. The subset sum is a short depth-first search, so capacity costs nothing.
 *
 * To cover a bar, the same search stays just short of the end, and tries to close each partial bar
 * with the smallest item that reaches it. Its first try is the greedy of Peeters and Degraeve. */
#include "solver/packing/heuristics/greedy.h"
#include "solver/packing/model/shelf.h"
#include "solver/packing/reduction/open_end.h"

enum { WORK_PER_STEP = 15, MOST_CLASS_REFUSALS = 200, MOST_BARS_TRIED = 24 };

typedef struct Filler {
    const Instance *instance;
    Arena *arena;
    Shelf shelf;
    TermVector chosen; /* places and counts, with room for all places */
    ClassTally classes;
    TermVector best;
    int64_t least_waste;
    int64_t good_enough;
    int steps;
} Filler;

static void keep_chosen(Filler *filler, int64_t waste) {
    filler->least_waste = waste;
    sparse_copy(filler->arena, &filler->best, (Sparse){filler->chosen.at, filler->chosen.count, 0});
}

/* Returns whether some item that is not chosen yet is longer than `room`. */
static bool try_to_close(Filler *filler, int64_t room) {
    const Shelf *shelf = &filler->shelf;
    int place = shelf_previous(shelf, shelf_fitting(shelf, 0, room) - 1);
    for (int i = filler->chosen.count - 1; i >= 0 && filler->chosen.at[i].index >= place; i--) {
        if (filler->chosen.at[i].index == place &&
            filler->chosen.at[i].value == shelf->left[place]) {
            place = shelf_previous(shelf, place - 1);
        }
    }
    if (place >= 0 && shelf->size[place] - room - 1 < filler->least_waste) {
        keep_chosen(filler, shelf->size[place] - room - 1);
        VECTOR_PUSH(filler->arena, filler->best, (Term){place, 1});
    }
    return place >= 0;
}

static bool tally_classes(Filler *filler, int place, int change) {
    return filler->instance->rule != RULE_CLASSES ||
           class_tally_change(&filler->classes, filler->instance, filler->shelf.kind[place],
                              change);
}

/* Takes the largest items that fit, from `place` on, and returns the room that is left. */
static int64_t descend(Filler *filler, int place, int64_t room, bool first_try) {
    const Shelf *shelf = &filler->shelf;
    bool covers = filler->instance->rule == RULE_COVER;
    int refusals = 0;
    for (; !(covers && try_to_close(filler, room) && first_try); place++) {
        place = shelf_fitting(shelf, place, room);
        if (place == shelf->count || refusals == MOST_CLASS_REFUSALS) {
            break;
        }
        filler->steps++;
        if (!tally_classes(filler, place, 1)) {
            tally_classes(filler, place, -1);
            refusals++;
            continue;
        }
        Term term = {place, min_i64(shelf->left[place], room / shelf->size[place])};
        filler->chosen.at[filler->chosen.count++] = term;
        room -= term.value * shelf->size[place];
    }
    if (!covers && room < filler->least_waste) {
        keep_chosen(filler, room);
    }
    return room;
}

/* Takes out one item of the last kind chosen, and returns its place. */
static int step_back(Filler *filler) {
    Term *last = &filler->chosen.at[filler->chosen.count - 1];
    if (--last->value == 0) {
        filler->chosen.count--;
        tally_classes(filler, last->index, -1);
    }
    filler->steps++;
    return last->index;
}

static void fill_one_bar(Filler *filler, int64_t room, int steps) {
    const TermVector *chosen = &filler->chosen;
    /* An open-ended bar has its first item already. */
    int kept = filler->instance->rule != RULE_OPEN_END;
    filler->best.count = 0;
    filler->least_waste = INT64_MAX;
    filler->steps = 0;
    room = descend(filler, 0, room, true);
    while (filler->steps < steps && filler->least_waste > filler->good_enough &&
           (chosen->count > 1 || (chosen->count == 1 && chosen->at[0].value > kept))) {
        int place = step_back(filler);
        /* Another kind of the same size would only repeat the search, unless classes differ. */
        int64_t size = filler->shelf.size[place];
        place = filler->instance->rule == RULE_CLASSES
                    ? place + 1
                    : shelf_fitting(&filler->shelf, place, size - 1);
        room = descend(filler, place, room + size, false);
    }
    for (; chosen->count > 0; filler->chosen.count--) {
        tally_classes(filler, chosen->at[chosen->count - 1].index, -1);
    }
}

/* Cuts the best filling as often as the items allow, and returns how often that is. */
static int64_t cut_best(Filler *filler, Plan *plan, int bar, int64_t supply) {
    Shelf *shelf = &filler->shelf;
    sparse_normalise(&filler->best, 0);
    int64_t repeats = supply;
    for (int i = 0; i < filler->best.count; i++) {
        Term term = filler->best.at[i];
        repeats = min_i64(repeats, shelf->left[term.index] / term.value);
    }
    for (int i = 0; i < filler->best.count; i++) {
        Term *term = &filler->best.at[i];
        shelf_take(shelf, term->index, repeats * term->value);
        term->index = shelf->kind[term->index];
    }
    plan_add(plan, sparse_normalise(&filler->best, bar), repeats);
    return repeats;
}

static Filler filler_for(const Subproblem *subproblem, Arena *parent) {
    Filler filler = {.instance = subproblem->instance, .arena = arena_child(parent)};
    filler.shelf = shelf_of(subproblem, filler.arena);
    filler.chosen.at = ARENA_NEW(filler.arena, Term, filler.shelf.count);
    filler.classes.kinds = ARENA_NEW(filler.arena, int, filler.instance->class_count);
    return filler;
}

Plan fill_bars(const Subproblem *subproblem, int64_t waste_budget, int steps, Arena *arena,
               Meter *meter) {
    const Instance *instance = subproblem->instance;
    Filler filler = filler_for(subproblem, arena);
    Plan plan = plan_empty(arena, instance);
    Wide bars_left = subproblem_volume(subproblem) / max_i64(1, instance->bars->capacity) + 1;
    Wide waste_left = waste_budget;
    for (;;) {
        /* The last bars, made of what the others left, need more than an even share. */
        bool spare = bars_left > 0 && waste_left > 0;
        filler.good_enough = spare ? (int64_t)(waste_left / (2 * bars_left)) : 0;
        fill_one_bar(&filler, instance->bars->capacity - (instance->rule == RULE_COVER), steps);
        meter_spend(meter, (int64_t)WORK_PER_STEP * (filler.steps + 5));
        if (filler.best.count == 0) {
            break;
        }
        int64_t repeats = cut_best(&filler, &plan, 0, INT64_MAX);
        bars_left -= repeats;
        waste_left -= (Wide)repeats * filler.least_waste;
    }
    arena_destroy(filler.arena);
    return plan;
}

/* The kind of bar whose filling is the cheapest for its length, or with `longest_first` the longest
 * bar. The filling is left in `best`. -1 if none holds the largest item. */
static int choose_bar(Filler *filler, const Range *supply, bool longest_first, int steps,
                      Meter *meter) {
    const Instance *instance = filler->instance;
    int64_t largest = filler->shelf.size[shelf_next(&filler->shelf, 0)];
    int chosen = -1;
    double least = INFINITY;
    int b = 0;
    for (int tried = 0; b < instance->bar_count && (longest_first || tried < MOST_BARS_TRIED);
         b++) {
        const Bar *bar = &instance->bars[b];
        if (supply[b].most == 0 || (bar->capacity < largest && (longest_first || bar->cost > 0))) {
            continue;
        }
        double score = (double)-bar->capacity;
        if (!longest_first) {
            fill_one_bar(filler, bar->capacity, steps);
            meter_spend(meter, (int64_t)WORK_PER_STEP * filler->steps);
            tried += filler->best.count > 0;
            /* Among free bars, the fullest. */
            score = filler->best.count == 0 ? INFINITY
                                            : ((double)bar->cost + 1e-30 * (double)bar->capacity) /
                                                  (double)(bar->capacity - filler->least_waste);
        }
        chosen = score < least ? b : chosen;
        least = fmin(least, score);
    }
    if (chosen >= 0) {
        fill_one_bar(filler, instance->bars[chosen].capacity, steps);
    }
    meter_spend(meter, 2 * (int64_t)b + (int64_t)WORK_PER_STEP * filler->steps);
    return chosen;
}

Plan fill_mixed_bars(const Subproblem *subproblem, bool longest_first, int steps, Arena *arena,
                     Meter *meter) {
    Filler filler = filler_for(subproblem, arena);
    Range *supply = ARENA_COPY(filler.arena, Range, subproblem->bars, filler.instance->bar_count);
    Plan plan = plan_empty(arena, filler.instance);
    while (plan.cost != NO_PLAN && shelf_next(&filler.shelf, 0) < filler.shelf.count) {
        int bar = choose_bar(&filler, supply, longest_first, steps, meter);
        if (bar < 0) {
            plan.cost = NO_PLAN;
        } else {
            supply[bar].most -= cut_best(&filler, &plan, bar, supply[bar].most);
        }
    }
    arena_destroy(filler.arena);
    return plan;
}

/* Bars are closed in the order of their last items, so whatever waits can go in any later one. */
Plan fill_open_ends(const Subproblem *subproblem, int64_t bars, int steps, Arena *arena,
                    Meter *meter) {
    const Instance *instance = subproblem->instance;
    Filler filler = filler_for(subproblem, arena);
    Shelf *shelf = &filler.shelf;
    int *place_of = ARENA_NEW(filler.arena, int, subproblem->wants.count);
    for (int place = 0; place < shelf->count; place++) {
        place_of[shelf->kind[place]] = place;
        shelf_take(shelf, place, 1);
    }
    bool *is_last = ARENA_NEW(filler.arena, bool, subproblem->wants.count);
    IntVector last_items = choose_last_items(subproblem, bars, filler.arena);
    for (int i = 0; i < last_items.count; i++) {
        is_last[last_items.at[i]] = true;
    }
    meter_spend(meter, 20 * (int64_t)WORK_PER_STEP * shelf->count);
    Subproblem *rest = subproblem_copy(filler.arena, subproblem);
    Plan plan = plan_empty(arena, instance);
    IntVector kinds = subproblem_kinds(subproblem, BY_ARRIVAL, filler.arena);
    for (int i = kinds.count - 1; i >= 0; i--) {
        int kind = kinds.at[i];
        if (is_last[kind]) {
            fill_one_bar(&filler, instance->bars->capacity - instance->kinds.at[kind].foot, steps);
            meter_spend(meter, (int64_t)WORK_PER_STEP * (filler.steps + 5));
            VECTOR_PUSH(filler.arena, filler.best, (Term){place_of[kind], 1});
        }
        shelf_take(shelf, place_of[kind], -1);
        if (is_last[kind]) {
            cut_best(&filler, &plan, 0, INT64_MAX);
            subproblem_fix(rest, plan_pattern(&plan, plan_size(&plan) - 1), 1);
        }
    }
    Plan more = best_fit(rest, BY_ARRIVAL, filler.arena, meter);
    plan_append(&plan, &more);
    arena_destroy(filler.arena);
    return plan;
}
