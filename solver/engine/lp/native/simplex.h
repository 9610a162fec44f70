/* The state that the primal and the dual simplex share.
 *
 * They solve [-I A] x = 0. Variable i is row i, and variable `row_count` + j is column j. */
#ifndef CLEAVE_ENGINE_LP_SIMPLEX_H
#define CLEAVE_ENGINE_LP_SIMPLEX_H

#include <math.h>

#include "solver/engine/lp/native/inverse.h"
#include "solver/engine/lp/native/native.h"
#include "solver/engine/lp/native/price_list.h"
#include "solver/support/numbers.h"

/* Smaller entries of the tableau count as 0 in a ratio test. */
#define PIVOT_TOLERANCE 1e-9

/* A variable that could enter in the dual ratio test. */
typedef struct Breakpoint {
    double ratio;
    double size; /* of its entry in the pivot row */
    int variable;
} Breakpoint;

struct Simplex {
    Model *model;
    Meter *meter;
    Random random;
    Inverse inverse;
    bool factorised; /* whether `inverse` and `basic` are those of the basis */
    int row_count;
    int variable_count;
    Limits limits;
    double primal_tolerance;
    double dual_tolerance;
    double perturbation; /* the relative size of random changes to bounds and costs */
    bool costs_shifted;

    Arena *workspace; /* of the dense vectors, which are padded with zeros */
    int row_capacity;
    int variable_capacity;

    /* By variable. */
    uint8_t *place;
    double *lower;
    double *upper;
    double *cost;         /* the dual simplex shifts these */
    double *value;        /* 0 if basic; the primal simplex may leave it a little off its bound */
    double *reduced_cost; /* 0 if basic */
    double *direction;    /* in which it can move: 1, -1, or 0 if it is basic or fixed */
    double *weight;       /* of steepest edge, as in the model */
    double *pivot_row;    /* with room for a pair of numbers for each variable */

    /* By position in the basis. */
    int *basic;
    double *basic_value;
    double *basic_lower; /* the primal simplex widens these */
    double *basic_upper;
    double *basic_weight;
    double *pivot_column;
    double *inverse_row;
    double *spare;

    PriceList price_list;
    bool list_is_current;
    uint8_t *listed; /* by variable */

    IntVector free_variables;
    IntVector list; /* for any function's own use */
    VECTOR(Breakpoint) breakpoints;
};

/* Why the primal or the dual simplex returned. */
typedef enum Outcome {
    OUTCOME_IDLE,   /* there was nothing for it to do */
    OUTCOME_REVIEW, /* it is done, or out of pivots, or its basis was mended */
    OUTCOME_INFEASIBLE,
    OUTCOME_UNBOUNDED,
    OUTCOME_OUT_OF_PIVOTS, /* before it began */
    OUTCOME_CUT_OFF,
    OUTCOME_FAILED,
} Outcome;

/* From a primal feasible basis. */
void primal_simplex(Simplex *simplex, Outcome *outcome);

/* From any basis, whose costs it shifts if need be. */
void dual_simplex(Simplex *simplex, Outcome *outcome);

/* The basis. */

/* Makes a variable non-basic, at the bound nearest in kind to `place`. */
void basis_rest(Simplex *simplex, int variable, Place place);

/* Puts all non-basic variables on their true bounds, and gives the basic ones theirs. */
void basis_rest_all(Simplex *simplex);

/* Points each free non-basic variable the way that lowers the objective. */
void basis_turn_free_variables(Simplex *simplex);

double basis_objective(const Simplex *simplex);

/* Returns false if the basis had to be mended, which leaves the arrays by position undefined but
 * for `basic` and `basic_value`. */
bool basis_factorise(Simplex *simplex);

/* Factorises, and refines values and reduced costs. Returns false if the basis was mended, or if
 * they did not converge. */
bool basis_renew(Simplex *simplex);

/* Moves `entering`, which had that reduced cost and is in `pivot_column`, by `step`, and puts it in
 * the basis at `position`. The variable that was there rests at `place`. */
void basis_exchange(Simplex *simplex, int entering, double reduced_cost, double step, int position,
                    Place place);

/* Whether a pivot, computed once from its column and once from its row, is safe to use. */
bool basis_trusts_pivot(const Simplex *simplex, double from_column, double from_row);

/* dense += factor * the variable's column */
static inline void add_column(const Simplex *simplex, double *dense, double factor, int variable) {
    if (variable < simplex->row_count) {
        dense[variable] -= factor;
    } else {
        const Matrix *columns = &simplex->model->columns.entries;
        scatter_add(dense, factor, matrix_line(columns, variable - simplex->row_count));
    }
}

static inline void load_column(const Simplex *simplex, double *dense, int variable) {
    dense_clear(dense, simplex->row_count);
    add_column(simplex, dense, 1, variable);
}

/* Products with the matrix. */

/* products[v] += vector . column v, for all variables. */
void price_by_rows(const Simplex *simplex, const double *vector, double negligible,
                   double *products);

/* pivot_row[v] = vector . column v, at least for the variables that can enter the basis. */
void price(Simplex *simplex, const double *vector);

/* The same for two vectors, whose products alternate in `pivot_row`. */
void price_pair(Simplex *simplex, const double *first, const double *second);

/* The price list must hear of each variable that becomes able to enter, or else be forgotten. */
void price_admit(Simplex *simplex, int variable);
void price_admit_all(Simplex *simplex);
void price_forget(Simplex *simplex);

/* Iterative refinement, which also finds values and reduced costs after any change, and sets the
 * tolerances to suit their size. Unless `polish` is set, a residual at the level of rounding is
 * left alone. */
void refine(Simplex *simplex, bool polish, bool *converged);

/* Steepest edge. Both fill in the weights that are unknown. */

void weigh_columns(Simplex *simplex);
void weigh_rows(Simplex *simplex);

/* Sets a chosen variable's weight to its true value, `base` + |edge|^2. Returns whether it had been
 * so much too low that the choice should be made again. */
bool correct_weight(const Simplex *simplex, double *weight, double base, const double *edge);

/* Searches for the largest quotient are vectorised as searches for the largest of these keys: its
 * rough logarithm above, and an index below. The quotient found is within 13 % of the largest. */
static inline int64_t quotient_key(bool eligible, double numerator, double denominator, int index) {
    uint64_t quotient =
        (uint64_t)bits_of(numerator) / 2 - (uint64_t)bits_of(denominator) / 2 + ((uint64_t)1 << 62);
    return (((int64_t)quotient & ~(int64_t)INT32_MAX) | index) & -(int64_t)eligible;
}

/* -1 if none was eligible. */
static inline int key_index(int64_t key) {
    return key == 0 ? -1 : (int)(key & INT32_MAX);
}

#endif
