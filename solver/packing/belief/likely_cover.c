/* When next to nothing may be wasted, a plan is an exact cover of the items by few patterns. The LP
 * is then flat and guides nothing, but belief propagation can tell how many covers a node is likely
 * to hold. A round searches depth first, and leaves out the nodes whose estimate is below a floor.
 * The estimates of a node's children add up to about its own, so lowering the floor by one, as each
 * round does, makes the round about e times as long. */
#include "solver/packing/belief/likely_cover.h"

#include <math.h>
#include <string.h>

#include "solver/packing/belief/belief.h"
#include "solver/packing/pricing/listing.h"

enum {
    MOST_PIECES = 1500,
    /* The beliefs know nothing of waste, so all bars together may have only this share of one. */
    WASTE_SHARE = 1000,
    /* The search gets so many times the work of everything else. */
    WORK_MULTIPLE = 3,
    MOST_ITEMS_IN_BAR = 16,
    ROOT_SWEEPS = 40,
    NODE_SWEEPS = 5,
    MOST_CHILDREN = 32,
    LAST_ROUND = 40,
    WORK_PER_CANDIDATE = 12,
};

/* A pattern is not worth a child unless its share of the estimate is this far above the floor, and
 * leaves the whole subtree if it is this far below. */
static const double CHILD_MARGIN = 0.5;
static const double DROP_MARGIN = 1.5;

/* How much the seed may change a kind's claim to be branched on. */
static const double JITTER = 0.05;

/* What is left at a node. Its candidates are the top of the stack. */
typedef struct Rest {
    int first;
    int items;
    int bars;
    int64_t waste;
} Rest;

struct LikelyCover {
    Packer *packer;
    const Subproblem *subproblem;
    Arena *arena;
    Beliefs beliefs;
    int *demand;    /* by kind, counted among the wanted ones */
    int *choices;   /* by kind: how many pieces of candidates have it */
    double *jitter; /* by kind */
    int64_t *waste; /* by pattern */
    Rest root;
    VECTOR(Candidate) stack;
    VECTOR(Candidate) chosen;

    int round;
    double floor;
    int64_t start; /* the meter's reading when the search was made */
    int64_t spent;
    int64_t work_limit;
    int64_t least_effort; /* with less, the next round is unlikely to end */
};

static void choose(LikelyCover *cover, Rest *rest, Candidate candidate) {
    for (int i = 0; i < candidate.length; i++) {
        cover->demand[candidate.kind[i]]--;
    }
    rest->items -= candidate.items;
    rest->bars--;
    rest->waste -= cover->waste[candidate.pattern];
    VECTOR_PUSH(cover->arena, cover->chosen, candidate);
}

static void take_back(LikelyCover *cover, int kept) {
    while (cover->chosen.count > kept) {
        const Candidate *candidate = &cover->chosen.at[--cover->chosen.count];
        for (int i = 0; i < candidate->length; i++) {
            cover->demand[candidate->kind[i]]++;
        }
    }
}

/* The most items that one bar can have, if the others get the shortest candidates. */
static int longest_usable(const LikelyCover *cover, Rest rest) {
    double supply[MOST_ITEMS_IN_BAR + 1] = {0};
    for (int c = rest.first; c < cover->stack.count; c++) {
        supply[cover->stack.at[c].items] += cover->stack.at[c].ways;
    }
    int others = rest.bars - 1;
    for (int items = 1; items <= MOST_ITEMS_IN_BAR; items++) {
        int bars = supply[items] < others ? (int)supply[items] : others;
        rest.items -= bars * items;
        others -= bars;
    }
    return others > 0 ? 0 : rest.items;
}

/* Makes the node's candidates those from `from` to before `end` that still fit. */
static void keep_fitting(LikelyCover *cover, Rest rest, int from, int end, int longest,
                         double least_odds) {
    memset(cover->choices, 0, (size_t)cover->beliefs.kind_count * sizeof *cover->choices);
    cover->stack.count = rest.first;
    VECTOR_RESERVE(cover->arena, cover->stack, rest.first + end - from);
    for (int c = from; c < end; c++) {
        Candidate candidate = cover->stack.at[c];
        candidate.ways = candidate_ways(&candidate, cover->demand);
        if (candidate.ways * candidate.odds > least_odds && candidate.items <= longest &&
            cover->waste[candidate.pattern] <= rest.waste) {
            cover->stack.at[cover->stack.count++] = candidate;
            for (int i = 0; i < candidate.length; i++) {
                cover->choices[candidate.kind[i]]++;
            }
        }
    }
    meter_spend(cover->packer->meter, (int64_t)WORK_PER_CANDIDATE * (end - from));
}

