/* Packing problems, to and from JSON. */
#include "schema/codecs/packing.h"

#include <stdio.h>

#include "schema/files/bpplib.h"
#include "schema/wire/decimal.h"
#include "solver/packing/packing.h"

/* A problem while it is read. Its numbers are millionths until all are known. */
typedef struct Draft {
    const PackingVariant *variant;
    Arena *arena;
    PackingProblem problem;
    PackingLabels labels;
    PackingItem *items;
    Stock *stock;
    Scale lengths;
    Scale costs;
} Draft;

static void allocate_stock(Draft *draft, int count) {
    draft->problem.stock_count = count;
    draft->problem.stock = draft->stock = ARENA_NEW(draft->arena, Stock, count);
    draft->labels.stock_ids = ARENA_NEW(draft->arena, const char *, count);
}

static void read_capacity(Draft *draft, const Value *problem) {
    int64_t capacity = member_decimal(problem, draft->variant->capacity_name, &draft->lengths);
    allocate_stock(draft, 1);
    draft->stock[0] = (Stock){.length = capacity, .cost = MILLION, .quantity = STOCK_UNLIMITED};
}

static void read_stock(Draft *draft, const Value *problem) {
    Value list = value_member(problem, "stock");
    if (value_count(&list) > 1) {
        value_refuse(&list, "has %d kinds of stock, and this version solves problems with one",
                     value_count(&list));
    }
    allocate_stock(draft, value_count(&list));
    for (int s = 0; s < draft->problem.stock_count; s++) {
        Value bar = value_at(&list, s);
        draft->stock[s].length = member_decimal(&bar, "length", &draft->lengths);
        draft->stock[s].cost = member_decimal(&bar, "cost", &draft->costs);
        draft->stock[s].quantity = member_integer(&bar, "quantity");
        draft->labels.stock_ids[s] = member_text(&bar, "id");
    }
    draft->problem.kerf = member_decimal(problem, "kerf", &draft->lengths);
    draft->problem.trim = member_decimal(problem, "trim", &draft->lengths);
}

static _Noreturn void refuse_misfit(const Draft *draft, const Value *item, int64_t room) {
    char size[DECIMAL_TEXT_SIZE];
    char most[DECIMAL_TEXT_SIZE];
    char label[MESSAGE_SIZE] = "";
    decimal_format(draft->items[item->index].size, size);
    decimal_format(max_i64(room, 0), most);
    if (draft->labels.item_ids[item->index]) {
        snprintf(label, sizeof label, " (\"%.80s\")", draft->labels.item_ids[item->index]);
    }
    Value blamed = value_member(item, draft->variant->size_name);
    value_refuse(&blamed, "is %s, so item %d%s fits no %s: the most that fits is %s%s", size,
                 item->index, label, draft->variant->capacity_name ? "bin" : "bar", most,
                 draft->problem.trim > 0 ? " after the trim" : "");
}

static void read_items(Draft *draft, const Value *problem) {
    int64_t longest = 0;
    for (int s = 0; s < draft->problem.stock_count; s++) {
        longest = max_i64(longest, draft->stock[s].length);
    }
    int64_t room = longest - draft->problem.trim;

    Value list = value_member(problem, "items");
    int count = draft->problem.item_count = value_count(&list);
    draft->problem.items = draft->items = ARENA_NEW(draft->arena, PackingItem, count);
    draft->labels.item_ids = ARENA_NEW(draft->arena, const char *, count);
    for (int i = 0; i < count; i++) {
        Value item = value_at(&list, i);
        draft->items[i].size = member_decimal(&item, draft->variant->size_name, &draft->lengths);
        draft->items[i].quantity = member_integer(&item, "quantity");
        draft->labels.item_ids[i] = member_text(&item, "id");
        if (draft->items[i].size > room) {
            refuse_misfit(draft, &item, room);
        }
    }
}

