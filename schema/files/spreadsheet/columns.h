/* Whether a file is a list of items, and which of its columns gives which field. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_COLUMNS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_COLUMNS_H

#include "schema/files/spreadsheet/sheet.h"
#include "schema/wire/field.h"

enum { NO_COLUMN = -1, MAX_TITLE_ROWS = 40 };

typedef struct Column {
    const Field *field;
    const char *choice; /* the value of the query parameter FIELD_column, or NULL */
    int index;          /* or NO_COLUMN */
} Column;

typedef struct Layout {
    Reader *reader;
    Column columns[MAX_MEMBERS]; /* the size first */
    int count;
    Column *quantity;
    Column *id;
    bool has_quantities; /* if the type has none, a quantity repeats its row */

    Sheet sheet;
    const SheetRow *header; /* or NULL */
    const SheetRow *units;  /* a row of them below the header, or NULL */
    int first_row;          /* below the title and the header */
} Layout;

/* The delimiter of the text, or 0 if it is not a list with these columns. */
char layout_recognise(const Layout *layout, Text text);

/* Finds the header and the columns in the layout's sheet, and warns of what it leaves unread. */
void layout_find_columns(Layout *layout);

/* A sentence that says which columns are read. It lives in the reader's arena. */
const char *layout_describe(const Layout *layout);

#endif