static bool is_forced(const LikelyCover *cover, const Candidate *candidate) {
    bool forced = false;
    for (int i = 0; i < candidate->length; i++) {
        forced |= cover->choices[candidate->kind[i]] == 1;
    }
    return forced;
}

/* Chooses the candidates that are some kind's last. Returns false at a dead end. */
static bool choose_forced(LikelyCover *cover, Rest *rest) {
    while (rest->items > 0) {
        for (int kind = 0; kind < cover->beliefs.kind_count; kind++) {
            if (cover->demand[kind] > 0 && cover->choices[kind] == 0) {
                return false;
            }
        }
        int bars = rest->bars;
        int longest = longest_usable(cover, *rest);
        bool too_long = false;
        for (int c = rest->first; c < cover->stack.count; c++) {
            const Candidate *candidate = &cover->stack.at[c];
            too_long |= candidate->items > longest;
            if (is_forced(cover, candidate)) {
                if (candidate_ways(candidate, cover->demand) == 0) {
                    return false;
                }
                choose(cover, rest, *candidate);
            }
        }
        if (rest->bars == bars && !too_long) {
            break;
        }
        keep_fitting(cover, *rest, rest->first, cover->stack.count, longest, 0);
    }
    return rest->bars >= (rest->items > 0);
}

static void offer_chosen(const LikelyCover *cover) {
    Plan plan = plan_empty(arena_child(cover->arena), cover->packer->instance);
    for (int i = 0; i < cover->chosen.count; i++) {
        plan_add(&plan, cover->subproblem->listing->patterns.at[cover->chosen.at[i].pattern], 1);
    }
    packer_offer(cover->packer, cover->subproblem, &plan, "exact_cover");
    arena_destroy(plan.arena);
}

static int surest_kind(const LikelyCover *cover) {
    int surest = 0;
    double least = INFINITY;
    for (int kind = 0; kind < cover->beliefs.kind_count; kind++) {
        double doubt = cover->beliefs.spread[kind] * cover->jitter[kind];
        if (cover->demand[kind] > 0 && doubt < least) {
            least = doubt;
            surest = kind;
        }
    }
    return surest;
}

/* The places in the stack of the likeliest ways to cover the surest kind, the best first. */
static int list_children(const LikelyCover *cover, double least_chance, Ranked *children) {
    const Beliefs *beliefs = &cover->beliefs;
    int kind = surest_kind(cover);
    int count = 0;
    for (int l = beliefs->first_link[kind]; l < beliefs->first_link[kind + 1]; l++) {
        Link link = beliefs->links[l];
        double chance = link_chance(beliefs, link, kind, cover->demand[kind]);
        bool again =
            l > beliefs->first_link[kind] && beliefs->links[l - 1].candidate == link.candidate;
        if (chance < least_chance || again) {
            continue;
        }
        int at = count;
        for (; at > 0 && children[at - 1].key < chance; at--) {
            children[at] = children[at - 1];
        }
        children[at] = (Ranked){chance, (int)(link.candidate - cover->stack.at)};
        count += count < MOST_CHILDREN;
    }
    return count;
}

static double estimate(LikelyCover *cover, Rest rest, int sweeps) {
    return beliefs_propagate(&cover->beliefs, cover->stack.at + rest.first,
                             cover->stack.count - rest.first, cover->demand, sweeps,
                             cover->packer->meter);
}

/* Searches below a node whose estimate is `height` above the floor. Returns whether it found a
 * plan.
 */
static bool descend(LikelyCover *cover, Rest rest, double height) {
    Ranked children[MOST_CHILDREN + 1];
    int count = list_children(cover, exp(CHILD_MARGIN - height), children);
    int end = cover->stack.count;
    int depth = cover->chosen.count;
    bool found = false;
    for (int i = 0; i < count && !found && cover->packer->meter->work < cover->work_limit; i++) {
        Rest child = {end, rest.items, rest.bars, rest.waste};
        choose(cover, &child, cover->stack.at[children[i].index]);
        keep_fitting(cover, child, rest.first, end, MOST_ITEMS_IN_BAR, exp(-height - DROP_MARGIN));
        bool alive = choose_forced(cover, &child);
        if (alive && child.items == 0) {
            offer_chosen(cover);
            found = true;
        } else if (alive) {
            double above = estimate(cover, child, NODE_SWEEPS) - cover->floor;
            found = above > 0 && descend(cover, child, above);
        }
        take_back(cover, depth);
    }
    cover->stack.count = end;
    return found;
}

