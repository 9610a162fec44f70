/* Sets of small numbers, as arrays of words. */
#ifndef CLEAVE_SUPPORT_BITSET_H
#define CLEAVE_SUPPORT_BITSET_H

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t Word;

enum { WORD_BITS = 64 };

/* The words that hold the numbers below `size`. */
static inline int bitset_words(int64_t size) {
    return (int)((size + WORD_BITS - 1) / WORD_BITS);
}

static inline bool bitset_has(const Word *set, int64_t member) {
    return (set[(uint64_t)member / WORD_BITS] >> ((uint64_t)member % WORD_BITS)) & 1U;
}

static inline void bitset_add(Word *set, int64_t member) {
    set[(uint64_t)member / WORD_BITS] |= (Word)1 << ((uint64_t)member % WORD_BITS);
}

static inline void bitset_remove(Word *set, int64_t member) {
    set[(uint64_t)member / WORD_BITS] &= ~((Word)1 << ((uint64_t)member % WORD_BITS));
}

/* Makes a set of `words` words hold exactly the numbers below `size`. */
static inline void bitset_fill(Word *set, int words, int64_t size) {
    for (int w = 0; w < words; w++, size -= WORD_BITS) {
        set[w] = size >= WORD_BITS ? ~(Word)0 : size > 0 ? ((Word)1 << size) - 1 : 0;
    }
}

#endif
