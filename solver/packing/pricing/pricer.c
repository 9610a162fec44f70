/* Sets up the table and the search for a set of duals, and decides how long to search.
 *
 * The table's resolution tunes itself: when a search costs far more than the table did, the cells
 * are made finer. So small capacities end up with the exact dynamic program, and large ones with a
 * branch and bound whose bounds cost only what they save. */
#include "solver/packing/pricing/pricer.h"

#include <assert.h>
#include <math.h>

#include "solver/packing/pricing/pricing_search.h"

enum {
    FIRST_CELLS = 1024,        /* in a row */
    MOST_CELLS = 1 << 24,      /* in the table: 128 MiB */
    MOST_LAYERS = 16,          /* beyond that, only the search counts classes */
    SEARCHES_PER_TABLE = 4,    /* the work of a search before its table is refined */
    STRAIN = 10,               /* so many times its table's work, and a search is strained */
    LEAST_SEARCH_WORK = 50000, /* a search this short is never worth a finer table */
    FIRST_PATIENCE =
        100000000,     /* a tenth of a second, after which dives and branching get a turn */
    USES_PER_KIND = 3, /* in the patterns of one round */
    LEAST_WORK_PER_START = 5000,
    MOST_WORK_PER_START = 16 * LEAST_WORK_PER_START,
    WORK_PER_ENUMERATED = 2000,
};

struct Pricer {
    const Instance *instance;
    Arena *arena;
    Meter *meter;
    Random *random; /* see pricer_vary */
    Table table;
    Surrogates surrogates;
    int64_t table_work;
    int64_t last_work;
    int64_t work_per_start; /* of each search for a varied pattern */
    int64_t patience;       /* the longest search, once the table is as fine as it gets */
    bool is_level;          /* the table has no slope, which suits duals that count items */
    bool too_coarse;        /* the last table led most searches for varied patterns nowhere */
};

/* The longest that a pattern can be. */
static int64_t reach_of(const PricingSearch *search) {
    return instance_largest_capacity(search->instance) + search->overfill;
}

static bool table_fits(const Pricer *pricer, const PricingSearch *search, int shift) {
    size_t most = arena_room(pricer->arena) / (4 * sizeof(double)) + pricer->table.capacity;
    int64_t rows = (int64_t)(search->count + 2) * (2 * pricer->table.layers - 1);
    return (reach_of(search) >> shift) < min_i64(MOST_CELLS, (int64_t)most) / rows;
}

Pricer *pricer_create(const Instance *instance, Arena *arena, Meter *meter) {
    Pricer *pricer = ARENA_NEW(arena, Pricer, 1);
    bool layered = has(instance, LIMITS_CLASSES) && instance->rules.max_classes <= MOST_LAYERS;
    *pricer =
        (Pricer){.instance = instance,
                 .arena = arena,
                 .meter = meter,
                 .patience = FIRST_PATIENCE,
                 .work_per_start = LEAST_WORK_PER_START,
                 .surrogates.arena = arena,
                 .table = {.arena = arena, .layers = layered ? instance->rules.max_classes : 1}};
    while (instance_largest_capacity(instance) >> pricer->table.shift >= FIRST_CELLS) {
        pricer->table.shift++;
    }
    return pricer;
}

void pricer_vary(Pricer *pricer, Random *random) {
    pricer->random = random;
}

int64_t pricer_last_work(const Pricer *pricer) {
    return pricer->last_work;
}

bool pricer_is_strained(const Pricer *pricer) {
    return pricer->last_work > STRAIN * max_i64(pricer->table_work, LEAST_SEARCH_WORK);
}

static bool has_priced_sides(const Duals *duals, int kind, bool bonus_only) {
    const Rows *rows = duals->rows;
    for (int m = rows->first_membership.at[kind]; m < rows->first_membership.at[kind + 1]; m++) {
        double price = duals->of_row[rows->memberships.at[m].row];
        if (price > 0 || (price < 0 && !bonus_only)) {
            return true;
        }
    }
    return false;
}

static void add_place(PricingSearch *search, int kind, bool binary) {
    const Duals *duals = search->duals;
    const Subproblem *subproblem = duals->subproblem;
    const Kind *about = &search->instance->kinds.at[kind];
    Role role = subproblem->demands.at[kind].role;
    int64_t copies = min_i64(demand_of(subproblem, kind), reach_of(search) / about->size);
    copies = most_in_a_bar(search->instance, kind, copies);
    if (binary || subproblem_in_conflict(subproblem, kind, kind)) {
        copies = min_i64(copies, 1);
    }
    search->items[search->count] = (TableItem){
        .size = about->size,
        .copies = role == ROLE_LAST ? 0 : copies,
        .size_as_last = role == ROLE_INSIDE ? CANNOT_LEAD : about->size_as_last,
        .group = search->table->layers > 1 ? class_of(search->instance, kind) : 0,
        .price = search->duals->of_row[duals->rows->of_kind.at[kind]],
    };
    search->places[search->count++] =
        (Place){.kind = kind, .has_sides = has_priced_sides(search->duals, kind, false)};
}

