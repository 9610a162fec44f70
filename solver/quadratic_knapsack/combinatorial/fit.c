/* The ellipsoid's multipliers, by the primal-dual method of Helmberg, Rendl, Vanderbei and
 * Wolkowicz, "An interior-point method for semidefinite programming". The primal is the most <C, X>
 * over positive semidefinite X with a unit diagonal and a'Xa + slack = 1 for each normal a. The
 * diagonal entry of a good with several copies has a slack too. It only
 * steers: S stays positive definite, so every step gives a true bound. */
#include <math.h>
#include <string.h>

#include "solver/quadratic_knapsack/combinatorial/ellipsoid.h"

/* Guards: the fit may stop anywhere, and the bound is still true. */
enum { MOST_STEPS = 60, MOST_TRIALS = 30 };

/* A step that leaves the cone is cut by this factor. */
static const double BACKTRACK = 0.7;
/* A step goes at most this part of the way to the boundary. */
static const double CAUTION = 0.85;
/* After a full step, the next aims to remove this part of the duality gap. */
static const double AMBITION = 0.9;
/* The corrector misleads while more than this part of the start's infeasibility is left. */
static const double CORRECTOR_INFEASIBILITY = 0.4;
/* If the relaxation cannot close the gap, the smallest ellipsoid is on the central path well before
 * its end: where the duality gap is a few times what would remain. */
static const double DUALITY_MULTIPLE = 2;

/* X or a step of it, with what is derived from it. */
typedef struct Primal {
    Square matrix;
    double *images[RANGES]; /* the matrix times each normal */
    double *slacks;         /* by multiplier; 0 for an equation */
} Primal;

typedef struct Fit {
    Ellipsoid *ellipsoid;
    int size;
    int count;              /* of multipliers */
    IntVector inequalities; /* the multipliers that must be positive */
    Primal primal;
    Primal step;
    double *dual_step;
    double *predicted;      /* the predictor's dual step, or zeros while that is being found */
    double *origin;         /* the multipliers before the step */
    double *images[RANGES]; /* the inverse of S times each normal */
    Square schur;
    Square second; /* the system with the predictor's dX in the place of X */
    Square trial;
    double infeasibility; /* of X, as a part of the start's */
} Fit;

/* Writes and factors S. Returns whether the multipliers are inside their cone. */
static bool factor_dual(const Fit *fit) {
    Ellipsoid *ellipsoid = fit->ellipsoid;
    for (int k = 0; k < fit->inequalities.count; k++) {
        if (!(ellipsoid->multipliers[fit->inequalities.at[k]] > 0)) {
            return false;
        }
    }
    ellipsoid_matrix(ellipsoid, &ellipsoid->factor);
    return cholesky_factor(&ellipsoid->factor);
}

/* Starts on the central path of a nearby problem, where S is diagonally dominant. */
static bool start(Fit *fit) {
    Ellipsoid *ellipsoid = fit->ellipsoid;
    double *multipliers = ellipsoid->multipliers;
    double mu = 1 + ellipsoid->magnitude / fit->size / 4;
    for (int i = 0; i < fit->count; i++) {
        multipliers[i] = mu;
    }
    for (int i = 0; i < fit->size; i++) {
        const double *row = square_row(&ellipsoid->profits, i);
        multipliers[i] += i > 0 ? fmax(row[i], 0) : row[i];
        for (int j = i + 1; j < fit->size; j++) {
            multipliers[i] += fabs(row[j]);
            multipliers[j] += fabs(row[j]);
        }
    }
    if (!factor_dual(fit)) {
        return false;
    }
    double level = vector_sum(multipliers, fit->size) / fit->size;
    for (int k = 0; k < fit->inequalities.count; k++) {
        int i = fit->inequalities.at[k];
        fit->primal.slacks[i] = level / multipliers[i];
    }
    cholesky_invert(&ellipsoid->factor, &fit->primal.matrix);
    for (int k = 0; k < fit->size * fit->primal.matrix.stride; k++) {
        fit->primal.matrix.entries[k] *= level;
    }
    return true;
}

/* <X, S> and the products of the slacks and their multipliers. */
static double duality_gap(Fit *fit) {
    ellipsoid_matrix(fit->ellipsoid, &fit->trial);
    double gap = vector_dot(fit->primal.slacks, fit->ellipsoid->multipliers, fit->count);
    for (int i = 0; i < fit->size; i++) {
        const double *x = square_row(&fit->primal.matrix, i) + i;
        const double *s = square_row(&fit->trial, i) + i;
        gap += 2 * vector_dot(x, s, fit->size - i) - x[0] * s[0];
    }
    return gap;
}

static void find_images(Primal *primal, const Ellipsoid *ellipsoid) {
    for (int r = 0; r < RANGES; r++) {
        for (int i = 0; i < ellipsoid->size; i++) {
            primal->images[r][i] =
                vector_dot(square_row(&primal->matrix, i), ellipsoid->normals[r], ellipsoid->size);
        }
    }
}

