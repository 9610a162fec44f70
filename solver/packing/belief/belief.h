/* Estimates how many ways there are to cover the demands exactly with given patterns, and how
 * likely each pattern is to be in one. The estimates only steer: nothing is proved by them. */
#ifndef CLEAVE_PACKING_BELIEF_H
#define CLEAVE_PACKING_BELIEF_H

#include "solver/support/arena.h"
#include "solver/support/meter.h"

enum { LONGEST_CANDIDATE = 6 };

/* A pattern, piece by piece, with the messages that it last got. */
typedef struct Candidate {
    double odds; /* of being used, for one choice of its pieces among the items of their kinds */
    float ways;  /* the number of such choices */
    int pattern; /* its place in the listing */
    float rivalry[LONGEST_CANDIDATE]; /* by piece: the weight of the other ways to cover it */
    int16_t kind[LONGEST_CANDIDATE];  /* equal kinds are neighbours */
    int16_t length;
    int16_t items; /* its pieces, where a merged one counts as all that it is made of */
} Candidate;

/* In how many ways the candidate's pieces can be picked from the items that are left. */
static inline float candidate_ways(const Candidate *candidate, const int *demand) {
    int64_t ways = demand[candidate->kind[0]];
    for (int i = 1, earlier = 0; i < candidate->length; i++) {
        earlier = candidate->kind[i] == candidate->kind[i - 1] ? earlier + 1 : 0;
        ways *= demand[candidate->kind[i]] - earlier;
        ways = earlier > 0 ? ways / (earlier + 1) : ways;
    }
    return (float)ways;
}

/* One piece of one candidate. */
typedef struct Link {
    Candidate *candidate;
    float *rivalry;
} Link;

typedef struct Beliefs {
    int kind_count;
    int *first_link; /* by kind, and one for the end */
    Link *links;
    double *total;  /* by kind: the weight of all ways to cover one of its items */
    double *spread; /* by kind: 1 if one way is certain, and more the more are likely */
} Beliefs;

Beliefs beliefs_create(Arena *arena, int kind_count, int most_candidates);

/* Passes messages `sweeps` times, starting from those in the candidates, and returns the logarithm
 * of the estimated number of covers. Each kind with a demand must have a candidate. */
double beliefs_propagate(Beliefs *beliefs, Candidate *candidates, int count, const int *demand,
                         int sweeps, Meter *meter);

/* The chance that a given item of the link's kind is covered by it. */
static inline double link_chance(const Beliefs *beliefs, Link link, int kind, int demand) {
    return link.candidate->ways * link.candidate->odds * *link.rivalry /
           (demand * beliefs->total[kind]);
}

#endif
