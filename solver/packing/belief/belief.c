/* Belief propagation for perfect matchings in a hypergraph (Mezard and Montanari, "Information,
 * Physics, and Computation").
 *
 * A candidate's odds are the product of 1 / rivalry over its pieces. It offers each piece the odds
 * without that piece's factor, and a piece's rivalry is the sum of the offers that its item has
 * from others. Items of one kind get the same messages, so they are stored once. */
#include "solver/packing/belief/belief.h"

#include <math.h>
#include <string.h>

enum { WORK_PER_LINK = 3, SWEEPS_OF_OVERHEAD = 3 };

/* Messages run off to zero or infinity where a pattern is certain or impossible. */
static const double LEAST_RIVALRY = 1e-12;
static const double MOST_RIVALRY = 1e12;

Beliefs beliefs_create(Arena *arena, int kind_count, int most_candidates) {
    return (Beliefs){.kind_count = kind_count,
                     .first_link = ARENA_NEW(arena, int, kind_count + 2),
                     .links = ARENA_NEW(arena, Link, LONGEST_CANDIDATE * (size_t)most_candidates),
                     .total = ARENA_NEW(arena, double, kind_count),
                     .spread = ARENA_NEW(arena, double, kind_count)};
}

/* A counting sort of all pieces by kind. */
static void link_pieces(Beliefs *beliefs, Candidate *candidates, int count) {
    int *first = beliefs->first_link;
    memset(first, 0, (size_t)(beliefs->kind_count + 2) * sizeof *first);
    for (int c = 0; c < count; c++) {
        for (int i = 0; i < candidates[c].length; i++) {
            first[candidates[c].kind[i] + 2]++;
        }
    }
    for (int kind = 0; kind < beliefs->kind_count; kind++) {
        first[kind + 2] += first[kind + 1];
    }
    for (Candidate *candidate = candidates; candidate < candidates + count; candidate++) {
        for (int i = 0; i < candidate->length; i++) {
            beliefs->links[first[candidate->kind[i] + 1]++] =
                (Link){candidate, &candidate->rivalry[i]};
        }
    }
}

static double total_offer(const Link *first, const Link *end, int demand) {
    double total = 0;
    for (const Link *link = first; link < end; link++) {
        total += link->candidate->ways * link->candidate->odds * *link->rivalry;
    }
    return total / demand;
}

static void answer_offers(const Link *first, const Link *end, int demand) {
    double total = total_offer(first, end, demand);
    for (const Link *link = first; link < end; link++) {
        double offer = link->candidate->odds * *link->rivalry;
        double others = total - offer;
        others = others > LEAST_RIVALRY ? others : LEAST_RIVALRY;
        *link->rivalry = (float)(others < MOST_RIVALRY ? others : MOST_RIVALRY);
        link->candidate->odds = offer / *link->rivalry;
    }
}

/* Bethe's entropy, less the orders in which equal items could be placed. */
static double log_covers(Beliefs *beliefs, const Candidate *candidates, int count,
                         const int *demand) {
    double entropy = 0;
    for (int kind = 0; kind < beliefs->kind_count; kind++) {
        if (demand[kind] == 0) {
            continue;
        }
        const Link *first = beliefs->links + beliefs->first_link[kind];
        const Link *end = beliefs->links + beliefs->first_link[kind + 1];
        beliefs->total[kind] = total_offer(first, end, demand[kind]);
        beliefs->spread[kind] = 0;
        for (const Link *link = first; link < end; link++) {
            beliefs->spread[kind] += sqrtf((float)link_chance(beliefs, *link, kind, demand[kind]));
        }
        for (int copy = 1; copy <= demand[kind]; copy++) {
            entropy += log(beliefs->total[kind] / copy);
        }
    }
    for (int c = 0; c < count; c++) {
        entropy -= (candidates[c].length - 1.0) * candidates[c].ways * log(1 + candidates[c].odds);
    }
    return entropy;
}

double beliefs_propagate(Beliefs *beliefs, Candidate *candidates, int count, const int *demand,
                         int sweeps, Meter *meter) {
    link_pieces(beliefs, candidates, count);
    const int *first = beliefs->first_link;
    int64_t sweep_work =
        (int64_t)WORK_PER_LINK * (first[beliefs->kind_count] + beliefs->kind_count);
    for (int sweep = 0; sweep < sweeps; sweep++) {
        for (int kind = 0; kind < beliefs->kind_count; kind++) {
            if (demand[kind] > 0) {
                answer_offers(beliefs->links + first[kind], beliefs->links + first[kind + 1],
                              demand[kind]);
            }
        }
        meter_spend(meter, sweep_work);
    }
    meter_spend(meter, SWEEPS_OF_OVERHEAD * sweep_work);
    return log_covers(beliefs, candidates, count, demand);
}