/* Each constraint is on a square (a's)^2, so the Newton system's entries are (a'S^-1 b)(a'Xb). This
 * writes its upper triangle, for any matrix in the place of X. */
static void write_system(const Fit *fit, const Primal *primal, Square *system) {
    const Ellipsoid *ellipsoid = fit->ellipsoid;
    int size = fit->size;
    for (int i = 0; i < size; i++) {
        const double *inverse = square_row(&ellipsoid->inverse, i);
        const double *x = square_row(&primal->matrix, i);
        double *row = square_row(system, i);
        for (int j = i; j < size; j++) {
            row[j] = inverse[j] * x[j];
        }
        for (int r = 0; r < RANGES; r++) {
            row[size + r] = fit->images[r][i] * primal->images[r][i];
        }
    }
    for (int r = 0; r < RANGES; r++) {
        double *row = square_row(system, size + r) + size;
        for (int q = r; q < RANGES; q++) {
            const double *normal = ellipsoid->normals[q];
            row[q] = vector_dot(fit->images[r], normal, size) *
                     vector_dot(primal->images[r], normal, size);
        }
    }
    for (int k = 0; k < fit->inequalities.count; k++) {
        int i = fit->inequalities.at[k];
        square_row(system, i)[i] += primal->slacks[i] / ellipsoid->multipliers[i];
    }
    meter_spend(system->meter, size * size);
}

static bool factor_system(Fit *fit) {
    const Ellipsoid *ellipsoid = fit->ellipsoid;
    for (int r = 0; r < RANGES; r++) {
        memcpy(fit->images[r], ellipsoid->normals[r], (size_t)fit->size * sizeof(double));
        cholesky_solve(&ellipsoid->factor, fit->images[r]);
    }
    find_images(&fit->primal, ellipsoid);
    write_system(fit, &fit->primal, &fit->schur);
    return cholesky_factor(&fit->schur);
}

/* `dual_step` arrives with the second-order part of the right side. */
static void find_dual_step(Fit *fit, double mu) {
    const Ellipsoid *ellipsoid = fit->ellipsoid;
    int size = fit->size;
    for (int i = 0; i < size; i++) {
        fit->dual_step[i] += mu * square_row(&ellipsoid->inverse, i)[i] - 1;
    }
    for (int r = 0; r < RANGES; r++) {
        double moment = vector_dot(fit->images[r], ellipsoid->normals[r], size);
        fit->dual_step[size + r] += mu * moment - 1;
    }
    for (int k = 0; k < fit->inequalities.count; k++) {
        int i = fit->inequalities.at[k];
        fit->dual_step[i] += mu / ellipsoid->multipliers[i];
    }
    cholesky_solve(&fit->schur, fit->dual_step);
}

/* The new dX is the symmetric part of mu S^-1 - X - S^-1 (dS X + dS' dX'), where the primes mark
 * the predictor's steps. */
static void find_primal_step(Fit *fit, double mu) {
    int size = fit->size;
    Primal *step = &fit->step;
    for (int i = 0; i < size; i++) {
        const double *inverse = square_row(&fit->ellipsoid->inverse, i);
        const double *x = square_row(&fit->primal.matrix, i);
        double *product = square_row(&fit->trial, i);
        double *row = square_row(&step->matrix, i);
        for (int j = 0; j < size; j++) {
            product[j] = fit->dual_step[i] * x[j] + fit->predicted[i] * row[j];
            row[j] = mu * inverse[j] - x[j];
        }
        for (int r = 0; r < RANGES; r++) {
            double first = fit->dual_step[size + r] * fit->images[r][i];
            double second = fit->predicted[size + r] * fit->images[r][i];
            for (int j = 0; j < size; j++) {
                row[j] -= first * fit->primal.images[r][j] + second * step->images[r][j];
            }
        }
    }
    square_subtract_product(&step->matrix, &fit->ellipsoid->inverse, &fit->trial);
    square_symmetrise(&step->matrix);
    for (int k = 0; k < fit->inequalities.count; k++) {
        int i = fit->inequalities.at[k];
        double slack = fit->primal.slacks[i];
        double change = slack * fit->dual_step[i] + step->slacks[i] * fit->predicted[i];
        step->slacks[i] = (mu - change) / fit->ellipsoid->multipliers[i] - slack;
    }
}

/* Mehrotra's predictor and corrector, both towards the centre for mu. */
static void find_steps(Fit *fit, double mu) {
    size_t bytes = (size_t)fit->count * sizeof(double);
    memset(fit->predicted, 0, bytes);
    memset(fit->dual_step, 0, bytes);
    find_dual_step(fit, mu);
    find_primal_step(fit, mu);
    if (fit->infeasibility > CORRECTOR_INFEASIBILITY) {
        return;
    }
    memcpy(fit->predicted, fit->dual_step, bytes);
    find_images(&fit->step, fit->ellipsoid);
    write_system(fit, &fit->step, &fit->second);
    for (int i = fit->count - 1; i >= 0; i--) {
        const double *row = square_row(&fit->second, i);
        fit->dual_step[i] = -vector_dot(row + i, fit->predicted + i, fit->count - i);
        for (int j = i + 1; j < fit->count; j++) {
            fit->dual_step[j] -= row[j] * fit->predicted[i];
        }
    }
    find_dual_step(fit, mu);
    find_primal_step(fit, mu);
}

