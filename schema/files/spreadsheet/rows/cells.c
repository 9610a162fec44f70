#include "schema/files/spreadsheet/rows/rows.h"

#include <assert.h>
#include <string.h>

/* Between these lies any piece or bar that a saw cuts. */
static const double SHORTEST_METRES = 0.005;
static const double LONGEST_METRES = 30;

static bool holds_numbers(const Column *column) {
    return column->index != NO_COLUMN && column_holds_numbers(column);
}

/* Stock may be without a limit, and a piece without a penalty. Then they have no number. */
static bool is_left_out(const Layout *layout, const SheetRow *row, const Column *column) {
    const char *cell = sheet_cell(row, column->index);
    bool may_lack =
        layout->is_stock ? column != layout->columns : strcmp(column->field->name, "penalty") == 0;
    return may_lack && !numeral_is(cell) && strcmp(cell, UNSAVED_FORMULA) != 0 &&
           !(phrase_meanings(cell) & ~IS(UNLIMITED));
}

static const char *fault_of_number(const Layout *layout, const SheetRow *row, int index,
                                   const Field *field, int *status) {
    const char *cell = sheet_cell(row, index);
    bool is_count = field->kind == KIND_INTEGER;
    Numeral numeral;
    if (!*cell) {
        return reader_format(layout->reader, "the %s in column %d is empty: fill it in",
                             field->name, index + 1);
    }
    if (!numeral_at(row, index, &numeral)) {
        return reader_format(layout->reader, "the %s \"%.60s\" is not a number%s: mend it",
                             field->name, cell, is_count ? "" : " such as 12.5 or 23 5/8");
    }
    double value = numeral_value(&numeral, MARK_POINT);
    bool is_whole = value == rint(value) || fmod(numeral_value(&numeral, MARK_COMMA), 1) == 0;
    *status = FAULT_INVALID;
    if (is_count && !numeral.unit && (!is_whole || value < 0)) {
        return reader_format(layout->reader, "%s must be a whole number of at least 0, not %.60s",
                             field->name, cell);
    }
    return field->positive && value <= 0
               ? reader_format(layout->reader, "%s must be greater than 0, not %.60s", field->name,
                               cell)
               : NULL;
}

const char *cells_fault(const Layout *layout, const SheetRow *row, int *status) {
    static const Field MULTIPLIER = {"number of units", .kind = KIND_DECIMAL};
    if (row->look == ROW_GARBLED) {
        return reader_format(layout->reader,
                             "\"%.60s\" is not one quantity and one size, as in 4 x 1200: write "
                             "each on a line, and end a heading with a colon",
                             row->cells[1]);
    }
    for (int c = 0; c < row->width; c++) {
        bool is_unsaved = strcmp(row->cells[c], UNSAVED_FORMULA) == 0;
        if (!is_unsaved && !label_is_error(row->cells[c])) {
            continue;
        }
        bool is_material = layout->options->material_column
                               ? layout_is_material(layout, c)
                               : layout->has_materials && heading_property(layout->headings[c]);
        if (is_material || (layout->roles[c] && c != layout->id->index)) {
            return reader_format(
                layout->reader,
                "column %s has a formula whose value %s%.20s: %s it in a spreadsheet, and save the "
                "file",
                layout_column_name(layout, c), is_unsaved ? "was not saved" : "is ",
                is_unsaved ? "" : row->cells[c], is_unsaved ? "recalculate" : "mend");
        }
    }
    const char *unit = sheet_cell(row, layout->size_unit);
    const char *fault =
        phrase_meanings(unit) && !unit_named(unit)
            ? reader_format(layout->reader,
                            "the unit \"%.40s\" is not known: write mm, cm, m, in or ft", unit)
            : NULL;
    for (const Column *column = layout->columns; column < layout->columns + layout->count && !fault;
         column++) {
        *status = FAULT_UNREADABLE;
        if (holds_numbers(column) && !is_left_out(layout, row, column)) {
            fault = fault_of_number(layout, row, column_in_row(column, row), column->field, status);
        }
    }
    return fault || layout->multiplier == NO_COLUMN
               ? fault
               : fault_of_number(layout, row, layout->multiplier, &MULTIPLIER, status);
}

