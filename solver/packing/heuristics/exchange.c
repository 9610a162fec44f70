/* The items of the emptiest bar become *loose*. Each item has a weight, at first its size, and a
 * bar trades up to two of its items for up to two loose ones whenever that makes it heavier. When
 * no bar can, the loose items gain weight, so the awkward ones get a place in the end and push out
 * easier ones. Bars then also trade among themselves, to gather their waste where it can be used.
 *
 * To cover bars, weights are negative, and the aim is enough loose length for another roll. */
#include "solver/packing/heuristics/exchange.h"

#include "solver/packing/heuristics/greedy.h"
#include "solver/packing/heuristics/holder.h"

/* The most that a loose item gains at a time, where a bar's capacity weighs 1. */
static const double WEIGHT_GAIN = 0.005;

enum {
    MOST_PIECES = 20000,
    MOST_IN_BAR = 200,
    MEETINGS_PER_BAR = 2, /* in each shake; a full bar has one in FULL_ODDS shakes */
    FULL_ODDS = 4,
    /* Its work: at first in step with the LP's, which grows with the square of the kinds. Then a
     * share of all other work, which shrinks once it has had a fair try. */
    FIRST_WORK_PER_PAIR = 10,
    MOST_FIRST_WORK = 30000000,
    EARLY_SHARE = 4,
    LATE_SHARE = 40,
    FAIR_TRY = 10000000,
};

typedef struct Exchange {
    Packer *packer;
    Market market;
    VECTOR(Holder) bars;
    Holder loose;
    double cost;       /* of the last whole plan */
    int64_t spent;     /* since that plan */
    int64_t paused_at; /* on the meter */
    int next_bar;
    int idle_bars; /* visited since the last trade with the loose items */
} Exchange;

/* Makes the bar's best trade with the loose items, if it has one that gains weight. */
static bool trade_with_loose(Exchange *exchange, Holder *bar) {
    Market *market = &exchange->market;
    Holder *loose = &exchange->loose;
    double best_gain = 1e-9;
    const Lot *best[2] = {NULL, NULL};
    for (const Lot *out = bar->lots.at; out < bar->lots.at + bar->lots.count; out++) {
        for (const Lot *in = loose->lots.at; in < loose->lots.at + loose->lots.count; in++) {
            double gain = in->weight - out->weight;
            if ((waste_after(market->instance, bar, out, in) >= 0) & (gain > best_gain) &&
                classes_allow(market, bar, out, loose, in)) {
                best_gain = gain;
                best[0] = out;
                best[1] = in;
            }
        }
    }
    meter_spend(market->meter, 2 * (int64_t)bar->lots.count * (1 + loose->lots.count));
    if (best[0]) {
        holders_trade(market, bar, best[0], loose, best[1]);
    }
    return best[0] != NULL;
}

/* Makes the trade that raises the sum of the squared wastes the most. It may be one that keeps it.
 */
static void trade_between(Exchange *exchange, Holder *first, Holder *second) {
    Market *market = &exchange->market;
    double best_score = -1;
    const Lot *best[2] = {NULL, NULL};
    for (const Lot *out = first->lots.at; out < first->lots.at + first->lots.count; out++) {
        for (const Lot *in = second->lots.at; in < second->lots.at + second->lots.count; in++) {
            double a = (double)waste_after(market->instance, first, out, in);
            double b = (double)waste_after(market->instance, second, in, out);
            double score = a * a + b * b;
            if ((a >= 0) & (b >= 0) & (score >= best_score) &&
                (score > best_score || random_below(&exchange->packer->solver->random, 2)) &&
                classes_allow(market, first, out, second, in) &&
                classes_allow(market, second, in, first, out)) {
                best_score = score;
                best[0] = out;
                best[1] = in;
            }
        }
    }
    meter_spend(market->meter, 3 * (int64_t)first->lots.count * second->lots.count);
    if (best[0] && best[0]->count + best[1]->count > 0) {
        holders_trade(market, first, best[0], second, best[1]);
    }
}