static void add_primal_step(const Fit *fit, double length, Square *result) {
    for (int k = 0; k < fit->size * result->stride; k++) {
        result->entries[k] = fit->primal.matrix.entries[k] + length * fit->step.matrix.entries[k];
    }
    meter_spend(result->meter, fit->size * fit->size / 2);
}

static bool try_primal(Fit *fit, double length) {
    for (int k = 0; k < fit->inequalities.count; k++) {
        int i = fit->inequalities.at[k];
        if (!(fit->primal.slacks[i] + length * fit->step.slacks[i] > 0)) {
            return false;
        }
    }
    add_primal_step(fit, length, &fit->trial);
    return cholesky_factor(&fit->trial);
}

static bool try_dual(Fit *fit, double length) {
    for (int i = 0; i < fit->count; i++) {
        fit->ellipsoid->multipliers[i] = fit->origin[i] + length * fit->dual_step[i];
    }
    return factor_dual(fit);
}

/* A length up to 1 that stays well inside the cone, or 0. */
static double step_length(Fit *fit, bool (*is_inside)(Fit *fit, double length)) {
    double length = 1;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        if (is_inside(fit, length / CAUTION)) {
            return length;
        }
        length *= BACKTRACK;
    }
    return 0;
}

/* Moves towards the centre for mu. Returns the shorter of the two step lengths. */
static double take_step(Fit *fit, double mu) {
    if (!factor_system(fit)) {
        return 0;
    }
    find_steps(fit, mu);
    double primal = step_length(fit, try_primal);
    fit->infeasibility *= 1 - primal;
    add_primal_step(fit, primal, &fit->primal.matrix);
    for (int i = 0; i < fit->count; i++) {
        fit->primal.slacks[i] += primal * fit->step.slacks[i];
    }
    memcpy(fit->origin, fit->ellipsoid->multipliers, (size_t)fit->count * sizeof *fit->origin);
    double dual = step_length(fit, try_dual);
    if (!try_dual(fit, dual)) {
        try_dual(fit, 0); /* rounding has spoilt the step, so back to the factor that there was */
        return 0;
    }
    return fmin(primal, dual);
}

static bool follow_path(Fit *fit) {
    Ellipsoid *ellipsoid = fit->ellipsoid;
    double length = 0.5;
    for (int step = 0;; step++) {
        ellipsoid->bound = ellipsoid_safe_bound(ellipsoid);
        core_limit(ellipsoid->core, (int64_t)floor(fmax(-0x1p60, fmin(ellipsoid->bound, 0x1p60))));
        if (!goal_is_open(ellipsoid->core->goal)) {
            return false;
        }
        cholesky_invert(&ellipsoid->factor, &ellipsoid->inverse);
        double duality = duality_gap(fit);
        double wanted = DUALITY_MULTIPLE * (ellipsoid_gap(ellipsoid) - duality);
        bool arrived = length >= BACKTRACK && duality < 1.25 * wanted;
        if (arrived || step == MOST_STEPS || length == 0) {
            return true;
        }
        double aim = duality * (1 - AMBITION * sqrt(length));
        length = take_step(fit, fmax(aim, fmin(wanted, duality)) / fit->count);
    }
}

static Primal primal_create(Arena *arena, Meter *meter, int size) {
    return (Primal){.matrix = square_create(arena, meter, size),
                    .images = {ARENA_NEW(arena, double, size), ARENA_NEW(arena, double, size)},
                    .slacks = ARENA_NEW(arena, double, size + RANGES)};
}

bool ellipsoid_fit(Ellipsoid *ellipsoid) {
    Arena *arena = arena_child(ellipsoid->core->arena);
    Meter *meter = ellipsoid->factor.meter;
    int size = ellipsoid->size;
    Fit fit = {.ellipsoid = ellipsoid,
               .size = size,
               .count = size + RANGES,
               .primal = primal_create(arena, meter, size),
               .step = primal_create(arena, meter, size),
               .predicted = ARENA_NEW(arena, double, size + RANGES),
               .infeasibility = 1,
               .second = square_create(arena, meter, size + RANGES),
               .trial = square_create(arena, meter, size),
               .schur = square_create(arena, meter, size + RANGES),
               .dual_step = ARENA_NEW(arena, double, size + RANGES),
               .origin = ARENA_NEW(arena, double, size + RANGES)};
    for (int r = 0; r < RANGES; r++) {
        fit.images[r] = ARENA_NEW(arena, double, size);
    }
    for (int i = 1; i < fit.count; i++) {
        if (i >= size || ellipsoid->core->goods[i - 1].copies > 1) {
            VECTOR_PUSH(arena, fit.inequalities, i);
        }
    }
    bool ready = start(&fit) && follow_path(&fit);
    arena_destroy(arena);
    return ready;
}