static Numeral numeral_of(const SheetRow *row, int index) {
    Numeral numeral;
    bool is_number = numeral_at(row, index, &numeral);
    assert(is_number); /* or else cells_fault has kept the row from the entries */
    (void)is_number;
    return numeral;
}

/* That of the cell, or else of its row, or else of its heading. */
static const char *unit_of(const Layout *layout, const SheetRow *row, const Column *column,
                           const Numeral *numeral) {
    const char *beside =
        column == layout->columns ? unit_named(sheet_cell(row, layout->size_unit)) : NULL;
    return numeral->unit ? numeral->unit : beside ? beside : layout->headings[column->index].unit;
}

static void check_quantity(const Layout *layout, const SheetRow *row, const Numeral *numeral) {
    if (numeral->unit && numeral->unit != PIECES) {
        reader_refuse(layout->reader, FAULT_UNREADABLE, row->line,
                      "the quantity is in %s: check the order and the headings of the columns",
                      numeral->unit);
    }
}

/* A size in pieces is a quantity that has lost its place. A length in yards would be taken for one
 * in the unit of the stock. */
static void check_size(const Layout *layout, const SheetRow *row, const char *unit) {
    const ListOptions *options = layout->options;
    bool is_converted = layout->has_unit && (options->has_unit || options->has_lengths_with_units);
    if (unit &&
        (is_converted ? unit_of_length(unit) == NO_UNIT : layout->has_unit && unit == PIECES)) {
        reader_refuse(layout->reader, FAULT_UNREADABLE, row->line,
                      "the length is in %s, and only mm, cm, m, in and ft are converted", unit);
    }
}

/* Only lengths are converted, and only where the problem has a unit. */
static void check_same_unit(const Layout *layout, const Column *column, const SheetRow *row,
                            const char *unit, const SheetRow *source, const char *first) {
    bool converts = layout->has_unit && column == layout->columns &&
                    (!unit || unit_of_length(unit) != NO_UNIT) &&
                    (!first || unit_of_length(first) != NO_UNIT);
    bool is_price = layout->is_stock && (!unit || !first);
    if (unit != first && !converts && !is_price) {
        reader_refuse(layout->reader, FAULT_UNREADABLE, row->line,
                      "the %s is in %s, but on line %d in %s: use one unit, and name it in the "
                      "heading or after every number",
                      column->field->name, unit ? unit : "no unit", source->line,
                      first ? first : "no unit");
    }
}

static void survey_column(Cells *cells, const Entries *entries, const Column *column) {
    const Layout *layout = cells->layout;
    const char *first = layout->headings[column->index].unit;
    const SheetRow *source = first ? layout->header : NULL;
    for (int r = 0; r < entries->count; r++) {
        const SheetRow *row = entries->at[r].row;
        if (is_left_out(layout, row, column)) {
            continue;
        }
        Numeral numeral = numeral_of(row, column_in_row(column, row));
        const char *unit = unit_of(layout, row, column, &numeral);
        if (numeral_mark(&numeral) != MARK_UNKNOWN) {
            cells->shown[numeral_mark(&numeral)] = true;
        }
        if (column == layout->quantity) {
            check_quantity(layout, row, &numeral);
        } else if (source) {
            check_same_unit(layout, column, row, unit, source, first);
        } else {
            first = unit;
            source = row;
        }
        if (column == layout->columns && layout->has_unit) {
            check_size(layout, row, unit);
            cells->unit = unit_common(cells->unit, unit_of_length(unit));
        }
    }
}

static bool is_sawn(double metres) {
    return metres >= SHORTEST_METRES && metres <= LONGEST_METRES;
}

/* The two readings of 2.400 differ by a factor of 1000, so with a unit often only one is a length
 * that anybody cuts. Skived rolls may be of any length. */
