/* A user's plan, brought into the form of the solver's own. A start that nothing beats comes back
 * as the solution, where equal patterns are promised to be merged. */
#include "schema/codecs/packing.h"

#include "solver/packing/packing.h"
#include "solver/support/random.h"

/* The lines of a pattern. */
typedef struct Span {
    int start;
    int count;
} Span;

typedef struct Tidy {
    PlanLine *lines;
    Span open;    /* the pattern that is being gathered, after those that are kept */
    int *line_of; /* for each item, where it was put last */
    Span *kept;   /* a hash table, whose free slots have no lines */
    size_t slot_count;
    int32_t kept_count;
} Tidy;

static PlanLine *open_line(const Tidy *tidy, int64_t item) {
    int at = tidy->line_of[item];
    bool inside = at >= tidy->open.start && at < tidy->open.start + tidy->open.count;
    return inside && tidy->lines[at].item == item ? &tidy->lines[at] : NULL;
}

static void gather(Tidy *tidy, PlanLine line) {
    PlanLine *same = open_line(tidy, line.item);
    if (same) {
        same->count += line.count;
        return;
    }
    int at = tidy->line_of[line.item] = tidy->open.start + tidy->open.count++;
    line.pattern = tidy->kept_count;
    tidy->lines[at] = line;
}

static bool equals_open(const Tidy *tidy, Span other) {
    bool equal = other.count == tidy->open.count;
    for (int k = 0; equal && k < other.count; k++) {
        const PlanLine *line = &tidy->lines[other.start + k];
        const PlanLine *twin = open_line(tidy, line->item);
        equal = twin && twin->count == line->count && twin->stock == line->stock;
    }
    return equal;
}

static void close_pattern(Tidy *tidy) {
    const PlanLine *open = &tidy->lines[tidy->open.start];
    uint64_t hash = (uint64_t)open->stock; /* and a sum, so that the order does not matter */
    for (int k = 0; k < tidy->open.count; k++) {
        hash += scramble(scramble((uint64_t)open[k].item) + (uint64_t)open[k].count);
    }
    size_t slot = hash % tidy->slot_count;
    while (tidy->kept[slot].count > 0 && !equals_open(tidy, tidy->kept[slot])) {
        slot = (slot + 1) % tidy->slot_count;
    }
    Span twin = tidy->kept[slot];
    for (int k = 0; k < twin.count; k++) {
        tidy->lines[twin.start + k].repeats += open->repeats;
    }
    if (twin.count == 0) {
        tidy->kept[slot] = tidy->open;
        tidy->kept_count++;
        tidy->open.start += tidy->open.count;
    }
    tidy->open.count = 0;
}

Solution packing_tidy_plan(Reader *reader, const WireProblem *wire, Solution solution) {
    const PackingProblem *problem = wire->problem.data;
    const PlanLine *lines = solution.data;
    size_t count = solution.size / sizeof *lines;
    Tidy tidy = {.lines = ARENA_NEW(reader->arena, PlanLine, count),
                 .line_of = ARENA_NEW(reader->scratch, int, problem->item_count),
                 .kept = ARENA_NEW(reader->scratch, Span, 2 * count),
                 .slot_count = 2 * count};
    for (size_t k = 0; k < count; k++) {
        if (lines[k].item == NO_ITEM) {
            continue;
        }
        gather(&tidy, lines[k]);
        if (k + 1 == count || lines[k + 1].pattern != lines[k].pattern) {
            close_pattern(&tidy);
        }
    }
    return (Solution){tidy.lines, (size_t)tidy.open.start * sizeof *lines};
}
