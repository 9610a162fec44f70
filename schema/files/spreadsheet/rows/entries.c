#include "schema/files/spreadsheet/rows/rows.h"

#include <stdlib.h>
#include <string.h>

#include "schema/files/spreadsheet/table/table.h"
#include "schema/files/spreadsheet/text/text.h"
#include "schema/files/spreadsheet/words/words.h"

typedef struct Selection {
    const Layout *layout;
    Tally tally;
    int foot;            /* the first row after the last that has a size */
    Switch empty_switch; /* what an empty cell in the column of switches stands for */
    int type_column;     /* the column that may say "Sheet goods", or NO_COLUMN */
    const char *section; /* its heading */
    bool is_in_summary;
    bool may_be_stock;
    Question *question; /* of the first row that cannot be read, or NULL */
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
            !layout->roles[c] ? !heading_property(layout->headings[c]) : c == layout->id->index;
        same = may_differ || strcasecmp(sheet_cell(header, c), sheet_cell(row, c)) == 0;
    }
    return same && row_count_numbers(row) == 0;
}

/* Forms may number their columns below the headings. A first item would be more like the others. */
static bool numbers_columns(const Layout *layout, const SheetRow *row) {
    enum { LEAST_COLUMNS = 3, LEAST_RATIO = 10 };
    const Contents *sizes = &layout->contents[layout->columns->index];
    bool is_unlike = sizes->sum > LEAST_RATIO * (layout->columns->index + 1.0) * sizes->numbers;
    long next = 1;
    for (int c = 0; c < row->width; c++) {
        char *end = NULL;
        if (*row->cells[c] &&
            (strtol(row->cells[c] + (*row->cells[c] == '('), &end, 10) != next++ ||
             end[*end == ')'])) {
            return false;
        }
        is_unlike |= *row->cells[c] && 2 * layout->contents[c].numbers < layout->contents[c].filled;
    }
    return layout->header && row->filled >= LEAST_COLUMNS && is_unlike;
}

static bool is_switched_off(const Selection *selection, const SheetRow *row) {
    const Layout *layout = selection->layout;
    if (layout->enabled == NO_COLUMN) {
        return false;
    }
    const char *cell = sheet_cell(row, layout->enabled);
    Switch position = label_as_switch(cell);
    position = position == SWITCH_EMPTY && strcmp(cell, UNSAVED_FORMULA) != 0
                   ? selection->empty_switch
                   : position;
    if (position == SWITCH_UNKNOWN && !questions_offer(layout->reader, "enabled_column")) {
        Question *question =
            question_ask(layout->reader, FAULT_UNREADABLE, row->line,
                         "\"%.60s\" in column %s is neither yes nor no: write one.", cell,
                         layout_column_name(layout, layout->enabled));
        layout_offer_column(layout, question, "enabled", NO_COLUMN, "read all rows");
    }
    bool excludes = layout->headings[layout->enabled].meanings & (IS(DISABLED) | IS(DONE));
    return position == (excludes ? SWITCH_YES : SWITCH_NO);
}

/* Where only one answer is ever written, an empty cell is the other. */
static Switch meaning_of_empty_switch(const Layout *layout) {
    if (layout->enabled == NO_COLUMN) {
        return SWITCH_UNKNOWN;
    }
    Contents contents = layout->contents[layout->enabled];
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
    /* The row's own unit may show that its size is an area, a weight or a count. */
    const char *cell = sheet_cell(row, layout->size_unit);
    const char *unit = unit_named(cell);
    bool is_other = unit ? unit == PIECES || unit == unit_named("kg")
                         : strpbrk(cell, "23") || strstr(cell, "²") || strstr(cell, "³") ||
                               !(phrase_meanings(cell) & IS(UNKNOWN));
    if (layout->has_materials && !says_nothing(cell) && is_other) {
        return true;
    }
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
    /* With a quantity of its own, it is another item of the same size. */
    int quantity = layout->quantity->index;
    if (sheet_marks(row, layout->columns->index) & CELL_IS_MERGED &&
        (quantity == NO_COLUMN ? sheet_marks(row, layout->id->index) & CELL_IS_MERGED ||
                                     !*sheet_cell(row, layout->id->index)
                               : sheet_marks(row, quantity) & CELL_IS_MERGED)) {
        return SKIPPED_MERGED;
    }
    if (is_no_bar(layout, row)) {
        return SKIPPED_NO_BAR;
    }
    return is_switched_off(selection, row) ? SKIPPED_OFF : NO_REMARK;
}

