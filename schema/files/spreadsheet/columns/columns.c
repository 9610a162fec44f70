#include "schema/files/spreadsheet/columns/columns.h"

#include <string.h>

#include "schema/files/spreadsheet/columns/headerless.h"
#include "schema/files/spreadsheet/table/contents.h"

static int chosen_column(const Layout *layout, const char *name, const char *choice,
                         bool may_lack) {
    if (strcmp(choice, "none") == 0 && may_lack) {
        return NO_COLUMN;
    }
    int index = layout_column_named(layout, choice);
    if (index == NO_COLUMN || layout->is_read[index]) {
        const SheetRow *top = layout_top_row(layout);
        reader_refuse(layout->reader, FAULT_INVALID, top->line,
                      "%s_column=%.60s must name one column that gives no other field, by its "
                      "heading or by its number from 1 to %d",
                      name, choice, top->fields);
    }
    return index;
}

static _Noreturn void refuse_tie(const Layout *layout, const char *name, int first, int second) {
    int line = layout_top_row(layout)->line;
    ColumnName one = layout_column_name(layout, first);
    ColumnName other = layout_column_name(layout, second);
    if (layout->is_stock) {
        reader_refuse(
            layout->reader, FAULT_UNREADABLE, line,
            "both column %s and column %s could be the stock's %s: rename one, or add the "
            "query parameter stock",
            one.text, other.text, name);
    }
    reader_refuse(layout->reader, FAULT_UNREADABLE, line,
                  "both column %s and column %s could be the %s: add %s_column=%d or %s_column=%d "
                  "to the query",
                  one.text, other.text, name, name, first + 1, name, second + 1);
}

/* The columns that could give one field. */
typedef struct Candidates {
    Fit fits[MAX_COLUMNS];
    int count;
    int width;
} Candidates;

static Candidates candidates_for(const Layout *layout, const Column *column) {
    Candidates candidates = {.width = layout->width};
    for (int c = 0; c < candidates.width; c++) {
        Heading heading = layout->headings[c];
        /* A price by the metre or by weight is not that of a bar. */
        bool is_rate =
            heading.meanings & IS(PRICE) &&
            (unit_of_length(heading.unit) != NO_UNIT || heading.unit == unit_named("kg") ||
             heading.unit == unit_named("lb") || heading.unit == unit_named("t"));
        candidates.fits[c] =
            layout->is_read[c] || is_rate ? FIT_NONE : heading_fit(heading, column->field->name);
        candidates.count += candidates.fits[c] != FIT_NONE;
    }
    return candidates;
}

static int best_of(const Candidates *candidates) {
    int best = NO_COLUMN;
    for (int c = 0; c < candidates->width; c++) {
        if (candidates->fits[c] > (best == NO_COLUMN ? FIT_NONE : candidates->fits[best])) {
            best = c;
        }
    }
    return best;
}

/* A heading can promise what its cells do not hold. Beside a plain length, a raw one that is the
 * same in every row is the stock's, and a `Cut` that is far smaller is no length. Beside a plain
 * quantity, a total that is the same in every row or is mostly empty is that of the whole list. */
static void weigh_contents(const Layout *layout, const Column *column, Candidates *candidates) {
    Contents contents[MAX_COLUMNS];
    bool is_quantity = column == layout->quantity;
    Contents plain = {0};
    int most = 0;
    for (int c = 0; c < candidates->width; c++) {
        Fit fit = candidates->fits[c];
        contents[c] = fit ? column_contents(layout, c) : (Contents){0};
        contents[c].numbers += contents[c].formulas - (is_quantity ? contents[c].lengths : 0);
        most = max_int(most, contents[c].numbers);
        plain = fit == FIT_PLAIN || (fit == FIT_RELATED && !plain.numbers) ? contents[c] : plain;
    }
    for (int c = 0; c < candidates->width && most > 0; c++) {
        const Contents *own = &contents[c];
        bool is_for_saw = candidates->fits[c] == FIT_FOR_THE_SAW && own->formulas == 0;
        bool is_too_little =
            is_quantity ? 2 * own->numbers <= most
                        : !(layout->headings[c].meanings & IS(LENGTH)) && own->sum < plain.sum;
        if (own->numbers == 0 || (is_for_saw && is_too_little)) {
            candidates->fits[c] = FIT_NONE;
        } else if (is_for_saw && plain.varies && !own->varies && own->numbers > 1) {
            candidates->fits[c] = FIT_LOOSE;
        }
    }
}

