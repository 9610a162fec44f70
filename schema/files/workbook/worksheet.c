/* The cells of one sheet, as the text that its user sees, but with numbers in full. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/files/workbook/workbook.h"
#include "solver/support/numbers.h"

enum { MAX_MERGED_CELLS = 4000000, LETTERS = 26, USUAL_FORMAT_BYTES = 128 };

typedef struct Place {
    int column; /* from 0 */
    int line;
} Place;

typedef struct SheetReading {
    const Workbook *workbook;
    SheetBuilder builder;
    int most_rows;
    int merged_cells;

    Place place; /* of the current cell */
    char type;   /* n for a number, s for a shared string, b for a truth, e for an error, or t */
    Style style;
    bool has_formula;
} SheetReading;

/* Reads a reference such as AB12. */
static Place take_place(const char **rest) {
    enum { MOST_LETTERS = 3 };
    Place place = {0};
    for (int k = 0; k < MOST_LETTERS && isupper((unsigned char)**rest); k++) {
        place.column = place.column * LETTERS + *(*rest)++ - 'A' + 1;
    }
    char *end = NULL;
    place.line = (int)clamp_wide(strtol(*rest, &end, 10), INT32_MAX);
    place.column--;
    *rest = end;
    return place;
}

static void start_row(SheetReading *reading, const char **attributes) {
    const char *number = xml_attribute(attributes, "r");
    int line = *number ? xml_index(number) : reading->place.line + 1;
    if (line <= reading->place.line) {
        package_refuse_damage(reading->workbook->package, "its rows are out of order");
    }
    reading->place = (Place){-1, line};
    bool is_grouped = xml_index(xml_attribute(attributes, "outlineLevel")) > 0;
    RowLook hidden = is_grouped ? ROW_FOLDED : ROW_HIDDEN;
    reading->builder.row =
        (SheetRow){.line = line, .look = xml_flag(attributes, "hidden") ? hidden : ROW_PLAIN};
}

static void start_cell(SheetReading *reading, const char **attributes) {
    const Workbook *workbook = reading->workbook;
    const char *reference = xml_attribute(attributes, "r");
    const char *type = xml_attribute(attributes, "t");
    int style = xml_index(xml_attribute(attributes, "s"));
    int column = *reference ? take_place(&reference).column : reading->place.column + 1;
    if (column <= reading->place.column || reading->builder.row.line == 0) {
        package_refuse_damage(reading->workbook->package, "its cells are out of order");
    }
    reading->place.column = column;
    reading->type = (char)(!*type ? 'n' : type[1] ? 't' : *type);
    bool has_style = style >= 0 && style < workbook->styles.count;
    reading->style = has_style ? workbook->styles.at[style] : (Style){"", 0};
    reading->has_formula = false;
}

static void hide_columns(Sheet *sheet, const char **attributes) {
    const char *width = xml_attribute(attributes, "width");
    int last = min_int(xml_index(xml_attribute(attributes, "max")), MAX_COLUMNS);
    bool is_hidden = xml_flag(attributes, "hidden") || (*width && strtod(width, NULL) == 0);
    for (int c = max_int(xml_index(xml_attribute(attributes, "min")), 1); c <= last; c++) {
        sheet->is_hidden[c - 1] = is_hidden;
    }
}

/* Struck runs are corrections, unless nothing else is left. */
static void show_text(SheetReading *reading, const char *runs, char text[SHOWN_SIZE]) {
    char joined[MAX_CELL_BYTES + 1];
    if (runs_join(runs, reading->style.font, FONT_STRUCK, joined)) {
        reading->style.font = 0;
    } else if (runs_join(runs, reading->style.font, 0, joined)) {
        reading->style.font = FONT_STRUCK;
    }
    format_text(reading->type == 'e' ? "" : reading->style.format, joined, text);
}

/* Returns whether it is a number with a decimal point. */
static bool show_cell(SheetReading *reading, CellText *given, char text[SHOWN_SIZE]) {
    const Workbook *workbook = reading->workbook;
    int type = given->is_inline ? 't' : reading->type;
    const char *stored = cell_text_finish(given);
    char *end = NULL;
    double value = strtod(stored, &end);
    bool is_number = type == 'n' && !*end && isfinite(value);
    bool is_dummy = is_number && value == 0 && reading->has_formula && workbook->is_uncalculated;
    if (!*stored || is_dummy) {
        bool is_saved = type == 't' && given->is_saved;
        stpcpy(text, reading->has_formula && !is_saved ? UNSAVED_FORMULA : "");
    } else if (is_number) {
        return format_number(reading->style.format, value, workbook->counts_from_1904, text);
    } else if (type == 'b') {
        stpcpy(text, strcmp(stored, "0") == 0 || strcmp(stored, "false") == 0 ? "FALSE" : "TRUE");
    } else if (type == 's' && (unsigned)xml_index(stored) >= (unsigned)workbook->strings.count) {
        package_refuse_damage(workbook->package, "a cell's text is missing");
    } else {
        show_text(reading, type == 's' ? workbook->strings.at[xml_index(stored)] : stored, text);
    }
    return false;
}