/* Classes stand together, and an open end's last item leads. Where the order is free, items in
 * conflicts or side rows come first: once the search is past them, the table is exact. */
static void choose_places(PricingSearch *search, bool binary, bool worthless_too) {
    const Duals *duals = search->duals;
    const Subproblem *subproblem = duals->subproblem;
    KindOrder order = has(search->instance, OPEN_END) ? BY_ARRIVAL
                      : search->table->layers > 1     ? BY_CLASS
                                                      : BY_SIZE;
    IntVector kinds = subproblem_kinds(subproblem, order, search->arena);
    search->items = ARENA_NEW(search->arena, TableItem, kinds.count);
    search->places = ARENA_NEW(search->arena, Place, kinds.count);
    for (int pass = 0; pass < 2; pass++) {
        search->sorted_from = search->count;
        for (int i = 0; i < kinds.count; i++) {
            int kind = kinds.at[i];
            bool early = order != BY_SIZE || subproblem->demands.at[kind].in_conflict ||
                         has_priced_sides(duals, kind, false);
            bool useful = worthless_too || duals->of_row[duals->rows->of_kind.at[kind]] > 0 ||
                          has_priced_sides(duals, kind, true);
            if (useful && early == (pass == 0)) {
                add_place(search, kind, binary);
            }
        }
    }
}

/* Notes the conflicts, and gives each side row's positive price to its last member as a bonus. */
static void link_places(PricingSearch *search) {
    const Duals *duals = search->duals;
    const Subproblem *subproblem = duals->subproblem;
    int *after_place = ARENA_NEW(search->arena, int, subproblem->instance->kinds.count);
    for (int place = 0; place < search->count; place++) {
        after_place[search->places[place].kind] = place + 1;
    }
    for (int c = 0; c < subproblem->conflicts.count; c++) {
        int a = after_place[subproblem->conflicts.at[c].first] - 1;
        int b = after_place[subproblem->conflicts.at[c].second] - 1;
        if (a >= 0 && b >= 0 && a != b) {
            VECTOR_PUSH(search->arena, search->places[min_int(a, b)].conflicts, max_int(a, b));
        }
    }
    for (int r = 0; r < duals->rows->list.count; r++) {
        Sparse members = duals->rows->list.at[r].members;
        int last = -1;
        for (int i = 0; i < members.count && search->duals->of_row[r] > 0; i++) {
            last = max_int(last, after_place[members.terms[i].index] - 1);
        }
        if (last >= 0) {
            search->items[last].bonus += search->duals->of_row[r];
        }
    }
}

/* The mean price of a unit of size. Over a whole bar it must not come to more than all items that a
 * bar can hold are worth, since the duals are scaled for sums of that size to be exact. */
static double mean_slope(const PricingSearch *search) {
    double price = 0;
    double size = 0;
    double all_items = 0;
    for (int place = 0; place < search->count; place++) {
        const TableItem *item = &search->items[place];
        double demand = (double)demand_of(search->duals->subproblem, search->places[place].kind);
        price += demand * item->price;
        size += demand * (double)item->size;
        all_items += (double)max_i64(1, item->copies) * fabs(item->price);
    }
    double reach = (double)reach_of(search);
    return trunc(copysign(fmin(fabs(price) / fmax(size, reach), all_items / reach), price));
}

static void fill_table(Pricer *pricer, PricingSearch *search) {
    Table *table = &pricer->table;
    table->shift -= pricer->too_coarse && table->shift > 0;
    pricer->too_coarse = false;
    while (!table_fits(pricer, search, table->shift) && reach_of(search) >> table->shift > 0) {
        table->shift++;
    }
    table->slope = table->shift > 0 && !pricer->is_level ? mean_slope(search) : 0;
    pricer->table_work = table_fill(table, search->items, search->count, reach_of(search),
                                    search->waste, search->meter);
}

static void fill_surrogates(Pricer *pricer, PricingSearch *search) {
    int *kinds = ARENA_NEW(search->arena, int, search->count);
    for (int place = 0; place < search->count; place++) {
        kinds[place] = search->places[place].kind;
    }
    pricer->table_work += surrogates_fill(search->surrogates, search->instance, search->items,
                                          kinds, search->count, search->meter);
}

static bool refine_table(Pricer *pricer, PricingSearch *search) {
    if (pricer->table.shift == 0 || !table_fits(pricer, search, pricer->table.shift - 1)) {
        return false;
    }
    pricer->table.shift--;
    fill_table(pricer, search);
    return true;
}

