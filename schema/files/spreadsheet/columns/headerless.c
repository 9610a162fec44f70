#include "schema/files/spreadsheet/columns/columns.h"

#include <ctype.h>
#include <string.h>

#include "schema/files/spreadsheet/table/table.h"

/* Pieces that are all small beside the bar, and are wanted by the hundred, are more likely a list
 * with its quantities first. */
static void check_order(Layout *layout) {
    enum { LEAST_RATIO = 5, SMALL_SHARE = 10 };
    Column *size = layout->columns;
    Contents first = layout->contents[size->index];
    Contents second = layout->contents[layout->quantity->index];
    double room = layout->options->room;
    Numeral numeral;
    numeral_at(layout_top_row(layout), size->index, &numeral);
    bool first_is_marked = numeral.unit == PIECES;
    numeral_at(layout_top_row(layout), layout->quantity->index, &numeral);
    if (first.counts < first.numbers || numeral.unit == PIECES) {
        return;
    }
    bool is_swapped = second.counts < second.numbers || first_is_marked;
    if (!is_swapped && second.largest <= room &&
        SMALL_SHARE * first.largest <= room + first.largest &&
        second.sum >= LEAST_RATIO * first.sum) {
        Question *question =
            question_ask(layout->reader, FAULT_UNREADABLE, layout_top_row(layout)->line,
                         "There is no header. Which column is the quantity?");
        layout_offer_column(layout, question, "quantity", size->index, NULL);
        layout_offer_column(layout, question, "quantity", layout->quantity->index, NULL);
        is_swapped = true;
    }
    if (is_swapped) {
        int index = size->index;
        size->index = layout_assign(layout, layout->quantity->index, size->field->name);
        layout->quantity->index = layout_assign(layout, index, "quantity");
    }
}

/* A text such as `(4)` or `1200:` beside a lone number may be the other half of the item. */
static bool has_number_in_text(const SheetRow *row) {
    for (int c = 0; c < row->width; c++) {
        const char *digits = row->cells[c] + strspn(row->cells[c], "([ ");
        size_t size = strspn(digits, "0123456789");
        if (size > 0 && !numeral_is(row->cells[c]) && !isalnum((unsigned char)digits[size])) {
            return true;
        }
    }
    return false;
}

bool headerless_choose_columns(Layout *layout) {
    const SheetRow *row = layout_top_row(layout);
    Column *size = layout->columns;
    Column *quantity = layout->quantity;
    int numbers = row_count_numbers(row);
    /* A lone number beside an empty cell may be a quantity that has lost its size. */
    bool is_plain = numbers == 2 || (numbers == 1 && row->filled == row->fields &&
                                     quantity->index == NO_COLUMN && !has_number_in_text(row));
    bool has_counts = numbers == 1 || quantity->choice;
    for (int c = 0; c < row->width; c++) {
        has_counts |= 2 * layout->contents[c].counts > layout->contents[c].numbers;
    }
    is_plain &= has_counts && layout_needs_size_alone(layout);
    for (int c = 0; c < row->width; c++) {
        bool is_number = numeral_is(row->cells[c]);
        Column *column = !is_number ? layout->id : size->index == NO_COLUMN ? size : quantity;
        if (*row->cells[c] && (is_plain || !is_number) && !column->choice &&
            column->index == NO_COLUMN && !layout->roles[c]) {
            column->index = layout_assign(layout, c, column->field->name);
        }
    }
    if (!is_plain || size->choice || quantity->choice) {
        return is_plain;
    }
    if (quantity->index == NO_COLUMN) {
        reader_warn(layout->reader,
                    "the file has no header, so each number was read as the %s of one item",
                    size->field->name);
        return true;
    }
    if (!layout->is_stock) {
        check_order(layout);
    }
    /* Beside several texts, a second number may be anything, such as a priority. */
    if (!layout->is_stock && row->filled > 3 &&
        !questions_offer(layout->reader, "quantity_column")) {
        Question *question = question_ask(layout->reader, ASSUMED, row->line,
                                          "There is no header. Is there a quantity?");
        layout_offer_column(layout, question, "quantity", quantity->index, NULL);
        layout_offer_column(layout, question, "quantity", NO_COLUMN, "none, so one of each");
    }
    reader_warn(
        layout->reader,
        "the file has no header, so column %d was read as the %s and column %d as the quantity",
        size->index + 1, size->field->name, quantity->index + 1);
    return true;
}
