#include "schema/files/spreadsheet/rows/entries.h"

#include <string.h>

#include "schema/files/spreadsheet/rows/remarks.h"
#include "schema/files/spreadsheet/rows/totals.h"
#include "schema/files/spreadsheet/sheet/delimited.h"
#include "schema/files/spreadsheet/table/contents.h"
#include "schema/files/spreadsheet/table/header.h"
#include "schema/files/spreadsheet/table/trace.h"
#include "schema/files/spreadsheet/words/label.h"

typedef struct Selection {
    const Layout *layout;
    Tally tally;
    int foot;            /* the first row after the last that has a size */
    Switch empty_switch; /* what an empty cell in the column of switches stands for */
    int type_column;     /* the column that may say "Sheet goods", or NO_COLUMN */
    const char *section; /* its heading */
    bool is_in_summary;
    bool may_be_stock;
} Selection;

static const char *size_cell(const Layout *layout, const SheetRow *row) {
    return sheet_cell(row, column_in_row(layout->columns, row));
}

static bool says_nothing(const char *cell) {
    Word word;
    return !word_take(&cell, &word);
}

/* A line of dashes, as reports and Markdown draw one. */
static bool is_rule(const SheetRow *row) {
    for (int c = 0; c < row->width; c++) {
        if (row->cells[c][strspn(row->cells[c], "-=_*+:| ")] ||
            strcmp(row->cells[c], UNSAVED_FORMULA) == 0) {
            return false;
        }
    }
    return true;
}

/* The `Frames` of `2. Frames`, or else the text itself. */
static const char *after_ordinal(const char *text) {
    size_t digits = strspn(text, "0123456789");
    bool is_ordinal = digits > 0 && digits <= 2 && (text[digits] == '.' || text[digits] == ')') &&
                      text[digits + 1] == ' ' && !strpbrk(text + digits, "0123456789");
    return is_ordinal ? text + digits + 2 : text;
}

/* A lone text, such as the heading of a section or a remark at the foot. It must not be a whole
 * item that has ended up in one cell. */
static bool is_note(const Layout *layout, const SheetRow *row, bool at_foot) {
    const char *text = row->cells[row->width - 1];
    bool is_only_column = layout_top_row(layout)->filled == 1;
    bool is_in_numbers =
        row->width - 1 == layout->columns->index || row->width - 1 == layout->quantity->index;
    if (row->filled > 1 || (is_in_numbers && numeral_is(text))) {
        return false;
    }
    if (!layout->sheet.delimiter && !layout->sheet.name) {
        return true; /* typed lines, whose reader has told items from headings */
    }
    MaterialLabel material = label_as_material(text);
    if (material.has_word ||
        (material.has_section && !is_only_column && !text_resembles_row(text, ";\t"))) {
        return material.has_section || !text_resembles_row(text, ",;\t");
    }
    if (is_only_column || text_resembles_row(text, ",;\t")) {
        return false;
    }
    text = after_ordinal(text);
    const char *digits = strpbrk(text, "0123456789");
    return !digits || numeral_is(text) ||
           (digits > text && (at_foot || strlen(digits) <= 2 || digits[-1] != ' '));
}

/* Its first cell may differ, and then heads a section. */
static bool repeats_header(const Layout *layout, const SheetRow *row) {
    const SheetRow *header = layout->header;
    bool same = header && *sheet_cell(row, layout->columns->index);
    for (int c = 0; same && c < layout->width; c++) {
        bool may_differ =
            !layout->is_read[c] ? !heading_property(layout->headings[c]) : c == layout->id->index;
        same = may_differ || strcasecmp(sheet_cell(header, c), sheet_cell(row, c)) == 0;
    }
    return same && row_count_numbers(row) == 0;
}

static bool is_switched_off(const Selection *selection, const SheetRow *row) {
    const Layout *layout = selection->layout;
    if (layout->enabled == NO_COLUMN) {
        return false;
    }
    const char *cell = sheet_cell(row, layout->enabled);
    layout_require_value(layout, row, layout->enabled);
    Switch position = label_as_switch(cell);
    position = position == SWITCH_EMPTY ? selection->empty_switch : position;
    if (position == SWITCH_UNKNOWN) {
        reader_refuse(layout->reader, FAULT_UNREADABLE, row->line,
                      "\"%.60s\" in column %s is neither yes nor no: write one, or add "
                      "enabled_column=none to the query",
                      cell, layout_column_name(layout, layout->enabled).text);
    }
    bool excludes = layout->headings[layout->enabled].meanings & (IS(DISABLED) | IS(DONE));
    return (position == SWITCH_YES) == excludes;
}

/* Where only one answer is ever written, an empty cell is the other. */
static Switch meaning_of_empty_switch(const Layout *layout) {
    if (layout->enabled == NO_COLUMN) {
        return SWITCH_UNKNOWN;
    }
    Contents contents = column_contents(layout, layout->enabled);
    bool excludes = layout->headings[layout->enabled].meanings & (IS(DISABLED) | IS(DONE));
    return excludes            ? SWITCH_NO
           : contents.yes == 0 ? SWITCH_YES
           : contents.no == 0  ? SWITCH_NO
                               : SWITCH_UNKNOWN;
}

