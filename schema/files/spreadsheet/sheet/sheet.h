/* Rows of cells, from delimited text, from typed lines or from a workbook. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_SHEET_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_SHEET_H

#include "schema/wire/field.h"
#include "schema/wire/text.h"

enum {
    MAX_COLUMNS = 256,
    MAX_ROWS = 2 * MAX_ITEMS, /* room for the items, and for titles, totals and notes among them */
    NO_COLUMN = -1,
};

/* The cell of a formula whose value a workbook does not hold. */
#define UNSAVED_FORMULA "="

/* How a workbook shows a row, or how a typed line compares with its neighbours. */
typedef enum RowLook {
    ROW_PLAIN,
    ROW_HIDDEN,
    ROW_FOLDED,
    ROW_STRUCK_OUT,
    ROW_UNLIKE,
    ROW_GARBLED
} RowLook;

/* What a workbook knows of a cell beside its text, as bits. */
typedef enum CellMark {
    CELL_IS_NUMBER = 1, /* so its text has a decimal point, whatever the list's mark */
    CELL_IS_MERGED = 2, /* into the cell above, whose text it repeats */
} CellMark;

typedef struct SheetRow {
    int line;   /* on which it starts */
    int fields; /* with the empty ones */
    int width;  /* up to the last cell that is not empty */
    int filled; /* cells that are not empty */
    RowLook look;
    const char **cells;
    uint8_t *marks; /* by cell, or NULL if none has any */
} SheetRow;

/* It lives in the reader's scratch arena. Cells are trimmed, and empty rows are left out. */
typedef struct Sheet {
    const char *name; /* in a workbook, or NULL */
    char delimiter;   /* a space for any blanks, and 0 if there is none */
    VECTOR(SheetRow) rows;
    bool is_hidden[MAX_COLUMNS]; /* by column */

    /* Why and where the reading stopped, if it did. A trial of a delimiter must not refuse. */
    const char *flaw;
    int flaw_line;
} Sheet;

/* Empty for a column that the row does not have, such as NO_COLUMN. */
static inline const char *sheet_cell(const SheetRow *row, int column) {
    return column >= 0 && column < row->width ? row->cells[column] : "";
}

static inline unsigned sheet_marks(const SheetRow *row, int column) {
    return row->marks && column >= 0 && column < row->width ? row->marks[column] : 0;
}

/* Refuses so many rows, the last of which is on `line`, if they are too many. */
void sheet_require_room(Reader *reader, int rows, int line);

/* Refuses a sheet that has a flaw, no row or too many. Messages then speak of this sheet. */
Sheet sheet_checked(Reader *reader, Sheet sheet);

/* The first cell that is not empty. */
const char *sheet_first_cell(const SheetRow *row);

/* Gathers the rows of a sheet, cell by cell. Zeroed but for its arena, it is ready. */
typedef struct SheetBuilder {
    Arena *arena;
    Sheet sheet;
    SheetRow row; /* the caller sets its line and its look */
    const char *cells[MAX_COLUMNS];
    uint8_t marks[MAX_COLUMNS];
    bool has_marks;
    char *free_text;
    size_t room;
} SheetBuilder;

/* A copy in the builder's arena, without blanks at its ends, and with plain spaces. */
const char *sheet_keep_trimmed(SheetBuilder *builder, Text text);

/* Columns come in rising order. The cell is not copied. */
void sheet_set_cell(SheetBuilder *builder, int column, const char *cell, unsigned marks);
void sheet_end_row(SheetBuilder *builder);

/* Notes the first flaw, at the row that is being built. */
void sheet_note_flaw(SheetBuilder *builder, const char *flaw);

#endif
