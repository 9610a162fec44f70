#include "solver/packing/model/shelf.h"

Shelf shelf_of(const Subproblem *subproblem, Arena *arena) {
    IntVector kinds = subproblem_kinds(subproblem, BY_SIZE, arena);
    int words = bitset_words(kinds.count + 1);
    Shelf shelf = {.count = kinds.count,
                   .kind = kinds.at,
                   .size = ARENA_NEW(arena, int64_t, kinds.count),
                   .left = ARENA_NEW(arena, int64_t, kinds.count),
                   .stocked = ARENA_NEW(arena, Word, words),
                   .stocked_words = ARENA_NEW(arena, Word, bitset_words(words))};
    for (int place = 0; place < shelf.count; place++) {
        shelf.size[place] = size_of(subproblem->instance, shelf.kind[place]);
        shelf.left[place] = demand_of(subproblem, shelf.kind[place]);
    }
    bitset_fill(shelf.stocked, words, shelf.count + 1);
    bitset_fill(shelf.stocked_words, bitset_words(words), words);
    return shelf;
}

int shelf_next(const Shelf *shelf, int place) {
    int word = place / WORD_BITS;
    Word ahead = shelf->stocked[word] >> place % WORD_BITS;
    if (ahead) {
        return place + __builtin_ctzll(ahead);
    }
    word = bitset_next(shelf->stocked_words, bitset_words(shelf->count / WORD_BITS + 1), word + 1);
    return word * WORD_BITS + __builtin_ctzll(shelf->stocked[word]);
}

int shelf_previous(const Shelf *shelf, int place) {
    if (place < 0) {
        return -1;
    }
    Word behind = shelf->stocked[place / WORD_BITS] << (WORD_BITS - 1 - place % WORD_BITS);
    if (behind) {
        return place - __builtin_clzll(behind);
    }
    int word = bitset_previous(shelf->stocked_words, place / WORD_BITS - 1);
    return word < 0 ? -1 : (word + 1) * WORD_BITS - 1 - __builtin_clzll(shelf->stocked[word]);
}

int shelf_fitting(const Shelf *shelf, int place, int64_t room) {
    if (place < shelf->count && shelf->size[place] > room) {
        for (int span = shelf->count - place; span > 1; span -= span / 2) {
            place += shelf->size[place + span / 2] > room ? span / 2 : 0;
        }
        place++;
    }
    return shelf_next(shelf, place);
}

void shelf_take(Shelf *shelf, int place, int64_t count) {
    shelf->left[place] -= count;
    if (shelf->left[place] > 0) {
        bitset_add(shelf->stocked, place);
        bitset_add(shelf->stocked_words, place / WORD_BITS);
        return;
    }
    bitset_remove(shelf->stocked, place);
    if (!shelf->stocked[place / WORD_BITS]) {
        bitset_remove(shelf->stocked_words, place / WORD_BITS);
    }
}
