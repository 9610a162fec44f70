#include "solver/quadratic_knapsack/combinatorial/ellipsoid.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A range of one value is widened by this part of a copy, to leave the barrier an interior. */
static const double LEAST_RADIUS = 2e-3;

/* Two of a good's copies have the pair d. A share x of its n copies then earns x times what all do,
 * less d n^2 x (1 - x) / 2, and x (1 - x) = (1 - s^2) / 4. */
static void write_own_pairs(Ellipsoid *ellipsoid, int good, int64_t own_pair) {
    double copies = ellipsoid->core->goods[good].copies;
    double bend = (double)own_pair * copies * copies / 8;
    square_row(&ellipsoid->profits, good + 1)[good + 1] = bend;
    square_row(&ellipsoid->profits, 0)[0] -= bend;
    ellipsoid->magnitude += 2 * fabs(bend);
}

/* With the share x = (1 + s) / 2 of each good. Only the upper triangle is kept. The long sums are
 * exact, since they are of whole eighths. */
static void write_profits(Ellipsoid *ellipsoid) {
    const Core *core = ellipsoid->core;
    double *top = square_row(&ellipsoid->profits, 0);
    int64_t *profits = ARENA_NEW(core->arena, int64_t, core->good_count);
    int64_t *own_pairs = ARENA_NEW(core->arena, int64_t, core->good_count);
    for (int k = 0; k < core->size; k++) {
        profits[core->bundles[k].good] += core->profits[k];
        ellipsoid->magnitude += fabs((double)core->profits[k]);
    }
    for (int p = 0; p < core->pairs.count; p++) {
        PairProfit pair = core->pairs.at[p];
        Bundle a = core->bundles[pair.first];
        Bundle b = core->bundles[pair.second];
        ellipsoid->magnitude += fabs((double)pair.profit);
        if (a.good == b.good) {
            profits[a.good] += pair.profit;
            own_pairs[a.good] = pair.profit / a.copies / b.copies;
            continue;
        }
        double eighth = (double)pair.profit / 8;
        square_row(&ellipsoid->profits, a.good + 1)[b.good + 1] += eighth;
        top[a.good + 1] += eighth;
        top[b.good + 1] += eighth;
        top[0] += 2 * eighth;
    }
    for (int g = 0; g < core->good_count; g++) {
        top[0] += (double)profits[g] / 2;
        top[g + 1] += (double)profits[g] / 4;
        write_own_pairs(ellipsoid, g, own_pairs[g]);
    }
}

/* For the range of the copies' weight, or else of their count. */
static double *range_normal(const Core *core, bool of_weight) {
    Range range = of_weight ? core->weight : core->count;
    double *normal = ARENA_NEW(core->arena, double, core->good_count + 1);
    int64_t total = 0;
    for (int g = 0; g < core->good_count; g++) {
        int64_t whole = core->goods[g].copies * (of_weight ? core->goods[g].weight : 1);
        normal[g + 1] = (double)whole;
        total += whole;
    }
    normal[0] = (double)(total - range.least - range.most);
    double radius = fmax((double)(range.most - range.least),
                         LEAST_RADIUS * fmax(1, (double)total / core->copies));
    for (int i = 0; i <= core->good_count; i++) {
        normal[i] /= radius;
    }
    return normal;
}

void ellipsoid_matrix(const Ellipsoid *ellipsoid, Square *matrix) {
    int size = ellipsoid->size;
    const double *weight = ellipsoid->normals[RANGE_WEIGHT];
    const double *count = ellipsoid->normals[RANGE_COUNT];
    for (int i = 0; i < size; i++) {
        double *row = square_row(matrix, i);
        const double *profits = square_row(&ellipsoid->profits, i);
        double by_weight = ellipsoid->multipliers[size + RANGE_WEIGHT] * weight[i];
        double by_count = ellipsoid->multipliers[size + RANGE_COUNT] * count[i];
        for (int j = i; j < size; j++) {
            row[j] = by_weight * weight[j] + by_count * count[j] - profits[j];
        }
        row[i] += ellipsoid->multipliers[i];
    }
    meter_spend(matrix->meter, size * size / 2);
}

/* A Cholesky factor that was computed without breakdown is exact for a matrix whose entries differ
 * by at most about size * epsilon * sqrt(S[i][i] S[j][j]) (Higham, "Accuracy and stability of
 * numerical algorithms", chapter 10). Forming S, and the substitutions and sums that use the
 * factor, err by no more. The allowance is a multiple of the effect of all that on s'Ss. */
