/* Seeded random numbers: Steele, Lea and Flood's SplitMix64. */
#ifndef CLEAVE_SUPPORT_RANDOM_H
#define CLEAVE_SUPPORT_RANDOM_H

#include <stdint.h>

typedef struct Random {
    uint64_t state;
} Random;

/* Spreads every bit of `x` over the result, so it also serves as a hash. */
static inline uint64_t scramble(uint64_t x) {
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9U;
    x = (x ^ (x >> 27)) * 0x94d049bb133111ebU;
    return x ^ (x >> 31);
}

static inline uint64_t random_bits(Random *random) {
    return scramble(random->state += 0x9e3779b97f4a7c15U);
}

/* From 0 to `count` - 1. */
static inline int random_below(Random *random, int count) {
    return (int)(((random_bits(random) >> 32) * (uint64_t)count) >> 32);
}

/* From `low` to `high`, both included. */
static inline int64_t random_between(Random *random, int64_t low, int64_t high) {
    return low + (int64_t)(random_bits(random) % (uint64_t)(high - low + 1));
}

/* In [0, 1). */
static inline double random_unit(Random *random) {
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

#endif
