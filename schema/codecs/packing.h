/* The codecs of cutting stock and its relatives. */
#ifndef CLEAVE_SCHEMA_CODECS_PACKING_H
#define CLEAVE_SCHEMA_CODECS_PACKING_H

#include "schema/codec.h"

extern const Codec CUTTING_STOCK_CODEC;
extern const Codec BIN_PACKING_CODEC;

/* What the relatives call things, and which parts of a PackingProblem they have. */
typedef struct PackingVariant {
    const char *size_name;
    const char *capacity_name; /* NULL where there is a list of stock, with kerf and trim */
} PackingVariant;

/* An entry is NULL where no id was given. */
typedef struct PackingLabels {
    const char **item_ids;
    const char **stock_ids;
} PackingLabels;

static inline bool packing_has_stock(const Codec *codec) {
    return !((const PackingVariant *)codec->variant)->capacity_name;
}

/* packing_problem.c */
void packing_read_problem(const Value *value, WireProblem *wire);
json_t *packing_read_file(Reader *reader, const Codec *codec, Text text);
void packing_write_problem(Writer *writer, const WireProblem *wire);

/* packing_plan.c */
extern const Field PLAN_FIELDS[];
extern const Field CUTTING_PLAN_FIELDS[];
Solution packing_read_plan(const Value *value, const WireProblem *wire);
void packing_write_plan(Writer *writer, const WireProblem *wire, Solution solution);

/* packing_tidy.c */
Solution packing_tidy_plan(Reader *reader, const WireProblem *wire, Solution solution);

#endif
