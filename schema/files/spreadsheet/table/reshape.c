#include "schema/files/spreadsheet/table/table.h"

#include <stdlib.h>
#include <string.h>

/* The unit of a column that holds a length or a part of one, or NO_UNIT. */
static Unit unit_of_part(const Layout *layout, int column) {
    Heading heading = layout->headings[column];
    const char *alone = unit_named(sheet_cell(layout->header, column));
    return unit_of_length(alone                                         ? alone
                          : heading_fit(heading, "length") >= FIT_LOOSE ? heading.unit
                                                                        : NULL);
}

static void join_cells(Layout *layout, int column, const char *sign) {
    for (int r = layout->first_row; r < layout->sheet.rows.count; r++) {
        SheetRow *row = &layout->sheet.rows.at[r];
        const char *whole = sheet_cell(row, column);
        const char *rest = sheet_cell(row, column + 1);
        if (numeral_is(rest) && (!*whole || numeral_is(whole))) {
            const char *joined =
                reader_format(layout->reader, "%s%s %s", *whole ? whole : "0", sign, rest);
            row->filled -= *whole != '\0';
            row->cells[column] = joined;
            row->cells[column + 1] = "";
        }
    }
    layout->headings[column].meanings =
        (layout->headings[column].meanings & ~IS(UNKNOWN)) | IS(LENGTH);
    layout->headings[column + 1] = (Heading){IS(OTHER), NULL};
}

/* Feet, inches and their fraction may each have a column. One that holds the whole length in inches
 * passes a foot. */
static void join_feet_and_inches(Layout *layout) {
    for (int c = layout->width - 2; c >= 0; c--) {
        Unit unit = unit_of_part(layout, c);
        bool are_inches = unit == UNIT_FT && unit_of_part(layout, c + 1) == UNIT_IN &&
                          column_contents(layout, c + 1).largest < 12;
        if (are_inches ||
            (unit == UNIT_IN && strncasecmp(sheet_cell(layout->header, c + 1), "frac", 4) == 0)) {
            join_cells(layout, c, are_inches ? "'" : "");
            layout->headings[c].unit = unit_name(unit);
        }
    }
}

/* As `D10`, `Ø12`, `T16` and `#4` do, and unlike the legs `L1` and `L2`. */
static bool names_diameter(const char *heading) {
    enum { LEAST_MM = 6, LEAST_EIGHTHS = 3, MOST_MM = 60 };
    Word sign;
    Word number;
    if (!word_take(&heading, &sign) || !word_take(&heading, &number) ||
        strlen(heading) > strlen(" (mm)")) {
        return false;
    }
    long size = strtol(number.text, NULL, 10);
    bool is_sign =
        word_meanings(sign.text) & IS(DIAMETER) || (!sign.text[1] && strchr("#hnrty", *sign.text));
    return is_sign && size >= (*sign.text == '#' ? LEAST_EIGHTHS : LEAST_MM) && size <= MOST_MM;
}

/* A copy of the row with two more cells, in place of those under the diameters. */
static void add_with(SheetBuilder *builder, const SheetRow *row, const IntVector *across,
                     const char *quantity, const char *diameter, unsigned marks) {
    /* The numbers of the columns could not be known for that afterwards. */
    bool is_numbering = true;
    for (int c = 0; c < row->width; c++) {
        is_numbering &= strtol(row->cells[c], NULL, 10) == c + 1;
    }
    builder->row = (SheetRow){.line = row->line, .look = is_numbering ? ROW_UNLIKE : row->look};
    for (int c = 0, k = 0; c < max_int(row->fields, across->at[1] + 1); c++) {
        bool is_across = k < across->count && c == across->at[k];
        const char *cell = !is_across ? sheet_cell(row, c)
                           : k == 0   ? quantity
                           : k == 1   ? diameter
                                      : "";
        sheet_set_cell(builder, c, cell, is_across ? marks : sheet_marks(row, c));
        k += is_across;
    }
    sheet_end_row(builder);
}

/* A schedule of rebar may have a column for each diameter. Its cells are quantities, or beside a
 * column of those they are totals, whose place still tells the diameter. */
static void unpivot_diameters(Layout *layout) {
    IntVector across = {0};
    bool has_quantity = false;
    for (int c = 0; c < layout->header->width; c++) {
        has_quantity |= heading_fit(layout->headings[c], "quantity") > FIT_MULTIPLIER;
        if (names_diameter(layout->header->cells[c])) {
            VECTOR_PUSH(layout->reader->scratch, across, c);
        } else if (heading_property(layout->headings[c]) == IS(DIAMETER)) {
            return;
        }
    }
    if (across.count < 2) {
        return;
    }
    SheetBuilder builder = {.arena = layout->reader->scratch, .sheet = layout->sheet};
    memset(&builder.sheet.rows, 0, sizeof builder.sheet.rows);
    const SheetRow *rows = layout->sheet.rows.at;
    for (const SheetRow *row = rows; row < rows + layout->sheet.rows.count; row++) {
        int before = builder.sheet.rows.count;
        for (int k = 0; k < across.count && row >= rows + layout->first_row; k++) {
            const char *cell = sheet_cell(row, across.at[k]);
            if (!cell[strspn(cell, "0-.,")]) {
                continue;
            }
            if (has_quantity && builder.sheet.rows.count > before) {
                if (label_as_total(sheet_first_cell(row)) == TOTAL_NOT) {
                    reader_warn(layout->reader,
                                "line %d has one quantity and several diameters, so their columns "
                                "were not read as quantities",
                                row->line);
                    return;
                }
            } else {
                sheet_require_room(layout->reader, builder.sheet.rows.count, row->line);
                add_with(&builder, row, &across, has_quantity ? "" : cell,
                         layout->header->cells[across.at[k]], sheet_marks(row, across.at[k]));
            }
        }
        if (row == layout->header) {
            add_with(&builder, row, &across, has_quantity ? "" : "quantity", "diameter", 0);
        } else if (builder.sheet.rows.count == before && row >= rows + layout->first_row &&
                   row->filled > 1) {
            add_with(&builder, row, &across, has_quantity ? "" : "0", "", 0);
        } else if (builder.sheet.rows.count == before) {
            VECTOR_PUSH(builder.arena, builder.sheet.rows, *row);
        }
    }
    layout->header = builder.sheet.rows.at + (layout->header - rows);
    layout->sheet = builder.sheet;
    for (int k = 0; k < across.count; k++) {
        layout->headings[across.at[k]] = heading_parse(sheet_cell(layout->header, across.at[k]));
    }
}

Sheet sheet_stacked(Reader *reader, const Sheet *sheet) {
    SheetBuilder builder = {
        .arena = reader->scratch, .sheet.name = sheet->name, .sheet.delimiter = sheet->delimiter};
    for (const SheetRow *row = sheet->rows.at; row < sheet->rows.at + sheet->rows.count; row++) {
        for (int c = 0; c < row->width; c++) {
            sheet_require_room(reader, builder.sheet.rows.count, row->line);
            builder.row = (SheetRow){.line = row->line, .look = row->look};
            sheet_set_cell(&builder, 0, row->cells[c], sheet_marks(row, c));
            sheet_end_row(&builder);
        }
    }
    return builder.sheet;
}

void layout_reshape(Layout *layout) {
    join_feet_and_inches(layout);
    if (layout->has_materials && !layout->is_stock && !layout->quantity->choice) {
        unpivot_diameters(layout);
    }
}