static Remark reason_to_doubt(const Selection *selection, const SheetRow *row) {
    const Layout *layout = selection->layout;
    if (row->look == ROW_STRUCK_OUT || row->look == ROW_UNLIKE) {
        return row->look == ROW_UNLIKE ? READ_LIKE_TITLE : READ_STRUCK_OUT;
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
    /* A file of bare numbers may begin with the length of the bar. */
    Numeral size;
    if (row == layout_top_row(layout) && numeral_parse(size_cell(layout, row), &size) &&
        numeral_value(&size, MARK_POINT) == layout->options->room) {
        return READ_LIKE_STOCK;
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
    if (numbers_columns(layout, row) &&
        (index == layout->first_row || repeats_header(layout, row - 1))) {
        return SKIPPED_COLUMN_NUMBERS;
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

static Remark unreadable(Selection *selection, const SheetRow *row, int status, const char *why) {
    if (!selection->question) {
        selection->question =
            question_ask(selection->layout->reader, status, row->line, "%s.", why);
    }
    return UNREADABLE;
}

static Remark remark_on(Selection *selection, int index) {
    const Layout *layout = selection->layout;
    const SheetRow *row = &layout->sheet.rows.at[index];
    bool is_kept = !layout->is_stock && line_ranges_hold(&layout->options->kept_lines, row->line);
    if (!is_kept && !layout->is_stock &&
        line_ranges_hold(&layout->options->skipped_lines, row->line)) {
        return SKIPPED_ASKED;
    }
    if (index < layout->first_row) {
        bool is_item = row < layout_top_row(layout) &&
                       numeral_is(sheet_cell(row, layout->columns->index)) &&
                       numeral_is(sheet_cell(row, layout->quantity->index));
        return is_item ? unreadable(selection, row, FAULT_UNREADABLE,
                                    "this looks like an item above the header: move it")
                       : NO_REMARK;
    }
    if (is_rule(row)) {
        return SKIPPED_RULE;
    }
    if (is_kept) {
        tally_judge(&selection->tally, layout, row); /* a total below it includes it */
    }
    Remark remark =
        is_kept || row->look == ROW_GARBLED ? NO_REMARK : place_in_list(selection, index);
    Remark skip = is_kept || remark_skips(remark) ? remark : reason_to_skip(selection, row);
    if (remark_skips(skip)) {
        return skip;
    }
    int status = FAULT_UNREADABLE;
    const char *fault = cells_fault(layout, row, &status);
    return fault               ? unreadable(selection, row, status, fault)
           : remark || is_kept ? remark
                               : reason_to_doubt(selection, row);
}

/* Where notes with numbers far outnumber the items, they are the list, in a form that is not known.
 */
static void check_share_read(Selection *selection, Remark *remarks, int items) {
    const Sheet *sheet = &selection->layout->sheet;
    for (int pass = 0, notes = 0; pass == 0 || (pass == 1 && notes > 2 * items + 2); pass++) {
        for (int r = 0; r < sheet->rows.count; r++) {
            const SheetRow *row = &sheet->rows.at[r];
            bool is_numbered = remarks[r] == SKIPPED_NOTE &&
                               strpbrk(sheet_first_cell(row), "0123456789") &&
                               *sheet_first_cell(row) != '#';
            notes += is_numbered;
            if (is_numbered && pass == 1) {
                remarks[r] = unreadable(selection, row, FAULT_UNREADABLE,
                                        "most lines are like this one, and it is no item: give the "
                                        "size a column of its own");
            }
        }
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

Entries entries_select(const Layout *layout) {
    const SheetRow *rows = layout->sheet.rows.at;
    if (layout_top_row(layout) > rows && !layout->is_stock) {
        reader_warn(layout->reader, "what stands above line %d was skipped as a title",
                    layout_top_row(layout)->line);
    }
    Selection selection = selection_for(layout);
    Entries entries = {0};
    Remark *remarks = ARENA_NEW(layout->reader->scratch, Remark, layout->sheet.rows.count);
    for (int r = 0; r < layout->sheet.rows.count; r++) {
        reader_poll(layout->reader);
        remarks[r] = remark_on(&selection, r);
        if (r >= layout->first_row && !remark_skips(remarks[r])) {
            VECTOR_PUSH(layout->reader->scratch, entries, (Entry){&rows[r], selection.section});
        }
    }
    check_share_read(&selection, remarks, entries.count);
    /* To leave out every row would mend nothing. */
    if (selection.question && entries.count == 0 && !layout->is_in_doubt) {
        questions_settle(layout->reader, false);
    }
    remarks_report(layout, remarks, selection.question);
    check_widths(layout, &entries);
    return entries;
}
