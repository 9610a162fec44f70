/* Plans, the solutions of packing problems, to and from JSON. A schedule is a plan that is written
 * machine by machine. */
#include "schema/codecs/packing.h"

#include "schema/wire/decimal.h"
#include "solver/packing/packing.h"

/* Numbers that make no sense in a plan are still read, so that the checker can say what is wrong
 * with them. This range only keeps its arithmetic from overflowing. */
#define COUNT_FIELD(about)                                                                         \
    { "count", about, KIND_INTEGER, .least = -MAX_VALUE, .most = MAX_VALUE, .fallback = 1 }

static const Field ENTRY_FIELDS[] = {
    {"item", "The index of an item, from 0.", KIND_INTEGER, .required = true, INDEX_RANGE},
    {"id", "The item's id, if it has one.", .kind = KIND_ECHO},
    COUNT_FIELD("Its copies in one bin, bar or roll, or on the machine."),
    {0},
};

static const Field PATTERN_FIELDS[] = {
    COUNT_FIELD("How many bins or rolls are made up this way."),
    {"items", .kind = KIND_LIST, .required = true, .element = OBJECTS(ENTRY_FIELDS)},
    {0},
};

const Field PLAN_FIELDS[] = {
    {"patterns", .kind = KIND_LIST, .required = true, .element = OBJECTS(PATTERN_FIELDS)},
    {0},
};