void likely_cover_resume(LikelyCover *cover) {
    Meter *meter = cover->packer->meter;
    Random *random = &cover->packer->solver->random;
    int64_t others = meter->work - cover->start - cover->spent;
    cover->work_limit = meter->work + WORK_MULTIPLE * others - cover->spent;
    while (cover->round <= LAST_ROUND && cover->work_limit - meter->work > cover->least_effort) {
        int64_t before = meter->work;
        for (int kind = 0; kind < cover->beliefs.kind_count; kind++) {
            cover->jitter[kind] = 1 + JITTER * random_unit(random);
        }
        double height = cover->round + 2 + random_unit(random);
        cover->floor = estimate(cover, cover->root, ROOT_SWEEPS) - height;
        bool found = descend(cover, cover->root, height);
        cover->round = found ? LAST_ROUND + 1 : cover->round + (meter->work < cover->work_limit);
        cover->least_effort = 3 * (meter->work - before);
        cover->spent += meter->work - before;
    }
}

/* Patterns of too many pieces are left out. */
static void stack_listing(LikelyCover *cover, const int *number_of_kind, const int *items_of_kind) {
    const Listing *listing = cover->subproblem->listing;
    for (int p = 0; p < listing->patterns.count; p++) {
        Sparse pattern = listing->patterns.at[p];
        cover->waste[p] = pattern_waste(cover->packer->instance, pattern);
        Candidate candidate = {.odds = 1, .pattern = p};
        int64_t length = 0;
        int64_t items = 0;
        for (int t = 0; t < pattern.count; t++) {
            length += pattern.terms[t].value;
            items += pattern.terms[t].value * items_of_kind[pattern.terms[t].index];
            for (; candidate.length < length && length <= LONGEST_CANDIDATE; candidate.length++) {
                candidate.kind[candidate.length] = (int16_t)number_of_kind[pattern.terms[t].index];
                candidate.rivalry[candidate.length] = 1;
            }
        }
        if (length <= LONGEST_CANDIDATE && items <= MOST_ITEMS_IN_BAR) {
            candidate.items = (int16_t)items;
            VECTOR_PUSH(cover->arena, cover->stack, candidate);
        }
    }
}

static int *count_items_by_kind(const Subproblem *subproblem, Arena *arena) {
    int *items = ARENA_NEW(arena, int, subproblem->wants.count);
    for (int kind = 0; kind < subproblem->wants.count; kind++) {
        items[kind] = 1;
    }
    for (int m = 0; m < subproblem->merges.count; m++) {
        Merge merge = subproblem->merges.at[m];
        items[merge.merged] = (int)min_i64(items[merge.first] + items[merge.second], MOST_PIECES);
    }
    return items;
}

LikelyCover *likely_cover_create(Packer *packer, const Subproblem *subproblem, Arena *arena) {
    int64_t pieces = subproblem_pieces(subproblem);
    int64_t waste = subproblem_waste_budget(subproblem, packer->cutoff);
    double bars = packer->cutoff - 1 - (double)subproblem->fixed.cost;
    if (packer->instance->bar_count > 1 || packer->instance->rule == RULE_COVER ||
        pieces > MOST_PIECES || bars > (double)pieces ||
        waste > packer->instance->bars->capacity / WASTE_SHARE) {
        return NULL;
    }
    IntVector kinds = subproblem_kinds(subproblem, BY_SIZE, arena);
    int patterns = subproblem->listing->patterns.count;
    LikelyCover *cover = ARENA_NEW(arena, LikelyCover, 1);
    *cover = (LikelyCover){.packer = packer,
                           .subproblem = subproblem_copy(arena, subproblem),
                           .arena = arena,
                           .beliefs = beliefs_create(arena, kinds.count, patterns),
                           .demand = ARENA_NEW(arena, int, kinds.count),
                           .choices = ARENA_NEW(arena, int, kinds.count),
                           .jitter = ARENA_NEW(arena, double, kinds.count),
                           .waste = ARENA_NEW(arena, int64_t, patterns),
                           .root = {0, 0, (int)bars, waste},
                           .start = packer->meter->work};
    int *number_of_kind = ARENA_NEW(arena, int, subproblem->wants.count);
    const int *items_of_kind = count_items_by_kind(subproblem, arena);
    for (int i = 0; i < kinds.count; i++) {
        number_of_kind[kinds.at[i]] = i;
        cover->demand[i] = (int)demand_of(subproblem, kinds.at[i]);
        cover->root.items += cover->demand[i] * items_of_kind[kinds.at[i]];
    }
    stack_listing(cover, number_of_kind, items_of_kind);
    keep_fitting(cover, cover->root, 0, cover->stack.count, MOST_ITEMS_IN_BAR, 0);
    if (!choose_forced(cover, &cover->root)) {
        return NULL;
    }
    if (cover->root.items == 0) {
        offer_chosen(cover);
        return NULL;
    }
    return cover;
}