static int64_t largest_size(const Subproblem *subproblem) {
    int64_t largest = 1;
    for (int kind = 0; kind < subproblem->demands.count; kind++) {
        if (demand_of(subproblem, kind) > 0) {
            largest = max_i64(largest, size_of(subproblem->instance, kind));
        }
    }
    return largest;
}

static PricingSearch start_search(Pricer *pricer, const Duals *duals, bool binary,
                                  bool enumeration) {
    PricingSearch search = {.arena = arena_child(pricer->arena),
                            .meter = pricer->meter,
                            .instance = pricer->instance,
                            .duals = duals,
                            .table = &pricer->table,
                            .surrogates = &pricer->surrogates,
                            .waste = duals->waste_limit};
    search.tallies = ARENA_NEW(search.arena, int64_t, duals->rows->list.count);
    search.has_limits = has(search.instance, HAS_LIMITS);
    search.load = load_empty(search.arena);
    if (has(search.instance, COVERS)) {
        /* To cover is to fit a longer bar closely. Some best roll has no item to spare. */
        search.waste =
            enumeration ? search.waste : min_i64(search.waste, largest_size(duals->subproblem) - 1);
        search.overfill = search.waste;
    }
    /* An item with no price matters only to fill a bar that may not waste much, or to lead one. */
    choose_places(&search, binary,
                  enumeration || has(search.instance, OPEN_END) ||
                      search.waste < reach_of(&search));
    link_places(&search);
    meter_spend(search.meter, 50 * (int64_t)search.count);
    fill_table(pricer, &search);
    if (has(search.instance, HAS_RESOURCES)) {
        fill_surrogates(pricer, &search);
    }
    return search;
}

static void allow_work(PricingSearch *search, int64_t work) {
    search->work_limit = search->meter->work + work;
}

static void search_within(PricingSearch *search, int64_t table_work) {
    allow_work(search, max_i64(LEAST_SEARCH_WORK, SEARCHES_PER_TABLE * table_work));
    pricing_search_run(search, 0, search->count);
}

static bool has_failed(const PricingSearch *search) {
    return search->gave_up && search->best.count == 0;
}

/* Where duals are far from proportional to sizes, a slope adds an error to every bound, and all
 * patterns that just break even are searched. The slope that serves is kept. */
static void try_other_slope(Pricer *pricer, PricingSearch *search) {
    pricer->is_level = !pricer->is_level;
    fill_table(pricer, search);
    search_within(search, pricer->table_work);
    if (has_failed(search)) {
        pricer->is_level = !pricer->is_level;
        fill_table(pricer, search);
    }
}

/* Returns a value that no pattern passes, and leaves the best one found in the search. It settles
 * for any pattern above the threshold when the search is long, and for none when its patience ends.
 */
static double find_best(Pricer *pricer, PricingSearch *search) {
    search_within(search, pricer->table_work);
    if (has_failed(search) && pricer->table.shift > 0) {
        try_other_slope(pricer, search);
    }
    for (int64_t work = pricer->table_work; has_failed(search);) {
        if (SEARCHES_PER_TABLE * work > pricer->patience) {
            pricer->patience = min_i64(2 * pricer->patience, INT64_MAX / 64);
            break;
        }
        work = refine_table(pricer, search) ? pricer->table_work : 4 * max_i64(work, 1);
        search_within(search, work);
    }
    return search->gave_up ? pricing_search_bound(search) : search->threshold;
}

static void keep_best(PricingSearch *search, int *uses, SparseList *found, Arena *arena) {
    if (search->best.count > 0) {
        assert(subproblem_admits(search->duals->subproblem,
                                 pricing_search_pattern(search, &search->best), search->waste));
        sparse_list_add(arena, found, pricing_search_pattern(search, &search->best));
    }
    for (int i = 0; i < search->best.count; i++) {
        int place = search->best.at[i].index;
        search->places[place].blocked += ++uses[place] == USES_PER_KIND;
    }
}

/* Where most searches for varied patterns were `misled` into giving up, the table is refined once
 * that costs less than they did. At its finest, they get longer instead. */
static void adapt_to_misses(Pricer *pricer, const PricingSearch *search, int misled, int found) {
    bool is_poor = misled > 4 * (found + 2);
    int shift = pricer->table.shift;
    pricer->too_coarse = is_poor && misled * pricer->work_per_start > pricer->table_work;
    if (is_poor && shift > 0 && !table_fits(pricer, search, shift - 1)) {
        pricer->work_per_start = min_i64(2 * pricer->work_per_start, MOST_WORK_PER_START);
    } else if (misled < found) {
        pricer->work_per_start = max_i64(pricer->work_per_start / 2, LEAST_WORK_PER_START);
    }
}

/* For each item the best pattern that starts with it, among the items that the round's patterns do
 * not hold too often already. Varied columns move many duals at once. */
