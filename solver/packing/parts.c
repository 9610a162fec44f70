/* A part is a view of its problem: lists of its items and its stock. Parts may share thousands of
 * kinds of stock, so a part is written out as a problem only while it is in use. */
#include "solver/packing/parts.h"

#include "solver/engine/decomposition.h"
#include "solver/packing/common_stock.h"
#include "solver/packing/preference/preference.h"

typedef VECTOR(PlanLine) PlanLines;
typedef struct Partition Partition;

/* The whole's indices of a part's items and of its stock, in which the common stock comes first. */
typedef struct Part {
    const Partition *partition;
    IntVector items;
    IntVector common_stock; /* which other parts may point to as well */
    IntVector own_stock;
} Part;

/* Where a kind of stock stands in the part that it was last added to, or in all parts. */
typedef struct StockPlace {
    const Part *part;
    int index;
    bool is_in_all;
} StockPlace;

struct Partition {
    const PackingProblem *whole;
    const ProblemType *type; /* of the parts */
    Arena *arena;
    const int *keys; /* by item: its material or class */
    int *part_of;    /* by key, counted from 1; 0 for one that no item has */
    VECTOR(Part) parts;
    int *item_place; /* the whole's items, by their indices in their parts */
    StockPlace *stock_place;
};

static Part *part_of_key(const Partition *partition, int key) {
    return partition->part_of[key] > 0 ? &partition->parts.at[partition->part_of[key] - 1] : NULL;
}

static void assign_items(Partition *partition) {
    for (int i = 0; i < partition->whole->item_count; i++) {
        int key = partition->keys[i];
        if (!part_of_key(partition, key)) {
            VECTOR_PUSH(partition->arena, partition->parts, (Part){.partition = partition});
            partition->part_of[key] = partition->parts.count;
        }
        Part *part = part_of_key(partition, key);
        partition->item_place[i] = part->items.count;
        VECTOR_PUSH(partition->arena, part->items, i);
    }
}

/* The stock's index in the part. Common stock that a given plan uses is added to the part's own,
 * since the part may have done without it. It is unlimited, so a second entry changes nothing. */
static int place_stock(const Partition *partition, Part *part, int stock) {
    StockPlace *place = &partition->stock_place[stock];
    if (place->part != part && !place->is_in_all) {
        *place = (StockPlace){part, .index = part->common_stock.count + part->own_stock.count};
        VECTOR_PUSH(partition->arena, part->own_stock, stock);
    }
    return place->index;
}

/* A wish may be met best by stock that the cost alone would never ask for. */
static void assign_stock(Partition *partition, bool for_wish, Meter *meter) {
    const PackingProblem *whole = partition->whole;
    Arena *arena = partition->arena;
    IntVector common = {0};
    for (int s = 0; s < whole->stock_count && partition->parts.count > 1; s++) {
        if (material_of_stock(whole, s) == ANY_MATERIAL) {
            partition->stock_place[s] = (StockPlace){.index = common.count, .is_in_all = for_wish};
            VECTOR_PUSH(arena, common, s);
        }
    }
    common = for_wish ? common : undominated_stock(whole, common, arena);
    for (int g = 0; g < partition->parts.count; g++) {
        Part *part = &partition->parts.at[g];
        part->common_stock =
            for_wish ? common : stock_for_items(whole, common, part->items, arena, meter);
    }
    for (int s = 0; s < whole->stock_count; s++) {
        int material = material_of_stock(whole, s);
        Part *part = material != ANY_MATERIAL      ? part_of_key(partition, material)
                     : partition->parts.count == 1 ? partition->parts.at
                                                   : NULL;
        if (part) {
            place_stock(partition, part, s);
        }
    }
}

static int stock_in_whole(const Part *part, int stock) {
    int common = part->common_stock.count;
    return stock < common ? part->common_stock.at[stock] : part->own_stock.at[stock - common];
}

