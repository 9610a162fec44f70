/* Patterns are chosen by falling number of repeats (Vanderbeck, "Exact algorithm for minimising the
 * number of setups in the one-dimensional cutting stock problem"), each a bounded knapsack within
 * the waste that the cost still allows. To count scrap, bars are chosen one by one.
 *
 * If no later pattern is cut more than m times, a kind with d pieces left needs ceil(d / m) *slots*
 * in them. The slots must fit into the patterns that may still come, which bounds m from below and
 * the next pattern's load too. */
#include "solver/packing/preference/recut.h"

#include <string.h>

enum { WORK_PER_STEP = 8 };

/* The pattern that is being chosen. */
typedef struct Level {
    int bar;
    int64_t repeats;
    int64_t most_room;
    int first; /* the place of its first item, or -1 */
    int64_t counts[MOST_RECUT_KINDS];
    int64_t reach[MOST_RECUT_KINDS + 1]; /* by place: the most length that the rest can add */
    Load load;
} Level;

typedef struct Recutter {
    Recut question;
    const Instance *instance;
    Meter *meter;
    int64_t work_limit;
    Plan *found;
    bool counts_patterns;
    int64_t longest_bar;
    int64_t reusable_room;
    int64_t least_score; /* of one pattern, if that is negative */

    int count; /* of places, each with a kind */
    int kinds[MOST_RECUT_KINDS];
    int64_t sizes[MOST_RECUT_KINDS];
    int64_t left[MOST_RECUT_KINDS];
    Wide volume;
    int64_t cost_left;
    int64_t score;
    int64_t most_score;
    bool has_stopped;
    Level *levels;
} Recutter;

static void choose_pattern(Recutter *search, int depth);

static void take_steps(Recutter *search, int64_t steps) {
    meter_spend(search->meter, WORK_PER_STEP * steps);
    search->has_stopped |= search->meter->work > search->work_limit;
}

static int64_t score_of(const Recutter *search, int64_t room) {
    return search->counts_patterns ? 1 : wish_scrap(search->question.wish, room);
}

static void keep_levels(Recutter *search, int depth) {
    *search->found = plan_empty(search->found->arena, search->instance);
    for (const Level *level = search->levels; level < search->levels + depth; level++) {
        Term terms[MOST_RECUT_KINDS];
        for (int place = 0; place < search->count; place++) {
            terms[place] = (Term){search->kinds[place], level->counts[place]};
        }
        TermVector pattern = {terms, search->count, MOST_RECUT_KINDS};
        plan_add(search->found, sparse_normalise(&pattern, level->bar), level->repeats);
    }
    search->most_score = search->score - 1;
    search->has_stopped |= search->question.takes_an_equal;
}

static void change_count(Recutter *search, Level *level, int place, int64_t copies) {
    level->counts[place] += copies;
    search->left[place] -= copies * level->repeats;
    if (has(search->instance, HAS_LIMITS)) {
        load_add(&level->load, search->instance, search->kinds[place], copies);
    }
}

static void close_pattern(Recutter *search, int depth, int64_t room) {
    const Level *level = &search->levels[depth];
    Wide volume = (Wide)level->repeats * (search->instance->bars[level->bar].capacity - room);
    int64_t score = score_of(search, room);
    search->score += score;
    search->volume -= volume;
    choose_pattern(search, depth + 1);
    search->volume += volume;
    search->score -= score;
}

/* Whether the pattern, which leaves at least `least_room` in the end, can still pay. */
static bool may_pay(const Recutter *search, const Level *level, int64_t room, int64_t least_room) {
    return least_room <= level->most_room &&
           (search->counts_patterns || room >= search->reusable_room ||
            search->score + score_of(search, max_i64(0, least_room)) + search->least_score <=
                search->most_score);
}

