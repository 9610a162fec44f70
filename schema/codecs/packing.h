/* The codecs of cutting stock and its relatives. */
#ifndef CLEAVE_SCHEMA_CODECS_PACKING_H
#define CLEAVE_SCHEMA_CODECS_PACKING_H

#include "schema/codec.h"

extern const Codec CUTTING_STOCK_CODEC;
extern const Codec BIN_PACKING_CODEC;
extern const Codec SKIVING_STOCK_CODEC;
extern const Codec MAKESPAN_CODEC;
extern const Codec OPEN_END_BIN_PACKING_CODEC;
extern const Codec CLASS_CONSTRAINED_BIN_PACKING_CODEC;

/* What the items go into. */
typedef enum Holders {
    HOLDERS_EQUAL,    /* any number of bins or rolls, given by their one length */
    HOLDERS_STOCK,    /* a list of kinds of bar, with kerf and trim */
    HOLDERS_MACHINES, /* a number of machines, which have no length */
} Holders;

/* What the relatives call things, and which parts of a PackingProblem they have. */
typedef struct PackingVariant {
    Holders holders;
    const char *holders_name; /* the field that gives them */
    const char *size_name;
    const char *must_fit;    /* the noun for what each item must fit; NULL if any size will do */
    const char *second_line; /* what that of a BPPLIB file holds, for the types that read one */
    bool single_items;       /* whether items have no quantity */
    bool has_classes;
} PackingVariant;

/* An id is NULL where none was given. */
typedef struct PackingLabels {
    const char **item_ids;
    const char **stock_ids;
    Label *classes; /* by class_id */
} PackingLabels;

static inline bool packing_has_stock(const Codec *codec) {
    return ((const PackingVariant *)codec->variant)->holders == HOLDERS_STOCK;
}

/* packing_problem.c */
void packing_read_problem(const Value *value, WireProblem *wire);
json_t *packing_read_file(Reader *reader, const Codec *codec, Text text);
void packing_write_problem(Writer *writer, const WireProblem *wire);

/* packing_plan.c */
extern const Field PLAN_FIELDS[];
extern const Field CUTTING_PLAN_FIELDS[];
extern const Field SCHEDULE_FIELDS[];
Solution packing_read_plan(const Value *value, const WireProblem *wire);
void packing_write_plan(Writer *writer, const WireProblem *wire, Solution solution);
Solution packing_read_schedule(const Value *value, const WireProblem *wire);
void packing_write_schedule(Writer *writer, const WireProblem *wire, Solution solution);
void packing_write_plan_csv(CsvWriter *csv, const WireProblem *wire, Solution solution);
void packing_write_schedule_csv(CsvWriter *csv, const WireProblem *wire, Solution solution);

/* packing_tidy.c */
Solution packing_tidy_plan(Reader *reader, const WireProblem *wire, Solution solution);

#endif
