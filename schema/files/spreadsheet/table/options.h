/* The query parameters that say how a list is read. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_OPTIONS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_OPTIONS_H

#include "schema/files/spreadsheet/words/numeral.h"
#include "schema/wire/parameters.h"

/* For the API's description. Each field of an item has a FIELD_column too. */
extern const Field LIST_PARAMETERS[];

enum { NOT_GIVEN = -1 };
enum { HIDDEN_SKIP, HIDDEN_READ };
enum { BLANK_NONE, BLANK_ABOVE };

typedef VECTOR(Range) LineRanges;

/* A text is NULL if it was not given. */
typedef struct ListOptions {
    Mark mark;
    const char *sheet;
    const char *material_column;
    const char *enabled_column;
    int hidden_rows;    /* or NOT_GIVEN */
    int blank_material; /* or NOT_GIVEN */
    LineRanges skipped_lines;
    LineRanges kept_lines;

    /* What the rest of the query says. */
    bool has_unit;
    bool has_stock;
    bool has_lengths_with_units;
    double room; /* the largest bar or bin, in its own unit, or NAN */
} ListOptions;

/* Takes them out of the query. `problem` declares the fields of the problem. */
ListOptions list_options_take(Reader *reader, const Field *problem, Query *query);

bool line_ranges_hold(const LineRanges *ranges, int line);

#endif
