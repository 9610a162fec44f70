/* `cleave generate`: finds the recipe, reads its flags and prints the request. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clients/cli/commands.h"
#include "clients/cli/generate/recipe.h"

enum { MAX_RECIPES_OF_TYPE = 8, NAME_SIZE = 256 };

static const Recipe *next_recipe(const Recipe *recipe) {
    if (recipe[1].type) {
        return recipe + 1;
    }
    const Recipe *last_packing = PACKING_RECIPES;
    while (last_packing[1].type) {
        last_packing++;
    }
    return recipe == last_packing ? NONLINEAR_RECIPES : NULL;
}

static int knob_index(const Recipe *recipe, const char *name) {
    for (int k = 0; recipe->knobs[k].name; k++) {
        if (strcmp(recipe->knobs[k].name, name) == 0) {
            return k;
        }
    }
    return -1;
}

int64_t setting(const Draw *draw, const char *name) {
    int index = knob_index(draw->recipe, name);
    return index < 0 ? 0 : draw->settings[index];
}

void recipes_list(void) {
    puts("\nRecipes, with the flags that each takes and their defaults:");
    for (const Recipe *recipe = PACKING_RECIPES; recipe; recipe = next_recipe(recipe)) {
        printf("  %s --recipe %s\n     ", recipe->type, recipe->name);
        for (const Knob *knob = recipe->knobs; knob->name; knob++) {
            printf(" --%s %" PRId64, knob->name, knob->initial);
        }
        putchar('\n');
    }
}

static const Recipe *recipe_named(const char *type, const char *name) {
    const char *known[MAX_RECIPES_OF_TYPE + 1] = {0};
    int count = 0;
    for (const Recipe *recipe = PACKING_RECIPES; recipe; recipe = next_recipe(recipe)) {
        if (strcmp(recipe->type, type) == 0 && count < MAX_RECIPES_OF_TYPE) {
            if (!name || strcmp(recipe->name, name) == 0) {
                return recipe;
            }
            known[count++] = recipe->name;
        }
    }
    Fault fault;
    if (catalogue_has_type(type, &fault)) {
        fault_unknown_name(&fault, "recipe", name ? name : type, known);
    }
    fail(EXIT_BAD_INPUT, "%s", fault.detail);
}

static void refuse_other_knobs(const Arguments *arguments, const Recipe *recipe) {
    for (int k = 0; k < arguments->given_count; k++) {
        const char *name = arguments->given[k].flag->name;
        if (knob_index(recipe, name) < 0 && strcmp(name, "seed") != 0 &&
            strcmp(name, "recipe") != 0) {
            fail(EXIT_BAD_INPUT, "the recipe %s of %s has no --%s: see 'cleave generate --help'",
                 recipe->name, recipe->type, name);
        }
    }
}

Exit command_generate(const Arguments *arguments) {
    const Recipe *recipe = recipe_named(arguments->operands[0], argument(arguments, "recipe"));
    refuse_other_knobs(arguments, recipe);
    int64_t seed = argument_integer(arguments, "seed", 1, 0, INT64_MAX);
    Writer writer = {0};
    Draw draw = {.recipe = recipe, .random = {scramble((uint64_t)seed)}, .writer = &writer};

    /* The name says how to make the instance again. */
    char name[NAME_SIZE];
    char *end = name + sprintf(name, "%s seed=%" PRId64, recipe->name, seed);
    for (int k = 0; recipe->knobs[k].name; k++) {
        Knob knob = recipe->knobs[k];
        draw.settings[k] =
            argument_integer(arguments, knob.name, knob.initial, knob.least, knob.most);
        end += sprintf(end, " %s=%" PRId64, knob.name, draw.settings[k]);
    }
    begin_object(&writer, NULL);
    put_text(&writer, "name", name);
    begin_object(&writer, "problem");
    put_text(&writer, "type", recipe->type);
    recipe->write(&draw);
    end_object(&writer);
    end_object(&writer);
    char *text = need(writer_finish(&writer));
    puts(text);
    free(text);
    return EXIT_DONE;
}