/* All that is not about items, stock or their materials is as in the whole. */
static const PackingProblem *problem_of(const Part *part, Arena *arena) {
    const PackingProblem *whole = part->partition->whole;
    PackingProblem *problem = ARENA_COPY(arena, PackingProblem, whole, 1);
    problem->item_count = part->items.count;
    problem->stock_count = part->common_stock.count + part->own_stock.count;
    problem->material_count = 0;
    problem->siblings = part->partition->parts.count - 1;
    PackingItem *items = ARENA_NEW(arena, PackingItem, problem->item_count);
    int64_t *penalties = ARENA_NEW(arena, int64_t, problem->item_count);
    for (int i = 0; i < problem->item_count; i++) {
        items[i] = whole->items[part->items.at[i]];
        items[i].class_id = 0;
        penalties[i] = penalty_of_item(whole, part->items.at[i]);
    }
    Stock *stock = ARENA_NEW(arena, Stock, problem->stock_count);
    for (int s = 0; s < problem->stock_count; s++) {
        stock[s] = whole->stock[stock_in_whole(part, s)];
    }
    problem->items = items;
    problem->penalties = penalties;
    problem->stock = stock;
    return problem;
}

static void check_part(const void *data, Solution plan, Arena *scratch, Verdict *verdict) {
    const Part *part = data;
    part->partition->type->check(problem_of(part, scratch), plan, scratch, verdict);
}

static void solve_part(Solver *solver, const void *data) {
    const Part *part = data;
    part->partition->type->solve(solver, problem_of(part, solver->arena));
}

static Solution *divide_plan(const Partition *partition, Solution plan) {
    int count = partition->parts.count;
    PlanLines *shares = ARENA_NEW(partition->arena, PlanLines, count);
    const PlanLine *lines = plan.data;
    for (size_t k = 0; k < plan.size / sizeof *lines; k++) {
        PlanLine line = lines[k];
        if (line.item == NO_ITEM) {
            continue;
        }
        Part *part = part_of_key(partition, partition->keys[line.item]);
        PlanLines *share = &shares[part - partition->parts.at];
        bool begins_pattern = k == 0 || lines[k - 1].pattern != line.pattern;
        line.pattern = share->count > 0 ? share->at[share->count - 1].pattern + begins_pattern : 0;
        line.item = partition->item_place[line.item];
        line.stock = place_stock(partition, part, line.stock);
        VECTOR_PUSH(partition->arena, *share, line);
    }
    Solution *solutions = ARENA_NEW(partition->arena, Solution, count);
    for (int g = 0; g < count; g++) {
        solutions[g] = (Solution){shares[g].at, (size_t)shares[g].count * sizeof(PlanLine)};
    }
    return solutions;
}

static void join_plans(const void *context, const Solution *plans, void *whole) {
    const Partition *partition = context;
    PlanLine *out = whole;
    int32_t pattern = -1;
    for (int g = 0; g < partition->parts.count; g++) {
        const Part *part = &partition->parts.at[g];
        const PlanLine *lines = plans[g].data;
        for (size_t k = 0; k < plans[g].size / sizeof *lines; k++) {
            pattern += k == 0 || lines[k].pattern != lines[k - 1].pattern;
            *out++ = (PlanLine){pattern, stock_in_whole(part, lines[k].stock), lines[k].repeats,
                                part->items.at[lines[k].item], lines[k].count};
        }
    }
}

static Partition *partition_of(Solver *solver, const PackingProblem *problem, const int *keys,
                               int key_count) {
    Arena *arena = solver->arena;
    Partition *partition = ARENA_NEW(arena, Partition, 1);
    *partition = (Partition){.whole = problem,
                             .arena = arena,
                             .keys = keys,
                             .part_of = ARENA_NEW(arena, int, key_count),
                             .item_place = ARENA_NEW(arena, int, problem->item_count),
                             .stock_place = ARENA_NEW(arena, StockPlace, problem->stock_count)};
    assign_items(partition);
    return partition;
}

