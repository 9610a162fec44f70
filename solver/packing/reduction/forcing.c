/* When little may be wasted, an item has few ways to fill its bar. If they all hold an item of one
 * kind, the two can be merged, and if there is no way the subproblem is impossible.
 *
 * A table of subset sums says which rooms the kinds from each place on can fill closely enough. It
 * guides a search for one filling, whose members are the only candidates, and then a search for a
 * filling without each of them. Classes are ignored, which only admits more fillings. To cover a
 * bar is to fill one that is longer by the waste. */
#include "solver/packing/reduction/reduce.h"

#include <string.h>

#include "solver/packing/model/shelf.h"
#include "solver/support/knapsack_rows.h"

enum {
    MOST_TABLE_WORDS = 1 << 22,
    MOST_MEMBERS = 64,
    STEPS_PER_SEARCH = 4000,
    WORK_PER_STEP = 4,
    /* With more waste than this share of a bar, too few items are forced to pay for the search. */
    WASTE_SHARE = 16,
    NO_PLACE = -1,
};

typedef enum Answer { ANSWER_NO, ANSWER_YES, ANSWER_UNKNOWN } Answer;

typedef struct Forcing {
    Subproblem *subproblem;
    Meter *meter;
    Shelf shelf;
    int64_t capacity;
    int64_t waste;
    int words;
    Word *fillable; /* a row for each place, and one for the end */
    bool *merged;   /* by place: whether the table no longer tells the truth about it */

    int host; /* the place of the item whose bar is being filled */
    int banned;
    int steps_left;
    int members[MOST_MEMBERS];
    int member_count;
} Forcing;

static Word *row_at(const Forcing *forcing, int place) {
    return forcing->fillable + (size_t)place * (size_t)forcing->words;
}

static void build_table(Forcing *forcing, Arena *arena) {
    const Shelf *shelf = &forcing->shelf;
    size_t words = (size_t)forcing->words;
    forcing->fillable = arena_resize(arena, NULL, (size_t)(shelf->count + 2) * words, sizeof(Word));
    Word *spare = row_at(forcing, shelf->count + 1);
    bitset_fill(row_at(forcing, shelf->count), forcing->words, forcing->waste + 1);
    for (int place = shelf->count - 1; place >= 0; place--) {
        Word *row = row_at(forcing, place);
        int64_t size = shelf->size[place];
        int64_t copies = min_i64(shelf->left[place], forcing->capacity / size) - 1;
        subset_sum_row(row, row_at(forcing, place + 1), forcing->words, size);
        for (int64_t lot = 2; copies > 0; copies -= lot, lot *= 2) {
            memcpy(spare, row, words * sizeof *row);
            subset_sum_row(row, spare, forcing->words, min_i64(lot, copies) * size);
        }
        meter_spend(forcing->meter, forcing->words);
    }
}

static int64_t copies_at_hand(const Forcing *forcing, int place) {
    const Shelf *shelf = &forcing->shelf;
    if (place == forcing->banned ||
        subproblem_in_conflict(forcing->subproblem, shelf->kind[forcing->host],
                               shelf->kind[place])) {
        return 0;
    }
    return shelf->left[place] - (place == forcing->host);
}

/* On ANSWER_YES the filling is in `members`. */
static Answer find_filling(Forcing *forcing, int from, int64_t room, int depth) {
    if (room <= forcing->waste) {
        forcing->member_count = depth;
        return room >= 0 ? ANSWER_YES : ANSWER_NO;
    }
    const Shelf *shelf = &forcing->shelf;
    int place = shelf_fitting(shelf, from, room);
    for (; place < shelf->count && bitset_has(row_at(forcing, place), room); place++) {
        int64_t rest = room - shelf->size[place];
        for (int64_t copies = 1; rest >= 0 && copies <= shelf->left[place];
             copies++, rest -= shelf->size[place]) {
            if (--forcing->steps_left < 0 || depth == MOST_MEMBERS) {
                return ANSWER_UNKNOWN;
            }
            if (bitset_has(row_at(forcing, place + 1), rest) &&
                copies <= copies_at_hand(forcing, place)) {
                forcing->members[depth] = place;
                Answer answer = find_filling(forcing, place + 1, rest, depth + 1);
                if (answer != ANSWER_NO) {
                    return answer;
                }
            }
        }
    }
    return ANSWER_NO;
}

