#include "solver/ratios/instance.h"

#include "solver/ratios/box.h"
#include "solver/ratios/hyperbola.h"

/* A smaller share of the cost is not worth a new incumbent. */
static const double LEAST_GAIN = 1e-12;

double part_at(const Instance *instance, const Part *part, const double *point) {
    double sum = part->form.constant;
    for (int j = 0; j < instance->region.dimension; j++) {
        sum += part->form.coefficients[j] * point[j];
    }
    meter_spend(&instance->solver->meter, instance->region.dimension + 5);
    return sum * part->factor;
}

double term_at(const Instance *instance, int term, const double *point) {
    return part_at(instance, &instance->terms[term].numerator, point) /
           part_at(instance, &instance->terms[term].denominator, point);
}

double cost_at(const Instance *instance, const double *point) {
    double cost = 0;
    for (int k = 0; k < instance->term_count; k++) {
        cost += instance->terms[k].weight * term_at(instance, k, point);
    }
    return cost;
}

bool instance_improves(const Instance *instance, const double *point) {
    double cost = cost_at(instance, point);
    return isfinite(cost) && cost + LEAST_GAIN * fabs(cost) < instance->solver->cutoff &&
           region_contains(&instance->region, point);
}

bool instance_offer(const Instance *instance, const double *point, const char *source) {
    Solution solution = {point, (size_t)instance->region.dimension * sizeof *point};
    return instance_improves(instance, point) && solver_submit(instance->solver, solution, source);
}

double ideal_cost(const Instance *instance, const Interval *ratios) {
    double cost = 0;
    for (int k = 0; k < instance->term_count; k++) {
        cost = below(cost + below(instance->terms[k].weight * ratios[k].low));
    }
    return cost;
}

void instance_prove_ranges(const Instance *instance) {
    Interval *ranges = ARENA_NEW(instance->solver->arena, Interval, instance->term_count);
    for (int k = 0; k < instance->term_count; k++) {
        ranges[k] = instance->terms[k].range;
    }
    solver_prove(instance->solver, ideal_cost(instance, ranges));
}

Goal instance_fresh_goal(const Instance *instance) {
    Goal goal = goal_of_solver(instance->solver);
    goal.bound = -INFINITY;
    return goal;
}

double highest_useful_ratio(const Instance *instance, int term, double ideal, double low) {
    double room = above(instance->solver->cutoff - ideal);
    return above(low + above(room / instance->terms[term].weight));
}

/* A true bound on `sign` times one side of a ratio. */
static double least_of(const Instance *instance, LinearForm form, double sign, int ratio,
                       const char *side) {
    LpStatus status = program_minimise(instance->program, form, sign);
    const Region *region = &instance->region;
    if (status == LP_UNBOUNDED) {
        try_exactly(region);
    }
    if (status == LP_UNBOUNDED &&
        (region->arithmetic.is_exact || falls_without_end(region, form, sign))) {
        solver_fail(instance->solver, STOP_ERROR,
                    "the %s of ratio %d is unbounded in the region; bound its variables", side,
                    ratio);
    }
    double least = program_least(instance->program, form, sign);
    if (status != LP_OPTIMAL || !isfinite(least)) {
        fail_for_precision(region, "bound the ratios");
    }
    return least;
}

static Interval range_by_lp(const Instance *instance, LinearForm form, int ratio,
                            const char *side) {
    double low = least_of(instance, form, 1, ratio, side);
    return (Interval){low, -least_of(instance, form, -1, ratio, side)};
}

static Part scaled_part(LinearForm form, Interval range, double factor) {
    return (Part){form, factor, interval_scaled(range, factor)};
}

/* The denominator is scaled to start near 1, which makes an LP's tolerance a relative one. */
static Part denominator_of(const Instance *instance, int ratio) {
    LinearForm form = instance->region.problem->ratios[ratio].denominator;
    Interval range = range_by_lp(instance, form, ratio, "denominator");
    if (range.low <= 0 && range.high >= 0) {
        try_exactly(&instance->region);
        solver_fail(instance->solver, STOP_ERROR,
                    "the denominator of ratio %d reaches 0 in the region, or comes within rounding "
                    "of it: it runs from %.6g to %.6g",
                    ratio, range.low + 0.0, range.high + 0.0);
    }
    double nearest = range.low > 0 ? range.low : range.high;
    return scaled_part(form, range, copysign(1 / power_of_two(fabs(nearest)), nearest));
}

