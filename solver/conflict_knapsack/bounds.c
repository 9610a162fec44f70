#include "solver/conflict_knapsack/bounds.h"

#include <math.h>

#include "solver/support/numbers.h"
#include "solver/support/sort.h"

/* a guard: few rounds reach the best price, and any price is true */
enum { MAX_TANGENTS = 30, SORT_WORK = 50 };

/* The Lagrangian bound at one price of capacity, and its slope there. It is convex in the price. */
typedef struct Tangent {
    double price;
    double value;
    double slope;
} Tangent;

/* A range of numbers of copies. */
typedef struct Sizes {
    int least;
    int most;
} Sizes;

/* How many copies fit before the first that does not. NULL stands for the order of the graph. */
static int fitting_copies(const ItemGraph *graph, const Ranked *order) {
    int64_t room = graph->capacity;
    int64_t count = 0;
    for (int k = 0; k < graph->count; k++) {
        int item = order ? order[k].index : k;
        if (graph->weights[item] > room) {
            return (int)(count + room / (graph->weights[item] / graph->copies[item]));
        }
        room -= graph->weights[item];
        count += graph->copies[item];
    }
    return (int)count;
}

/* How many of the lightest copies fit together. */
static int most_copies(const ItemGraph *graph, Arena *arena) {
    Ranked *ranked = ARENA_NEW(arena, Ranked, graph->count);
    for (int i = 0; i < graph->count; i++) {
        ranked[i] = (Ranked){(double)graph->weights[i] / (double)graph->copies[i], i};
    }
    sort_ranked(arena, ranked, graph->count);
    int count = fitting_copies(graph, ranked);
    arena_free(arena, ranked);
    return count;
}

/* The price of the whole capacity, and the greatest gains of profit over price that `sizes` allows.
 */
static Tangent tangent_at(const ItemGraph *graph, Solver *solver, Sizes sizes, double price) {
    Ranked *ranked = ARENA_NEW(solver->arena, Ranked, graph->count);
    int count = 0;
    int64_t copies = 0;
    for (int i = 0; i < graph->count; i++) {
        double profit = (double)graph->profits[i] / (double)graph->copies[i];
        double cost = price * ((double)graph->weights[i] / (double)graph->copies[i]);
        double gain = profit - cost + rounding_margin(0, profit + cost);
        if (gain > 0 || sizes.least > 0) {
            ranked[count++] = (Ranked){-gain, i};
            copies += graph->copies[i];
        }
    }
    if (copies > sizes.most || sizes.least > 0) {
        sort_ranked(solver->arena, ranked, count);
    }
    Tangent tangent = {price, price * (double)graph->capacity, (double)graph->capacity};
    double magnitude = tangent.value;
    int size = 0;
    for (int k = 0; k < count; k++) {
        int item = ranked[k].index;
        int64_t taken =
            min_i64(graph->copies[item], (ranked[k].key < 0 ? sizes.most : sizes.least) - size);
        if (taken <= 0) {
            break;
        }
        size += (int)taken;
        tangent.value -= (double)taken * ranked[k].key;
        tangent.slope -= (double)(taken * graph->weights[item]) / (double)graph->copies[item];
        magnitude += (double)taken * fabs(ranked[k].key);
    }
    tangent.value += rounding_margin(size, magnitude);
    arena_free(solver->arena, ranked);
    meter_spend(&solver->meter, graph->count + SORT_WORK * count);
    return tangent;
}

/* A price at which no item with a weight gains. */
static double prohibitive_price(const ItemGraph *graph) {
    for (int i = 0; i < graph->count; i++) {
        if (graph->weights[i] > 0) {
            return 2 * (double)graph->profits[i] / (double)graph->weights[i];
        }
    }
    return 0;
}

/* Tries the price where a falling and a rising tangent cross, until they cross on the curve. */
static double profit_of_sizes(const ItemGraph *graph, Solver *solver, Sizes sizes) {
    Tangent low = tangent_at(graph, solver, sizes, 0);
    Tangent high = tangent_at(graph, solver, sizes, prohibitive_price(graph));
    double best = fmin(low.value, high.value);
    for (int round = 0; round < MAX_TANGENTS && low.slope < 0 && high.slope > 0; round++) {
        double step = (high.value - low.value - high.slope * (high.price - low.price)) /
                      (low.slope - high.slope);
        if (step <= 0 || best - (low.value + step * low.slope) < 0.01) {
            break;
        }
        Tangent middle = tangent_at(graph, solver, sizes, low.price + step);
        best = fmin(best, middle.value);
        *(middle.slope < 0 ? &low : &high) = middle;
    }
    int64_t whole = (int64_t)fmin(best, 0x1p53);
    return (double)(whole - whole % graph->profit_step);
}

double profit_of_few(const ItemGraph *graph, Solver *solver, int limit) {
    return profit_of_sizes(graph, solver, (Sizes){0, limit});
}

double profit_without_conflicts(const ItemGraph *graph, Solver *solver) {
    int whole = fitting_copies(graph, NULL);
    int most = most_copies(graph, solver->arena);
    double bound = profit_of_few(graph, solver, whole);
    return most > whole ? fmax(bound, profit_of_sizes(graph, solver, (Sizes){whole + 1, most}))
                        : bound;
}
