#include "schema/files/spreadsheet/columns/columns.h"

#include <string.h>

static int chosen_column(Layout *layout, const char *role, const char *choice, bool may_lack) {
    if (strcmp(choice, "none") == 0 && may_lack) {
        return NO_COLUMN;
    }
    int index = layout_column_named(layout, choice);
    if (index == NO_COLUMN || layout->roles[index]) {
        const SheetRow *top = layout_top_row(layout);
        bool is_dimension = strcmp(role, "sizes") == 0;
        reader_refuse(layout->reader, FAULT_INVALID, top->line,
                      "%s%s=%.60s must name one column that gives no other field, by its heading "
                      "or by its number from 1 to %d",
                      is_dimension ? "dimensions" : role, is_dimension ? "" : "_column", choice,
                      top->fields);
    }
    return layout_assign(layout, index, role);
}

/* A rival within so many points is a question, and within the fewer one that must be answered. */
enum { CLEAR_LEAD = 25, LEAST_LEAD = 10, MOST_ANSWERS = 12 };

/* Whether taking it in place of the best would change the plan. */
static bool is_rival(const Layout *layout, const Column *column, Candidate best, Candidate other) {
    bool multiplies = other.fit == FIT_MULTIPLIER && best.fit > FIT_MULTIPLIER;
    return best.index == NO_COLUMN || other.index == NO_COLUMN || !column_holds_numbers(column) ||
           (!multiplies && layout->contents[other.index].numbers > 0 &&
            columns_differ(layout, best.index, other.index));
}

/* A column must be named, or borne out by arithmetic. A faint name needs cells that suit it. */
static bool may_assume(Candidate best, const Candidate *rival) {
    bool is_tie = rival && best.points - rival->points < LEAST_LEAD && best.fit <= rival->fit;
    bool is_shown =
        best.fit ? best.fit > FIT_VAGUE || best.points >= (int)best.fit : best.points == PROOF;
    return best.index == NO_COLUMN || (is_shown && !is_tie);
}

/* A rival that has the better name, or that only being hidden holds back, is close too. */
static bool is_close(const Layout *layout, Candidate best, const Candidate *rival) {
    if (!rival) {
        return false;
    }
    bool is_hidden = rival->index != NO_COLUMN && layout->sheet.is_hidden[rival->index];
    return best.points - rival->points <= CLEAR_LEAD || rival->fit > best.fit ||
           (is_hidden && rival->fit == best.fit);
}

/* No parameter chooses a column of the stock. */
static void doubt_stock_column(const Layout *layout, const char *name, Candidate best,
                               const Candidate *rival, int status) {
    const char *other =
        rival && rival->index != NO_COLUMN ? layout_column_name(layout, rival->index) : "";
    question_ask(
        layout->reader, status, layout_top_row(layout)->line,
        "column %s%s%s could be the stock's %s: head one \"%s\", or add the query parameter stock",
        layout_column_name(layout, best.index), *other ? " or column " : "", other, name, name);
}

/* Where the best is assumed, a column that nothing names is offered only if it is close. */
static void ask_column(Layout *layout, const Column *column, const Ranking *ranking, int status) {
    const char *name = column->field->name;
    Question *question = question_ask(layout->reader, status, layout_top_row(layout)->line,
                                      "%sWhich column is the %s?",
                                      layout->header ? "" : "There is no header. ", name);
    const Candidate *best = ranking->at;
    for (const Candidate *one = best; one < best + ranking->count; one++) {
        bool is_likely = status != ASSUMED || one->fit || best->points - one->points <= CLEAR_LEAD;
        bool differs = one == best || is_rival(layout, column, *best, *one);
        if (one->index == NO_COLUMN ||
            (is_likely && differs && question->answers.count < MOST_ANSWERS)) {
            layout_offer_column(layout, question, name, one->index, "none, so one of each");
        }
    }
    const SheetRow *top = layout_top_row(layout);
    if (column == layout->columns && row_count_numbers(top) == top->filled &&
        layout_needs_size_alone(layout)) {
        question_offer(layout->reader, question, "all, with one item for each number",
                       "%s_column=all", name);
    }
    /* The column that was taken for the size in doubt may be this one's. */
    if (layout->is_size_open && status != ASSUMED) {
        layout_offer_column(layout, question, name, layout->columns->index, NULL);
    }
    layout->is_size_open |= column == layout->columns && status != ASSUMED;
    layout->is_in_doubt = true;
}

