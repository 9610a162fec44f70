/* An item that is larger than half a bar has countless ways to fill it, but few with two others.
 * Belief propagation looks for a matching of such triples that leaves as few items over as it can,
 * and the likeliest triple is fixed, again and again. */
#include "solver/packing/belief/triples.h"

#include <math.h>

#include "solver/packing/belief/belief.h"
#include "solver/packing/model/shelf.h"
#include "solver/packing/reduction/reduce.h"

enum {
    LEAST_KINDS = 250,
    MOST_PIECES = 2000,
    MOST_CANDIDATES = 50000,
    PIECES_TO_LEAVE = 110,
    FIRST_SWEEPS = 1000,
    SWEEPS_PER_BAR = 30,
    BARS_PER_CHECK = 10,
    WORK_PER_PAIR = 30,
};

/* The weight of leaving an item over, where a triple's is about 1. */
static const double LEFTOVER_ODDS = 1e-7;

/* The range of the logarithm of a triple's random weight. */
static const double NOISE = 0.7;

typedef struct Matching {
    Packer *packer;
    Subproblem *subproblem;
    Arena *arena;
    Shelf shelf;
    int *demand; /* by place on the shelf, which is also a candidate's kind */
    VECTOR(Candidate) candidates;
    Beliefs beliefs;
} Matching;

bool triples_may_help(const Packer *packer, const Subproblem *subproblem) {
    const Instance *instance = packer->instance;
    int64_t pieces = subproblem_pieces(subproblem);
    if (instance->rule != RULE_FIT || instance->bar_count > 1 || pieces > MOST_PIECES ||
        subproblem_waste_budget(subproblem, packer->cutoff) != 0) {
        return false;
    }
    int kinds = 0;
    int64_t large = 0;
    for (int kind = 0; kind < subproblem->wants.count; kind++) {
        kinds += demand_of(subproblem, kind) > 0;
        if (2 * size_of(instance, kind) > instance->bars->capacity) {
            large += demand_of(subproblem, kind);
        }
    }
    return kinds >= LEAST_KINDS && pieces - 3 * large <= PIECES_TO_LEAVE / 2;
}

static void add_candidate(Matching *matching, Candidate candidate) {
    for (int i = 0; i < candidate.length; i++) {
        candidate.rivalry[i] = 1;
    }
    VECTOR_PUSH(matching->arena, matching->candidates, candidate);
}

static void list_triples(Matching *matching, int16_t host) {
    const Shelf *shelf = &matching->shelf;
    int64_t room = matching->packer->instance->bars->capacity - shelf->size[host];
    int second = room < shelf->size[host] ? shelf_fitting(shelf, 0, room) : shelf->count;
    for (; second < shelf->count && 2 * shelf->size[second] >= room; second++) {
        int third = shelf_fitting(shelf, second, room - shelf->size[second]);
        if (third < shelf->count && shelf->size[second] + shelf->size[third] == room &&
            matching->candidates.count < MOST_CANDIDATES) {
            double odds = exp(NOISE * (random_unit(&matching->packer->solver->random) - 0.5));
            add_candidate(matching, (Candidate){.odds = odds,
                                                .length = 3,
                                                .kind = {host, (int16_t)second, (int16_t)third}});
        }
        meter_spend(matching->packer->meter, WORK_PER_PAIR);
    }
}

/* NULL if no triple is left. */
static const Candidate *likeliest_triple(Matching *matching, int sweeps) {
    Candidate *candidates = matching->candidates.at;
    int count = 0;
    for (int c = 0; c < matching->candidates.count; c++) {
        candidates[count] = candidates[c];
        candidates[count].ways = candidate_ways(&candidates[count], matching->demand);
        count += candidates[count].ways > 0;
    }
    matching->candidates.count = count;
    beliefs_propagate(&matching->beliefs, candidates, count, matching->demand, sweeps,
                      matching->packer->meter);
    const Candidate *likeliest = NULL;
    double most = 0;
    for (int c = 0; c < count; c++) {
        double uses = candidates[c].ways * candidates[c].odds / (1 + candidates[c].odds);
        if (candidates[c].length == 3 && uses > most) {
            most = uses;
            likeliest = &candidates[c];
        }
    }
    return likeliest;
}

static void fix_triple(Matching *matching, const Candidate *triple) {
    Term buffer[3];
    for (int i = 0; i < 3; i++) {
        matching->demand[triple->kind[i]]--;
        buffer[i] = (Term){matching->shelf.kind[triple->kind[i]], 1};
    }
    TermVector terms = {buffer, 3, 3};
    subproblem_fix(matching->subproblem, sparse_normalise(&terms, 0), 1);
}

/* How many pieces the reductions would leave, or -1 at a dead end. They work on a copy, since the
 * candidates know nothing of merges. */
static int64_t pieces_after_reductions(const Matching *matching) {
    Subproblem *copy = subproblem_copy(matching->arena, matching->subproblem);
    reduce(matching->packer, copy);
    int64_t pieces = copy->impossible ? -1 : subproblem_pieces(copy);
    arena_destroy(copy->arena);
    return pieces;
}

bool fix_likely_triples(Packer *packer, Subproblem *subproblem) {
    Arena *arena = arena_child(subproblem->arena);
    Matching matching = {packer, subproblem, arena, .shelf = shelf_of(subproblem, arena)};
    matching.demand = ARENA_NEW(arena, int, matching.shelf.count);
    for (int place = 0; place < matching.shelf.count; place++) {
        matching.demand[place] = (int)matching.shelf.left[place];
        add_candidate(&matching,
                      (Candidate){.odds = LEFTOVER_ODDS, .length = 1, .kind = {(int16_t)place}});
        list_triples(&matching, (int16_t)place);
    }
    matching.beliefs = beliefs_create(arena, matching.shelf.count, matching.candidates.count);
    int64_t pieces = subproblem_pieces(subproblem);
    for (int bars = 1; pieces > PIECES_TO_LEAVE; bars++) {
        const Candidate *triple =
            likeliest_triple(&matching, bars == 1 ? FIRST_SWEEPS : SWEEPS_PER_BAR);
        if (!triple) {
            pieces = -1;
            break;
        }
        fix_triple(&matching, triple);
        pieces = bars % BARS_PER_CHECK == 0 ? pieces_after_reductions(&matching) : pieces;
    }
    arena_destroy(arena);
    return pieces >= 0;
}
