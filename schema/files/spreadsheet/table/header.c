#include "schema/files/spreadsheet/table/table.h"

#include <stdio.h>
#include <string.h>

#include "schema/files/spreadsheet/text/text.h"

/* In the stock's own table, `Stock length` is the length and `In stock` the quantity. */
static Heading heading_in(const Layout *layout, const char *cell) {
    Heading heading = heading_parse(cell);
    if (layout->is_stock && heading.meanings & IS(STOCK)) {
        heading.meanings &= ~IS(STOCK);
        bool is_alone = !(heading.meanings & ~(IS(FILLER) | IS(BARS) | IS(PIECES)));
        heading.meanings |= is_alone ? IS(AMOUNT) : 0;
    }
    return heading;
}

/* The fields that a cell could head, as bits. */
static uint64_t fields_named(const Layout *layout, const char *cell) {
    if (!*cell || text_resembles_row(cell, ";\t")) {
        return 0;
    }
    Heading heading = heading_in(layout, cell);
    /* A bar's `Unit qty` is its length. */
    uint64_t named = layout->has_unit && heading.meanings == (IS(UNIT) | IS(QUANTITY));
    for (int k = 0; k < layout->count; k++) {
        const Column *column = &layout->columns[k];
        bool is_chosen = column->choice && heading_is_named(cell, column->choice);
        named |= (uint64_t)(is_chosen || heading_fit(heading, column->field->name) > FIT_NUMBER)
                 << k;
    }
    return named;
}

int header_score(const Layout *layout, const SheetRow *row) {
    enum { HEADINGS_PER_NUMBER = 8 };
    uint64_t named = 0;
    int numbers = 0;
    bool is_past_table = false; /* where settings such as a kerf may stand */
    for (int c = 0; c < row->width && HEADINGS_PER_NUMBER * numbers <= row->filled; c++) {
        numbers += !is_past_table && numeral_is(row->cells[c]);
        named |= fields_named(layout, row->cells[c]);
        is_past_table |= !*row->cells[c] && named & 1 && named > 1;
    }
    if (!(named & 1) ||
        (numbers > 0 && (named == 1 || HEADINGS_PER_NUMBER * numbers > row->filled))) {
        return 0;
    }
    /* A wide export may have a number among its headings. Any header without one goes before it. */
    return numbers > 0
               ? MAX_COLUMNS
               : __builtin_popcountll(named) * MAX_COLUMNS + min_int(row->filled, MAX_COLUMNS - 1);
}

/* Whether a row only groups the columns of the header below it, as `Finished` and `Rough` do. */
static bool groups_columns(const Layout *layout, const SheetRow *row) {
    for (int c = 0; c < row->width; c++) {
        bool spans = !*sheet_cell(row, c + 1) && *sheet_cell(row + 1, c + 1);
        if (fields_named(layout, row->cells[c]) & 1 &&
            !(spans && heading_parse(row->cells[c]).meanings & IS(RAW))) {
            return false;
        }
    }
    return header_score(layout, row + 1) > 0;
}

int header_find(const Layout *layout, const Sheet *sheet, int *place) {
    int best = 0;
    for (int r = 0; r < sheet->rows.count && r < MAX_TITLE_ROWS; r++) {
        int score = header_score(layout, &sheet->rows.at[r]);
        if (score > best &&
            !(r + 1 < sheet->rows.count && groups_columns(layout, &sheet->rows.at[r]))) {
            best = score;
            *place = r;
        }
    }
    return best;
}

/* A table in a drawing often grows upward, from a header at its foot. */
static void raise_header(const Layout *layout, Sheet *sheet) {
    SheetRow *rows = sheet->rows.at;
    int last = sheet->rows.count - 1;
    int first = sheet_first_with_number(sheet);
    Sheet title = {.rows = {rows, first, first}};
    if (first < last && rows[last].filled > 1 && rows[last].fields >= rows[first].width &&
        header_score(layout, &rows[last]) >= SCORE_OF_TWO_FIELDS &&
        header_find(layout, &title, &(int){0}) < SCORE_OF_TWO_FIELDS) {
        SheetRow header = rows[last];
        memmove(rows + first + 1, rows + first, (size_t)(last - first) * sizeof *rows);
        rows[first] = header;
    }
}

static void place_header(Layout *layout) {
    const Sheet *sheet = &layout->sheet;
    int place = sheet_first_with_number(sheet) - 1;
    /* A row of several words above the numbers is a header too, if an unknown one. */
    if (header_find(layout, sheet, &place) > 0 ||
        (place >= 0 && sheet->rows.at[place].filled > 1)) {
        layout->header = &sheet->rows.at[place];
    }
    layout->first_row = place + 1;
    while (
        !layout->header && layout->first_row < sheet->rows.count - 1 &&
        line_ranges_hold(&layout->options->skipped_lines, sheet->rows.at[layout->first_row].line)) {
        layout->first_row++;
    }
    if (!layout->header && layout->first_row == sheet->rows.count) {
        reader_refuse(layout->reader, FAULT_UNREADABLE, 1, "the file has no row of numbers");
    }
}

/* The row above may group the columns, as `Finished` does, and hold the headings that are as high
 * as both rows. */
static void parse_headings(Layout *layout) {
    const SheetRow *header = layout->header;
    bool has_upper = header > layout->sheet.rows.at && header[-1].filled > 1 &&
                     row_count_numbers(header - 1) == 0;
    const SheetRow *upper = has_upper ? header - 1 : &(SheetRow){0};
    const char *group = "";
    layout->width = max_int(header->width, upper->width);
    for (int c = 0; c < layout->width; c++) {
        group = *sheet_cell(upper, c) ? upper->cells[c] : group;
        layout->headings[c] =
            heading_in(layout, sheet_cell(*sheet_cell(header, c) ? header : upper, c));
        heading_qualify(&layout->headings[c], group);
        if (unit_of_length(unit_named(sheet_cell(header, c))) != NO_UNIT) {
            layout->headings[c].unit = unit_named(header->cells[c]);
        }
    }
}

