/* The fields of each packing problem. */
#include "schema/codecs/packing.h"

#include "solver/packing/packing.h"

#define SIZE_FIELD(name, about)                                                                    \
    { name, about, KIND_DECIMAL, .required = true, .positive = true, .most = MAX_VALUE }

#define HOLDER_FIELD(name, about)                                                                  \
    {                                                                                              \
        name, about, KIND_DECIMAL, .required = true, .parameter = true, .positive = true,          \
                                   .most = MAX_VALUE                                               \
    }

#define COUNT_FIELD(name, about, limit)                                                            \
    { name, about, KIND_INTEGER, .required = true, .parameter = true, .least = 1, .most = (limit) }

#define QUANTITY_FIELD(about)                                                                      \
    { "quantity", about, KIND_INTEGER, .most = MAX_QUANTITY, .fallback = 1 }

#define ITEMS_FIELD(fields)                                                                        \
    { "items", .kind = KIND_LIST, .required = true, .most = MAX_ITEMS, .element = OBJECTS(fields) }

#define PACKING_FUNCTIONS(solution)                                                                \
    .read_problem = packing_read_problem, .write_problem = packing_write_problem,                  \
    .read_solution = packing_read_##solution, .write_solution = packing_write_##solution,          \
    .read_file = packing_read_file, .claims_file = packing_claims_file,                            \
    .tidy_solution = packing_tidy_plan, .write_csv = packing_write_##solution##_csv

#define UNIT_FIELD                                                                                 \
    {                                                                                              \
        "unit",                                                                                    \
            "That of bare lengths and of all results; by default the one that the items have.",    \
            KIND_CHOICE, .parameter = true, .fallback = -1, .choices = UNIT_NAMES, .noun = "unit"  \
    }

#define MAX_ITEMS_FIELD(about)                                                                     \
    { "max_items", about, KIND_INTEGER, .parameter = true, .least = 1, .most = MAX_QUANTITY }

/* In the order of the query parameter, stock=MATERIAL=LENGTH:COST:QUANTITY:ID. */
static const Field BAR_FIELDS[] = {
    SIZE_FIELD("length", "The length of a bar."),
    {"cost", "The cost of a bar, for all kinds or none. By default 1, or with several its length.",
     KIND_DECIMAL, .most = MAX_VALUE, .fallback = -1},
    {"quantity", "How many bars there are; unlimited by default.", KIND_INTEGER,
     .most = MAX_QUANTITY, .fallback = STOCK_UNLIMITED},
    ID_FIELD,
    {"material", "The one material that it serves; by default each.", KIND_TEXT, .prefix = true,
     .most = MAX_ID_LENGTH},
    {0},
};

static const Field PIECE_FIELDS[] = {
    SIZE_FIELD("length", "The length of a piece."),
    QUANTITY_FIELD("How many are wanted."),
    ID_FIELD,
    {"material", "A bar gives pieces of one material. Those without are one of their own.",
     KIND_TEXT, .most = MAX_ID_LENGTH},
    {"penalty", "Each such piece may stay uncut, at this cost. Without it, all must be cut.",
     KIND_DECIMAL, .most = MAX_VALUE, .fallback = -1},
    {0},
};

static const Field CUTTING_STOCK_FIELDS[] = {
    {"stock", "The kinds of bar. As a parameter: [MATERIAL=]LENGTH[:COST[:QUANTITY[:ID]]].",
     KIND_LIST, .required = true, .parameter = true, .least = 1, .most = MAX_STOCK_KINDS,
     .element = OBJECTS(BAR_FIELDS)},
    ITEMS_FIELD(PIECE_FIELDS),
    {"kerf", "What the saw takes between two pieces.", KIND_DECIMAL, .parameter = true,
     .most = MAX_VALUE},
    {"trim", "What both ends of a bar lose together.", KIND_DECIMAL, .parameter = true,
     .most = MAX_VALUE},
    UNIT_FIELD,
    MAX_ITEMS_FIELD("The most pieces from one bar, as a slitter's knives allow."),
    {"min_offcut",
     "An offcut at least this long goes back on the rack, and a shorter one is scrap.",
     KIND_DECIMAL, .parameter = true, .positive = true, .most = MAX_VALUE},
    {"prefer", "What is wished for among the plans of least cost.", KIND_CHOICE, .parameter = true,
     .fallback = -1, .choices = PREFERENCE_NAMES, .noun = "preference"},
    {"partial", "Cut what fits: pieces without a penalty get one that grows with their length.",
     KIND_BOOLEAN, .parameter = true},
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
    .variant = &(const PackingVariant){HOLDERS_STOCK, "stock", "length", .must_fit = "bar",
                                       .second_line = "the length of a bar", .has_unit = true},
    .write_shortage = packing_write_shortage,
    PACKING_FUNCTIONS(plan),
};