static _Noreturn void solve_parts(Solver *solver, const PackingProblem *problem, const int *keys,
                                  int key_count, const ProblemType *type) {
    Partition *partition = partition_of(solver, problem, keys, key_count);
    partition->type = type;
    assign_stock(partition, false, &solver->meter);
    ProblemType view = *type;
    view.check = check_part;
    view.solve = solve_part;
    view.refine = NULL;
    Problem *parts = ARENA_NEW(solver->arena, Problem, partition->parts.count);
    for (int g = 0; g < partition->parts.count; g++) {
        parts[g] = (Problem){&view, SENSE_MIN, &partition->parts.at[g]};
    }
    Solution incumbent = solver_incumbent(solver);
    const Solution *starts = incumbent.data ? divide_plan(partition, incumbent) : NULL;
    decomposition_solve(
        solver, &(Decomposition){partition->parts.count, parts, starts, join_plans, partition});
}

void solve_each_material(Solver *solver, const PackingProblem *problem) {
    solve_parts(solver, problem, problem->item_materials, problem->material_count, &CUTTING_STOCK);
}

void solve_each_class(Solver *solver, const PackingProblem *problem) {
    int *classes = ARENA_NEW(solver->arena, int, problem->item_count);
    for (int i = 0; i < problem->item_count; i++) {
        classes[i] = problem->items[i].class_id;
    }
    solve_parts(solver, problem, classes, problem->item_count, &BIN_PACKING);
}

typedef struct Refining {
    Solver *solver;
    Partition *partition;
    Solution *plans; /* by part */
    int part;
    bool is_better;
    int64_t next_join; /* on the meter */
} Refining;

/* Joining takes as long as all plans are, so it waits for as much work in between. */
static void revise_whole(Refining *refining) {
    enum { WORK_PER_BYTE = 50 };
    size_t size = 0;
    for (int g = 0; g < refining->partition->parts.count; g++) {
        size += refining->plans[g].size;
    }
    char *lines = ARENA_NEW(refining->partition->arena, char, size);
    join_plans(refining->partition, refining->plans, lines);
    solver_revise(refining->solver, (Solution){lines, size});
    arena_free(refining->partition->arena, lines);
    refining->next_join = refining->solver->meter.work + WORK_PER_BYTE * (int64_t)size;
}

static void take_better_plan(void *context, Solution plan) {
    Refining *refining = context;
    Arena *arena = refining->partition->arena;
    arena_free(arena, (void *)refining->plans[refining->part].data);
    refining->plans[refining->part] =
        (Solution){ARENA_COPY(arena, char, plan.data, plan.size), plan.size};
    refining->is_better = true;
    if (refining->solver->meter.work >= refining->next_join) {
        revise_whole(refining);
    }
}

static void refine_part(void *context) {
    Refining *refining = context;
    const Part *part = &refining->partition->parts.at[refining->part];
    improve_preference(refining->solver, problem_of(part, refining->solver->arena),
                       refining->plans[refining->part], take_better_plan, refining);
}

void refine_each_material(Solver *solver, const PackingProblem *problem) {
    const int *keys = problem->material_count > 0
                          ? problem->item_materials
                          : ARENA_NEW(solver->arena, int, problem->item_count);
    Partition *partition = partition_of(solver, problem, keys, max_int(1, problem->material_count));
    assign_stock(partition, true, &solver->meter);
    Refining refining = {solver, partition,
                         .plans = divide_plan(partition, solver_incumbent(solver))};
    /* A part keeps to its share of the work, unless that does not pay for a look at its stock. */
    for (; refining.part < partition->parts.count; refining.part++) {
        solver_attempt(solver, 2 * (int64_t)PREFERENCE_WORK / partition->parts.count, refine_part,
                       &refining);
    }
    if (refining.is_better) {
        revise_whole(&refining);
    }
}
