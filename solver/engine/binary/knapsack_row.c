#include "solver/engine/binary/knapsack_row.h"

Sparse knapsack_row_of(const Knapsack *knapsack, TermVector *terms, Arena *arena) {
    for (int i = 0; i < knapsack->count; i++) {
        if (knapsack->weights[i] <= knapsack->capacity) {
            VECTOR_PUSH(arena, *terms, (Term){i, knapsack->weights[i]});
        }
    }
    return sparse_normalise(terms, knapsack->capacity);
}

Ranked *knapsack_row_order(const Knapsack *knapsack, const double *values, Arena *arena) {
    Ranked *order = ARENA_NEW(arena, Ranked, knapsack->count);
    for (int i = 0; i < knapsack->count; i++) {
        order[i] =
            (Ranked){(double)-knapsack->profits[i] / ((double)knapsack->weights[i] + 0.5), i};
    }
    sort_ranked(arena, order, knapsack->count);
    for (int i = 0; i < knapsack->count; i++) {
        order[i].key = -values[order[i].index];
    }
    sort_ranked(arena, order, knapsack->count);
    return order;
}

bool knapsack_row_propagate(const Knapsack *knapsack, Fixing *fixings) {
    int64_t room = knapsack->capacity;
    for (int i = 0; i < knapsack->count; i++) {
        room -= fixings[i] == FIXED_TO_1 ? knapsack->weights[i] : 0;
    }
    for (int i = 0; i < knapsack->count; i++) {
        if (fixings[i] == NOT_FIXED && knapsack->weights[i] > room) {
            fixings[i] = FIXED_TO_0;
        }
    }
    return room >= 0;
}

CoverPoint knapsack_row_point(const Separation *separation, Arena *arena) {
    return (CoverPoint){*(const Knapsack *const *)separation->context, separation->cuts->values,
                        arena, &separation->cuts->solver->meter};
}

static int separate_form(const Separation *separation, CoverForm form) {
    CoverPoint point = knapsack_row_point(separation, arena_child(separation->cuts->arena));
    SparseList covers = covers_near(&point);
    TermVector terms = {0};
    int added = 0;
    for (int c = 0; c < covers.vectors.count; c++) {
        added += cuts_offer(separation->cuts,
                            cover_strengthen(&point, covers.vectors.at[c], form, &terms));
    }
    arena_destroy(point.arena);
    return added;
}

int separate_covers(void *state) {
    return separate_form(state, COVER_PLAIN);
}

int separate_extended_covers(void *state) {
    return separate_form(state, COVER_EXTENDED);
}

int separate_lifted_covers(void *state) {
    return separate_form(state, COVER_LIFTED);
}