static const Field ITEM_FIELDS[] = {
    SIZE_FIELD("size", "The room that one copy takes."),
    QUANTITY_FIELD("How many copies there are."),
    ID_FIELD,
    {0},
};

static const Field BIN_PACKING_FIELDS[] = {
    HOLDER_FIELD("capacity", "The room in a bin."),
    ITEMS_FIELD(ITEM_FIELDS),
    MAX_ITEMS_FIELD("The most items in a bin."),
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
    .variant = &(const PackingVariant){HOLDERS_EQUAL, "capacity", "size", .must_fit = "bin",
                                       .second_line = "the capacity"},
    PACKING_FUNCTIONS(plan),
};

static const Field VECTOR_ITEM_FIELDS[] = {
    {"sizes", "What one copy takes in each dimension. Some may be 0.", KIND_LIST, .required = true,
     .least = 1, .most = MAX_DIMENSIONS,
     .element = &(const Field){.kind = KIND_DECIMAL, .required = true, .most = MAX_VALUE}},
    QUANTITY_FIELD("How many copies there are."),
    ID_FIELD,
    {0},
};

static const Field VECTOR_PACKING_FIELDS[] = {
    {"capacities", "The room in a bin, in each dimension. As a parameter: with commas between.",
     KIND_LIST, .required = true, .parameter = true, .least = 1, .most = MAX_DIMENSIONS,
     .element = &(const Field)SIZE_FIELD(NULL, NULL)},
    {"dimensions", "Their names, which also name the columns of a list.", KIND_LIST,
     .parameter = true, .least = 1, .most = MAX_DIMENSIONS,
     .element =
         &(const Field){.kind = KIND_TEXT, .required = true, .least = 1, .most = MAX_ID_LENGTH}},
    ITEMS_FIELD(VECTOR_ITEM_FIELDS),
    MAX_ITEMS_FIELD("The most items in a bin."),
    {0},
};

const Codec VECTOR_PACKING_CODEC = {
    .type = &VECTOR_PACKING,
    .sense = SENSE_MIN,
    .about = "Pack all items into the fewest bins that are limited in several ways, such as by "
             "weight and by volume.",
    .example = "{\"name\":\"servers\",\"problem\":{\"type\":\"vector_packing\","
               "\"dimensions\":[\"memory\",\"cpu\"],\"capacities\":[64,16],\"items\":["
               "{\"id\":\"database\",\"sizes\":[40,4],\"quantity\":2},"
               "{\"id\":\"build\",\"sizes\":[8,9],\"quantity\":3},"
               "{\"id\":\"web\",\"sizes\":[6,1.5],\"quantity\":7}]}}",
    .problem_fields = VECTOR_PACKING_FIELDS,
    .solution_fields = PLAN_FIELDS,
    .variant =
        &(const PackingVariant){HOLDERS_VECTOR, .holders_name = "capacities", .size_name = "sizes"},
    PACKING_FUNCTIONS(plan),
};

static const Field REMNANT_FIELDS[] = {
    SIZE_FIELD("length", "The length of a piece, which may pass that of a roll."),
    QUANTITY_FIELD("How many are at hand."),
    ID_FIELD,
    {0},
};

static const Field SKIVING_STOCK_FIELDS[] = {
    HOLDER_FIELD("min_length", "The least length of a roll."),
    ITEMS_FIELD(REMNANT_FIELDS),
    UNIT_FIELD,
    {0},
};

const Codec SKIVING_STOCK_CODEC = {
    .type = &SKIVING_STOCK,
    .sense = SENSE_MAX,
    .about = "Join pieces into the most rolls of at least a given length.",
    .example = "{\"problem\":{\"type\":\"skiving_stock\",\"min_length\":100,\"items\":["
               "{\"length\":62.5,\"quantity\":3},{\"length\":45,\"quantity\":4},"
               "{\"length\":19,\"quantity\":8}]}}",
    .problem_fields = SKIVING_STOCK_FIELDS,
    .solution_fields = SKIVING_PLAN_FIELDS,
    .variant =
        &(const PackingVariant){HOLDERS_EQUAL, "min_length", "length",
                                .second_line = "the least length of a roll", .has_unit = true},
    PACKING_FUNCTIONS(plan),
};

