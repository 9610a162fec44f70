#include "solver/packing/shelf.h"

Shelf shelf_of(const Subproblem *subproblem, Arena *arena) {
    IntVector kinds = subproblem_kinds(subproblem, arena);
    Shelf shelf = {.count = kinds.count,
                   .kind = kinds.at,
                   .size = ARENA_NEW(arena, int64_t, kinds.count),
                   .left = ARENA_NEW(arena, int64_t, kinds.count),
                   .skip = ARENA_NEW(arena, int, kinds.count + 1)};
    for (int place = 0; place < shelf.count; place++) {
        shelf.size[place] = size_of(subproblem->instance, shelf.kind[place]);
        shelf.left[place] = demand_of(subproblem, shelf.kind[place]);
        shelf.skip[place] = place;
    }
    shelf.skip[shelf.count] = shelf.count;
    return shelf;
}

int shelf_next(const Shelf *shelf, int place) {
    while (shelf->skip[place] != place) {
        place = shelf->skip[place] = shelf->skip[shelf->skip[place]];
    }
    return place;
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
    if (shelf->left[place] == 0) {
        shelf->skip[place] = place + 1;
    }
}
