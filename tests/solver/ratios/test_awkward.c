/* Small problems in whole numbers, with what upsets floating point: rows through 0, equalities,
 * free and wide variables, and tiny constants. Their vertices are found exactly, by Cramer's rule.
 */
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "solver/support/numbers.h"
#include "tests/solver/ratios/samples.h"

enum { SAMPLES = 640, DIMENSION = 3, MOST_PLANES = 32 };

/* A vertex on this face of the test's own box stands for a direction without end. */
static const int64_t FAR = 1000000000000000;

/* normal . x <= side */
typedef struct Plane {
    Wide normal[DIMENSION];
    Wide side;
} Plane;

typedef struct Polytope {
    Plane planes[MOST_PLANES];
    int count;
} Polytope;

/* What the vertices show. */
typedef struct Truth {
    int vertices;
    long double least_cost;
    long double low[2 * MOST_RATIOS]; /* of each numerator and denominator */
    long double high[2 * MOST_RATIOS];
} Truth;

static void draw_variable(Sample *sample, Random *random, int j) {
    static const double widths[] = {1, 5, 10, 100, 100, 1e6, 1e10};
    double width = widths[random_below(random, 7)];
    double row[MOST_VARIABLES] = {0};
    row[j] = 1;
    int kind = random_below(random, 6);
    sample->lower[j] = kind < 3 ? 0 : kind == 3 ? -width : -INFINITY;
    sample->upper[j] = random_below(random, 6) ? width : INFINITY;
    if (kind >= 3 && random_below(random, 4)) {
        sample_add_row(sample, row, random_below(random, 6) ? RELATION_AT_LEAST : RELATION_EQUAL,
                       0);
    }
}

static void draw_whole(Random *random, double *vector, int count, int least) {
    for (int j = 0; j < count; j++) {
        vector[j] = random_below(random, 4) ? (double)random_between(random, least, 9) : 0;
    }
}

static void draw(Sample *sample, Random *random) {
    static const double constants[] = {1, 2, 50, 1e-3, 1e-6, 1e-9};
    int n = 1 + random_below(random, DIMENSION);
    sample_start(sample, random_below(random, 2) ? SENSE_MIN : SENSE_MAX, n);
    for (int j = 0; j < n; j++) {
        draw_variable(sample, random, j);
    }
    for (int i = random_below(random, 4); i > 0; i--) {
        double row[MOST_VARIABLES];
        draw_whole(random, row, n + 1, -5);
        Relation relation = (Relation)random_below(random, random_below(random, 2) ? 1 : 3);
        sample_add_row(sample, row, relation, random_below(random, 2) ? row[n] : 0);
    }
    for (int k = 1 + random_below(random, 3); k > 0; k--) {
        double up[MOST_VARIABLES];
        double down[MOST_VARIABLES];
        draw_whole(random, up, n + 1, random_below(random, 2) ? 0 : -9);
        draw_whole(random, down, n, 0);
        down[n] = constants[random_below(random, 6)];
        sample_add_ratio(sample, 1, up, down);
    }
}

static void add_plane(Polytope *polytope, const double *normal, double side, int sign) {
    Plane *plane = &polytope->planes[polytope->count++];
    for (int j = 0; j < DIMENSION; j++) {
        plane->normal[j] = sign * (Wide)normal[j];
    }
    plane->side = sign * (Wide)side;
}

/* Variables that the problem lacks are held at 0. */
static Polytope polytope_of(const Sample *sample) {
    Polytope polytope = {0};
    for (int j = 0; j < DIMENSION; j++) {
        double axis[DIMENSION] = {0};
        axis[j] = 1;
        bool exists = j < sample->problem.variable_count;
        add_plane(&polytope, axis, exists ? fmin(sample->upper[j], (double)FAR) : 0, 1);
        add_plane(&polytope, axis, exists ? fmax(sample->lower[j], (double)-FAR) : 0, -1);
    }
    for (int i = 0; i < sample->problem.constraint_count; i++) {
        const Constraint *row = &sample->constraints[i];
        if (row->relation != RELATION_AT_LEAST) {
            add_plane(&polytope, row->coefficients, row->rhs, 1);
        }
        if (row->relation != RELATION_AT_MOST) {
            add_plane(&polytope, row->coefficients, row->rhs, -1);
        }
    }
    return polytope;
}

/* With the sides in the place of column `replaced`, unless that is -1. */
static Wide determinant(const Plane *const *planes, int replaced) {
    Wide m[DIMENSION][DIMENSION];
    for (int i = 0; i < DIMENSION; i++) {
        for (int j = 0; j < DIMENSION; j++) {
            m[i][j] = j == replaced ? planes[i]->side : planes[i]->normal[j];
        }
    }
    return m[0][0] * (m[1][1] * m[2][2] - m[1][2] * m[2][1]) -
           m[0][1] * (m[1][0] * m[2][2] - m[1][2] * m[2][0]) +
           m[0][2] * (m[1][0] * m[2][1] - m[1][1] * m[2][0]);
}