static const Field TASK_FIELDS[] = {
    {"duration", "The time that one copy takes on any machine. 5:40, 1:05:40 and 90s give seconds.",
     KIND_DECIMAL, .required = true, .is_duration = true, .most = MAX_VALUE},
    QUANTITY_FIELD("How many copies there are."),
    ID_FIELD,
    {0},
};

static const Field MAKESPAN_FIELDS[] = {
    COUNT_FIELD("machines", "How many identical machines there are.", MAX_MACHINES),
    ITEMS_FIELD(TASK_FIELDS),
    {0},
};

const Codec MAKESPAN_CODEC = {
    .type = &MAKESPAN,
    .sense = SENSE_MIN,
    .about = "Share tasks among identical machines, with the least load on the busiest.",
    .example = "{\"problem\":{\"type\":\"makespan\",\"machines\":3,\"items\":["
               "{\"id\":\"mill\",\"duration\":2.5,\"quantity\":2},"
               "{\"id\":\"turn\",\"duration\":2,\"quantity\":2},"
               "{\"id\":\"drill\",\"duration\":1.5,\"quantity\":3}]}}",
    .problem_fields = MAKESPAN_FIELDS,
    .solution_fields = SCHEDULE_FIELDS,
    .variant = &(const PackingVariant){HOLDERS_MACHINES, "machines", "duration",
                                       .second_line = "the number of machines"},
    PACKING_FUNCTIONS(schedule),
};

static const Field ARRIVAL_FIELDS[] = {
    SIZE_FIELD("size", "The room that the item takes, which may pass the capacity."),
    ID_FIELD,
    {0},
};

static const Field OPEN_END_FIELDS[] = {
    HOLDER_FIELD("capacity", "The items before a bin's last sum to less than this."),
    ITEMS_FIELD(ARRIVAL_FIELDS),
    {0},
};

const Codec OPEN_END_BIN_PACKING_CODEC = {
    .type = &OPEN_END_BIN_PACKING,
    .sense = SENSE_MIN,
    .about = "Pack items, listed in order of arrival, into the fewest bins. A bin's last item may "
             "overflow it.",
    .example = "{\"problem\":{\"type\":\"open_end_bin_packing\",\"capacity\":100,\"items\":["
               "{\"size\":60},{\"size\":70},{\"size\":35},{\"size\":25},{\"size\":120},"
               "{\"size\":80}]}}",
    .problem_fields = OPEN_END_FIELDS,
    .solution_fields = PLAN_FIELDS,
    .variant = &(const PackingVariant){HOLDERS_EQUAL, "capacity", "size", .single_items = true},
    PACKING_FUNCTIONS(plan),
};

static const Field CLASSED_ITEM_FIELDS[] = {
    SIZE_FIELD("size", "The room that one copy takes."),
    {"class", "The item's class. 1 and \"1\" are different classes.", KIND_LABEL, .required = true,
     .least = -MAX_EXACT, .most = MAX_EXACT},
    QUANTITY_FIELD("How many copies there are."),
    ID_FIELD,
    {0},
};

static const Field CLASS_CONSTRAINED_FIELDS[] = {
    HOLDER_FIELD("capacity", "The room in a bin."),
    COUNT_FIELD("max_classes", "The most classes in a bin.", MAX_QUANTITY),
    ITEMS_FIELD(CLASSED_ITEM_FIELDS),
    MAX_ITEMS_FIELD("The most items in a bin."),
    {0},
};

const Codec CLASS_CONSTRAINED_BIN_PACKING_CODEC = {
    .type = &CLASS_CONSTRAINED_BIN_PACKING,
    .sense = SENSE_MIN,
    .about = "Pack all items into the fewest bins, each with a limited number of classes.",
    .example = "{\"problem\":{\"type\":\"class_constrained_bin_packing\",\"capacity\":100,"
               "\"max_classes\":2,\"items\":[{\"size\":40,\"class\":\"red\",\"quantity\":3},"
               "{\"size\":25,\"class\":\"green\",\"quantity\":2},"
               "{\"size\":10,\"class\":\"blue\",\"quantity\":2},"
               "{\"size\":5,\"class\":\"white\"}]}}",
    .problem_fields = CLASS_CONSTRAINED_FIELDS,
    .solution_fields = PLAN_FIELDS,
    .variant = &(const PackingVariant){HOLDERS_EQUAL, "capacity", "size", .must_fit = "bin",
                                       .has_classes = true},
    PACKING_FUNCTIONS(plan),
};