static Mark mark_by_lengths(const Cells *cells, const Entries *entries) {
    const Layout *layout = cells->layout;
    bool fits[MARK_UNKNOWN] = {layout->has_materials, layout->has_materials};
    for (int r = 0; r < entries->count && layout->has_materials; r++) {
        Numeral numeral =
            numeral_of(entries->at[r].row, column_in_row(layout->columns, entries->at[r].row));
        Unit unit = unit_of_length(unit_of(layout, entries->at[r].row, layout->columns, &numeral));
        bool is_open = numeral_mark(&numeral) == MARK_UNKNOWN &&
                       strcmp(numeral.plain[0], numeral.plain[1]) != 0;
        for (int mark = 0; mark < MARK_UNKNOWN && is_open; mark++) {
            fits[mark] &= unit != NO_UNIT &&
                          is_sawn(numeral_value(&numeral, (Mark)mark) * unit_in_metres(unit));
        }
    }
    return fits[MARK_POINT] == fits[MARK_COMMA] ? MARK_UNKNOWN
           : fits[MARK_POINT]                   ? MARK_POINT
                                                : MARK_COMMA;
}

/* A bare number among others with a unit is in theirs, if that can be believed. */
static void check_bare_sizes(const Cells *cells, const Entries *entries) {
    enum { MOST_RATIO = 100 };
    const Layout *layout = cells->layout;
    double shortest = INFINITY;
    const SheetRow *bare = NULL;
    for (int pass = 0; pass < 2; pass++) {
        for (int r = 0; r < entries->count; r++) {
            const SheetRow *row = entries->at[r].row;
            Numeral numeral = numeral_of(row, column_in_row(layout->columns, row));
            Unit unit = unit_of_length(unit_of(layout, row, layout->columns, &numeral));
            double metres =
                numeral_value(&numeral, cells->mark == MARK_COMMA ? MARK_COMMA : MARK_POINT) *
                unit_in_metres(unit == NO_UNIT ? cells->unit : unit);
            if (unit != NO_UNIT) {
                shortest = fmin(shortest, metres);
            } else if (pass == 1 && (metres > LONGEST_METRES || MOST_RATIO * metres < shortest)) {
                reader_refuse(layout->reader, FAULT_UNREADABLE, row->line,
                              "the length has no unit, and can hardly be in %s as the others are: "
                              "write its unit, or add unit=UNIT to the query",
                              UNIT_NAMES[cells->unit]);
            } else if (!bare) {
                bare = row;
            }
        }
    }
    if (bare) {
        reader_warn(layout->reader,
                    "lengths without a unit, as on line %d, were read in %s: if they "
                    "are in another, add unit=UNIT to the query",
                    bare->line, UNIT_NAMES[cells->unit]);
    }
}

Cells cells_survey(const Layout *layout, const Entries *entries) {
    Cells cells = {layout, layout->options->mark, .unit = NO_UNIT};
    for (int k = 0; k < layout->count; k++) {
        if (holds_numbers(&layout->columns[k])) {
            survey_column(&cells, entries, &layout->columns[k]);
        }
    }
    if (cells.mark == MARK_UNKNOWN && cells.shown[MARK_POINT] != cells.shown[MARK_COMMA]) {
        cells.mark = cells.shown[MARK_POINT] ? MARK_POINT : MARK_COMMA;
    } else if (cells.mark == MARK_UNKNOWN && !cells.shown[MARK_POINT] && cells.unit != NO_UNIT) {
        cells.mark = mark_by_lengths(&cells, entries);
    }
    /* A heading's unit holds for the list, but that feet with inches are inches. */
    Unit headed =
        layout->has_unit ? unit_of_length(layout->headings[layout->columns->index].unit) : NO_UNIT;
    if (headed != NO_UNIT && !(headed == UNIT_FT && cells.unit == UNIT_IN)) {
        cells.unit = headed;
    } else if (cells.unit != NO_UNIT && !layout->options->has_unit && !layout->is_stock) {
        check_bare_sizes(&cells, entries);
    }
    return cells;
}

