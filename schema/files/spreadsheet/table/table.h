/* Finding the list in a file, and its header. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_TABLE_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_TABLE_H

#include "schema/files/spreadsheet/words/words.h"
#include "schema/wire/parameters.h"
#include "schema/wire/question.h"

/* options.c: The query parameters that say how a list is read. */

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
    const char *multiplier_column;
    int hidden_rows;    /* or NOT_GIVEN */
    int blank_material; /* or NOT_GIVEN */
    LineRanges skipped_lines;
    LineRanges kept_lines;
    const char *keep_lines; /* as given */

    /* What the rest of the query says. */
    bool has_unit;
    bool has_stock;
    bool has_common_stock; /* for all materials */
    bool has_lengths_with_units;
    double room;        /* the largest bar or bin, in its own unit, or NAN */
    double room_metres; /* the largest that has a unit */
} ListOptions;

/* Takes them out of the query. `problem` declares the fields of the problem. */
ListOptions list_options_take(Reader *reader, const Field *problem, Query *query);

bool line_ranges_hold(const LineRanges *ranges, int line);

/* What the cells of a column hold, below the header. */
typedef struct Contents {
    int filled;
    int numbers;
    int counts; /* whole numbers without a unit */
    int zeros;
    int angles;   /* those to which a saw is usually set */
    int lengths;  /* numbers with a unit of length */
    int units;    /* such units alone */
    int formulas; /* whose values were not saved */
    int yes;
    int no;
    bool varies;
    bool rises; /* whether each number is above the one before */
    double sum;
    double least;
    double largest;
} Contents;

/* layout.c: A sheet as a list: its header, and which of its columns gives which field. */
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
    bool is_timed; /* whether the sizes are durations */
    bool has_unit; /* whether the sizes are lengths, which are converted */

    Sheet sheet;
    const SheetRow *header; /* or NULL */
    Heading headings[MAX_COLUMNS];
    int width;      /* of the columns that have headings */
    int first_row;  /* below the title and the header */
    int multiplier; /* the column by which quantities are multiplied, or NO_COLUMN */
    int size_unit;  /* the one with the unit of each size, or NO_COLUMN */
    int enabled;    /* the one that switches rows off, or NO_COLUMN */
    const char *roles[MAX_COLUMNS]; /* what each gives, such as "quantity"; NULL if it is unread */
    bool is_in_doubt;               /* whether there is a question of which column gives a field */
    bool is_size_open; /* whether its column is only the likeliest answer to a question */
    Contents contents[MAX_COLUMNS];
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

/* Gives the column that role, unless it is NO_COLUMN, and returns it. */
int layout_assign(Layout *layout, int index, const char *role);

/* The column in which a row has the field. */
static inline int column_in_row(const Column *column, const SheetRow *row) {
    return *sheet_cell(row, column->index) || column->fallback == NO_COLUMN ? column->index
                                                                            : column->fallback;
}

static inline bool column_holds_numbers(const Column *column) {
    return column->field->kind == KIND_DECIMAL || column->field->kind == KIND_INTEGER;
}

/* Whether the parameter material_column names the column. */
bool layout_is_material(const Layout *layout, int index);

/* Offers the answer ROLE_column. `none` is the label for NO_COLUMN. */
void layout_offer_column(const Layout *layout, Question *question, const char *role, int index,
                         const char *none);

/* `3 ("Length")`, for a message. */
const char *layout_column_name(const Layout *layout, int index);

/* Adds to a list with commas, as far as there is room. */
void phrase_append(char text[FAULT_TEXT_SIZE], const char *more);

int row_count_numbers(const SheetRow *row);

/* The first row that holds a number, or the count of the rows. */
int sheet_first_with_number(const Sheet *sheet);

/* Whether the row below this one begins with a number. */
bool sheet_heads_numbers(const Sheet *sheet, int place);

/* contents.c */
Contents column_contents(const Layout *layout, int index);

/* Whether they give different numbers in some row, or with different units different lengths. */
bool columns_differ(const Layout *layout, int first, int second);

/* reshape.c: Brings what several columns spread out into one: feet beside inches, and a quantity
 * for each diameter. */
void layout_reshape(Layout *layout);

/* The sheet with each cell as a row of its own. */
Sheet sheet_stacked(Reader *reader, const Sheet *sheet);

/* How far a list was read, for a table that shows it to its author (schema/list_table.c). The
 * reading fills it in as it goes, where the reader has one. */
typedef struct ListTrace {
    VECTOR(const char *) sheets;       /* of a workbook */
    const Layout *layout;              /* NULL until it has its sheet */
    const char **skips;                /* by row: why it is no item, or NULL; NULL until known */
    const struct Materials *materials; /* or NULL */
    const json_t *problem;             /* NULL until the whole list is read */
} ListTrace;

/* header.c: Finding the header of a list, which may take two rows, and reading its headings. */
enum { MAX_TITLE_ROWS = 40 };

/* How good a header the row is. It is 0 unless the row names the size, and at least this if it
 * names another field too. */
enum { SCORE_OF_TWO_FIELDS = 2 * MAX_COLUMNS };
int header_score(const Layout *layout, const SheetRow *row);

/* The best score among the sheet's first rows, and the place of that row. */
int header_find(const Layout *layout, const Sheet *sheet, int *place);

/* Sets the layout's sheet, header and headings. The sheet has a row. */
void header_read(Layout *layout, Sheet sheet);

/* source.c: Finding the list in a file: its delimiter, or its sheet in a workbook. */
typedef struct Source {
    bool is_list;
    Sheet items;
    Sheet stock; /* without rows, unless a workbook has such a sheet */
} Source;

/* Lines that only blanks divide are a list if they have a header, or if `takes_bare_numbers`. */
Source source_of_text(Layout *layout, Text text, bool takes_bare_numbers);

/* tabs.c */
Source source_of_workbook(const Layout *layout, Text bytes);

/* blocks.c: Takes the other tables, above, below or beside the pieces, out of the sheet. Returns
 * the one that is stock, which has no rows if there is none. */
Sheet blocks_take_stock(const Layout *items, Sheet *sheet);

#endif
