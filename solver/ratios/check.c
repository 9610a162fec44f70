#include "solver/ratios/check.h"

#include <math.h>

static double dot(const double *coefficients, const double *values, int count, double constant) {
    long double sum = constant;
    for (int j = 0; j < count; j++) {
        sum += (long double)coefficients[j] * values[j];
    }
    return (double)sum;
}

double ratio_value(const Ratio *ratio, const double *values, int variable_count) {
    return dot(ratio->numerator.coefficients, values, variable_count, ratio->numerator.constant) /
           dot(ratio->denominator.coefficients, values, variable_count,
               ratio->denominator.constant);
}

static void check_region(const SumOfRatios *problem, const double *values, Verdict *verdict) {
    for (int j = 0; j < problem->variable_count; j++) {
        if (!(values[j] >= problem->lower[j] - RATIO_TOLERANCE &&
              values[j] <= problem->upper[j] + RATIO_TOLERANCE)) {
            verdict_reject(verdict, "variable %d is %.15g, which is outside its bounds", j,
                           values[j]);
        }
    }
    for (int i = 0; i < problem->constraint_count; i++) {
        const Constraint *row = &problem->constraints[i];
        double excess = dot(row->coefficients, values, problem->variable_count, -row->rhs);
        excess = row->relation == RELATION_EQUAL     ? fabs(excess)
                 : row->relation == RELATION_AT_MOST ? excess
                                                     : -excess;
        if (!(excess <= RATIO_TOLERANCE * fmax(1, fabs(row->rhs)))) {
            verdict_reject(verdict, "constraint %d is missed by %.6g", i, excess);
        }
    }
}

void check_point(const void *data, Solution solution, Arena *scratch, Verdict *verdict) {
    (void)scratch;
    const SumOfRatios *problem = data;
    size_t count = solution.size / sizeof(double);
    if (count != (size_t)problem->variable_count) {
        verdict_reject(verdict, "there are %zu values for %d variables", count,
                       problem->variable_count);
        return;
    }
    check_region(problem, solution.data, verdict);
    for (int k = 0; k < problem->ratio_count; k++) {
        double value = ratio_value(&problem->ratios[k], solution.data, problem->variable_count);
        verdict->objective += problem->ratios[k].weight * value;
        if (!isfinite(value) || !isfinite(verdict->objective)) {
            verdict_reject(verdict, "ratio %d has no finite value, as when its denominator is 0",
                           k);
            return;
        }
    }
}