static void find_varied(Pricer *pricer, PricingSearch *search, double threshold, SparseList *found,
                        Arena *arena) {
    int *uses = ARENA_NEW(search->arena, int, search->count);
    int misled = 0;
    int best_start = search->best.at[0].index;
    keep_best(search, uses, found, arena);
    int most = USES_PER_KIND * search->count + (search->instance->bar_count - 1);
    int first = pricer->random ? random_below(pricer->random, search->count) : 0;
    for (int k = 0; k < search->count && found->vectors.count < most; k++) {
        int place = (first + k) % search->count;
        if (place != best_start) {
            search->threshold = threshold;
            allow_work(search, pricer->work_per_start);
            pricing_search_run(search, place, place + 1);
            misled += has_failed(search);
            keep_best(search, uses, found, arena);
        }
    }
    adapt_to_misses(pricer, search, misled, found->vectors.count);
    for (int place = 0; place < search->count; place++) {
        search->places[place].blocked = 0;
    }
}

/* An uncut bar has one pattern, and needs no search. Adds it if its value is above the threshold,
 * and returns that value. */
static double price_uncut_bar(const Duals *duals, int bar, double threshold, SparseList *found,
                              Arena *arena) {
    Sparse pattern = uncut_pattern(duals->subproblem->instance, bar, &(Term){0});
    if (!subproblem_admits(duals->subproblem, pattern, duals->waste_limit)) {
        return 0;
    }
    double value = duals_value(duals, pattern);
    if (value > threshold) {
        sparse_list_add(arena, found, pattern);
    }
    return value;
}

/* The rows on totals can make a bar pay whatever it holds, while no item that fits it has a price.
 * The LP must get such a column, or its duals prove less than its value. */
static void add_single_piece(const Duals *duals, int bar, double threshold, SparseList *found,
                             Arena *arena) {
    for (int kind = 0; kind < duals->subproblem->demands.count; kind++) {
        Sparse pattern = {&(Term){kind, 1}, 1, bar};
        if (subproblem_admits(duals->subproblem, pattern, duals->waste_limit) &&
            duals_value(duals, pattern) > threshold) {
            sparse_list_add(arena, found, pattern);
            return;
        }
    }
}

bool pricer_find(Pricer *pricer, Duals *duals, double margin, bool binary, SparseList *found,
                 Arena *arena) {
    int64_t work_before = pricer->meter->work;
    const Subproblem *subproblem = duals->subproblem;
    PricingSearch search = start_search(pricer, duals, binary, false);
    bool is_finished = true;
    for (search.bar = 0; search.bar < subproblem->instance->bar_count; search.bar++) {
        double threshold = duals->break_even[search.bar] + margin;
        double own = duals_of_bar(duals, search.bar);
        double best = threshold;
        if (search.instance->bars[search.bar].is_uncut) {
            best = price_uncut_bar(duals, search.bar, threshold, found, arena);
        } else if (subproblem->bars[search.bar].most > 0) {
            search.threshold = threshold - own;
            best = own + find_best(pricer, &search);
            is_finished &= !search.gave_up || search.best.count > 0;
            if (search.best.count > 0) {
                find_varied(pricer, &search, threshold - own, found, arena);
            } else if (own > threshold) {
                add_single_piece(duals, search.bar, threshold, found, arena);
            }
        }
        /* The items left out add no value, but a pattern may consist of them alone. */
        best = has(search.instance, COVERS) ? best : fmax(best, own);
        duals->best[search.bar] = binary ? INFINITY : best;
    }
    arena_destroy(search.arena);
    pricer->last_work = pricer->meter->work - work_before;
    return is_finished;
}

bool pricer_enumerate(Pricer *pricer, const Duals *duals, const double *least, int limit,
                      SparseList *found, Arena *arena) {
    const Subproblem *subproblem = duals->subproblem;
    if (has(subproblem->instance, COVERS) &&
        duals->waste_limit > subproblem->instance->bars->capacity) {
        return false;
    }
    PricingSearch search = start_search(pricer, duals, false, true);
    search.enumeration = found;
    search.enumeration_arena = arena;
    search.enumeration_limit = limit;
    allow_work(&search, (int64_t)WORK_PER_ENUMERATED * limit);
    for (search.bar = 0; search.bar < subproblem->instance->bar_count && !search.gave_up;
         search.bar++) {
        if (search.instance->bars[search.bar].is_uncut) {
            price_uncut_bar(duals, search.bar, least[search.bar] - 1, found, arena);
        } else if (subproblem->bars[search.bar].most > 0) {
            search.threshold = least[search.bar] - 1 - duals_of_bar(duals, search.bar);
            pricing_search_run(&search, 0, search.count);
        }
    }
    arena_destroy(search.arena);
    return !search.gave_up;
}
