#include "solver/packing/model/deal.h"

#include "solver/engine/pool.h"

enum { WORK_PER_TERM = 50 };

typedef struct Dealer {
    const Shares *shares;
    int *next;     /* by kind: the share that is being handed out */
    int64_t *left; /* by kind: what is left of that share, or 0 once the kind is used up */
    TermVector terms;
    Pool patterns;
    Plan dealt;
} Dealer;

static void open_share(Dealer *dealer, int kind, int share) {
    dealer->next[kind] = share;
    dealer->left[kind] =
        share < dealer->shares->first[kind + 1] ? dealer->shares->shares[share].value : 0;
}

/* How many bars in a row get the very same shares. */
static int64_t equal_bars(const Dealer *dealer, Sparse pattern, int64_t bars) {
    for (int i = 0; i < pattern.count && bars > 1; i++) {
        int64_t left = dealer->left[pattern.terms[i].index];
        if (left > 0) {
            bars = min_i64(bars, max_i64(1, left / pattern.terms[i].value));
        }
    }
    return bars;
}

static void deal_bars(Dealer *dealer, Sparse pattern, int64_t bars) {
    Plan *dealt = &dealer->dealt;
    dealer->terms.count = 0;
    for (int i = 0; i < pattern.count; i++) {
        int kind = pattern.terms[i].index;
        for (int64_t wanted = pattern.terms[i].value; wanted > 0 && dealer->left[kind] > 0;) {
            Term term = {dealer->shares->shares[dealer->next[kind]].index,
                         min_i64(wanted, dealer->left[kind])};
            VECTOR_PUSH(dealt->arena, dealer->terms, term);
            wanted -= term.value;
            dealer->left[kind] -= term.value * bars;
            if (dealer->left[kind] == 0) {
                open_share(dealer, kind, dealer->next[kind] + 1);
            }
        }
    }
    if (dealer->terms.count > 0) {
        int id = pool_add(&dealer->patterns, sparse_normalise(&dealer->terms, pattern.tag));
        if (id == dealt->repeats.count) {
            VECTOR_PUSH(dealt->arena, dealt->repeats, 0);
        }
        dealt->repeats.at[id] += bars;
        dealt->cost += bars * dealt->instance->bars[pattern.tag].cost;
    }
}

Plan deal_plan(const Plan *plan, const Shares *shares, Arena *arena, Meter *meter) {
    Dealer dealer = {.shares = shares,
                     .next = ARENA_NEW(arena, int, shares->kind_count),
                     .left = ARENA_NEW(arena, int64_t, shares->kind_count),
                     .patterns.arena = arena,
                     .dealt = plan_empty(arena, plan->instance)};
    for (int kind = 0; kind < shares->kind_count; kind++) {
        open_share(&dealer, kind, shares->first[kind]);
    }
    for (int p = 0; p < plan_size(plan); p++) {
        for (int64_t left = plan->repeats.at[p]; left > 0;) {
            int64_t bars = equal_bars(&dealer, plan_pattern(plan, p), left);
            deal_bars(&dealer, plan_pattern(plan, p), bars);
            left -= bars;
            meter_spend(meter, (int64_t)WORK_PER_TERM * dealer.terms.count);
        }
    }
    dealer.dealt.patterns = dealer.patterns.list;
    return dealer.dealt;
}
