#include "solver/packing/pricing/listing.h"

#include <math.h>

#include "solver/packing/pricing/pricer.h"

enum { WORK_PER_PATTERN = 20, USES_PER_KIND = 3 };

/* A plan after a merge is a plan before it, with the pair in one bar. So its patterns are the old
 * ones, with up to `times` pairs joined. */
static void add_merged_variants(Pool *pool, Merge merge, TermVector *terms) {
    for (int id = 0, count = pool_size(pool); id < count; id++) {
        Sparse pattern = pool_get(pool, id);
        int64_t pairs = merge_pairs_in(merge, pattern);
        for (int64_t joined = 1; joined <= pairs; joined++) {
            sparse_copy(pool->arena, terms, pattern);
            pool_add(pool, merge_apply(merge, joined, terms, pattern.tag, pool->arena));
        }
    }
}

static Listing *merged_listing(const Subproblem *subproblem, Meter *meter, Arena *arena) {
    const Listing *old = subproblem->listing;
    Pool pool = {.arena = arena};
    bool *involved = ARENA_NEW(arena, bool, subproblem->instance->kinds.count);
    for (int m = old->merges; m < subproblem->merges.count; m++) {
        Merge merge = subproblem->merges.at[m];
        involved[merge.first] = involved[merge.merged] = true;
    }
    Listing *listing = ARENA_NEW(arena, Listing, 1);
    for (int p = 0; p < old->patterns.count; p++) {
        Sparse pattern = old->patterns.at[p];
        bool changes = false;
        for (int i = 0; i < pattern.count; i++) {
            changes |= involved[pattern.terms[i].index];
        }
        if (changes) {
            pool_add(&pool, pattern);
        } else {
            VECTOR_PUSH(arena, listing->patterns, pattern);
        }
    }
    TermVector terms = {0};
    for (int m = old->merges; m < subproblem->merges.count; m++) {
        add_merged_variants(&pool, subproblem->merges.at[m], &terms);
        meter_spend(meter, (int64_t)WORK_PER_PATTERN * pool_size(&pool));
    }
    for (int id = 0; id < pool_size(&pool); id++) {
        VECTOR_PUSH(arena, listing->patterns, pool_get(&pool, id));
    }
    listing->merges = subproblem->merges.count;
    return listing;
}

void listing_follow(Subproblem *subproblem, int64_t waste_limit, Meter *meter) {
    if (!subproblem->listing) {
        return;
    }
    Listing *listing = merged_listing(subproblem, meter, subproblem->arena);
    meter_spend(meter, (int64_t)WORK_PER_PATTERN * listing->patterns.count);
    int kept = 0;
    for (int p = 0; p < listing->patterns.count; p++) {
        if (subproblem_admits(subproblem, listing->patterns.at[p], waste_limit)) {
            listing->patterns.at[kept++] = listing->patterns.at[p];
        }
    }
    listing->patterns.count = kept;
    subproblem->listing = listing;
}

static void keep_within_gap(const Prices *prices, const Sparse *patterns, int count,
                            const double *par, double gap) {
    Subproblem *subproblem = prices->master->subproblem;
    Listing *listing = ARENA_NEW(subproblem->arena, Listing, 1);
    *listing = (Listing){.merges = subproblem->merges.count, .gap = gap};
    for (int p = 0; p < count; p++) {
        double loss = par[patterns[p].tag] - prices_value(prices, patterns[p]);
        if (loss <= gap) {
            VECTOR_PUSH(subproblem->arena, listing->patterns, patterns[p]);
            VECTOR_PUSH(subproblem->arena, listing->losses, loss);
        }
    }
    listing->leftover_losses = ARENA_NEW(subproblem->arena, double, subproblem->wants.count);
    for (int kind = 0; kind < subproblem->wants.count; kind++) {
        int row = demand_of(subproblem, kind) > 0 ? prices->master->rows.of_kind.at[kind] : NO_ROW;
        listing->leftover_losses[kind] = row == NO_ROW ? 0 : -prices->of_row[row];
    }
    subproblem->listing = listing;
    meter_spend(prices->master->packer->meter, (int64_t)WORK_PER_PATTERN * count);
}

bool listing_narrow(const Prices *prices, int limit) {
    Packer *packer = prices->master->packer;
    Subproblem *subproblem = prices->master->subproblem;
    int bars = packer->instance->bar_count;
    Arena *arena = arena_child(subproblem->arena);
    double *par = ARENA_NEW(arena, double, bars);
    double gap = prices_gap(prices, packer->cutoff, par);
    if (subproblem->listing) {
        const Listing *old = subproblem->listing;
        keep_within_gap(prices, old->patterns.at, old->patterns.count, par, gap);
        return true;
    }
    double *least = ARENA_NEW(arena, double, bars);
    for (int bar = 0; bar < bars; bar++) {
        least[bar] = floor(par[bar] - gap);
    }
    SparseList found = {0};
    if (!pricer_list(packer->pricer, prices, least, limit, &found, arena)) {
        arena_destroy(arena);
        return false;
    }
    keep_within_gap(prices, found.vectors.at, found.vectors.count, par, gap);
    return true;
}

/* The best first, while no kind is in too many. */
static void pick_varied(const Master *master, const Sparse *patterns, Ranking order,
                        SparseList *found, Arena *arena) {
    sort_ranked(arena, order.at, order.count);
    int *uses = ARENA_NEW(arena, int, master->packer->instance->kinds.count);
    for (int i = 0; i < order.count; i++) {
        Sparse pattern = patterns[order.at[i].index];
        bool fresh = true;
        for (int t = 0; t < pattern.count; t++) {
            fresh &= uses[pattern.terms[t].index] < USES_PER_KIND;
        }
        for (int t = 0; t < pattern.count && fresh; t++) {
            uses[pattern.terms[t].index]++;
        }
        if (fresh) {
            sparse_list_add(arena, found, pattern);
        }
    }
}

void price_by_scan(Prices *prices, const Sparse *patterns, int count, bool complete, double margin,
                   SparseList *found, Arena *arena) {
    const Master *master = prices->master;
    for (int bar = 0; complete && bar < master->packer->instance->bar_count; bar++) {
        prices->best[bar] = prices->break_even[bar];
    }
    Ranking order = {0};
    for (int p = 0; p < count; p++) {
        if (!complete && !subproblem_admits(master->subproblem, patterns[p], master->waste_limit)) {
            continue;
        }
        double value = prices_value(prices, patterns[p]);
        int64_t bar = patterns[p].tag;
        prices->best[bar] = fmax(prices->best[bar], value);
        if (value > prices->break_even[bar] + margin) {
            VECTOR_PUSH(arena, order, (Ranked){prices->break_even[bar] - value, p});
        }
    }
    meter_spend(master->packer->meter, (int64_t)WORK_PER_PATTERN * count);
    pick_varied(master, patterns, order, found, arena);
}
