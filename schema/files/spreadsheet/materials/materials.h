/* The material of each row, made of the columns that describe it. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_MATERIALS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_MATERIALS_H

#include "schema/files/spreadsheet/materials/property.h"

typedef struct Materials {
    Reader *reader;
    int entry_count;
    VECTOR(Property) properties;
    int *of_entry;              /* the number of each entry's material */
    VECTOR(int) first_entry;    /* by material */
    VECTOR(const char *) names; /* by material; empty for the one that has none */
    json_t *numbers;            /* by the keys of their names */
} Materials;

/* Marks the columns that it reads in the layout, and warns which they are. */
Materials materials_find(Layout *layout, const Entries *entries);

/* The cells of an entry that make its name, and also those of the kinds `constants`. */
const char *materials_describe(const Materials *materials, int entry, Meanings constants);

/* The number of the material of that name, or -1. */
int materials_number_of(const Materials *materials, const char *name);

/* Whether two entries of one material differ in the property. */
bool materials_would_split(const Materials *materials, const Property *property);

#endif
