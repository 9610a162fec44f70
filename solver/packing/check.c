#include "solver/packing/check.h"

#include <inttypes.h>

#include "solver/support/numbers.h"

/* No valid plan has a count above this, and below it no sum overflows. */
#define MAX_COUNT INT64_C(1000000000)

typedef struct Check {
    const PackingProblem *problem;
    Verdict *verdict;
    Wide *pieces; /* cut of each item */
    Wide *bars;   /* used of each stock */
} Check;

/* The lines of one pattern. */
typedef struct Lines {
    const PlanLine *at;
    size_t count;
} Lines;

static double in_user_units(const Check *check, Wide length) {
    return (double)length / (double)check->problem->scale;
}

static bool line_is_sound(const Check *check, const PlanLine *line) {
    if (line->item < 0 || line->item >= check->problem->item_count) {
        verdict_reject(check->verdict, "pattern %d names item %" PRId64 ", which does not exist",
                       line->pattern, line->item);
        return false;
    }
    if (line->count < 1 || line->count > MAX_COUNT) {
        verdict_reject(check->verdict, "pattern %d holds item %" PRId64 " %" PRId64 " times",
                       line->pattern, line->item, line->count);
        return false;
    }
    return true;
}

static bool pattern_is_sound(const Check *check, Lines lines) {
    const PlanLine *first = lines.at;
    if (first->stock < 0 || first->stock >= check->problem->stock_count) {
        verdict_reject(check->verdict, "pattern %d names stock %d, which does not exist",
                       first->pattern, first->stock);
        return false;
    }
    if (first->repeats < 1) {
        verdict_reject(check->verdict, "pattern %d is used %" PRId64 " times", first->pattern,
                       first->repeats);
        return false;
    }
    bool sound = true;
    for (size_t i = 0; i < lines.count; i++) {
        sound &= lines.at[i].item == NO_ITEM || line_is_sound(check, &lines.at[i]);
    }
    return sound;
}

static void check_fit(const Check *check, Lines lines) {
    const PackingProblem *problem = check->problem;
    Wide needed = problem->trim - problem->kerf;
    for (size_t i = 0; i < lines.count; i++) {
        if (lines.at[i].item != NO_ITEM) {
            const PackingItem *item = &problem->items[lines.at[i].item];
            needed += (Wide)lines.at[i].count * (item->size + problem->kerf);
        }
    }
    int64_t length = problem->stock[lines.at->stock].length;
    if (needed > length) {
        verdict_reject(check->verdict, "pattern %d needs %.15g, but there is room for %.15g",
                       lines.at->pattern, in_user_units(check, needed),
                       in_user_units(check, length));
    }
}

static void count_pattern(const Check *check, Lines lines) {
    check->bars[lines.at->stock] += lines.at->repeats;
    for (size_t i = 0; i < lines.count; i++) {
        if (lines.at[i].item != NO_ITEM) {
            check->pieces[lines.at[i].item] += (Wide)lines.at[i].count * lines.at->repeats;
        }
    }
}

static void check_patterns(const Check *check, Solution solution) {
    const PlanLine *line = solution.data;
    const PlanLine *end = line + solution.size / sizeof *line;
    while (line < end) {
        Lines lines = {line, 0};
        for (; line < end && line->pattern == lines.at->pattern; line++) {
            lines.count++;
        }
        if (pattern_is_sound(check, lines)) {
            check_fit(check, lines);
            count_pattern(check, lines);
        }
    }
}

static void check_quantities(const Check *check) {
    for (int i = 0; i < check->problem->item_count; i++) {
        int64_t wanted = check->problem->items[i].quantity;
        if (check->pieces[i] != wanted) {
            verdict_reject(check->verdict,
                           "item %d is used %.0f times, but its quantity is %" PRId64, i,
                           (double)check->pieces[i], wanted);
        }
    }
}

static void check_stock(const Check *check) {
    for (int s = 0; s < check->problem->stock_count; s++) {
        const Stock *stock = &check->problem->stock[s];
        if (stock->quantity != STOCK_UNLIMITED && check->bars[s] > stock->quantity) {
            verdict_reject(check->verdict,
                           "stock %d is used %.0f times, but its quantity is %" PRId64, s,
                           (double)check->bars[s], stock->quantity);
        }
        check->verdict->objective += (double)check->bars[s] * (double)stock->cost;
    }
}

void check_cutting_plan(const void *data, Solution solution, Arena *scratch, Verdict *verdict) {
    const PackingProblem *problem = data;
    Check check = {problem, verdict, ARENA_NEW(scratch, Wide, problem->item_count),
                   ARENA_NEW(scratch, Wide, problem->stock_count)};
    check_patterns(&check, solution);
    check_quantities(&check);
    check_stock(&check);
}
