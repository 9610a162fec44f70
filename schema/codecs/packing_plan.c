/* Plans, the solutions of packing problems, to and from JSON. */
#include "schema/codecs/packing.h"

#include "schema/wire/decimal.h"
#include "solver/packing/packing.h"

/* Numbers that make no sense in a plan are still read, so that the checker can say what is wrong
 * with them. These ranges only keep its arithmetic from overflowing. */
#define INDEX_RANGE .least = -INT32_MAX, .most = INT32_MAX
#define COUNT_FIELD(about)                                                                         \
    { "count", about, KIND_INTEGER, .least = -MAX_VALUE, .most = MAX_VALUE, .fallback = 1 }

static const Field ENTRY_FIELDS[] = {
    {"item", "The index of an item, from 0.", KIND_INTEGER, .required = true, INDEX_RANGE},
    {"id", "The item's id, if it has one.", .kind = KIND_ECHO},
    COUNT_FIELD("Its copies in one use of the pattern."),
    {0},
};

static const Field PATTERN_FIELDS[] = {
    COUNT_FIELD("How many bins are filled this way."),
    {"items", .kind = KIND_LIST, .required = true, .element = OBJECTS(ENTRY_FIELDS)},
    {0},
};

const Field PLAN_FIELDS[] = {
    {"patterns", .kind = KIND_LIST, .required = true, .element = OBJECTS(PATTERN_FIELDS)},
    {0},
};

static const Field CUTTING_PATTERN_FIELDS[] = {
    COUNT_FIELD("How many bars are cut this way."),
    {"stock", "The index of their kind of stock, from 0.", KIND_INTEGER, INDEX_RANGE},
    {"stock_id", "The stock's id, if it has one.", .kind = KIND_ECHO},
    {"items", .kind = KIND_LIST, .required = true, .element = OBJECTS(ENTRY_FIELDS)},
    {"offcut", "What is left of each bar after one more cut, or 0.", .kind = KIND_ECHO},
    {0},
};

const Field CUTTING_PLAN_FIELDS[] = {
    {"patterns", .kind = KIND_LIST, .required = true, .element = OBJECTS(CUTTING_PATTERN_FIELDS)},
    {"summary", "The plan's bars, material, waste and yield.", .kind = KIND_ECHO},
    {0},
};

typedef VECTOR(PlanLine) PlanLines;

static void read_pattern(const Value *pattern, bool has_stock, PlanLines *lines) {
    Arena *arena = pattern->reader->arena;
    PlanLine line = {.pattern = pattern->index, .item = NO_ITEM};
    line.repeats = member_integer(pattern, "count");
    line.stock = has_stock ? (int32_t)member_integer(pattern, "stock") : 0;
    Value entries = value_member(pattern, "items");
    if (value_count(&entries) == 0) {
        VECTOR_PUSH(arena, *lines, line);
    }
    for (int k = 0; k < value_count(&entries); k++) {
        Value entry = value_at(&entries, k);
        line.item = member_integer(&entry, "item");
        line.count = member_integer(&entry, "count");
        VECTOR_PUSH(arena, *lines, line);
    }
}

Solution packing_read_plan(const Value *value, const WireProblem *wire) {
    Value patterns = value_member(value, "patterns");
    PlanLines lines = {0};
    /* Even an empty plan has a block, since none means that there is no solution. */
    VECTOR_RESERVE(value->reader->arena, lines, value_count(&patterns) + 1);
    for (int p = 0; p < value_count(&patterns); p++) {
        Value pattern = value_at(&patterns, p);
        read_pattern(&pattern, packing_has_stock(wire->codec), &lines);
    }
    return (Solution){lines.at, (size_t)lines.count * sizeof(PlanLine)};
}

typedef struct Totals {
    int64_t bars;
    Wide material;
    Wide used; /* by the pieces themselves */
} Totals;

/* Writes the pattern that starts at `line`, and returns the start of the next. */
static const PlanLine *write_pattern(Writer *writer, const WireProblem *wire, const PlanLine *line,
                                     const PlanLine *end, Totals *totals) {
    const PackingProblem *problem = wire->problem.data;
    const PackingLabels *labels = wire->labels;
    const PlanLine head = *line;
    bool has_stock = packing_has_stock(wire->codec);
    begin_object(writer, NULL);
    put_integer(writer, "count", head.repeats);
    if (has_stock) {
        put_integer(writer, "stock", head.stock);
        put_text(writer, "stock_id", labels->stock_ids[head.stock]);
    }
    Wide pieces = 0;
    Wide used = 0;
    begin_array(writer, "items");
    for (; line < end && line->pattern == head.pattern; line++) {
        if (line->item != NO_ITEM) {
            begin_object(writer, NULL);
            put_integer(writer, "item", line->item);
            put_text(writer, "id", labels->item_ids[line->item]);
            put_integer(writer, "count", line->count);
            end_object(writer);
            pieces += line->count;
            used += (Wide)line->count * problem->items[line->item].size;
        }
    }
    end_array(writer);
    if (has_stock) {
        int64_t length = problem->stock[head.stock].length;
        Wide offcut = length - problem->trim - used - pieces * problem->kerf;
        put_scaled(writer, "offcut", offcut > 0 ? offcut : 0, problem->scale);
        totals->bars += head.repeats;
        totals->material += (Wide)head.repeats * length;
        totals->used += head.repeats * used;
    }
    end_object(writer);
    return line;
}

static void write_summary(Writer *writer, Totals totals, int64_t scale) {
    Wide material = totals.material;
    begin_object(writer, "summary");
    put_integer(writer, "bars", totals.bars);
    put_scaled(writer, "material", material, scale);
    put_scaled(writer, "waste", material - totals.used, scale);
    put_scaled(writer, "yield",
               material > 0 ? (totals.used * MILLION + material / 2) / material : MILLION, MILLION);
    end_object(writer);
}

void packing_write_plan(Writer *writer, const WireProblem *wire, Solution solution) {
    const PlanLine *line = solution.data;
    const PlanLine *end = line + solution.size / sizeof *line;
    Totals totals = {0};
    begin_array(writer, "patterns");
    while (line < end) {
        line = write_pattern(writer, wire, line, end, &totals);
    }
    end_array(writer);
    if (packing_has_stock(wire->codec)) {
        write_summary(writer, totals, ((const PackingProblem *)wire->problem.data)->scale);
    }
}