double ellipsoid_safe_bound(const Ellipsoid *ellipsoid) {
    int size = ellipsoid->size;
    const double *multipliers = ellipsoid->multipliers;
    double roots = 0;
    for (int i = 0; i < size; i++) {
        double diagonal = fabs(multipliers[i]) + fabs(square_row(&ellipsoid->profits, i)[i]);
        for (int r = 0; r < RANGES; r++) {
            diagonal += multipliers[size + r] * ellipsoid->normals[r][i] * ellipsoid->normals[r][i];
        }
        roots += sqrt(diagonal);
    }
    double extent = roots * roots + ellipsoid->magnitude + vector_sum(multipliers + size, RANGES);
    return vector_sum(multipliers, size + RANGES) + 8 * (size + 4) * DBL_EPSILON * extent;
}

void ellipsoid_create(Ellipsoid *ellipsoid, Core *core) {
    int size = core->good_count + 1;
    Meter *meter = core->selection->meter;
    *ellipsoid = (Ellipsoid){.core = core,
                             .size = size,
                             .profits = square_create(core->arena, meter, size),
                             .normals = {range_normal(core, true), range_normal(core, false)},
                             .multipliers = ARENA_NEW(core->arena, double, size + RANGES),
                             .factor = square_create(core->arena, meter, size),
                             .inverse = square_create(core->arena, meter, size)};
    write_profits(ellipsoid);
}

double ellipsoid_share(const Ellipsoid *ellipsoid, int good) {
    const double *top = square_row(&ellipsoid->inverse, 0);
    return fmax(0, fmin(1, (1 + top[good + 1] / top[0]) / 2));
}

/* Whether the ellipsoid has no point with sign * s[i] >= edge. For any u, s'Ss >= (u's)^2 /
 * u'S^-1u. The inverse suggests the best u on s[0] and s[i], and a substitution confirms it. */
static bool excludes(const Ellipsoid *ellipsoid, int i, double sign, double edge, double *u) {
    const double *top = square_row(&ellipsoid->inverse, 0);
    double moment = square_row(&ellipsoid->inverse, i)[i];
    double on_first = moment - edge * sign * top[i];
    double on_good = edge * top[0] - sign * top[i];
    double reach = on_first + edge * on_good;
    double gap = ellipsoid_gap(ellipsoid);
    if (!(on_good > 0 && reach > fmax(0, gap * (top[0] * moment - top[i] * top[i])))) {
        return false;
    }
    memset(u, 0, (size_t)ellipsoid->size * sizeof *u);
    u[0] = on_first;
    u[i] = sign * on_good;
    cholesky_forward(&ellipsoid->factor, u);
    return reach * reach > gap * vector_dot(u, u, ellipsoid->size);
}

/* The chosen copies of a good are a number from `taken.least` to `taken.most`. Each bundle in turn
 * is fixed if one of its two choices moves that range out of the ellipsoid. */
static void fix_good(const Ellipsoid *ellipsoid, int g, double *u) {
    Core *core = ellipsoid->core;
    FreeGood good = core->goods[g];
    double mean = ellipsoid_share(ellipsoid, g) * good.copies;
    Range taken = {0, good.copies};
    for (int k = good.first; k < good.end; k++) {
        int copies = core->bundles[k].copies;
        if (core->fixings[k] == ITEM_FREE) {
            bool is_in = 2 * mean > (double)(taken.least + taken.most);
            int64_t other = is_in ? good.copies - taken.most + copies : taken.least + copies;
            if (!excludes(ellipsoid, g + 1, is_in ? -1 : 1, 2 * (double)other / good.copies - 1,
                          u)) {
                return;
            }
            core->fixings[k] = is_in ? ITEM_IN : ITEM_OUT;
        }
        taken.least += core->fixings[k] == ITEM_IN ? copies : 0;
        taken.most -= core->fixings[k] == ITEM_OUT ? copies : 0;
    }
}

void ellipsoid_fix(const Ellipsoid *ellipsoid) {
    double *u = ARENA_NEW(ellipsoid->core->arena, double, ellipsoid->size);
    for (int g = 0; g < ellipsoid->core->good_count; g++) {
        fix_good(ellipsoid, g, u);
    }
}
