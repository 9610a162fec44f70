/* The selections in an ellipsoid, by the enumeration of Schnorr and Euchner. With S = U'U, s'Ss
 * is a sum of squares whose k-th term depends on the entries of s from k on. So entries are set
 * from the last down, the surest first, and a branch ends when its squares exceed the gap. */
#include <math.h>

#include "solver/quadratic_knapsack/combinatorial/ellipsoid.h"
#include "solver/support/numbers.h"

enum { STEP_WORK = 12, COPY_WORK = 5 };

typedef struct Level {
    int good;
    int copies;
    int stale;      /* the last entry that has changed since this level's sums were made */
    int64_t weight; /* of one copy */
    int64_t below;  /* of all copies at lower levels */
} Level;

typedef struct Enumeration {
    const Ellipsoid *ellipsoid;
    Core *core;
    Square factor;
    Square sums; /* entry (k, j) is the part of term k that comes from the entries from j on */
    Level *levels;
    double *point; /* s, by level */
    bool *chosen;
    bool *best;     /* or NULL while none beats the incumbent */
    int64_t target; /* the least profit that beats both */
    double gap;
    int64_t deadline; /* in work */
} Enumeration;

/* Returns false if the free bundles cannot make up the point. */
static bool choose_items(Enumeration *enumeration) {
    for (int k = 0; k < enumeration->core->good_count; k++) {
        const Level *level = &enumeration->levels[k];
        int copies = (int)lround((1 + enumeration->point[k]) / 2 * level->copies);
        if (!core_choose_copies(enumeration->core, level->good, copies, enumeration->chosen)) {
            return false;
        }
    }
    return true;
}

/* Only the last is submitted. Numbers of copies improve in many small steps, and the check of each
 * would go through the pairs of all copies. */
static void keep_if_better(Enumeration *enumeration) {
    Core *core = enumeration->core;
    int64_t profit = core_profit(core, enumeration->chosen);
    if (profit >= enumeration->target) {
        arena_free(core->arena, enumeration->best);
        enumeration->best = ARENA_COPY(core->arena, bool, enumeration->chosen, core->size);
        enumeration->target = profit + max_i64(core->goal->solver->cost_step, 1);
        enumeration->gap = enumeration->ellipsoid->bound - (double)enumeration->target;
    }
}

/* The squares give the profit but for the ranges' slack. Only a promising leaf is counted exactly.
 */
static void visit_leaf(Enumeration *enumeration, double squares) {
    const Ellipsoid *ellipsoid = enumeration->ellipsoid;
    Core *core = enumeration->core;
    for (int r = 0; r < RANGES; r++) {
        double offset = ellipsoid->normals[r][0];
        for (int k = 0; k < core->good_count; k++) {
            offset +=
                enumeration->point[k] * ellipsoid->normals[r][enumeration->levels[k].good + 1];
        }
        squares += ellipsoid->multipliers[ellipsoid->size + r] * (1 - offset * offset);
    }
    meter_spend(core->selection->meter, 4 * core->good_count);
    if (squares <= enumeration->gap && choose_items(enumeration)) {
        keep_if_better(enumeration);
    }
}

/* Term k without its own entry. Only the part that changed is summed again. */
static double term_at(Enumeration *enumeration, int k) {
    Level *level = &enumeration->levels[k];
    const double *row = square_row(&enumeration->factor, k);
    double *sums = square_row(&enumeration->sums, k);
    double total = sums[level->stale + 1];
    for (int j = level->stale; j > k; j--) {
        total += row[j] * enumeration->point[j];
        sums[j] = total;
    }
    meter_spend(enumeration->factor.meter, STEP_WORK + level->stale - k);
    if (k > 0) {
        level[-1].stale = max_int(level[-1].stale, level->stale);
    }
    level->stale = k + 1;
    return total;
}

static bool descend(Enumeration *enumeration, int k, double squares, int64_t weight);

/* The numbers of a level's copies after which the weight can still end in its range. */
static Range fitting_copies(const Level *level, Range range, int64_t weight) {
    if (level->weight == 0) {
        return (Range){0, level->copies};
    }
    int64_t missing = max_i64(range.least - weight - level->below, 0);
    return (Range){(missing + level->weight - 1) / level->weight,
                   min_i64((range.most - weight) / level->weight, level->copies)};
}

/* Goes up and then down from the number of copies with the least square. Short of either end, the
 * profit also falls by the slack of s^2 <= 1 times its multiplier. */