static void shake(Exchange *exchange) {
    Random *random = &exchange->packer->solver->random;
    for (int i = 0; i < exchange->loose.pieces.count; i++) {
        exchange->loose.pieces.at[i].weight += WEIGHT_GAIN * random_unit(random);
    }
    holder_list_lots(&exchange->market, &exchange->loose);
    const Instance *instance = exchange->market.instance;
    for (int b = 0; b < exchange->bars.count; b++) {
        Holder *bar = &exchange->bars.at[b];
        bool wastes = waste_after(instance, bar, bar->lots.at, bar->lots.at) > 0;
        int meetings = wastes ? MEETINGS_PER_BAR : random_below(random, FULL_ODDS) == 0;
        for (; meetings > 0; meetings--) {
            int other = random_below(random, exchange->bars.count);
            if (other != b) {
                trade_between(exchange, bar, &exchange->bars.at[other]);
            }
        }
    }
}

static void reset_weights(Market *market, Holder *holder) {
    const Bar *bar = market->instance->bars;
    for (int i = 0; i < holder->pieces.count; i++) {
        Piece *piece = &holder->pieces.at[i];
        piece->weight =
            (double)(bar->cost * size_of(market->instance, piece->kind)) / (double)bar->capacity;
    }
    holder_list_lots(market, holder);
}

/* The bars are a whole plan. Sets out for a better one. */
static void aim_higher(Exchange *exchange) {
    exchange->spent = 0;
    exchange->cost = (double)(exchange->bars.count * exchange->market.instance->bars->cost);
    if (exchange->market.instance->rule != RULE_COVER && exchange->bars.count > 0) {
        int emptiest = 0;
        for (int b = 1; b < exchange->bars.count; b++) {
            emptiest = exchange->bars.at[b].load < exchange->bars.at[emptiest].load ? b : emptiest;
        }
        exchange->loose = exchange->bars.at[emptiest];
        exchange->bars.at[emptiest] = exchange->bars.at[--exchange->bars.count];
    }
    for (int b = 0; b < exchange->bars.count; b++) {
        reset_weights(&exchange->market, &exchange->bars.at[b]);
    }
    reset_weights(&exchange->market, &exchange->loose);
}

static void offer_bars(Exchange *exchange) {
    Plan plan = plan_empty(arena_child(exchange->market.arena), exchange->market.instance);
    TermVector terms = {0};
    for (int b = 0; b < exchange->bars.count; b++) {
        const Holder *bar = &exchange->bars.at[b];
        terms.count = 0;
        for (int i = 0; i < bar->pieces.count; i++) {
            VECTOR_PUSH(plan.arena, terms, (Term){bar->pieces.at[i].kind, 1});
        }
        plan_add(&plan, sparse_normalise(&terms, 0), 1);
    }
    packer_offer_plan(exchange->packer, &plan, "local_search");
    arena_destroy(plan.arena);
}

static bool is_whole(Exchange *exchange) {
    if (exchange->market.instance->rule != RULE_COVER) {
        return exchange->loose.pieces.count == 0;
    }
    if (exchange->loose.load < exchange->market.instance->bars->capacity) {
        return false;
    }
    VECTOR_PUSH(exchange->market.arena, exchange->bars, exchange->loose);
    exchange->loose = (Holder){0};
    return true;
}

/* Adds up to `count` items of the kind, as far as they are `left`. */
static void add_pieces(Exchange *exchange, Holder *holder, int kind, int64_t count, int64_t *left) {
    for (; count > 0 && left[kind] > 0; count--, left[kind]--) {
        VECTOR_PUSH(exchange->market.arena, holder->pieces, (Piece){.kind = kind});
    }
}