static void end_cell(SheetReading *reading, CellText *given) {
    char text[SHOWN_SIZE];
    size_t size = strlen(reading->style.format); /* a long one costs each of its cells time */
    package_count(reading->workbook->package, size > USUAL_FORMAT_BYTES ? size : 0);
    unsigned marks = show_cell(reading, given, text) ? CELL_IS_NUMBER : 0;
    const char *cell = sheet_keep_trimmed(&reading->builder, (Text){text, strlen(text)});
    SheetRow *row = &reading->builder.row;
    if (*cell && reading->place.column >= row->fields) {
        sheet_set_cell(&reading->builder, reading->place.column, cell, marks);
        bool is_struck = row->look == ROW_PLAIN && reading->style.font & FONT_STRUCK;
        row->look = is_struck ? ROW_STRUCK_OUT : row->look;
    }
}

static int compare_line(const void *line, const void *row) {
    return compare_i64(*(const int *)line, ((const SheetRow *)row)->line);
}

static void repeat_cell(Arena *arena, const SheetRow *source, int column, SheetRow *row) {
    if (*sheet_cell(row, column)) {
        return;
    }
    int width = max_int(row->width, column + 1);
    uint8_t *marks = ARENA_NEW(arena, uint8_t, width);
    row->cells = arena_resize(arena, (void *)row->cells, (size_t)width, sizeof *row->cells);
    for (int c = 0; c < width; c++) {
        marks[c] = (uint8_t)sheet_marks(row, c);
        row->cells[c] = c < row->width ? row->cells[c] : "";
    }
    arena_free(arena, row->marks);
    row->marks = marks;
    row->marks[column] = (uint8_t)(sheet_marks(source, column) | CELL_IS_MERGED);
    row->cells[column] = source->cells[column];
    row->width = row->fields = width;
    row->filled++;
}

/* A cell that is merged with those below it, as a material often is, holds for their rows too. */
static void spread_merged_cell(SheetReading *reading, const char *range) {
    Place first = take_place(&range);
    range += *range == ':';
    Place last = take_place(&range);
    Sheet *sheet = &reading->builder.sheet;
    SheetRow *source = sheet->rows.count == 0
                           ? NULL
                           : bsearch(&first.line, sheet->rows.at, (size_t)sheet->rows.count,
                                     sizeof *source, compare_line);
    if (!source || !*sheet_cell(source, first.column)) {
        return;
    }
    for (SheetRow *row = source + 1;
         row < sheet->rows.at + sheet->rows.count && row->line <= last.line; row++) {
        if (++reading->merged_cells > MAX_MERGED_CELLS) {
            package_refuse_damage(reading->workbook->package, "too many of its cells are merged");
        }
        repeat_cell(reading->builder.arena, source, first.column, row);
    }
}

static void on_start(void *context, const char *name, const char **attributes) {
    SheetReading *reading = context;
    if (strcmp(name, "c") == 0) {
        start_cell(reading, attributes);
    } else if (strcmp(name, "row") == 0) {
        start_row(reading, attributes);
    } else if (strcmp(name, "f") == 0) {
        reading->has_formula = true;
    } else if (strcmp(name, "mergeCell") == 0) {
        spread_merged_cell(reading, xml_attribute(attributes, "ref"));
    } else if (strcmp(name, "col") == 0) {
        hide_columns(&reading->builder.sheet, attributes);
    }
}

static bool on_end(void *context, const char *name, CellText *text) {
    SheetReading *reading = context;
    if (strcmp(name, "c") == 0) {
        end_cell(reading, text);
    } else if (strcmp(name, "row") == 0) {
        sheet_end_row(&reading->builder);
    }
    return reading->builder.sheet.rows.count >= reading->most_rows;
}

Sheet workbook_read_sheet(const Workbook *workbook, const Tab *tab, int most) {
    SheetReading reading = {
        .workbook = workbook,
        .builder = {.arena = workbook->reader->scratch, .sheet.name = tab->name},
        .most_rows = most};
    if (tab->path) {
        package_parse(workbook->package, tab->path, (XmlHandler){&reading, on_start, on_end});
    }
    return reading.builder.sheet;
}