/* Whether a row's cells are all units, dashes, repeats of the header, or words such as `Each`. */
static bool continues_header(const Layout *layout, const SheetRow *row) {
    const Meanings qualifiers = IS(EACH) | IS(TOTAL) | IS(RAW) | IS(FINISHED);
    int units = 0;
    int others = 0;
    for (int c = 0; c < row->width; c++) {
        const char *cell = row->cells[c];
        units += unit_named(cell) != NULL;
        others += strcmp(cell, "-") == 0 || phrase_meanings(cell) & qualifiers ||
                  (*cell && strcmp(cell, sheet_cell(layout->header, c)) == 0);
    }
    return row_count_numbers(row) == 0 && (units > 0 || (others > 1 && others == row->filled));
}

/* A cell below an empty one belongs to the heading on its left, which spans both. */
static void take_lower_row(Layout *layout) {
    const SheetRow *row = &layout->sheet.rows.at[layout->first_row++];
    reader_warn(layout->reader,
                "line %d was read as part of the header, such as the units of the columns",
                row->line);
    Heading spanning = {0};
    for (int c = 0; c < row->width; c++) {
        Heading *heading = &layout->headings[c];
        spanning = heading->meanings || !*row->cells[c] ? *heading : spanning;
        *heading = spanning;
        heading->unit = heading->unit ? heading->unit : unit_named(row->cells[c]);
        if (strcmp(row->cells[c], sheet_cell(layout->header, c)) != 0) {
            heading_qualify(heading, row->cells[c]);
        }
    }
    layout->width = max_int(layout->width, row->width);
}

/* The first of the last few rows, or of the notes below the last number if there are more. */
static int start_of_foot(const Layout *layout) {
    enum { LEAST_AT_FOOT = 5 };
    const Sheet *sheet = &layout->sheet;
    int foot = sheet->rows.count;
    while (foot > layout->first_row && row_count_numbers(&sheet->rows.at[foot - 1]) == 0) {
        foot--;
    }
    return max_int(layout->first_row, min_int(foot, sheet->rows.count - LEAST_AT_FOOT));
}

/* A title or a note such as `All lengths in m` gives the unit of the headings that have none. */
static void take_unit_from_notes(Layout *layout) {
    const Sheet *sheet = &layout->sheet;
    int foot = start_of_foot(layout);
    for (int r = 0; r < sheet->rows.count; r++) {
        const SheetRow *row = &sheet->rows.at[r];
        bool is_outside = row < layout->header || r >= foot;
        if (!is_outside || row->filled > 2 || row_count_numbers(row) > 0) {
            continue;
        }
        Heading note = heading_parse(sheet_first_cell(row));
        const char *unit = note.unit ? note.unit : unit_named(row->cells[row->width - 1]);
        if (unit_of_length(unit) == NO_UNIT || strpbrk(sheet_first_cell(row), "0123456789") ||
            !(note.meanings & (IS(LENGTH) | IS(SIZE) | IS(UNIT) | IS(ASSEMBLIES))) ||
            note.meanings & (IS(TOTAL) | IS(STOCK))) {
            continue;
        }
        for (int c = 0; c < layout->width; c++) {
            Heading *heading = &layout->headings[c];
            heading->unit =
                !heading->unit && heading_fit(*heading, "length") ? unit : heading->unit;
        }
    }
}

/* `Frames` counts the units where another heading is `Qty per frame`. */
static void mark_multipliers(Layout *layout) {
    enum { LEAST_STEM = 4 };
    int each = 0;
    while (each < layout->width &&
           heading_fit(layout->headings[each], "quantity") != FIT_PER_UNIT) {
        each++;
    }
    Word unit = {0};
    Word word;
    for (const char *rest = each < layout->width ? sheet_cell(layout->header, each) : "";
         word_take(&rest, &word);) {
        unit = word;
    }
    for (int c = 0; c < layout->width && strlen(unit.text) >= LEAST_STEM; c++) {
        Heading *heading = &layout->headings[c];
        bool counts = heading->meanings & (IS(QUANTITY) | IS(AMOUNT) | IS(OF));
        for (const char *rest = sheet_cell(layout->header, c);
             c != each && word_take(&rest, &word);) {
            if (strncmp(word.text, unit.text, strlen(unit.text)) == 0 &&
                (counts || word.text[strlen(unit.text)]) &&
                !(heading->meanings & (IS(EACH) | IS(TOTAL) | IS(LENGTH)))) {
                heading->meanings = IS(ASSEMBLIES);
            }
        }
    }
}

void header_read(Layout *layout, Sheet sheet) {
    for (int r = 0; r < sheet.rows.count && layout->is_timed; r++) {
        for (int c = 0; c < sheet.rows.at[r].width; c++) {
            sheet.rows.at[r].cells[c] = numeral_of_clock(layout->reader, sheet.rows.at[r].cells[c]);
        }
    }
    raise_header(layout, &sheet);
    layout->sheet = sheet;
    place_header(layout);
    if (!layout->header) {
        return;
    }
    parse_headings(layout);
    if (layout->first_row < sheet.rows.count &&
        continues_header(layout, &sheet.rows.at[layout->first_row])) {
        take_lower_row(layout);
    }
    mark_multipliers(layout);
    if (layout->has_unit) {
        take_unit_from_notes(layout);
        layout_reshape(layout);
    }
}