static void choose_by_evidence(Layout *layout, Column *column) {
    Ranking ranking = evidence_rank(layout, column);
    if (ranking.count == 0) {
        return;
    }
    Candidate best = ranking.at[0];
    const Candidate *rival = NULL;
    for (int k = 1; k < ranking.count && !rival && column != layout->id; k++) {
        rival = is_rival(layout, column, best, ranking.at[k]) ? &ranking.at[k] : NULL;
    }
    int status = may_assume(best, rival) ? ASSUMED : FAULT_UNREADABLE;
    bool is_doubted = status != ASSUMED || is_close(layout, best, rival);
    if (is_doubted && !layout->is_stock) {
        ask_column(layout, column, &ranking, status);
    } else if (is_doubted && best.index != NO_COLUMN) {
        doubt_stock_column(layout, column->field->name, best, rival, status);
    }
    if (status == ASSUMED || column->field->required) {
        column->index = layout_assign(layout, best.index, column->field->name);
    }
    if (column->index != NO_COLUMN && layout->sheet.is_hidden[column->index] &&
        column != layout->id) {
        reader_warn(layout->reader, "the %s was read from column %s, which is hidden",
                    column->field->name, layout_column_name(layout, column->index));
    }
    /* A raw length may be given only where it differs. */
    if (column == layout->columns && best.fit == FIT_FOR_THE_SAW && rival &&
        rival->fit >= FIT_PARTIAL &&
        layout->headings[best.index].unit == layout->headings[rival->index].unit) {
        column->fallback = layout_assign(layout, rival->index, column->field->name);
    }
}

/* `Qty per unit` is multiplied by `Units`. A plain quantity may be meant so too. */
static void choose_multiplier(Layout *layout) {
    Fit fit = heading_fit(layout->headings[layout->quantity->index], "quantity");
    int found = NO_COLUMN;
    for (int c = layout->width - 1; c >= 0 && fit != FIT_FOR_THE_SAW; c--) {
        bool counts = !layout->roles[c] && layout->contents[c].counts > 0;
        found =
            counts && heading_fit(layout->headings[c], "quantity") == FIT_MULTIPLIER ? c : found;
    }
    const char *quantity = layout_column_name(layout, layout->quantity->index);
    if (found == NO_COLUMN && fit == FIT_PER_UNIT) {
        reader_warn(layout->reader, "the quantity was read as column %s, for one unit", quantity);
    } else if (found != NO_COLUMN && layout->contents[found].largest > 1) {
        bool multiplies = fit == FIT_PER_UNIT && !layout->quantity->choice;
        Question *question = question_ask(layout->reader, ASSUMED, layout->header->line,
                                          "Is the quantity column %s times column %s?", quantity,
                                          layout_column_name(layout, found));
        for (int k = 0; k < 2; k++) {
            layout_offer_column(layout, question, "multiplier", k == multiplies ? NO_COLUMN : found,
                                "not multiplied");
        }
        layout->multiplier = layout_assign(layout, multiplies ? found : NO_COLUMN, "multiplier");
    }
}

