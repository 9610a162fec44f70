#include "schema/files/spreadsheet/materials/materials.h"

#include <string.h>

#include "schema/files/spreadsheet/table/table.h"

static bool is_filled(const Entries *entries, int column) {
    for (int r = 0; r < entries->count; r++) {
        if (*sheet_cell(entries->at[r].row, column)) {
            return true;
        }
    }
    return false;
}

static bool may_switch(const Layout *layout, int index) {
    Heading heading = layout->headings[index];
    const Contents *own = &layout->contents[index];
    bool is_explained =
        heading_is_known(heading) && !(heading.meanings & (IS(DONE) | IS(ENABLED) | IS(DISABLED)));
    bool varies = own->yes > 0 && own->yes < layout->sheet.rows.count - layout->first_row;
    return !is_explained && own->yes + own->no == own->filled && varies &&
           !heading_fit(heading, "quantity");
}

static void ask_of_switches(const Layout *layout) {
    Question *question = NULL;
    for (int c = 0; c < layout->width; c++) {
        if (!layout->roles[c] && may_switch(layout, c)) {
            if (!question) {
                question = question_ask(layout->reader, ASSUMED, layout->header->line,
                                        "Does a column switch rows off?");
                layout_offer_column(layout, question, "enabled", NO_COLUMN, "no");
            }
            layout_offer_column(layout, question, "enabled", c, NULL);
        }
    }
}

/* Without quantities, what is ordered may be a weight or a run, which Cleave cannot count. */
static void check_ordered_amount(const Layout *layout, int index) {
    Meanings meanings = layout->headings[index].meanings;
    bool is_slit = layout->headings[layout->columns->index].meanings & IS(WIDTH);
    bool is_ordered = meanings & (IS(NEEDED) | IS(LIST) | IS(QUANTITY));
    bool is_amount = meanings & (IS(WEIGHT) | IS(QUANTITY) | (is_slit ? IS(LENGTH) : 0)) &&
                     !(meanings & (IS(STOCK) | IS(OTHER)));
    if (layout->has_unit && is_amount && (is_slit || is_ordered) &&
        layout->contents[index].numbers > 0 && layout->quantity->index == NO_COLUMN &&
        !layout->quantity->choice && !questions_offer(layout->reader, "quantity_column")) {
        Question *question =
            question_ask(layout->reader, is_ordered ? FAULT_INVALID : ASSUMED, layout->header->line,
                         "Column %s may say how much is ordered, but Cleave counts pieces: add a "
                         "column \"Qty\".",
                         layout_column_name(layout, index));
        layout_offer_column(layout, question, "quantity", NO_COLUMN, "one of each");
    }
}

static void warn_of_column(const Layout *layout, int index) {
    Meanings meanings = layout->headings[index].meanings;
    const char *text = NULL;
    if (layout->is_stock && meanings & IS(PRICE)) {
        text = "of the stock was not read as the cost of a bar: head one \"Price\" that gives it";
    } else if (!layout->is_stock && meanings & IS(ALLOWANCE)) {
        text = "may add to the size, but was not read: if it does, add a column \"Cut length\"";
    } else if (!layout->is_stock && meanings & IS(DONE) && !may_switch(layout, index)) {
        text = "may mark rows as done: to leave some out, add skip_lines=LINES to the query";
    }
    if (text) {
        reader_warn(layout->reader, "column %s %s", layout_column_name(layout, index), text);
    }
}

/* The only column of text is the label, whatever its heading, if its cells can be ids. */
static int only_text(const Layout *layout, const Entries *entries) {
    int found = NO_COLUMN;
    for (int c = 0; c < layout->width; c++) {
        if (!layout->roles[c] && 2 * layout->contents[c].numbers < layout->contents[c].filled) {
            found = found == NO_COLUMN ? c : MAX_COLUMNS;
        }
    }
    for (int r = 0; r < entries->count; r++) {
        found = strlen(sheet_cell(entries->at[r].row, found)) > MAX_ID_LENGTH ? NO_COLUMN : found;
    }
    return found == MAX_COLUMNS ? NO_COLUMN : found;
}

void unread_explain(Layout *layout, const Entries *entries, const Materials *materials) {
    int width = 0;
    for (int r = 0; r < entries->count; r++) {
        width = max_int(width, entries->at[r].row->width);
    }
    if (!layout->is_stock && !layout->options->enabled_column && layout->enabled == NO_COLUMN) {
        ask_of_switches(layout);
    }
    if (!layout->is_stock && layout->has_unit && !layout->options->material_column) {
        materials_ask(layout, entries, materials, width);
    }
    if (!layout->is_stock && layout->id->index == NO_COLUMN && !layout->id->choice) {
        layout->id->index = layout_assign(layout, only_text(layout, entries), "id");
    }
    char ignored[FAULT_TEXT_SIZE] = "";
    for (int c = 0; c < width; c++) {
        if (!layout->roles[c] && is_filled(entries, c)) {
            phrase_append(ignored, layout_column_name(layout, c));
            warn_of_column(layout, c);
        }
        if (c != layout->columns->index && !layout->is_stock) {
            check_ordered_amount(layout, c);
        }
    }
    if (*ignored) {
        reader_warn(layout->reader, "columns%s ignored: %.450s",
                    layout->is_stock ? " of the stock" : "", ignored);
    }
}
