/* Refusing an item loses its own share of the value, and taking it loses its rivals' shares. The
 * best item loses much either way. */
#include "solver/conflict_knapsack/combinatorial/branching.h"

#include <math.h>

static const double WHOLE_WITHIN = 0.01;

/* What an item earns over the price of its weight. */
static double surplus(const ItemGraph *graph, const CliquePrices *prices, int item) {
    double gain =
        (double)prices->values[item] - prices->capacity_price * (double)graph->weights[item];
    return (gain + fabs(gain)) / 2;
}

static double rivals_surplus(const ItemGraph *graph, const CliquePrices *prices, const Word *open,
                             int item, Meter *meter) {
    const Word *rivals = item_rivals(graph, item);
    double total = 0;
    int64_t work = graph->words;
    for (int w = 0; w < graph->words; w++) {
        for (Word rest = rivals[w] & open[w]; rest; rest &= rest - 1) {
            int rival = w * WORD_BITS + __builtin_ctzll(rest);
            total += prices->shares[rival] * surplus(graph, prices, rival);
            work += 3;
        }
    }
    meter_spend(meter, work);
    return total;
}

int branching_item(const ItemGraph *graph, const CliquePrices *prices, const Residual *residual,
                   Meter *meter) {
    int best = -1;
    double best_score = 0;
    BITSET_EACH(item, residual->open, graph->words) {
        double share = prices->shares[item];
        /* The small terms decide where no fractional item has rivals. */
        double score = 1e-9 * share + 1e-6 * share * (1 - share);
        if (share > WHOLE_WITHIN && share < 1 - WHOLE_WITHIN) {
            score += share * sqrt(surplus(graph, prices, item)) *
                     rivals_surplus(graph, prices, residual->open, item, meter);
        }
        if (best < 0 || score > best_score) {
            best = item;
            best_score = score;
        }
    }
    return best;
}