/* Adds items from `place` on. Of two patterns that repeat alike, the earlier starts no later. */
static void fill_pattern(Recutter *search, int depth, int place, int64_t room) {
    Level *level = &search->levels[depth];
    bool is_empty = level->first < 0;
    for (; place < search->count && !search->has_stopped; place++) {
        take_steps(search, 1);
        if (!may_pay(search, level, room, room - level->reach[place])) {
            return;
        }
        int64_t size = search->sizes[place];
        if (size > room || search->left[place] < level->repeats) {
            continue;
        }
        int64_t copies = min_i64(search->left[place] / level->repeats, room / size);
        copies = load_allows(&level->load, search->instance, search->kinds[place], copies);
        for (; copies > 0 && !search->has_stopped &&
               room - copies * size - level->reach[place + 1] <= level->most_room;
             copies--) {
            level->first = is_empty ? place : level->first;
            change_count(search, level, place, copies);
            fill_pattern(search, depth, place + 1, room - copies * size);
            change_count(search, level, place, -copies);
            take_steps(search, 1);
        }
        level->first = is_empty ? -1 : level->first;
        /* Single bars hold all that is left, and one of them has this item. */
        if (is_empty && level->repeats == 1) {
            return;
        }
    }
    if (!is_empty && room <= level->most_room && !search->has_stopped) {
        close_pattern(search, depth, room);
    }
}

/* The most length that the cost buys, where the last bar may be bought in part. */
static Wide affordable_length(const Recutter *search) {
    Wide length = 0;
    int64_t cost = search->cost_left;
    for (int b = 0; b < search->instance->bar_count; b++) {
        const Bar *bar = &search->instance->bars[b];
        int64_t supply = search->question.supply[b];
        if ((Wide)supply * bar->cost > cost) {
            return length + (Wide)cost * bar->capacity / bar->cost;
        }
        cost -= supply * bar->cost;
        length += (Wide)supply * bar->capacity;
    }
    return length;
}

static void try_bar(Recutter *search, int depth, int b, int64_t least_load) {
    Level *level = &search->levels[depth];
    const Bar *bar = &search->instance->bars[b];
    int64_t repeats = level->repeats;
    search->question.supply[b] -= repeats;
    search->cost_left -= repeats * bar->cost;
    Wide waste = (Wide)repeats * bar->capacity + affordable_length(search) - search->volume;
    if (waste >= 0) {
        level->bar = b;
        level->first = -1;
        level->most_room = clamp_wide(waste / repeats, bar->capacity - least_load);
        bool follows_equal = depth > 0 && level[-1].repeats == repeats;
        fill_pattern(search, depth, follows_equal ? level[-1].first : 0, bar->capacity);
    }
    search->cost_left += repeats * bar->cost;
    search->question.supply[b] += repeats;
}

/* Sets the level's reach. Returns the length of all slots. */
static Wide count_slots(Recutter *search, Level *level) {
    Wide slots = 0;
    level->reach[search->count] = 0;
    for (int place = search->count - 1; place >= 0; place--) {
        int64_t copies = search->left[place] / level->repeats;
        Wide length = (Wide)copies * search->sizes[place];
        level->reach[place] = clamp_wide(level->reach[place + 1] + length, search->longest_bar);
        slots +=
            length + (copies * level->repeats < search->left[place] ? search->sizes[place] : 0);
    }
    take_steps(search, search->count + search->instance->bar_count);
    return slots;
}

static int64_t patterns_allowed(const Recutter *search, int depth) {
    return search->counts_patterns ? search->most_score - depth : MOST_RECUT_PATTERNS - depth;
}

/* Whether the bar is no different from the one before it, as equal entries of stock may be. */
static bool repeats_bar(const Recutter *search, int b) {
    const Bar *bar = &search->instance->bars[b];
    return b > 0 && bar[-1].capacity == bar->capacity && bar[-1].cost == bar->cost &&
           search->question.supply[b - 1] == search->question.supply[b];
}

