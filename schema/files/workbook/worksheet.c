/* The cells of one sheet, as the text that its user sees, but with numbers in full. */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "schema/files/workbook/workbook.h"
#include "solver/support/numbers.h"

enum { MAX_MERGED_CELLS = 4000000, LETTERS = 26, SECONDS_A_DAY = 86400 };

typedef struct Place {
    int column; /* from 0 */
    int line;
} Place;

typedef enum CellType { CELL_NUMBER, CELL_SHARED, CELL_TRUTH, CELL_TEXT } CellType;

typedef struct SheetReading {
    const Workbook *workbook;
    SheetBuilder builder;
    int most_rows;
    bool is_done;
    int merged_cells;

    Place place; /* of the current cell */
    CellType type;
    Style style;
    bool has_formula;
    CellText text;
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
    const Styles *styles = &reading->workbook->styles;
    const char *reference = xml_attribute(attributes, "r");
    const char *type = xml_attribute(attributes, "t");
    int style = xml_index(xml_attribute(attributes, "s"));
    int column = *reference ? take_place(&reference).column : reading->place.column + 1;
    if (column <= reading->place.column || reading->builder.row.line == 0) {
        package_refuse_damage(reading->workbook->package, "its cells are out of order");
    }
    reading->place.column = column;
    reading->type = !*type || strcmp(type, "n") == 0 ? CELL_NUMBER
                    : strcmp(type, "s") == 0         ? CELL_SHARED
                    : strcmp(type, "b") == 0         ? CELL_TRUTH
                                                     : CELL_TEXT;
    reading->style = style >= 0 && style < styles->count ? styles->at[style] : (Style){0};
    reading->has_formula = false;
    cell_text_take(&reading->text);
}

static void write_date(const Workbook *workbook, double days, char *text, size_t size) {
    enum { DAYS_FROM_1900_TO_1970 = 25569, DAYS_FROM_1904_TO_1970 = 24107, LAST_DAY = 3000000 };
    int origin = workbook->counts_from_1904 ? DAYS_FROM_1904_TO_1970 : DAYS_FROM_1900_TO_1970;
    time_t seconds = (time_t)llround((fmin(fabs(days), LAST_DAY) - origin) * SECONDS_A_DAY);
    struct tm date;
    gmtime_r(&seconds, &date);
    if (days < 1) {
        strftime(text, size, "%H:%M:%S", &date);
    } else {
        strftime(text, size, "%Y-%m-%d", &date);
    }
}

/* A spreadsheet keeps 17 digits but shows 15, since the last two are the noise of binary. */
static const char *number_text(SheetReading *reading, const char *stored) {
    char *end = NULL;
    double value = strtod(stored, &end);
    char text[64];
    if (*end || !isfinite(value)) {
        return sheet_keep_trimmed(&reading->builder, (Text){stored, strlen(stored)});
    }
    if (value == 0 && reading->has_formula && reading->workbook->is_uncalculated) {
        return UNSAVED_FORMULA;
    }
    if (reading->style.is_date) {
        write_date(reading->workbook, value, text, sizeof text);
    } else {
        snprintf(text, sizeof text, "%.15g %s", value,
                 reading->style.unit ? reading->style.unit : "");
    }
    return sheet_keep_trimmed(&reading->builder, (Text){text, strlen(text)});
}

static const char *cell_of(SheetReading *reading) {
    const char *stored = cell_text_take(&reading->text);
    const SharedStrings *strings = &reading->workbook->strings;
    if (!*stored) {
        return reading->has_formula && reading->type == CELL_NUMBER ? UNSAVED_FORMULA : "";
    }
    switch (reading->type) {
    case CELL_NUMBER:
        return number_text(reading, stored);
    case CELL_SHARED:
        if (xml_index(stored) < 0 || xml_index(stored) >= strings->count) {
            package_refuse_damage(reading->workbook->package, "a cell's text is missing");
        }
        return strings->at[xml_index(stored)];
    case CELL_TRUTH:
        return strcmp(stored, "0") == 0 || strcmp(stored, "false") == 0 ? "FALSE" : "TRUE";
    default:
        return sheet_keep_trimmed(&reading->builder, (Text){stored, strlen(stored)});
    }
}

static void end_cell(SheetReading *reading) {
    const char *cell = cell_of(reading);
    SheetRow *row = &reading->builder.row;
    if (*cell && reading->place.column >= row->fields) {
        sheet_set_cell(&reading->builder, reading->place.column, cell,
                       reading->type == CELL_NUMBER ? CELL_IS_NUMBER : 0);
        row->look =
            row->look == ROW_PLAIN && reading->style.is_struck_out ? ROW_STRUCK_OUT : row->look;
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

/* A cell that is merged with those below it, as a material often is, holds for each of their rows.
 */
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
    } else {
        cell_text_follow(&reading->text, name, true);
    }
}

static void on_text(void *context, Text text) {
    cell_text_add(&((SheetReading *)context)->text, text);
}

static void on_end(void *context, const char *name) {
    SheetReading *reading = context;
    if (strcmp(name, "c") == 0) {
        end_cell(reading);
    } else if (strcmp(name, "row") == 0) {
        sheet_end_row(&reading->builder);
        reading->is_done = reading->builder.sheet.rows.count >= reading->most_rows;
    } else {
        cell_text_follow(&reading->text, name, false);
    }
}

Sheet workbook_read_sheet(const Workbook *workbook, const Tab *tab, int most) {
    SheetReading reading = {
        .workbook = workbook,
        .builder = {.arena = workbook->reader->scratch, .sheet.name = tab->name},
        .most_rows = most};
    if (tab->path) {
        package_parse(workbook->package, tab->path,
                      (XmlHandler){&reading, on_start, on_end, on_text, &reading.is_done});
    }
    return reading.builder.sheet;
}