static int fitting_column(const Layout *layout, Column *column) {
    Candidates candidates = candidates_for(layout, column);
    bool holds_numbers = column->field->kind == KIND_DECIMAL || column->field->kind == KIND_INTEGER;
    if (candidates.count > 1 && holds_numbers) {
        weigh_contents(layout, column, &candidates);
    }
    int best = best_of(&candidates);
    if (best == NO_COLUMN || column == layout->id) {
        return best;
    }
    Fit fit = candidates.fits[best];
    for (int c = best + 1; c < candidates.width; c++) {
        if (candidates.fits[c] == fit && (!holds_numbers || columns_differ(layout, best, c))) {
            refuse_tie(layout, column->field->name, best, c);
        }
    }
    /* A raw length may be given only where it differs. */
    candidates.fits[best] = FIT_NONE;
    int next = best_of(&candidates);
    if (column == layout->columns && fit == FIT_FOR_THE_SAW && next != NO_COLUMN &&
        candidates.fits[next] >= FIT_LOOSE &&
        layout->headings[best].unit == layout->headings[next].unit) {
        column->fallback = next;
    }
    return best;
}

/* `No.` and the French `Nombre` count pieces, unless they number the rows. */
static int counting_number(const Layout *layout) {
    for (int c = 0; c < layout->width; c++) {
        Meanings meanings = layout->headings[c].meanings;
        if (layout->is_read[c] || !(meanings & IS(NUMBER)) ||
            meanings & ~(IS(NUMBER) | (meanings & IS(AMBIGUOUS) ? IS(AMBIGUOUS) | IS(NAME) : 0))) {
            continue;
        }
        Contents contents = column_contents(layout, c);
        /* Different whole numbers from 1 on add up to at least this. */
        double least_sum = contents.counts * (contents.counts + 1.0) / 2;
        bool repeats = !contents.rises && (contents.sum < least_sum || c > 0);
        if (2 * contents.counts > contents.filled && (repeats || meanings & IS(AMBIGUOUS))) {
            return c;
        }
    }
    return NO_COLUMN;
}

static void complete_quantity(Layout *layout) {
    Column *quantity = layout->quantity;
    if (quantity->index == NO_COLUMN) {
        layout_assign(layout, &quantity->index, counting_number(layout));
        if (quantity->index != NO_COLUMN) {
            reader_warn(layout->reader,
                        "column %s was read as the quantity: if it is not, add "
                        "quantity_column=none to the query",
                        layout_column_name(layout, quantity->index).text);
        }
        return;
    }
    if (heading_fit(layout->headings[quantity->index], "quantity") != FIT_PER_UNIT) {
        return;
    }
    for (int c = 0; c < layout->width && layout->multiplier == NO_COLUMN; c++) {
        if (heading_fit(layout->headings[c], "quantity") == FIT_MULTIPLIER &&
            column_contents(layout, c).counts > 0) {
            layout_assign(layout, &layout->multiplier, c);
        }
    }
    bool is_multiplied = layout->multiplier != NO_COLUMN;
    reader_warn(layout->reader,
                "the quantity was read as column %s%s%s: to read another, add "
                "quantity_column=NUMBER to the query",
                layout_column_name(layout, quantity->index).text,
                is_multiplied ? " times column " : ", for one unit",
                is_multiplied ? layout_column_name(layout, layout->multiplier).text : "");
}

static _Noreturn void refuse_missing(const Layout *layout, const char *name) {
    int line = layout_top_row(layout)->line;
    const char *cause =
        layout->header
            ? "a heading is missing or not known"
            : "there is no header, and the row cannot be read as just a size and a quantity";
    for (int c = 0; c < layout->width && !layout->is_stock; c++) {
        Heading heading = layout->headings[c];
        heading.meanings &= ~IS(TOTAL);
        if (!layout->is_read[c] && heading_fit(heading, name) != FIT_NONE) {
            reader_refuse(layout->reader, FAULT_UNREADABLE, line,
                          "column %s may be the sum over all copies: if it is the %s of each, add "
                          "%s_column=%d to the query",
                          layout_column_name(layout, c).text, name, name, c + 1);
        }
    }
    if (layout->is_stock) {
        reader_refuse(layout->reader, FAULT_UNREADABLE, line,
                      "%s: head a column of the stock \"%s\", or add the query parameter stock",
                      cause, name);
    }
    reader_refuse(layout->reader, FAULT_UNREADABLE, line,
                  "%s: head a column \"%s\", or add %s_column=NUMBER to the query", cause, name,
                  name);
}

/* A unit that follows the quantity is the quantity's. */
static int unit_column(const Layout *layout) {
    for (int c = 0; c < layout->width; c++) {
        Heading heading = layout->headings[c];
        bool is_headed = !heading_is_known(heading) || heading.meanings & IS(UNIT);
        if (!is_headed || layout->is_read[c] ||
            (c > 0 && c - 1 == layout->quantity->index && layout->columns->index != c - 2 &&
             !(heading.meanings & IS(LENGTH)))) {
            continue;
        }
        Contents contents = column_contents(layout, c);
        if (2 * contents.units > contents.filled) {
            return c;
        }
    }
    return NO_COLUMN;
}