static void choose_pattern(Recutter *search, int depth) {
    if (search->volume == 0) {
        if (search->score <= search->most_score) {
            keep_levels(search, depth);
        }
        return;
    }
    Level *level = &search->levels[depth];
    int64_t most = 1;
    for (int place = 0; place < search->count && search->counts_patterns; place++) {
        most = max_i64(most, search->left[place]);
    }
    most = depth > 0 ? min_i64(most, level[-1].repeats) : most;
    for (; most > 0 && patterns_allowed(search, depth) > 0 && !search->has_stopped; most--) {
        level->repeats = most;
        Wide least_load = count_slots(search, level) -
                          (Wide)(patterns_allowed(search, depth) - 1) * search->longest_bar;
        if (least_load > search->longest_bar) {
            return;
        }
        for (int b = 0; b < search->instance->bar_count; b++) {
            const Bar *bar = &search->instance->bars[b];
            if (search->question.supply[b] >= most && (Wide)most * bar->cost <= search->cost_left &&
                least_load <= bar->capacity && !repeats_bar(search, b)) {
                try_bar(search, depth, b, least_load > 0 ? (int64_t)least_load : 1);
            }
        }
    }
}

/* By falling size, which prunes best, or nearly so. Returns false if there are too many kinds. */
static bool gather_pieces(Recutter *search, Arena *arena) {
    const Plan *old = search->question.old;
    TermVector terms = {0};
    for (int p = 0; p < plan_size(old); p++) {
        Sparse pattern = plan_pattern(old, p);
        for (int i = 0; i < pattern.count; i++) {
            VECTOR_PUSH(
                arena, terms,
                (Term){pattern.terms[i].index, pattern.terms[i].value * old->repeats.at[p]});
        }
        search->most_score += score_of(search, pattern_waste(search->instance, pattern)) *
                              (search->counts_patterns ? 1 : old->repeats.at[p]);
    }
    Sparse pieces = sparse_normalise(&terms, 0);
    Random *random = &search->question.wish->model->solver->random;
    for (; search->count < min_int(pieces.count, MOST_RECUT_KINDS); search->count++) {
        int place = search->question.takes_an_equal ? random_below(random, search->count + 1)
                                                    : search->count;
        Term term = pieces.terms[search->count];
        search->kinds[search->count] = search->kinds[place];
        search->left[search->count] = search->left[place];
        search->kinds[place] = term.index;
        search->left[place] = term.value;
        search->volume += (Wide)term.value * size_of(search->instance, term.index);
    }
    for (int place = 0; place < search->count; place++) {
        search->sizes[place] = size_of(search->instance, search->kinds[place]);
    }
    return pieces.count <= MOST_RECUT_KINDS;
}

bool recut(const Recut *question, Plan *found) {
    const Model *model = question->wish->model;
    Recutter search = {.question = *question,
                       .instance = &model->instance,
                       .meter = &model->solver->meter,
                       .work_limit = model->solver->meter.work + question->work,
                       .found = found,
                       .counts_patterns = model->problem->prefer == PREFER_FEW_PATTERNS,
                       .reusable_room = wish_reusable_room(question->wish),
                       .cost_left = question->old->cost,
                       .most_score = question->takes_an_equal ? 0 : -1};
    int64_t patterns = search.counts_patterns ? plan_size(question->old) : plan_bars(question->old);
    if (patterns > MOST_RECUT_PATTERNS || !gather_pieces(&search, found->arena)) {
        return false;
    }
    int64_t most_bars = 0;
    for (int b = 0; b < search.instance->bar_count; b++) {
        const Bar *bar = &search.instance->bars[b];
        int64_t affordable = bar->cost > 0 ? search.cost_left / bar->cost : INT64_MAX;
        int64_t usable = min_i64(question->supply[b], affordable);
        most_bars = min_i64(MOST_RECUT_PATTERNS, most_bars + usable);
        search.longest_bar = max_i64(search.longest_bar, usable > 0 ? bar->capacity : 0);
    }
    search.least_score = min_i64(0, score_of(&search, 0)) * most_bars;
    search.levels = arena_resize(found->arena, NULL, MOST_RECUT_PATTERNS + 1, sizeof(Level));
    for (int depth = 0; depth <= (search.counts_patterns ? patterns : MOST_RECUT_PATTERNS);
         depth++) {
        search.levels[depth].load = load_empty(found->arena);
        memset(search.levels[depth].counts, 0, (size_t)search.count * sizeof(int64_t));
    }
    choose_pattern(&search, 0);
    return search.meter->work <= search.work_limit;
}
