#include "solver/support/cover.h"

#include "solver/support/numbers.h"
#include "solver/support/sort.h"

enum { ORDERS = 3, WORK_PER_ITEM = 30 };

static const double POSITIVE = 1e-6;

/* Crowder, Johnson and Padberg's order takes what costs the least violation for its weight. The
 * next goes by value alone, and the last favours light items, whose covers extend the furthest. */
static double order_key(const CoverPoint *point, int item, int order) {
    double weight = (double)point->knapsack->weights[item];
    double missing = 1 - point->values[item];
    if (order == 0) {
        return missing / weight;
    }
    return order == 1 ? missing : weight * (missing + 0.1);
}

/* Takes items in order until they do not fit, and then drops those that it can, last first. */
static Sparse minimal_cover(const Knapsack *knapsack, Ranking order, TermVector *terms,
                            Arena *arena) {
    int64_t excess = -knapsack->capacity;
    terms->count = 0;
    for (int i = 0; i < order.count && excess <= 0; i++) {
        VECTOR_PUSH(arena, *terms, (Term){order.at[i].index, 1});
        excess += knapsack->weights[order.at[i].index];
    }
    for (int i = terms->count - 1; i >= 0; i--) {
        int64_t weight = knapsack->weights[terms->at[i].index];
        if (excess <= 0 || weight < excess) {
            terms->at[i].value = 0;
            excess -= weight;
        }
    }
    Sparse cover = sparse_normalise(terms, 0);
    cover.tag = cover.count - 1;
    return cover;
}

SparseList covers_near(const CoverPoint *point) {
    const Knapsack *knapsack = point->knapsack;
    SparseList covers = {0};
    TermVector terms = {0};
    for (int order = 0; order < ORDERS; order++) {
        Ranking items = {0};
        for (int i = 0; i < knapsack->count; i++) {
            if (knapsack->weights[i] > 0 && knapsack->weights[i] <= knapsack->capacity &&
                point->values[i] > POSITIVE) {
                VECTOR_PUSH(point->arena, items, (Ranked){order_key(point, i, order), i});
            }
        }
        sort_ranked(point->arena, items.at, items.count);
        Sparse cover = minimal_cover(knapsack, items, &terms, point->arena);
        bool known = cover.count == 0;
        for (int c = 0; c < covers.vectors.count; c++) {
            known |= sparse_equal(covers.vectors.at[c], cover);
        }
        if (!known) {
            sparse_list_add(point->arena, &covers, cover);
        }
        meter_spend(point->meter, knapsack->count + (int64_t)WORK_PER_ITEM * items.count);
    }
    return covers;
}

/* The items outside the cover: those of greater value first, so that they get the coefficients. */
static Ranking others_of(const CoverPoint *point, Sparse cover) {
    Ranking others = {0};
    for (int i = 0, at = 0; i < point->knapsack->count; i++) {
        if (at < cover.count && cover.terms[at].index == i) {
            at++;
        } else {
            VECTOR_PUSH(point->arena, others, (Ranked){-point->values[i], i});
        }
    }
    sort_ranked(point->arena, others.at, others.count);
    return others;
}

/* lightest[v] is the least weight with which the left side reaches v. */
static void add_to_left_side(int64_t *lightest, int64_t most, int64_t coefficient, int64_t weight) {
    for (int64_t v = most; v > 0; v--) {
        lightest[v] = min_i64(lightest[v], lightest[max_i64(0, v - coefficient)] + weight);
    }
}

/* Sequential lifting, exact by a dynamic program over the left side's values (Zemel). An item's
 * coefficient is the right side less the most that the left side reaches beside the item. */
static void lift(const CoverPoint *point, Sparse cover, TermVector *terms) {
    const Knapsack *knapsack = point->knapsack;
    int64_t *lightest = ARENA_NEW(point->arena, int64_t, cover.tag + 1);
    for (int64_t v = 1; v <= cover.tag; v++) {
        lightest[v] = INT64_MAX / 2;
    }
    for (int i = 0; i < cover.count; i++) {
        add_to_left_side(lightest, cover.tag, 1, knapsack->weights[cover.terms[i].index]);
        meter_spend(point->meter, cover.tag);
    }
    Ranking others = others_of(point, cover);
    for (int i = 0; i < others.count; i++) {
        int64_t weight = knapsack->weights[others.at[i].index];
        int64_t reach = cover.tag;
        while (reach > 0 && lightest[reach] > knapsack->capacity - weight) {
            reach--;
        }
        if (reach < cover.tag) {
            VECTOR_PUSH(point->arena, *terms, (Term){others.at[i].index, cover.tag - reach});
            add_to_left_side(lightest, cover.tag, cover.tag - reach, weight);
        }
        meter_spend(point->meter, WORK_PER_ITEM + (reach < cover.tag ? cover.tag : 0));
    }
}

static void extend(const CoverPoint *point, Sparse cover, TermVector *terms) {
    const int64_t *weights = point->knapsack->weights;
    int64_t heaviest = 0;
    for (int i = 0; i < cover.count; i++) {
        heaviest = max_i64(heaviest, weights[cover.terms[i].index]);
    }
    Ranking others = others_of(point, cover);
    for (int i = 0; i < others.count; i++) {
        if (weights[others.at[i].index] >= heaviest) {
            VECTOR_PUSH(point->arena, *terms, (Term){others.at[i].index, 1});
        }
    }
    meter_spend(point->meter, (int64_t)WORK_PER_ITEM * others.count);
}

Sparse cover_strengthen(const CoverPoint *point, Sparse cover, CoverForm form, TermVector *terms) {
    sparse_copy(point->arena, terms, cover);
    if (form != COVER_PLAIN) {
        (form == COVER_LIFTED ? lift : extend)(point, cover, terms);
    }
    return sparse_normalise(terms, cover.tag);
}