/* `Use` and `Cut` head a switch only if their cells are yes and no. */
static int switch_column(const Layout *layout) {
    for (int c = 0; c < layout->width; c++) {
        Heading heading = layout->headings[c];
        bool asks_to_cut = heading.meanings == IS(RAW);
        if (layout->is_read[c] || !(heading_is_switch(heading) || asks_to_cut)) {
            continue;
        }
        Contents contents = column_contents(layout, c);
        bool is_plain = !asks_to_cut && !(heading.meanings & IS(AMBIGUOUS));
        bool is_asked = !asks_to_cut || strchr(sheet_cell(layout->header, c), '?');
        if (is_plain ? contents.filled > 0
                     : is_asked && 2 * (contents.yes + contents.no) > contents.filled) {
            return c;
        }
    }
    return NO_COLUMN;
}

/* A parts list may measure a bar's quantity in its length, as `Unit qty` of 1100 mm. */
static int quantity_in_lengths(const Layout *layout) {
    for (int c = 0; c < layout->width; c++) {
        if (!layout->is_read[c] && heading_fit(layout->headings[c], "quantity") == FIT_PER_UNIT) {
            Contents contents = column_contents(layout, c);
            if (2 * contents.lengths > contents.filled) {
                return c;
            }
        }
    }
    return NO_COLUMN;
}

static void choose_by_headings(Layout *layout, Column *column) {
    if (column->choice) {
        return;
    }
    layout_assign(layout, &column->index, fitting_column(layout, column));
    if (column == layout->columns && column->index == NO_COLUMN && layout->has_unit) {
        layout_assign(layout, &column->index, quantity_in_lengths(layout));
    }
    /* `Units` may hold mm. */
    if (column == layout->quantity && column->index != NO_COLUMN &&
        column_contents(layout, column->index).units > 0) {
        layout->is_read[column->index] = false;
        column->index = NO_COLUMN;
    }
    if (column == layout->quantity && !layout->is_stock) {
        complete_quantity(layout);
    }
}

static int dimension_column(const Layout *layout, const char *name) {
    const SheetRow *top = layout_top_row(layout);
    if (!name) {
        reader_refuse(
            layout->reader, FAULT_UNREADABLE, top->line,
            "say which columns hold the sizes: add dimensions=HEADING,HEADING to the query");
    }
    int index = layout_column_named(layout, name);
    if (index == NO_COLUMN || layout->is_read[index]) {
        reader_refuse(
            layout->reader, FAULT_INVALID, top->line,
            "query parameter dimensions has \"%.60s\", which must name one column, by its "
            "heading or by its number from 1 to %d",
            name, top->fields);
    }
    return index;
}

void columns_choose(Layout *layout) {
    Column *end = layout->columns + layout->count;
    const char *enabled = layout->is_stock ? NULL : layout->options->enabled_column;
    for (Column *column = layout->columns; column < end; column++) {
        if (column->is_dimension) {
            layout_assign(layout, &column->index, dimension_column(layout, column->choice));
        } else if (column->choice) {
            layout_assign(layout, &column->index,
                          chosen_column(layout, column->field->name, column->choice,
                                        !column->field->required));
        }
    }
    if (enabled) {
        layout_assign(layout, &layout->enabled, chosen_column(layout, "enabled", enabled, true));
    }
    if (!layout->header) {
        headerless_choose_columns(layout);
    }
    for (Column *column = layout->columns; column < end; column++) {
        if (layout->header) {
            choose_by_headings(layout, column);
        }
        if (column->index == NO_COLUMN && column->field->required) {
            refuse_missing(layout, column->field->name);
        }
    }
    if (layout->has_unit && layout->header) {
        layout_assign(layout, &layout->size_unit, unit_column(layout));
    }
    if (layout->header && !enabled) {
        layout_assign(layout, &layout->enabled, switch_column(layout));
    }
}

void columns_require_no_hidden_quantity(const Layout *layout) {
    enum { LEAST_ROW_NUMBERS = 3 };
    if (layout->quantity->index != NO_COLUMN || layout->quantity->choice ||
        !layout->has_quantities) {
        return;
    }
    const SheetRow *top = layout_top_row(layout);
    for (int c = 0; c < top->fields; c++) {
        if (layout->is_read[c] || heading_is_known(layout->headings[c])) {
            continue;
        }
        Contents contents = column_contents(layout, c);
        bool numbers_rows = c == 0 && contents.rises && contents.counts >= LEAST_ROW_NUMBERS &&
                            contents.largest == contents.counts;
        if (2 * (contents.counts + contents.formulas) > contents.filled && !numbers_rows) {
            reader_refuse(layout->reader, FAULT_UNREADABLE, top->line,
                          "column %s could be the quantity: add quantity_column=%d or "
                          "quantity_column=none to the query",
                          layout_column_name(layout, c).text, c + 1);
        }
    }
}
