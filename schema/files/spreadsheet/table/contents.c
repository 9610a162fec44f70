#include "schema/files/spreadsheet/table/table.h"

#include <string.h>

static void count_number(Contents *contents, const Numeral *numeral, double *previous) {
    double value = numeral_value(numeral, MARK_POINT);
    contents->counts += numeral_counts(numeral);
    contents->lengths += unit_of_length(numeral->unit) != NO_UNIT;
    contents->varies |= contents->numbers > 0 && value != *previous;
    contents->rises &= contents->numbers == 0 || value > *previous;
    contents->zeros += value == 0;
    contents->angles += value == 90 || value == 45 || value == 22.5 || value == 135 || value == -45;
    contents->sum += value;
    contents->least = fmin(contents->least, value);
    contents->largest = fmax(contents->largest, value);
    contents->numbers++;
    *previous = value;
}

Contents column_contents(const Layout *layout, int index) {
    Contents contents = {.rises = true, .least = INFINITY};
    double previous = 0;
    for (int r = layout->first_row; r < layout->sheet.rows.count; r++) {
        const SheetRow *row = &layout->sheet.rows.at[r];
        const char *cell = sheet_cell(row, index);
        Numeral numeral;
        if (!*cell || (row->filled == 1 && layout_top_row(layout)->filled > 1) ||
            line_ranges_hold(&layout->options->skipped_lines, row->line)) {
            continue;
        }
        contents.filled++;
        if (numeral_at(row, index, &numeral)) {
            count_number(&contents, &numeral, &previous);
        } else {
            contents.units += unit_of_length(unit_named(cell)) != NO_UNIT;
        }
        contents.formulas += strcmp(cell, UNSAVED_FORMULA) == 0;
        Switch position = label_as_switch(cell);
        contents.yes += position == SWITCH_YES;
        contents.no += position == SWITCH_NO;
    }
    return contents;
}

/* NAN unless the cell is a number with a unit of length, its own or its heading's. */
static double metres_in(const Layout *layout, const SheetRow *row, int column) {
    Numeral numeral;
    if (!numeral_at(row, column, &numeral)) {
        return NAN;
    }
    Unit unit = unit_of_length(numeral.unit ? numeral.unit : layout->headings[column].unit);
    return unit == NO_UNIT ? NAN : numeral_value(&numeral, MARK_POINT) * unit_in_metres(unit);
}

bool columns_differ(const Layout *layout, int first, int second) {
    const double rounding_metres = 0.001;
    bool units_differ = layout->headings[first].unit != layout->headings[second].unit;
    for (int r = layout->first_row; r < layout->sheet.rows.count; r++) {
        const SheetRow *row = &layout->sheet.rows.at[r];
        const char *one = sheet_cell(row, first);
        const char *other = sheet_cell(row, second);
        bool agree = units_differ ? fabs(metres_in(layout, row, first) -
                                         metres_in(layout, row, second)) < rounding_metres
                                  : strcmp(one, other) == 0;
        if (!agree && (numeral_is(one) || numeral_is(other))) {
            return true;
        }
    }
    return false;
}
