/* The long-step rule (Koberstein, "The dual simplex method, techniques for a fast and stable
 * implementation") with Harris's tolerance. Along the step the dual objective is concave and
 * piecewise linear. Passing a variable's breakpoint flips it to its other bound and lowers the
 * slope, and the step ends where the slope turns negative. */
#include "solver/engine/lp/native/dual_ratio.h"

/* The step is cut short to avoid a pivot that is this much smaller than one passed. */
static const double SMALL_PIVOT_SHARE = 0.01;

static inline double dual_slack(const Simplex *simplex, int variable) {
    return larger(simplex->direction[variable] * simplex->reduced_cost[variable], 0);
}

static double harris_ratio(const Simplex *simplex, int variable) {
    return (dual_slack(simplex, variable) + simplex->dual_tolerance / 2) /
           fabs(simplex->pivot_row[variable]);
}

/* A variable with an early breakpoint that ends the step by itself, or -1. */
KERNEL int find_barrier(const Simplex *simplex, double excess) {
    double sign = copysign(1, excess);
    double tolerance = simplex->dual_tolerance / 2;
    int64_t best = 0;
    for (int v = 0; v < padded(simplex->variable_count); v++) {
        double size = sign * simplex->direction[v] * simplex->pivot_row[v];
        double range = simplex->upper[v] - simplex->lower[v];
        double drop = size > PIVOT_TOLERANCE ? size * range : 0;
        best = max_i64(best, quotient_key(drop >= fabs(excess), fabs(size),
                                          dual_slack(simplex, v) + tolerance, v));
    }
    return key_index(best);
}

/* Bit k says whether variable `first` + k has its breakpoint by `limit`. */
KERNEL uint64_t mark_breakpoints(const Simplex *simplex, int first, double sign, double limit) {
    const double *direction = simplex->direction + first;
    const double *row = simplex->pivot_row + first;
    const double *reduced_cost = simplex->reduced_cost + first;
    uint64_t count = (uint64_t)min_int(64, padded(simplex->variable_count) - first);
    uint64_t marks = 0;
    for (uint64_t k = 0; k < count; k++) {
        double size = sign * direction[k] * row[k];
        double reach = size > PIVOT_TOLERANCE ? limit * size : -INFINITY;
        marks |= (uint64_t)(direction[k] * reduced_cost[k] <= reach) << k;
    }
    return marks;
}

KERNEL int collect_breakpoints(Simplex *simplex, double excess) {
    int barrier = find_barrier(simplex, excess);
    double limit = barrier < 0 ? INFINITY : harris_ratio(simplex, barrier);
    int count = 0;
    for (int first = 0; first < simplex->variable_count; first += 64) {
        uint64_t marks = mark_breakpoints(simplex, first, copysign(1, excess), limit);
        for (; marks != 0; marks &= marks - 1) {
            int v = first + __builtin_ctzll(marks);
            double size = fabs(simplex->pivot_row[v]);
            simplex->breakpoints.at[count++] = (Breakpoint){dual_slack(simplex, v) / size, size, v};
        }
    }
    meter_spend(simplex->meter, 10 * (int64_t)count);
    return count;
}

static void sift_down(Breakpoint *heap, int count, int place) {
    Breakpoint moving = heap[place];
    for (int child = 2 * place + 1; child < count; child = 2 * place + 1) {
        child += child + 1 < count && heap[child + 1].ratio < heap[child].ratio;
        if (moving.ratio <= heap[child].ratio) {
            break;
        }
        heap[place] = heap[child];
        place = child;
    }
    heap[place] = moving;
}

static double slope_lost(const Simplex *simplex, Breakpoint point) {
    return point.size * (simplex->upper[point.variable] - simplex->lower[point.variable]);
}

/* Moves those that can be passed to the end, latest first, and returns how many are left. */
static int pass_breakpoints(const Simplex *simplex, Breakpoint *points, int count, double slope) {
    bool passable = false;
    for (int k = 0; k < count; k++) {
        passable |= slope_lost(simplex, points[k]) < slope;
    }
    if (!passable) {
        return count;
    }
    for (int place = count / 2 - 1; place >= 0; place--) {
        sift_down(points, count, place);
    }
    while (count > 0) {
        Breakpoint next = points[0];
        slope -= slope_lost(simplex, next);
        if (slope <= simplex->primal_tolerance) {
            break;
        }
        points[0] = points[--count];
        sift_down(points, count, 0);
        points[count] = next;
    }
    return count;
}

static int largest_within_tolerance(const Simplex *simplex, const Breakpoint *points, int count) {
    double limit = INFINITY;
    for (int k = 0; k < count; k++) {
        limit = smaller(limit, harris_ratio(simplex, points[k].variable));
    }
    int best = 0;
    double largest = 0;
    for (int k = 0; k < count; k++) {
        if (points[k].ratio <= limit && points[k].size > largest) {
            largest = points[k].size;
            best = k;
        }
    }
    return best;
}

KERNEL int choose_entering(Simplex *simplex, double excess) {
    for (int k = 0; k < simplex->free_variables.count; k++) {
        int v = simplex->free_variables.at[k];
        simplex->direction[v] = copysign(simplex->direction[v], excess * simplex->pivot_row[v]);
    }
    Breakpoint *points = simplex->breakpoints.at;
    int count = collect_breakpoints(simplex, excess);
    int left = pass_breakpoints(simplex, points, count, fabs(excess));
    if (left == 0) {
        return -1;
    }
    int chosen = largest_within_tolerance(simplex, points, left);
    double largest_passed = 0;
    for (int k = left; k < count; k++) {
        largest_passed = larger(largest_passed, points[k].size);
    }
    while (points[chosen].size < SMALL_PIVOT_SHARE * largest_passed) {
        chosen = left++;
    }
    simplex->list.count = 0;
    for (int k = left; k < count; k++) {
        if (points[k].ratio < points[chosen].ratio) {
            simplex->list.at[simplex->list.count++] = points[k].variable;
        }
    }
    return points[chosen].variable;
}

KERNEL void run(Simplex *simplex, double excess, int *entering) {
    *entering = choose_entering(simplex, excess);
}

VECTORISED(dual_ratio_test, run, (Simplex * simplex, double excess, int *entering),
           (simplex, excess, entering))