/* The point is `scaled` / `divisor`. */
static void note_vertex(const Sample *sample, const Wide *scaled, Wide divisor, Truth *truth) {
    long double cost = 0;
    for (int k = 0; k < sample->problem.ratio_count; k++) {
        long double sides[2];
        for (int side = 0; side < 2; side++) {
            LinearForm form = side ? sample->ratios[k].denominator : sample->ratios[k].numerator;
            Wide sum = 0;
            for (int j = 0; j < DIMENSION; j++) {
                sum += (Wide)form.coefficients[j] * scaled[j];
            }
            long double value = sides[side] =
                (long double)sum / (long double)divisor + form.constant;
            int at = 2 * k + side;
            truth->low[at] = truth->vertices ? fminl(truth->low[at], value) : value;
            truth->high[at] = truth->vertices ? fmaxl(truth->high[at], value) : value;
        }
        cost += sample->problem.sense * sides[0] / sides[1];
    }
    truth->least_cost = fminl(truth->least_cost, cost);
    truth->vertices++;
}

static void try_corner(const Sample *sample, const Polytope *polytope, const Plane *const *planes,
                       Truth *truth) {
    Wide divisor = determinant(planes, -1);
    int sign = divisor > 0 ? 1 : -1;
    Wide scaled[DIMENSION];
    for (int j = 0; j < DIMENSION; j++) {
        scaled[j] = sign * determinant(planes, j);
    }
    bool is_inside = divisor != 0;
    for (const Plane *plane = polytope->planes; plane < polytope->planes + polytope->count;
         plane++) {
        Wide activity = 0;
        for (int j = 0; j < DIMENSION; j++) {
            activity += plane->normal[j] * scaled[j];
        }
        is_inside &= activity <= plane->side * sign * divisor;
    }
    if (is_inside) {
        note_vertex(sample, scaled, sign * divisor, truth);
    }
}

static Truth truth_of(const Sample *sample) {
    Polytope polytope = polytope_of(sample);
    const Plane *planes = polytope.planes;
    Truth truth = {.least_cost = INFINITY};
    for (int a = 0; a < polytope.count; a++) {
        for (int b = 0; b < a; b++) {
            for (int c = 0; c < b; c++) {
                try_corner(sample, &polytope, (const Plane *[]){planes + a, planes + b, planes + c},
                           &truth);
            }
        }
    }
    return truth;
}

static bool is_well_defined(const Sample *sample, const Truth *truth) {
    const long double endless = (long double)FAR / 300;
    for (int at = 0; at < 2 * sample->problem.ratio_count; at++) {
        if (truth->high[at] > endless || truth->low[at] < -endless ||
            (at % 2 && truth->low[at] <= 0 && truth->high[at] >= 0)) {
            return false;
        }
    }
    return true;
}

/* One ratio has its optimum at a vertex. That of several is at least as good. */
static bool agrees(const Sample *sample, const Truth *truth, const Result *result) {
    if (truth->vertices == 0) {
        return result->status == STATUS_INFEASIBLE;
    }
    if (!is_well_defined(sample, truth)) {
        return result->stop_reason == STOP_ERROR;
    }
    double best = (double)truth->least_cost;
    double cost = sample->problem.sense * result->progress.objective;
    double bound = sample->problem.sense * result->progress.bound;
    double size = fmax(1, fabs(best));
    return result->status == STATUS_OPTIMAL && bound <= cost && bound <= best + 1e-12 * size &&
           cost <= best + 1e-6 * size &&
           (sample->problem.ratio_count > 1 || cost >= best - 1e-6 * size);
}

static void each_ends_as_its_vertices_say(void **state) {
    (void)state;
    int optima = 0;
    for (int seed = 0; seed < SAMPLES; seed++) {
        Sample sample;
        draw(&sample, &(Random){(uint64_t)seed});
        Truth truth = truth_of(&sample);
        Options options = options_default();
        options.lp = seed % 8 == 7 ? LP_GLPK : LP_AUTO;
        options.work_limit = 5000000000;
        Result result = sample_solve(&sample, &options);
        if (!agrees(&sample, &truth, &result)) {
            fail_msg("seed %d: %s at %.12g with bound %.12g, against %.12Lg. %s", seed,
                     stop_reason_name(result.stop_reason), result.progress.objective,
                     result.progress.bound, sample.problem.sense * truth.least_cost, result.error);
        }
        optima += result.status == STATUS_OPTIMAL;
        result_free(&result);
    }
    assert_in_range(optima, SAMPLES / 2, SAMPLES);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_ends_as_its_vertices_say)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
