/* The fields of each packing problem. */
#include "schema/codecs/packing.h"

#include "solver/packing/packing.h"

#define SIZE_FIELD(name, about)                                                                    \
    { name, about, KIND_DECIMAL, .required = true, .positive = true, .most = MAX_VALUE }

#define QUANTITY_FIELD                                                                             \
    { "quantity", "How many are wanted.", KIND_INTEGER, .most = MAX_QUANTITY, .fallback = 1 }

#define ITEMS_FIELD(fields)                                                                        \
    { "items", .kind = KIND_LIST, .required = true, .most = MAX_ITEMS, .element = OBJECTS(fields) }

#define PACKING_FUNCTIONS                                                                          \
    .read_problem = packing_read_problem, .read_file = packing_read_file,                          \
    .read_solution = packing_read_plan, .tidy_solution = packing_tidy_plan,                        \
    .write_problem = packing_write_problem, .write_solution = packing_write_plan

/* In the order of the query parameter, stock=LENGTH:COST:QUANTITY:ID. */
static const Field BAR_FIELDS[] = {
    SIZE_FIELD("length", "The length of a bar."),
    {"cost", "The cost of a bar.", KIND_DECIMAL, .most = MAX_VALUE, .fallback = 1},
    {"quantity", "How many bars there are; unlimited by default.", KIND_INTEGER,
     .most = MAX_QUANTITY, .fallback = STOCK_UNLIMITED},
    ID_FIELD,
    {0},
};

static const Field PIECE_FIELDS[] = {
    SIZE_FIELD("length", "The length of a piece."),
    QUANTITY_FIELD,
    ID_FIELD,
    {0},
};

static const Field CUTTING_STOCK_FIELDS[] = {
    {"stock", "The kinds of bar. One kind is supported.", KIND_LIST, .required = true,
     .parameter = true, .least = 1, .element = OBJECTS(BAR_FIELDS)},
    ITEMS_FIELD(PIECE_FIELDS),
    {"kerf", "What the saw takes between two pieces.", KIND_DECIMAL, .parameter = true,
     .most = MAX_VALUE},
    {"trim", "What both ends of a bar lose together.", KIND_DECIMAL, .parameter = true,
     .most = MAX_VALUE},
    {0},
};

const Codec CUTTING_STOCK_CODEC = {
    .type = &CUTTING_STOCK,
    .sense = SENSE_MIN,
    .about = "Cut the wanted pieces from bars at the least total cost.",
    .example = "{\"name\":\"window frames\",\"problem\":{\"type\":\"cutting_stock\","
               "\"stock\":[{\"length\":6000}],\"kerf\":3.2,\"items\":["
               "{\"id\":\"jamb\",\"length\":2100,\"quantity\":8},"
               "{\"id\":\"head\",\"length\":1450,\"quantity\":6},"
               "{\"id\":\"mullion\",\"length\":880.5,\"quantity\":10}]}}",
    .problem_fields = CUTTING_STOCK_FIELDS,
    .solution_fields = CUTTING_PLAN_FIELDS,
    .variant = &(const PackingVariant){.size_name = "length"},
    PACKING_FUNCTIONS,
};

static const Field ITEM_FIELDS[] = {
    SIZE_FIELD("size", "The room that one copy takes."),
    QUANTITY_FIELD,
    ID_FIELD,
    {0},
};

static const Field BIN_PACKING_FIELDS[] = {
    {"capacity", "The room in a bin.", KIND_DECIMAL, .required = true, .parameter = true,
     .positive = true, .most = MAX_VALUE},
    ITEMS_FIELD(ITEM_FIELDS),
    {0},
};

const Codec BIN_PACKING_CODEC = {
    .type = &BIN_PACKING,
    .sense = SENSE_MIN,
    .about = "Pack all items into the fewest bins.",
    .example = "{\"problem\":{\"type\":\"bin_packing\",\"capacity\":100,\"items\":["
               "{\"size\":45,\"quantity\":3},{\"size\":35,\"quantity\":4},"
               "{\"size\":20,\"quantity\":5}]}}",
    .problem_fields = BIN_PACKING_FIELDS,
    .solution_fields = PLAN_FIELDS,
    .variant = &(const PackingVariant){.size_name = "size", .capacity_name = "capacity"},
    PACKING_FUNCTIONS,
};