static Answer fill_without(Forcing *forcing, int banned) {
    forcing->banned = banned;
    forcing->steps_left = STEPS_PER_SEARCH;
    int64_t room = forcing->capacity - forcing->shelf.size[forcing->host];
    Answer answer = find_filling(forcing, 0, room, 0);
    meter_spend(forcing->meter,
                (int64_t)WORK_PER_STEP * (STEPS_PER_SEARCH - forcing->steps_left + 10));
    return answer;
}

static bool is_member(const Forcing *forcing, int place) {
    for (int i = 0; i < forcing->member_count; i++) {
        if (forcing->members[i] == place) {
            return true;
        }
    }
    return false;
}

/* A place that all fillings share with the one in `members`, or NO_PLACE. */
static int needed_partner(Forcing *forcing) {
    int candidates[MOST_MEMBERS];
    int count = forcing->member_count;
    memcpy(candidates, forcing->members, (size_t)count * sizeof *candidates);
    for (int i = 0; i < count; i++) {
        if (candidates[i] == NO_PLACE || forcing->merged[candidates[i]]) {
            continue;
        }
        Answer answer = fill_without(forcing, candidates[i]);
        if (answer != ANSWER_YES) {
            return answer == ANSWER_NO ? candidates[i] : NO_PLACE;
        }
        for (int j = i + 1; j < count; j++) {
            candidates[j] = is_member(forcing, candidates[j]) ? candidates[j] : NO_PLACE;
        }
    }
    return NO_PLACE;
}

static bool force_host(Forcing *forcing) {
    Answer answer = fill_without(forcing, NO_PLACE);
    forcing->subproblem->impossible |= answer == ANSWER_NO;
    int partner = answer == ANSWER_YES ? needed_partner(forcing) : NO_PLACE;
    if (partner == NO_PLACE) {
        return false;
    }
    /* Hosts that can share a bar may share the partner too, so then only one is sure to have it. */
    const Shelf *shelf = &forcing->shelf;
    int host = forcing->host;
    int64_t times = 2 * shelf->size[host] > forcing->capacity ? shelf->left[host] : 1;
    subproblem_merge(forcing->subproblem, shelf->kind[host], shelf->kind[partner], times);
    forcing->merged[host] = forcing->merged[partner] = true;
    return true;
}

bool merge_forced_pairs(Subproblem *subproblem, double cutoff, Meter *meter) {
    int64_t capacity = subproblem->instance->bars->capacity;
    int64_t waste = subproblem_waste_budget(subproblem, cutoff);
    if (subproblem->impossible || subproblem->instance->bar_count > 1 || waste < 0 ||
        waste > capacity / WASTE_SHARE ||
        capacity / WORD_BITS > MOST_TABLE_WORDS / (subproblem->wants.count + 2)) {
        return false;
    }
    bool covers = subproblem->instance->rule == RULE_COVER;
    capacity += covers ? waste : 0;
    Arena *arena = arena_child(subproblem->arena);
    Forcing forcing = {.subproblem = subproblem,
                       .meter = meter,
                       .shelf = shelf_of(subproblem, arena),
                       .capacity = capacity,
                       .waste = waste,
                       .words = bitset_words(capacity + 1)};
    forcing.merged = ARENA_NEW(arena, bool, forcing.shelf.count);
    build_table(&forcing, arena);
    bool changed = false;
    for (; forcing.host < forcing.shelf.count && !subproblem->impossible; forcing.host++) {
        /* Merging one item a round would not end in time for a large demand. */
        bool few = forcing.shelf.left[forcing.host] <= MOST_MEMBERS;
        bool may_be_left = covers && forcing.shelf.size[forcing.host] <= waste;
        changed |= few && !may_be_left && !forcing.merged[forcing.host] && force_host(&forcing);
    }
    arena_destroy(arena);
    return changed;
}