static bool is_blank_or_zero(const char *cell) {
    Numeral numeral;
    return (says_nothing(cell) && strcmp(cell, UNSAVED_FORMULA) != 0) ||
           (numeral_parse(cell, &numeral) && numeral_value(&numeral, MARK_POINT) == 0);
}

/* A row without a length, in a bill of materials that has such things too. An assembly that is
 * wanted more than once may multiply the rows below it, and so is not passed over. */
static bool is_no_bar(const Layout *layout, const SheetRow *row) {
    if (!layout->has_materials || !is_blank_or_zero(size_cell(layout, row))) {
        return false;
    }
    Meanings meanings = 0;
    for (int c = 0; c < row->width; c++) {
        meanings |= phrase_meanings(row->cells[c]);
    }
    int id = layout->id->index;
    bool is_undescribed = id != NO_COLUMN && layout->headings[id].meanings & IS(DESCRIPTION) &&
                          row_count_numbers(row) == row->filled;
    return is_undescribed || meanings & IS(NO_BAR) ||
           (meanings & IS(ASSEMBLY) && strcmp(sheet_cell(row, layout->quantity->index), "1") == 0);
}

static Remark reason_to_skip(const Selection *selection, const SheetRow *row) {
    const Layout *layout = selection->layout;
    int hidden_rows = layout->options->hidden_rows;
    if ((row->look == ROW_HIDDEN && hidden_rows != HIDDEN_READ) ||
        (row->look == ROW_FOLDED && hidden_rows == HIDDEN_SKIP)) {
        return SKIPPED_HIDDEN;
    }
    /* A lone text that is no note may be a whole item in one cell. */
    if (row->filled > 1 && layout->quantity->index != NO_COLUMN &&
        is_blank_or_zero(size_cell(layout, row)) &&
        is_blank_or_zero(sheet_cell(row, layout->quantity->index))) {
        return SKIPPED_EMPTY;
    }
    if (is_no_bar(layout, row)) {
        return SKIPPED_NO_BAR;
    }
    return is_switched_off(selection, row) ? SKIPPED_OFF : NO_REMARK;
}

static Remark reason_to_doubt(const Selection *selection, const SheetRow *row) {
    const Layout *layout = selection->layout;
    if (row->look == ROW_STRUCK_OUT) {
        return READ_STRUCK_OUT;
    }
    if (row->look == ROW_FOLDED && layout->options->hidden_rows == NOT_GIVEN) {
        return READ_FOLDED;
    }
    if (layout->quantity->index == NO_COLUMN && !layout->quantity->choice &&
        label_holds_count(sheet_cell(row, layout->id->index))) {
        return READ_LIKE_SEVERAL;
    }
    if (!layout->has_materials || layout->is_stock) {
        return NO_REMARK;
    }
    if (phrase_meanings(sheet_cell(row, selection->type_column)) & IS(GOODS)) {
        return READ_LIKE_GOODS;
    }
    return selection->may_be_stock || label_is_stock(sheet_first_cell(row)) ? READ_LIKE_STOCK
                                                                            : NO_REMARK;
}

static void begin_section(Selection *selection, const char *heading) {
    tally_begin_section(&selection->tally);
    selection->section = heading;
    selection->is_in_summary = false;
    selection->may_be_stock = label_may_be_stock(heading);
}

/* A header, a note or a total, or else NO_REMARK or READ_LIKE_TOTAL. */
static Remark place_in_list(Selection *selection, int index) {
    const Layout *layout = selection->layout;
    const SheetRow *row = &layout->sheet.rows.at[index];
    if (repeats_header(layout, row)) {
        if (strcasecmp(row->cells[0], layout->header->cells[0]) != 0) {
            begin_section(selection, row->cells[0]);
        }
        return SKIPPED_HEADER;
    }
    selection->is_in_summary |= row->filled == 1 && label_is_summary(sheet_first_cell(row));
    TotalVerdict verdict = tally_judge(&selection->tally, layout, row);
    if (verdict != IS_TOTAL && is_note(layout, row, index >= selection->foot)) {
        begin_section(selection, sheet_first_cell(row));
        return SKIPPED_NOTE;
    }
    if (verdict == IS_TOTAL || selection->is_in_summary) {
        return SKIPPED_TOTAL;
    }
    if (index < selection->foot && !numeral_is(size_cell(layout, row)) &&
        header_score(layout, row) >= SCORE_OF_TWO_FIELDS) {
        reader_refuse(
            layout->reader, FAULT_UNREADABLE, row->line,
            "this is a second header, with other columns than line %d: give both tables the "
            "same, or head a table of stock \"Stock\"",
            layout_top_row(layout)->line);
    }
    return verdict == IS_ITEM_LIKE_TOTAL ? READ_LIKE_TOTAL : NO_REMARK;
}