static const char *plain_number(Cells *cells, const SheetRow *row, int index, const char *name,
                                const Numeral *numeral) {
    const Layout *layout = cells->layout;
    const char *cell = sheet_cell(row, index);
    Mark mark = numeral_mark(numeral);
    mark = layout->options->mark != MARK_UNKNOWN || mark == MARK_UNKNOWN ? cells->mark : mark;
    if (mark != MARK_UNKNOWN) {
        if (!*numeral->plain[mark]) {
            reader_refuse(layout->reader, FAULT_UNREADABLE, row->line,
                          "the %s \"%.60s\" is not a number with decimal=%s", name, cell,
                          mark == MARK_POINT ? "point" : "comma");
        }
        return numeral->plain[mark];
    }
    /* Those who set cells apart with commas write decimals with a point. */
    bool is_usual =
        layout->sheet.delimiter == ',' && !strchr(cell, ',') && !cells->shown[MARK_COMMA];
    if (!is_usual && strcmp(numeral->plain[MARK_POINT], numeral->plain[MARK_COMMA]) != 0) {
        Question *question =
            question_ask(layout->reader, FAULT_UNREADABLE, row->line,
                         "the %s \"%.60s\" is ambiguous. Which is it?", name, cell);
        question_offer(layout->reader, question, numeral->plain[MARK_POINT], "decimal=point");
        question_offer(layout->reader, question, numeral->plain[MARK_COMMA], "decimal=comma");
        cells->mark = MARK_POINT;
    }
    return numeral->plain[MARK_POINT];
}

static void multiply(Cells *cells, const SheetRow *row, char text[2 * NUMERAL_SIZE]) {
    const Layout *layout = cells->layout;
    Numeral numeral = numeral_of(row, layout->multiplier);
    const char *factor = plain_number(cells, row, layout->multiplier, "number of units", &numeral);
    Decimal each = {0};
    Decimal units = {0};
    decimal_parse(text, strlen(text), &each);
    decimal_parse(factor, strlen(factor), &units);
    decimal_format((Wide)clamp_wide(each.millionths, INT64_MAX) *
                       clamp_wide(units.millionths, INT64_MAX) / MILLION,
                   text);
}

static json_t *read_number(Cells *cells, const SheetRow *row, const Column *column) {
    const Layout *layout = cells->layout;
    Numeral numeral = numeral_of(row, column_in_row(column, row));
    const char *number =
        plain_number(cells, row, column_in_row(column, row), column->field->name, &numeral);
    const char *unit = unit_of(layout, row, column, &numeral);
    if (numeral.is_compound && !layout->has_unit) {
        reader_refuse(layout->reader, FAULT_UNREADABLE, row->line,
                      "the %s \"%.60s\" has two units, and this type converts none: use one",
                      column->field->name, number);
    }
    bool keeps_unit = layout->has_unit && column == layout->columns && !numeral.is_compound &&
                      unit_of_length(unit) != NO_UNIT;
    char text[2 * NUMERAL_SIZE];
    char *end = stpcpy(text, number);
    if (keeps_unit) {
        stpcpy(stpcpy(end, " "), unit);
    }
    if (column == layout->quantity && layout->multiplier != NO_COLUMN) {
        multiply(cells, row, text);
    }
    return json_string_nocheck(text);
}

/* A class is a number where the cell is one as JSON would write it. */
static json_t *read_text(const char *cell, const Field *field) {
    enum { EXACT_DIGITS = 15 };
    size_t size = strlen(cell);
    bool is_number = field->kind == KIND_LABEL && size <= EXACT_DIGITS &&
                     strspn(cell, "0123456789") == size && (*cell != '0' || size == 1);
    return is_number ? json_loads(cell, JSON_DECODE_ANY, NULL) : json_string_nocheck(cell);
}

json_t *cells_read_row(Cells *cells, const SheetRow *row) {
    const Layout *layout = cells->layout;
    json_t *object = json_object();
    for (const Column *column = layout->columns; column < layout->columns + layout->count;
         column++) {
        const char *cell = sheet_cell(row, column_in_row(column, row));
        if (column->is_dimension) {
            if (column == layout->columns) {
                json_object_set_new_nocheck(object, "sizes", json_array());
            }
            json_array_append_new(json_object_get(object, "sizes"),
                                  read_number(cells, row, column));
        } else if (*cell && !(holds_numbers(column) && is_left_out(layout, row, column))) {
            json_object_set_new_nocheck(object, column->field->name,
                                        holds_numbers(column) ? read_number(cells, row, column)
                                                              : read_text(cell, column->field));
        }
    }
    return reader_from_line(layout->reader, object, row->line);
}
