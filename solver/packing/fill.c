/* The minimum bin slack heuristic of Gupta and Ho, with Fleszar and Hindi's rule that the largest
 * item goes in first. The subset sum is a short depth-first search, so capacity costs nothing. */
#include "solver/packing/greedy.h"
#include "solver/packing/shelf.h"

enum { STEPS_PER_BAR = 300, WORK_PER_STEP = 15 };

typedef struct Filler {
    Arena *arena;
    Shelf shelf;
    TermVector chosen; /* places and counts; it has room for all places */
    TermVector best;
    int64_t best_room;
    int64_t good_enough;
    int steps_left;
} Filler;

static bool may_go_on(const Filler *filler) {
    return filler->steps_left > 0 && filler->best_room > filler->good_enough;
}

/* Steps back to the next choice: one item fewer of the last kind chosen. Returns the place from
 * which to go on, or -1 once that would take out the largest item. */
static int step_back(Filler *filler, int64_t *room) {
    Term *last = &filler->chosen.at[filler->chosen.count - 1];
    if (filler->chosen.count == 1 && last->value == 1) {
        return -1;
    }
    *room += filler->shelf.size[last->index];
    filler->chosen.count -= --last->value == 0;
    return last->index + 1;
}

static void fill_one_bar(Filler *filler, int64_t room) {
    const Shelf *shelf = &filler->shelf;
    filler->chosen.count = 0;
    filler->best_room = room;
    filler->steps_left = STEPS_PER_BAR;
    for (int place = 0; place >= 0;) {
        while ((place = shelf_fitting(shelf, place, room)) < shelf->count) {
            Term term = {place, min_i64(shelf->left[place], room / shelf->size[place])};
            filler->chosen.at[filler->chosen.count++] = term;
            room -= term.value * shelf->size[place++];
            filler->steps_left--;
        }
        if (room < filler->best_room) {
            filler->best_room = room;
            sparse_copy(filler->arena, &filler->best,
                        (Sparse){filler->chosen.at, filler->chosen.count, 0});
        }
        place = may_go_on(filler) ? step_back(filler, &room) : -1;
        filler->steps_left--;
    }
}

/* Cuts the best filling as often as the items allow, and returns how often that is. */
static int64_t cut_best(Filler *filler, Plan *plan) {
    Shelf *shelf = &filler->shelf;
    int64_t repeats = INT64_MAX;
    for (int i = 0; i < filler->best.count; i++) {
        Term term = filler->best.at[i];
        repeats = min_i64(repeats, shelf->left[term.index] / term.value);
    }
    for (int i = 0; i < filler->best.count; i++) {
        Term *term = &filler->best.at[i];
        shelf_take(shelf, term->index, repeats * term->value);
        term->index = shelf->kind[term->index];
    }
    plan_add(plan, sparse_normalise(&filler->best, 0), repeats);
    return repeats;
}

Plan fill_bars(const Subproblem *subproblem, int64_t waste_budget, Arena *arena, Meter *meter) {
    int64_t capacity = subproblem->instance->bars->capacity;
    Filler filler = {.arena = arena_child(arena)};
    filler.shelf = shelf_of(subproblem, filler.arena);
    filler.chosen.at = ARENA_NEW(filler.arena, Term, filler.shelf.count);
    Plan plan = plan_empty(arena, subproblem->instance);
    Wide bars_left = (subproblem_volume(subproblem) + waste_budget) / capacity;
    Wide waste_left = waste_budget;
    while (shelf_next(&filler.shelf, 0) < filler.shelf.count) {
        /* The last bars, made of what the others left, need more than an even share. */
        bool spare = bars_left > 0 && waste_left > 0;
        filler.good_enough = spare ? (int64_t)(waste_left / (2 * bars_left)) : 0;
        fill_one_bar(&filler, capacity);
        int64_t repeats = cut_best(&filler, &plan);
        bars_left -= repeats;
        waste_left -= (Wide)repeats * filler.best_room;
        meter_spend(meter, (int64_t)WORK_PER_STEP * (STEPS_PER_BAR - filler.steps_left));
    }
    arena_destroy(filler.arena);
    return plan;
}