static Remark remark_on(Selection *selection, int index) {
    const Layout *layout = selection->layout;
    const SheetRow *row = &layout->sheet.rows.at[index];
    if (!layout->is_stock && line_ranges_hold(&layout->options->kept_lines, row->line)) {
        return NO_REMARK;
    }
    if (!layout->is_stock && line_ranges_hold(&layout->options->skipped_lines, row->line)) {
        return SKIPPED_ASKED;
    }
    Remark place = place_in_list(selection, index);
    Remark skip = remark_skips(place) ? place : reason_to_skip(selection, row);
    return skip != NO_REMARK ? skip : place != NO_REMARK ? place : reason_to_doubt(selection, row);
}

static void check_title(const Layout *layout) {
    const SheetRow *rows = layout->sheet.rows.at;
    const SheetRow *top = layout_top_row(layout);
    for (const SheetRow *row = rows; row < top; row++) {
        if (numeral_is(sheet_cell(row, layout->columns->index)) &&
            numeral_is(sheet_cell(row, layout->quantity->index)) &&
            !line_ranges_hold(&layout->options->skipped_lines, row->line)) {
            reader_refuse(layout->reader, FAULT_UNREADABLE, row->line,
                          "this looks like an item above the header on line %d: move it, or add "
                          "skip_lines=%d to the query",
                          top->line, row->line);
        }
    }
    if (top > rows && !layout->is_stock) {
        reader_warn(layout->reader, "what stands above line %d was skipped as a title", top->line);
    }
}

/* A delimiter within a cell, as in 1,250 without quotes, shifts the cells that follow it. Between
 * blanks, so does an empty cell. */
static void check_widths(const Layout *layout, const Entries *entries) {
    char delimiter = layout->sheet.delimiter;
    int narrowest = MAX_COLUMNS;
    for (int r = 0; r < entries->count; r++) {
        narrowest = min_int(narrowest, entries->at[r].row->fields);
    }
    for (int r = 0; r < entries->count && delimiter; r++) {
        const SheetRow *row = entries->at[r].row;
        const SheetRow *top = layout->header ? layout->header : entries->at[0].row;
        bool stands_out = delimiter == ',' && row->fields > narrowest;
        if (delimiter == ' '
                ? row->fields != top->fields
                : row->width > top->fields || (stands_out && row->fields > top->fields)) {
            reader_refuse(layout->reader, FAULT_UNREADABLE, row->line,
                          "the row has %d cells, but line %d has %d: %s", row->fields, top->line,
                          top->fields,
                          delimiter == ' ' ? "set the cells apart with tabs, commas or semicolons"
                                           : "put quotes around a number or text that holds the "
                                             "delimiter, and give every column a heading");
        }
    }
}

/* The first section's heading may stand above the header, or in its first cell. */
static const char *first_section(const Layout *layout) {
    const SheetRow *top = layout_top_row(layout);
    if (top > layout->sheet.rows.at && top[-1].filled == 1) {
        return sheet_first_cell(top - 1);
    }
    return layout->header && label_as_material(top->cells[0]).has_word ? top->cells[0] : "";
}

static Selection selection_for(const Layout *layout) {
    Selection selection = {layout, .foot = layout->sheet.rows.count,
                           .empty_switch = meaning_of_empty_switch(layout),
                           .type_column = NO_COLUMN, .section = first_section(layout)};
    while (selection.foot > layout->first_row &&
           !numeral_is(size_cell(layout, &layout->sheet.rows.at[selection.foot - 1]))) {
        selection.foot--;
    }
    for (int c = MAX_COLUMNS - 1; c >= 0; c--) {
        selection.type_column = layout->headings[c].meanings & IS(TYPE) ? c : selection.type_column;
    }
    return selection;
}

static void trace_skip(const Layout *layout, int row, const char *reason) {
    ListTrace *trace = layout->reader->trace;
    if (trace && trace->layout == layout) {
        if (!trace->skips) {
            trace->skips =
                ARENA_NEW(layout->reader->scratch, const char *, layout->sheet.rows.count);
        }
        trace->skips[row] = reason;
    }
}

Entries entries_select(const Layout *layout) {
    check_title(layout);
    Selection selection = selection_for(layout);
    Entries entries = {0};
    Remarks remarks = {0};
    for (int r = layout->first_row; r < layout->sheet.rows.count; r++) {
        const SheetRow *row = &layout->sheet.rows.at[r];
        reader_poll(layout->reader);
        if (is_rule(row)) {
            trace_skip(layout, r, "skipped as a rule");
            continue;
        }
        Remark remark = remark_on(&selection, r);
        remarks_add(&remarks, remark, row->line);
        if (remark_skips(remark)) {
            trace_skip(layout, r, remark_text(remark));
        } else {
            VECTOR_PUSH(layout->reader->scratch, entries, (Entry){row, selection.section});
        }
    }
    remarks_warn(&remarks, layout);
    check_widths(layout, &entries);
    return entries;
}