static _Noreturn void refuse_missing(const Layout *layout, const char *name) {
    const char *cause = layout->header ? "a heading is missing or not known" : "there is no header";
    const char *remedy = layout->is_stock
                             ? "the query parameter stock"
                             : reader_format(layout->reader, "%s_column=NUMBER to the query", name);
    reader_refuse(layout->reader, FAULT_UNREADABLE, layout_top_row(layout)->line,
                  "%s: head a column%s \"%s\", or add %s", cause,
                  layout->is_stock ? " of the stock" : "", name, remedy);
}

/* A unit that follows the quantity is the quantity's. */
static int unit_column(const Layout *layout) {
    for (int c = 0; c < layout->width; c++) {
        Heading heading = layout->headings[c];
        bool is_headed = !heading_is_known(heading) || heading.meanings & IS(UNIT);
        if (!is_headed || layout->roles[c] ||
            (c > 0 && c - 1 == layout->quantity->index && layout->columns->index != c - 2 &&
             !(heading.meanings & IS(LENGTH)))) {
            continue;
        }
        Contents contents = layout->contents[c];
        bool is_beside = heading.meanings & IS(UNIT) && c == layout->columns->index + 1;
        if (2 * contents.units > (is_beside ? 0 : contents.filled)) {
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
        if (layout->roles[c] || !(heading_is_switch(heading) || asks_to_cut)) {
            continue;
        }
        Contents contents = layout->contents[c];
        bool is_plain = !asks_to_cut && !(heading.meanings & IS(AMBIGUOUS));
        bool is_asked = !asks_to_cut || strchr(sheet_cell(layout->header, c), '?');
        if (is_plain ? contents.filled > 0
                     : is_asked && 2 * (contents.yes + contents.no) > contents.filled) {
            return c;
        }
    }
    return NO_COLUMN;
}

/* The query goes before any evidence. */
static void take_chosen_columns(Layout *layout) {
    for (Column *column = layout->columns; column < layout->columns + layout->count; column++) {
        if (column->choice) {
            const char *role = column->is_dimension ? "sizes" : column->field->name;
            column->index = chosen_column(layout, role, column->choice,
                                          !column->field->required && !column->is_dimension);
        } else if (column->is_dimension) {
            reader_refuse(
                layout->reader, FAULT_UNREADABLE, layout_top_row(layout)->line,
                "say which columns hold the sizes: add dimensions=HEADING,HEADING to the query");
        }
    }
    const ListOptions *options = layout->options;
    if (options->enabled_column && !layout->is_stock) {
        layout->enabled = chosen_column(layout, "enabled", options->enabled_column, true);
    }
    if (options->multiplier_column && !layout->is_stock) {
        layout->multiplier = chosen_column(layout, "multiplier", options->multiplier_column, true);
    }
}

void columns_choose(Layout *layout) {
    for (int c = 0; c < max_int(layout->width, layout_top_row(layout)->fields); c++) {
        layout->contents[c] = column_contents(layout, c);
    }
    take_chosen_columns(layout);
    bool is_settled = !layout->header && headerless_choose_columns(layout);
    for (Column *column = layout->columns; column < layout->columns + layout->count; column++) {
        if (!column->choice && column->index == NO_COLUMN &&
            !(is_settled && column != layout->quantity)) {
            choose_by_evidence(layout, column);
        }
        if (column->index == NO_COLUMN && column->field->required) {
            refuse_missing(layout, column->field->name);
        }
    }
    if (layout->quantity->index == NO_COLUMN && layout->multiplier != NO_COLUMN) {
        reader_refuse(layout->reader, FAULT_INVALID, 0,
                      "multiplier_column needs a column of quantities");
    }
    if (layout->quantity->index != NO_COLUMN && !layout->is_stock &&
        !layout->options->multiplier_column) {
        choose_multiplier(layout);
    }
    if (layout->has_unit && layout->header) {
        layout->size_unit = layout_assign(layout, unit_column(layout), "unit");
    }
    if (layout->header && (layout->is_stock || !layout->options->enabled_column)) {
        layout->enabled = layout_assign(layout, switch_column(layout), "enabled");
    }
}