static void apply_scales(Draft *draft) {
    PackingProblem *problem = &draft->problem;
    for (int i = 0; i < problem->item_count; i++) {
        draft->items[i].size = scale_apply(draft->lengths, draft->items[i].size);
    }
    for (int s = 0; s < problem->stock_count; s++) {
        draft->stock[s].length = scale_apply(draft->lengths, draft->stock[s].length);
        draft->stock[s].cost = scale_apply(draft->costs, draft->stock[s].cost);
    }
    problem->kerf = scale_apply(draft->lengths, problem->kerf);
    problem->trim = scale_apply(draft->lengths, problem->trim);
    problem->scale = scale_factor(draft->lengths);
}

/* No plan without empty bars costs more than a bar for each piece, or than all the stock. */
static Wide greatest_cost(const PackingProblem *problem) {
    int64_t pieces = 0;
    for (int i = 0; i < problem->item_count; i++) {
        pieces += problem->items[i].quantity;
    }
    Wide all_stock = 0;
    int64_t dearest = 0;
    for (int s = 0; s < problem->stock_count; s++) {
        Stock bar = problem->stock[s];
        all_stock += (Wide)bar.cost * (bar.quantity == STOCK_UNLIMITED ? pieces : bar.quantity);
        dearest = max_i64(dearest, bar.cost);
    }
    Wide bar_each = (Wide)dearest * pieces;
    return bar_each < all_stock ? bar_each : all_stock;
}

void packing_read_problem(const Value *value, WireProblem *wire) {
    Draft *draft = ARENA_NEW(value->reader->arena, Draft, 1);
    *draft = (Draft){.variant = wire->codec->variant,
                     .arena = value->reader->arena,
                     .lengths = scale_start(),
                     .costs = scale_start()};
    bool has_stock = packing_has_stock(wire->codec);
    (has_stock ? read_stock : read_capacity)(draft, value);
    read_items(draft, value);
    apply_scales(draft);
    Value blamed = value_member(value, has_stock ? "stock" : "items");
    codec_limit_objective(&blamed, greatest_cost(&draft->problem));

    wire->problem.data = &draft->problem;
    wire->labels = &draft->labels;
    wire->objective_scale = scale_factor(draft->costs);
}

json_t *packing_read_file(Reader *reader, const Codec *codec, Text text) {
    const PackingVariant *variant = codec->variant;
    BpplibFile file = bpplib_read(reader, text, variant->size_name);
    if (packing_has_stock(codec)) {
        return json_pack("{s[{so}]so}", "stock", "length", file.capacity, "items", file.items);
    }
    return json_pack("{soso}", variant->capacity_name, file.capacity, "items", file.items);
}

static void write_stock(Writer *writer, const WireProblem *wire) {
    const PackingProblem *problem = wire->problem.data;
    const PackingLabels *labels = wire->labels;
    begin_array(writer, "stock");
    for (int s = 0; s < problem->stock_count; s++) {
        begin_object(writer, NULL);
        put_text(writer, "id", labels->stock_ids[s]);
        put_scaled(writer, "length", problem->stock[s].length, problem->scale);
        put_scaled(writer, "cost", problem->stock[s].cost, wire->objective_scale);
        if (problem->stock[s].quantity != STOCK_UNLIMITED) {
            put_integer(writer, "quantity", problem->stock[s].quantity);
        }
        end_object(writer);
    }
    end_array(writer);
    put_scaled(writer, "kerf", problem->kerf, problem->scale);
    put_scaled(writer, "trim", problem->trim, problem->scale);
}

void packing_write_problem(Writer *writer, const WireProblem *wire) {
    const PackingVariant *variant = wire->codec->variant;
    const PackingProblem *problem = wire->problem.data;
    const PackingLabels *labels = wire->labels;
    if (packing_has_stock(wire->codec)) {
        write_stock(writer, wire);
    } else {
        put_scaled(writer, variant->capacity_name, problem->stock[0].length, problem->scale);
    }
    begin_array(writer, "items");
    for (int i = 0; i < problem->item_count; i++) {
        begin_object(writer, NULL);
        put_text(writer, "id", labels->item_ids[i]);
        put_scaled(writer, variant->size_name, problem->items[i].size, problem->scale);
        put_integer(writer, "quantity", problem->items[i].quantity);
        end_object(writer);
    }
    end_array(writer);
}