static Exchange *exchange_from(Packer *packer, const Plan *plan) {
    const Instance *instance = packer->instance;
    Arena *arena = arena_child(packer->arena);
    Exchange *exchange = ARENA_NEW(arena, Exchange, 1);
    *exchange = (Exchange){
        .packer = packer,
        .market = {
            instance, arena, packer->meter, {ARENA_NEW(arena, int, instance->class_count), 0}}};
    int64_t *left = ARENA_NEW(arena, int64_t, instance->kinds.count);
    for (int kind = 0; kind < instance->kinds.count; kind++) {
        left[kind] = instance->kinds.at[kind].demand;
    }
    for (int p = 0; p < plan_size(plan); p++) {
        Sparse pattern = plan_pattern(plan, p);
        for (int64_t copy = 0; copy < plan->repeats.at[p]; copy++) {
            Holder bar = {0};
            for (int i = 0; i < pattern.count; i++) {
                add_pieces(exchange, &bar, pattern.terms[i].index, pattern.terms[i].value, left);
            }
            reset_weights(&exchange->market, &bar);
            VECTOR_PUSH(arena, exchange->bars, bar);
        }
    }
    for (int kind = 0; kind < instance->kinds.count; kind++) {
        add_pieces(exchange, &exchange->loose, kind, left[kind], left);
    }
    aim_higher(exchange);
    return exchange;
}

static bool suits(const Instance *instance) {
    int64_t pieces = instance_pieces(instance);
    Wide volume = 0;
    for (int kind = 0; kind < instance->kinds.count; kind++) {
        volume += (Wide)instance->kinds.at[kind].demand * size_of(instance, kind);
    }
    return instance->bar_count == 1 && pieces <= MOST_PIECES &&
           pieces <= MOST_IN_BAR * (volume / instance->bars->capacity);
}

void forget_exchange(Packer *packer) {
    if (packer->exchange) {
        arena_destroy(packer->exchange->market.arena);
        packer->exchange = NULL;
    }
}

static void start_anew(Packer *packer) {
    forget_exchange(packer);
    if (packer->best.arena) {
        packer->exchange = exchange_from(packer, &packer->best);
        return;
    }
    Subproblem *all = subproblem_create(packer->arena, packer->instance);
    Plan plan = greedy_plan(all, all->arena, packer->meter);
    packer->exchange = exchange_from(packer, &plan);
    arena_destroy(all->arena);
}

static int64_t effort_due(const Packer *packer) {
    const Exchange *exchange = packer->exchange;
    if (!exchange) {
        int64_t kinds = packer->instance->kinds.count;
        return min_i64(MOST_FIRST_WORK, FIRST_WORK_PER_PAIR * kinds * kinds);
    }
    return (packer->meter->work - exchange->paused_at) /
           (exchange->spent < FAIR_TRY ? EARLY_SHARE : LATE_SHARE);
}

void search_by_exchange(Packer *packer) {
    int64_t effort = effort_due(packer);
    if (!packer->techniques.local_search || !goal_is_open(&packer->goal) ||
        (packer->exchange && effort < METER_INTERVAL) || !suits(packer->instance)) {
        return;
    }
    if (!packer->exchange || (packer->best.arena && packer->best_cost < packer->exchange->cost)) {
        start_anew(packer);
    }
    Exchange *exchange = packer->exchange;
    int64_t work_limit = packer->meter->work + effort;
    exchange->spent += effort;
    while (packer->meter->work < work_limit && exchange->bars.count > 0) {
        exchange->next_bar = (exchange->next_bar + 1) % exchange->bars.count;
        if (trade_with_loose(exchange, &exchange->bars.at[exchange->next_bar])) {
            exchange->idle_bars = 0;
        } else if (++exchange->idle_bars >= exchange->bars.count) {
            exchange->idle_bars = 0;
            shake(exchange);
        }
        if (is_whole(exchange)) {
            offer_bars(exchange);
            if (!goal_is_open(&packer->goal)) {
                return;
            }
            aim_higher(exchange);
        }
    }
    exchange->paused_at = packer->meter->work;
}