/* The methods narrow the ratio itself, so any finite range of the numerator will do. */
static Interval numerator_range(const Instance *instance, int ratio) {
    LinearForm form = instance->region.problem->ratios[ratio].numerator;
    Interval range = range_in_box(&instance->region, form);
    return isfinite(interval_width(range)) ? range
                                           : range_by_lp(instance, form, ratio, "numerator");
}

static void add_term(Instance *instance, int index) {
    const SumOfRatios *problem = instance->region.problem;
    const Ratio *ratio = &problem->ratios[index];
    Part denominator = denominator_of(instance, index);
    Interval range = numerator_range(instance, index);
    if (ratio->weight == 0) {
        return;
    }
    double weight = problem->sense * ratio->weight * denominator.factor;
    double size = fmax(fabs(ratio->numerator.constant),
                       region_largest_entry(&instance->region, ratio->numerator.coefficients));
    double factor = copysign(1 / power_of_two(size / denominator.range.high), weight);
    Part numerator = scaled_part(ratio->numerator, range, factor);
    Term term = {.weight = weight / factor, .numerator = numerator, .denominator = denominator};
    term.curve = hyperbola_of(&instance->region, &term);
    term.range = hyperbola_narrow(
        term.curve, interval_product(numerator.range, interval_inverse(denominator.range)),
        denominator.range);
    instance->terms[instance->term_count++] = term;
}

/* A rough bound for the time that the denominators' LPs take, if the box shows every ratio to be
 * defined. It never closes the gap, which would deny a method its last word on the point. */
static void prove_by_box(const Region *region) {
    const SumOfRatios *problem = region->problem;
    double cost = 0;
    for (int k = 0; k < problem->ratio_count; k++) {
        const Ratio *ratio = &problem->ratios[k];
        Interval up = range_in_box(region, ratio->numerator);
        Interval down = range_in_box(region, ratio->denominator);
        double sign = down.low > 0 ? 1 : -1;
        down = interval_scaled(down, sign);
        if (!(down.low > 0 && isfinite(interval_width(up) + down.high))) {
            return;
        }
        Interval range = interval_product(up, interval_inverse(down));
        double weight = problem->sense * sign * ratio->weight;
        cost = below(cost + below(interval_scaled(range, weight).low));
    }
    if (solver_can_improve(region->solver, cost, region->solver->cutoff)) {
        solver_prove(region->solver, cost);
    }
}

Instance *instance_create(Solver *solver, const SumOfRatios *problem, Arithmetic arithmetic) {
    Arena *arena = solver->arena;
    Instance *instance = ARENA_NEW(arena, Instance, 1);
    *instance = (Instance){.solver = solver,
                           .region = region_create(solver, problem, arithmetic),
                           .program = ARENA_NEW(arena, Program, 1),
                           .terms = ARENA_NEW(arena, Term, problem->ratio_count),
                           .point = ARENA_NEW(arena, double, problem->variable_count)};
    enclose_region(&instance->region);
    *instance->program = program_create(&instance->region, arena);
    require_a_point(instance->program);
    program_point(instance->program, instance->point);
    prove_by_box(&instance->region);

    for (int k = 0; k < problem->ratio_count; k++) {
        add_term(instance, k);
    }
    return instance;
}

Instance *instance_copy(const Instance *instance, Arithmetic arithmetic) {
    Arena *arena = instance->solver->arena;
    Instance *copy = ARENA_COPY(arena, Instance, instance, 1);
    copy->region.arithmetic = arithmetic;
    copy->program = ARENA_NEW(arena, Program, 1);
    *copy->program = program_create(&copy->region, arena);
    copy->point = ARENA_NEW(arena, double, instance->region.dimension);
    return copy;
}

bool instance_is_convex(const Instance *instance) {
    for (int k = 0; k < instance->term_count; k++) {
        Shape shape = instance->terms[k].curve.shape;
        if (shape != SHAPE_CONVEX && shape != SHAPE_LINEAR) {
            return false;
        }
    }
    return true;
}
