/* Recipes for random instances. A seed gives the same instance on every machine. */
#ifndef CLEAVE_CLI_GENERATE_RECIPE_H
#define CLEAVE_CLI_GENERATE_RECIPE_H

#include "schema/wire/writer.h"
#include "solver/support/random.h"

enum { MAX_KNOBS = 7 };

/* A flag of a recipe. */
typedef struct Knob {
    const char *name;
    int64_t initial;
    int64_t least;
    int64_t most;
} Knob;

typedef struct Draw Draw;

typedef struct Recipe {
    const char *type;
    const char *name;
    void (*write)(Draw *draw); /* the members of the problem, beside its type */
    Knob knobs[MAX_KNOBS];     /* ends with one that has no name */
} Recipe;

/* An instance in the making. */
struct Draw {
    const Recipe *recipe;
    int64_t settings[MAX_KNOBS];
    Random random;
    Writer *writer;
};

/* Both end with a recipe that has no type. */
extern const Recipe PACKING_RECIPES[];
extern const Recipe NONLINEAR_RECIPES[];

/* The value of a knob, or 0 if the recipe has none of that name. */
int64_t setting(const Draw *draw, const char *name);

/* Prints each recipe with its defaults. */
void recipes_list(void);

#endif
