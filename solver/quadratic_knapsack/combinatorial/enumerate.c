/* The sign vectors in an ellipsoid, by the enumeration of Schnorr and Euchner. With S = U'U, s'Ss
 * is a sum of squares whose k-th term depends on the signs from k on. So signs are set from the
 * last down, the surest first, and a branch ends when its squares exceed the gap. */
#include <math.h>

#include "solver/quadratic_knapsack/combinatorial/ellipsoid.h"
#include "solver/support/numbers.h"

enum { STEP_WORK = 12 };

typedef struct Level {
    int item;
    int stale;      /* the last sign that has changed since this level's sums were made */
    int64_t weight; /* of the item */
    int64_t below;  /* of all items at lower levels */
} Level;

typedef struct Walk {
    const Ellipsoid *ellipsoid;
    Core *core;
    Square factor;
    Square sums; /* entry (k, j) is the part of term k that comes from the signs from j on */
    Level *levels;
    double *signs;
    bool *chosen;
    double gap;
    int64_t deadline; /* in work */
} Walk;

/* The squares give the profit but for the ranges' slack. Only a promising leaf is counted exactly.
 */
static void visit_leaf(Walk *walk, double squares) {
    const Ellipsoid *ellipsoid = walk->ellipsoid;
    Core *core = walk->core;
    for (int k = 0; k < core->size; k++) {
        walk->chosen[walk->levels[k].item] = walk->signs[k] > 0;
    }
    for (int r = 0; r < RANGES; r++) {
        double offset = ellipsoid->normals[r][0];
        for (int k = 0; k < core->size; k++) {
            offset += walk->signs[k] * ellipsoid->normals[r][walk->levels[k].item + 1];
        }
        squares += ellipsoid->multipliers[ellipsoid->size + r] * (1 - offset * offset);
    }
    meter_spend(core->basket->meter, 4 * core->size);
    if (squares <= walk->gap) {
        core_offer(core, walk->chosen, "enumeration");
        walk->gap = ellipsoid_gap(ellipsoid);
    }
}

/* Term k without its own sign. Only the part that changed is summed again. */
static double term_at(Walk *walk, int k) {
    Level *level = &walk->levels[k];
    const double *row = square_row(&walk->factor, k);
    double *sums = square_row(&walk->sums, k);
    double total = sums[level->stale + 1];
    for (int j = level->stale; j > k; j--) {
        total += row[j] * walk->signs[j];
        sums[j] = total;
    }
    meter_spend(walk->factor.meter, STEP_WORK + level->stale - k);
    if (k > 0) {
        level[-1].stale = max_int(level[-1].stale, level->stale);
    }
    level->stale = k + 1;
    return total;
}

/* Sets the signs from k down. Returns false if the budget ran out. */
static bool descend(Walk *walk, int k, double squares, int64_t weight) {
    if (k < 0) {
        visit_leaf(walk, squares);
        return true;
    }
    const Level *level = &walk->levels[k];
    Range range = walk->core->weight;
    double term = term_at(walk, k);
    double pivot = square_row(&walk->factor, k)[k];
    double sign = -copysign(1, term);
    for (int turn = 0; turn < 2; turn++) {
        double total = squares + (term + sign * pivot) * (term + sign * pivot);
        if (total > walk->gap) {
            break;
        }
        int64_t load = weight + (sign > 0) * level->weight;
        walk->signs[k] = sign;
        if (load <= range.most && load + level->below >= range.least &&
            !descend(walk, k - 1, total, load)) {
            return false;
        }
        sign = -sign;
    }
    return walk->factor.meter->work < walk->deadline;
}

/* Factors S again, with the variables in the order of the levels. */
static bool arrange(Walk *walk) {
    const Ellipsoid *ellipsoid = walk->ellipsoid;
    Core *core = walk->core;
    int last = core->size;
    int *order = ARENA_NEW(core->arena, int, last + 1);
    cholesky_order(&ellipsoid->inverse, core->arena, order);
    Square matrix = square_create(core->arena, core->basket->meter, last + 1);
    ellipsoid_matrix(ellipsoid, &matrix);
    for (int k = 0; k <= last; k++) {
        for (int j = k; j <= last; j++) {
            int a = order[last - k];
            int b = order[last - j];
            square_row(&walk->factor, k)[j] = square_row(&matrix, min_int(a, b))[max_int(a, b)];
        }
    }
    int64_t below = 0;
    for (int k = 0; k < last; k++) {
        int item = order[last - k] - 1;
        walk->levels[k] = (Level){item, last, core->weights[item], below};
        below += core->weights[item];
    }
    return cholesky_factor(&walk->factor);
}

bool ellipsoid_enumerate(const Ellipsoid *ellipsoid, int64_t budget) {
    Core *core = ellipsoid->core;
    Meter *meter = core->basket->meter;
    int last = core->size;
    Walk walk = {.ellipsoid = ellipsoid,
                 .core = core,
                 .factor = square_create(core->arena, meter, last + 1),
                 .sums = square_create(core->arena, meter, last + 2),
                 .levels = ARENA_NEW(core->arena, Level, last),
                 .signs = ARENA_NEW(core->arena, double, last + 1),
                 .chosen = ARENA_NEW(core->arena, bool, last),
                 .gap = ellipsoid_gap(ellipsoid)};
    if (!arrange(&walk)) {
        return false;
    }
    walk.deadline = meter->work + budget;
    walk.signs[last] = 1;
    double corner = square_row(&walk.factor, last)[last];
    return descend(&walk, last - 1, corner * corner, 0);
}