static bool try_copies(Enumeration *enumeration, int k, double squares, int64_t weight) {
    const Level *level = &enumeration->levels[k];
    Meter *meter = enumeration->factor.meter;
    Range copies = fitting_copies(level, enumeration->core->weight, weight);
    double term = term_at(enumeration, k);
    double pivot = square_row(&enumeration->factor, k)[k];
    double multiplier = enumeration->ellipsoid->multipliers[level->good + 1];
    double centre = (1 - term / pivot) / 2 * level->copies;
    int64_t nearest = (int64_t)fmax((double)copies.least, fmin(centre + 0.5, (double)copies.most));
    for (int step = 1; step >= -1; step -= 2) {
        for (int64_t n = nearest - (step < 0); n >= copies.least && n <= copies.most; n += step) {
            double s = 2 * (double)n / level->copies - 1;
            double total = squares + (term + s * pivot) * (term + s * pivot);
            if (total > enumeration->gap) {
                break;
            }
            meter_spend(meter, COPY_WORK);
            total += multiplier * (1 - s * s);
            enumeration->point[k] = s;
            if (total <= enumeration->gap &&
                !descend(enumeration, k - 1, total, weight + n * level->weight)) {
                return false;
            }
        }
    }
    return meter->work < enumeration->deadline;
}

/* Sets the entries from k down. Returns false if the budget ran out. */
static bool descend(Enumeration *enumeration, int k, double squares, int64_t weight) {
    if (k < 0) {
        visit_leaf(enumeration, squares);
        return true;
    }
    const Level *level = &enumeration->levels[k];
    if (level->copies > 1) {
        return try_copies(enumeration, k, squares, weight);
    }
    Range range = enumeration->core->weight;
    double term = term_at(enumeration, k);
    double pivot = square_row(&enumeration->factor, k)[k];
    double sign = -copysign(1, term);
    for (int turn = 0; turn < 2; turn++) {
        double total = squares + (term + sign * pivot) * (term + sign * pivot);
        if (total > enumeration->gap) {
            break;
        }
        int64_t load = weight + (sign > 0) * level->weight;
        enumeration->point[k] = sign;
        if (load <= range.most && load + level->below >= range.least &&
            !descend(enumeration, k - 1, total, load)) {
            return false;
        }
        sign = -sign;
    }
    return enumeration->factor.meter->work < enumeration->deadline;
}

/* Factors S again, with the variables in the order of the levels. */
static bool arrange(Enumeration *enumeration) {
    const Ellipsoid *ellipsoid = enumeration->ellipsoid;
    Core *core = enumeration->core;
    int last = core->good_count;
    int *order = ARENA_NEW(core->arena, int, last + 1);
    cholesky_order(&ellipsoid->inverse, core->arena, order);
    Square matrix = square_create(core->arena, core->selection->meter, last + 1);
    ellipsoid_matrix(ellipsoid, &matrix);
    for (int k = 0; k <= last; k++) {
        for (int j = k; j <= last; j++) {
            int a = order[last - k];
            int b = order[last - j];
            square_row(&enumeration->factor, k)[j] =
                square_row(&matrix, min_int(a, b))[max_int(a, b)];
        }
    }
    int64_t below = 0;
    for (int k = 0; k < last; k++) {
        int g = order[last - k] - 1;
        FreeGood good = core->goods[g];
        enumeration->levels[k] = (Level){g, good.copies, last, good.weight, below};
        below += good.copies * good.weight;
    }
    return cholesky_factor(&enumeration->factor);
}

bool ellipsoid_enumerate(const Ellipsoid *ellipsoid, int64_t budget) {
    Core *core = ellipsoid->core;
    Meter *meter = core->selection->meter;
    int last = core->good_count;
    Enumeration enumeration = {.ellipsoid = ellipsoid,
                               .core = core,
                               .factor = square_create(core->arena, meter, last + 1),
                               .sums = square_create(core->arena, meter, last + 2),
                               .levels = ARENA_NEW(core->arena, Level, last),
                               .point = ARENA_NEW(core->arena, double, last + 1),
                               .chosen = ARENA_NEW(core->arena, bool, core->size),
                               .target = core_target(core),
                               .gap = ellipsoid_gap(ellipsoid)};
    if (!arrange(&enumeration)) {
        return false;
    }
    enumeration.deadline = meter->work + budget;
    enumeration.point[last] = 1;
    double corner = square_row(&enumeration.factor, last)[last];
    bool is_complete = descend(&enumeration, last - 1, corner * corner, 0);
    if (enumeration.best) {
        core_offer(core, enumeration.best, "enumeration");
    }
    return is_complete;
}
