/* Martello and Toth's dominance. Let b be the largest item that fits beside a. If b fills the bar,
 * or no two items fit beside a, then whatever shares a's bar in some plan can change places with b.
 *
 * Conflicts do not spoil this. They stand for plans that another branch of the tree covers, so a
 * plan that the exchange makes break one is not lost. */
#include "solver/packing/reduce.h"

#include "solver/packing/shelf.h"

enum { WORK_PER_KIND = 60 };

typedef struct Reduction {
    Subproblem *subproblem;
    Shelf shelf;
    int last; /* no place after it has items left */
} Reduction;

/* No two items are smaller together. INT64_MAX if there are not two. */
static int64_t smallest_pair(Reduction *reduction) {
    const Shelf *shelf = &reduction->shelf;
    while (reduction->last > 0 && shelf->left[reduction->last] == 0) {
        reduction->last--;
    }
    int last = reduction->last;
    if (shelf->left[last] > 1) {
        return 2 * shelf->size[last];
    }
    return last > 0 ? shelf->size[last] + shelf->size[last - 1] : INT64_MAX;
}

static int largest_partner(const Shelf *shelf, int place, int64_t room) {
    int partner = shelf_fitting(shelf, 0, room);
    return partner == place && shelf->left[place] == 1 ? shelf_next(shelf, place + 1) : partner;
}

static void fix_bars(Reduction *reduction, int place, int partner) {
    Shelf *shelf = &reduction->shelf;
    bool alone = partner == shelf->count;
    Term buffer[] = {{shelf->kind[place], 1}, {alone ? 0 : shelf->kind[partner], !alone}};
    TermVector terms = {buffer, 2, 2};
    Sparse pattern = sparse_normalise(&terms, 0);
    int64_t repeats = alone              ? shelf->left[place]
                      : partner == place ? shelf->left[place] / 2
                                         : min_i64(shelf->left[place], shelf->left[partner]);
    subproblem_fix(reduction->subproblem, pattern, repeats);
    shelf_take(shelf, place, repeats);
    if (!alone) {
        shelf_take(shelf, partner, repeats);
    }
}

void fix_dominant_patterns(Subproblem *subproblem, Meter *meter) {
    Arena *arena = arena_child(subproblem->arena);
    Reduction reduction = {subproblem, shelf_of(subproblem, arena), 0};
    Shelf *shelf = &reduction.shelf;
    reduction.last = shelf->count - 1;
    for (int place = 0; place < shelf->count; place++) {
        int64_t room = subproblem->instance->bars->capacity - shelf->size[place];
        while (shelf->left[place] > 0) {
            int partner = largest_partner(shelf, place, room);
            if (partner < shelf->count && shelf->size[partner] < room &&
                smallest_pair(&reduction) <= room) {
                break;
            }
            fix_bars(&reduction, place, partner);
        }
        meter_spend(meter, WORK_PER_KIND);
    }
    arena_destroy(arena);
}

void reduce(const Packer *packer, Subproblem *subproblem) {
    bool changed = packer->techniques.reductions && subproblem->sums.count == 0;
    while (changed && !subproblem->impossible) {
        fix_dominant_patterns(subproblem, packer->meter);
        changed = merge_forced_pairs(subproblem, packer->cutoff, packer->meter);
    }
    subproblem->impossible |= subproblem_waste_budget(subproblem, packer->cutoff) < 0;
}