static const Field CUTTING_PATTERN_FIELDS[] = {
    COUNT_FIELD("How many bars are cut this way."),
    {"stock", "The index of their kind of stock, from 0. Required if there are several.",
     KIND_INTEGER, INDEX_RANGE},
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

static const Field MACHINE_FIELDS[] = {
    {"load", "The total duration of its items.", .kind = KIND_ECHO},
    {"items", .kind = KIND_LIST, .required = true, .element = OBJECTS(ENTRY_FIELDS)},
    {0},
};

const Field SCHEDULE_FIELDS[] = {
    {"machines", .kind = KIND_LIST, .required = true, .element = OBJECTS(MACHINE_FIELDS)},
    {0},
};

typedef VECTOR(PlanLine) PlanLines;

static int32_t read_kind_of_stock(const Value *pattern, const PackingProblem *problem) {
    Value stock = value_member(pattern, "stock");
    if (!stock.json && problem->stock_count > 1) {
        value_refuse(&stock, "is required, since there are %d kinds of stock",
                     problem->stock_count);
    }
    return (int32_t)value_integer(&stock);
}

static void read_pattern(const Value *pattern, const WireProblem *wire, PlanLines *lines) {
    Holders holders = ((const PackingVariant *)wire->codec->variant)->holders;
    Arena *arena = pattern->reader->arena;
    PlanLine line = {.pattern = pattern->index, .item = NO_ITEM};
    line.repeats = holders == HOLDERS_MACHINES ? 1 : member_integer(pattern, "count");
    line.stock = holders == HOLDERS_STOCK ? read_kind_of_stock(pattern, wire->problem.data) : 0;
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

static Solution read_patterns(Value patterns, const WireProblem *wire) {
    PlanLines lines = {0};
    /* Even an empty plan has a block, since none means that there is no solution. */
    VECTOR_RESERVE(patterns.reader->arena, lines, value_count(&patterns) + 1);
    for (int p = 0; p < value_count(&patterns); p++) {
        Value pattern = value_at(&patterns, p);
        read_pattern(&pattern, wire, &lines);
    }
    return (Solution){lines.at, (size_t)lines.count * sizeof(PlanLine)};
}

Solution packing_read_plan(const Value *value, const WireProblem *wire) {
    return read_patterns(value_member(value, "patterns"), wire);
}

Solution packing_read_schedule(const Value *value, const WireProblem *wire) {
    return read_patterns(value_member(value, "machines"), wire);
}

/* The lines of a plan, or of one of its patterns. */
typedef struct Lines {
    const PlanLine *at;
    size_t count;
} Lines;

static Lines lines_of(Solution solution) {
    return (Lines){solution.data, solution.size / sizeof(PlanLine)};
}

/* Takes the first pattern off `rest`. */
static Lines take_pattern(Lines *rest) {
    Lines pattern = {rest->at, 1};
    while (pattern.count < rest->count && rest->at[pattern.count].pattern == rest->at->pattern) {
        pattern.count++;
    }
    rest->at += pattern.count;
    rest->count -= pattern.count;
    return pattern;
}

/* The pieces' sizes, with `extra` added to each. */
static Wide load_of(const PackingProblem *problem, Lines pattern, int64_t extra) {
    Wide load = 0;
    for (size_t k = 0; k < pattern.count && pattern.at[k].item != NO_ITEM; k++) {
        load += (Wide)pattern.at[k].count * (problem->items[pattern.at[k].item].size + extra);
    }
    return load;
}

static Wide offcut_of(const PackingProblem *problem, Lines pattern) {
    Wide offcut = problem->stock[pattern.at->stock].length - problem->trim -
                  load_of(problem, pattern, problem->kerf);
    return offcut > 0 ? offcut : 0;
}

static void write_entries(Writer *writer, const PackingLabels *labels, Lines pattern) {
    begin_array(writer, "items");
    for (size_t k = 0; k < pattern.count && pattern.at[k].item != NO_ITEM; k++) {
        begin_object(writer, NULL);
        put_integer(writer, "item", pattern.at[k].item);
        put_text(writer, "id", labels->item_ids[pattern.at[k].item]);
        put_integer(writer, "count", pattern.at[k].count);
        end_object(writer);
    }
    end_array(writer);
}

typedef struct Totals {
    int64_t bars;
    Wide material;
    Wide used; /* by the pieces themselves */
} Totals;

static void write_cuts(Writer *writer, const WireProblem *wire, Lines pattern, Totals *totals) {
    const PackingProblem *problem = wire->problem.data;
    const PackingLabels *labels = wire->labels;
    const PlanLine *head = pattern.at;
    int64_t length = problem->stock[head->stock].length;
    put_integer(writer, "stock", head->stock);
    put_text(writer, "stock_id", labels->stock_ids[head->stock]);
    write_entries(writer, labels, pattern);
    put_scaled(writer, "offcut", offcut_of(problem, pattern), problem->scale);
    totals->bars += head->repeats;
    totals->material += (Wide)head->repeats * length;
    totals->used += head->repeats * load_of(problem, pattern, 0);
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
    bool has_stock = packing_has_stock(wire->codec);
    Totals totals = {0};
    begin_array(writer, "patterns");
    for (Lines rest = lines_of(solution); rest.count > 0;) {
        Lines pattern = take_pattern(&rest);
        begin_object(writer, NULL);
        put_integer(writer, "count", pattern.at->repeats);
        if (has_stock) {
            write_cuts(writer, wire, pattern, &totals);
        } else {
            write_entries(writer, wire->labels, pattern);
        }
        end_object(writer);
    }
    end_array(writer);
    if (has_stock) {
        write_summary(writer, totals, ((const PackingProblem *)wire->problem.data)->scale);
    }
}

static void write_machines(Writer *writer, const WireProblem *wire, Lines work, int64_t count) {
    const PackingProblem *problem = wire->problem.data;
    Wide load = load_of(problem, work, 0);
    for (int64_t k = 0; k < count; k++) {
        begin_object(writer, NULL);
        put_scaled(writer, "load", load, problem->scale);
        write_entries(writer, wire->labels, work);
        end_object(writer);
    }
}

void packing_write_schedule(Writer *writer, const WireProblem *wire, Solution solution) {
    int64_t idle = ((const PackingProblem *)wire->problem.data)->machines;
    begin_array(writer, "machines");
    for (Lines rest = lines_of(solution); rest.count > 0;) {
        Lines work = take_pattern(&rest);
        write_machines(writer, wire, work, work.at->repeats);
        idle -= work.at->repeats;
    }
    write_machines(writer, wire, (Lines){0}, idle);
    end_array(writer);
}

/* The item, its id, its size and its count, which are empty in a pattern without items. */
static void write_piece_cells(CsvWriter *csv, const WireProblem *wire, const PlanLine *line) {
    enum { CELLS = 4 };
    const PackingProblem *problem = wire->problem.data;
    const PackingLabels *labels = wire->labels;
    if (line->item == NO_ITEM) {
        for (int k = 0; k < CELLS; k++) {
            cell_text(csv, NULL);
        }
        return;
    }
    cell_integer(csv, line->item);
    cell_text(csv, labels->item_ids[line->item]);
    cell_scaled(csv, problem->items[line->item].size, problem->scale);
    cell_integer(csv, line->count);
}

static void write_class_cell(CsvWriter *csv, const WireProblem *wire, int64_t item) {
    const PackingProblem *problem = wire->problem.data;
    const PackingLabels *labels = wire->labels;
    Label label =
        item == NO_ITEM ? (Label){.text = ""} : labels->classes[problem->items[item].class_id];
    if (label.text) {
        cell_text(csv, label.text);
    } else {
        cell_integer(csv, label.number);
    }
}

static void write_pattern_rows(CsvWriter *csv, const WireProblem *wire, Lines pattern, int number) {
    const PackingVariant *variant = wire->codec->variant;
    const PackingProblem *problem = wire->problem.data;
    const PackingLabels *labels = wire->labels;
    const PlanLine *head = pattern.at;
    bool has_stock = packing_has_stock(wire->codec);
    Wide last = has_stock ? offcut_of(problem, pattern) : load_of(problem, pattern, 0);
    for (const PlanLine *line = head; line < head + pattern.count; line++) {
        cell_integer(csv, number);
        cell_integer(csv, head->repeats);
        if (has_stock) {
            cell_integer(csv, head->stock);
            cell_text(csv, labels->stock_ids[head->stock]);
            cell_scaled(csv, problem->stock[head->stock].length, problem->scale);
        }
        write_piece_cells(csv, wire, line);
        if (variant->has_classes) {
            write_class_cell(csv, wire, line->item);
        }
        cell_scaled(csv, last, problem->scale);
        row_end(csv);
    }
}

void packing_write_plan_csv(CsvWriter *csv, const WireProblem *wire, Solution solution) {
    const PackingVariant *variant = wire->codec->variant;
    row_of_headings(csv,
                    packing_has_stock(wire->codec)
                        ? "pattern,bars,stock,stock_id,stock_length,item,id,length,count,offcut"
                    : variant->has_classes            ? "pattern,bins,item,id,size,count,class,load"
                    : wire->codec->sense == SENSE_MAX ? "pattern,rolls,item,id,length,count,load"
                                                      : "pattern,bins,item,id,size,count,load");
    int number = 0;
    for (Lines rest = lines_of(solution); rest.count > 0;) {
        write_pattern_rows(csv, wire, take_pattern(&rest), ++number);
    }
}

void packing_write_schedule_csv(CsvWriter *csv, const WireProblem *wire, Solution solution) {
    const PackingProblem *problem = wire->problem.data;
    row_of_headings(csv, "machine,item,id,duration,count,load");
    int64_t machine = 0;
    for (Lines rest = lines_of(solution); rest.count > 0;) {
        Lines work = take_pattern(&rest);
        Wide load = load_of(problem, work, 0);
        for (int64_t copy = 0; copy < work.at->repeats; copy++) {
            machine++;
            for (size_t k = 0; k < work.count; k++) {
                cell_integer(csv, machine);
                write_piece_cells(csv, wire, &work.at[k]);
                cell_scaled(csv, load, problem->scale);
                row_end(csv);
            }
        }
    }
}
