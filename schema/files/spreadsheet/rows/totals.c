#include "schema/files/spreadsheet/rows/rows.h"

#include <stdlib.h>
#include <string.h>

#include "schema/files/spreadsheet/words/words.h"

/* What a row holds. A number that it lacks is NAN. */
typedef struct Figures {
    double size[MARK_UNKNOWN]; /* in metres, if the cell has a unit */
    double quantity;
    const char *text;    /* its first */
    TotalLabel label;    /* of that text */
    bool mentions_total; /* in any cell */
    bool has_total_cell; /* one that says nothing else */
} Figures;

static Figures figures_of(const Layout *layout, const SheetRow *row) {
    Figures figures = {{NAN, NAN}, NAN, NULL, TOTAL_NOT, false, false};
    Numeral numeral;
    if (numeral_at(row, column_in_row(layout->columns, row), &numeral)) {
        Unit unit = unit_of_length(numeral.unit);
        unit =
            unit == NO_UNIT ? unit_of_length(layout->headings[layout->columns->index].unit) : unit;
        for (int mark = 0; mark < MARK_UNKNOWN; mark++) {
            figures.size[mark] =
                numeral_value(&numeral, (Mark)mark) * (unit == NO_UNIT ? 1 : unit_in_metres(unit));
        }
    }
    if (numeral_at(row, layout->quantity->index, &numeral)) {
        figures.quantity =
            fmax(numeral_value(&numeral, MARK_POINT), numeral_value(&numeral, MARK_COMMA));
    }
    /* What stands apart, beyond the headings, does not speak of its row. */
    for (int c = 0; c < row->width &&
                    !(layout->header && c > layout->width && !isnan(figures.size[MARK_POINT]));
         c++) {
        const char *cell = row->cells[c];
        TotalLabel label = *cell && !numeral_is(cell) ? label_as_total(cell) : TOTAL_NOT;
        if (!figures.text && *cell && !numeral_is(cell)) {
            figures.text = cell;
            figures.label = label;
        }
        figures.mentions_total |= label != TOTAL_NOT;
        figures.has_total_cell |= label == TOTAL_NAMED;
    }
    return figures;
}

/* A total may be rounded, or add up what was rounded. */
static bool is_near(double total, double sum) {
    return fabs(total - sum) <= 5e-4 * sum;
}

static bool size_adds_up(const Figures *figures, const Sums *sums) {
    bool adds_up = false;
    for (int mark = 0; mark < MARK_UNKNOWN; mark++) {
        adds_up |= is_near(figures->size[mark], sums->sizes[mark]) ||
                   is_near(figures->size[mark], sums->products[mark]);
    }
    return adds_up;
}

/* As `HEA200: 4` does, which a schedule writes below a group of four. */
static bool label_counts(const char *text, const Sums *sums) {
    const char *colon = text ? strrchr(text, ':') : NULL;
    char *end = NULL;
    double count = colon ? strtod(colon + 1, &end) : 0;
    return colon && !*end && count > 0 && (count == sums->rows || count == sums->quantity);
}

static TotalVerdict judge_against(const Layout *layout, const Figures *figures, const Sums *sums) {
    bool has_size = !isnan(figures->size[MARK_POINT]);
    bool lacks_quantity = isnan(figures->quantity);
    bool sizes_agree = size_adds_up(figures, sums);
    bool quantities_agree = figures->quantity == sums->quantity;
    if (sums->rows == 0 ||
        !(sizes_agree || quantities_agree || label_counts(figures->text, sums))) {
        return IS_ITEM;
    }
    bool all_agree = (sizes_agree || !has_size) && (quantities_agree || lacks_quantity);
    bool is_incomplete = !has_size || (lacks_quantity && layout->quantity->index != NO_COLUMN);
    if (label_counts(figures->text, sums) && all_agree) {
        return IS_TOTAL;
    }
    if (figures->mentions_total && (all_agree || (sizes_agree && sums->rows > 1) ||
                                    (figures->label == TOTAL_LIKELY && sums->rows > 1))) {
        return IS_TOTAL;
    }
    bool is_nameless = !figures->text && sums->named == sums->rows;
    if (sums->rows > 1
            ? all_agree && (is_nameless || (is_incomplete && (has_size || !figures->text)))
            : all_agree && is_nameless && is_incomplete) {
        return IS_TOTAL;
    }
    return sums->rows > 1 && sizes_agree && (all_agree || is_nameless) ? IS_ITEM_LIKE_TOTAL
                                                                       : IS_ITEM;
}

static TotalVerdict judge(const Tally *tally, const Layout *layout, const Figures *figures) {
    bool is_incomplete =
        isnan(figures->size[MARK_POINT]) ||
        (isnan(figures->quantity) && layout->quantity->index != NO_COLUMN && !layout->is_stock);
    if (figures->label == TOTAL_NAMED || (figures->has_total_cell && is_incomplete) ||
        (figures->label != TOTAL_NOT && is_incomplete)) {
        return IS_TOTAL;
    }
    TotalVerdict verdict = figures->label || figures->has_total_cell ? IS_ITEM_LIKE_TOTAL : IS_ITEM;
    const Sums *scopes[] = {&tally->group, &tally->section, &tally->all};
    for (size_t k = 0; k < sizeof scopes / sizeof *scopes && !layout->is_stock; k++) {
        TotalVerdict within = judge_against(layout, figures, scopes[k]);
        verdict = within > verdict ? within : verdict;
    }
    return verdict;
}

static void add_to(Sums *sums, const Figures *figures) {
    double quantity = isnan(figures->quantity) ? 1 : figures->quantity;
    sums->rows++;
    sums->named += figures->text != NULL;
    sums->quantity += quantity;
    for (int mark = 0; mark < MARK_UNKNOWN && !isnan(figures->size[mark]); mark++) {
        sums->sizes[mark] += figures->size[mark];
        sums->products[mark] += figures->size[mark] * quantity;
    }
}

TotalVerdict tally_judge(Tally *tally, const Layout *layout, const SheetRow *row) {
    Figures figures = figures_of(layout, row);
    TotalVerdict verdict = judge(tally, layout, &figures);
    if (verdict == IS_TOTAL) {
        tally->group = (Sums){0};
    } else if (!isnan(figures.size[MARK_POINT]) || !isnan(figures.quantity)) {
        add_to(&tally->group, &figures);
        add_to(&tally->section, &figures);
        add_to(&tally->all, &figures);
    }
    return verdict;
}

void tally_begin_section(Tally *tally) {
    tally->group = tally->section = (Sums){0};
}
