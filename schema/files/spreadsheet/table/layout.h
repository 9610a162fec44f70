/* A sheet as a list: its header, and which of its columns gives which field. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_LAYOUT_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_LAYOUT_H

#include "schema/files/spreadsheet/table/options.h"
#include "schema/files/spreadsheet/words/heading.h"

enum { MAX_LIST_FIELDS = 34 }; /* the sizes of a vector, its quantity and its id */

typedef struct Column {
    const Field *field;
    const char *choice; /* the value of the query parameter FIELD_column, or NULL */
    int index;          /* or NO_COLUMN */
    int fallback;       /* the column for rows in which it is empty, or NO_COLUMN */
    bool is_dimension;  /* one of the item's `sizes`, which the parameter `dimensions` chooses */
} Column;

typedef struct Layout {
    Reader *reader;
    const ListOptions *options;
    bool is_stock;                   /* or else a list of items */
    Column columns[MAX_LIST_FIELDS]; /* the size first */
    int count;
    Column *quantity;
    Column *id;
    bool has_quantities; /* if the type has none, a quantity repeats its row */
    bool has_materials;
    bool has_unit; /* whether the sizes are lengths, which are converted */

    Sheet sheet;
    const SheetRow *header; /* or NULL */
    Heading headings[MAX_COLUMNS];
    int width;      /* of the columns that have headings */
    int first_row;  /* below the title and the header */
    int multiplier; /* the column by which quantities are multiplied, or NO_COLUMN */
    int size_unit;  /* the one with the unit of each size, or NO_COLUMN */
    int enabled;    /* the one that switches rows off, or NO_COLUMN */
    bool is_read[MAX_COLUMNS];
} Layout;

/* A layout without a sheet yet, for the objects that `element` declares. Takes the parameters
 * FIELD_column out of the query, which is NULL for stock. */
Layout *layout_create(Reader *reader, const ListOptions *options, const Field *element,
                      Query *query);

/* Whether an item needs no field but one size. */
bool layout_needs_size_alone(const Layout *layout);

/* The row that shows what columns there are. */
const SheetRow *layout_top_row(const Layout *layout);

/* The column that a parameter names by its heading or its number, or NO_COLUMN. */
int layout_column_named(const Layout *layout, const char *name);

/* Whether a heading is the name, perhaps with a unit in brackets after it. */
bool heading_is_named(const char *heading, const char *name);

/* Sets `*place` to a column that is then read, or to NO_COLUMN. */
void layout_assign(Layout *layout, int *place, int index);

/* The column in which a row has the field. */
static inline int column_in_row(const Column *column, const SheetRow *row) {
    return *sheet_cell(row, column->index) || column->fallback == NO_COLUMN ? column->index
                                                                            : column->fallback;
}

/* Refuses a cell that is a formula without its value. */
void layout_require_value(const Layout *layout, const SheetRow *row, int index);

/* `3 ("Length")`, for a message. Returned by value, for use within one expression. */
typedef struct ColumnName {
    char text[64];
} ColumnName;

ColumnName layout_column_name(const Layout *layout, int index);

/* Adds to a list with commas, as far as there is room. */
void phrase_append(char text[FAULT_TEXT_SIZE], const char *more);

int row_count_numbers(const SheetRow *row);

/* The first row that holds a number, or the count of the rows. */
int sheet_first_with_number(const Sheet *sheet);

/* Whether the row below this one begins with a number. */
bool sheet_heads_numbers(const Sheet *sheet, int place);

#endif
