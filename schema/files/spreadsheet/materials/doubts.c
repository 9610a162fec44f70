#include "schema/files/spreadsheet/materials/materials.h"

#include <stdio.h>
#include <string.h>

/* As `24/12/2026` and `2026-12-24` are. */
static bool is_date(const char *cell) {
    int end = 0;
    return sscanf(cell, "%*4[0-9]%*1[-./]%*2[0-9]%*1[-./]%*2[0-9]%n", &end) == 0 &&
           end >= (int)strlen("1/12/26");
}

typedef enum Doubt { NO_DOUBT, FAINT_DOUBT, DOUBT } Doubt;

static Doubt doubt_of(const Layout *layout, const Entries *entries, const Materials *materials,
                      int index) {
    enum { FEW_ROWS = 3 }; /* among which a material need not repeat */
    const Meanings harmless =
        IS(LENGTH) | IS(WEIGHT) | IS(PRICE) | IS(QUANTITY) | IS(AMOUNT) | IS(TOTAL) | IS(FINISHED);
    Heading heading =
        index == SECTION_COLUMN ? (Heading){IS(CATEGORY), NULL} : layout->headings[index];
    Meanings meanings = heading.meanings;
    if (entries->count == 0 || (meanings & harmless && !(meanings & (IS(STOCK) | IS(FINISH)))) ||
        (meanings & IS(NUMBER) && !(meanings & (IS(BAR) | IS(PART))))) {
        return NO_DOUBT;
    }
    Property property = property_of_column(layout, entries, index);
    bool is_label = index == layout->id->index;
    bool mentions =
        property_mentions(&property, entries->count) > 1 &&
        (materials->names.count == 1 || !(is_label || meanings & (IS(OTHER) | IS(PART))));
    bool sorts =
        property.kind || meanings & (IS(TYPE) | IS(CATEGORY) | IS(CLASS) | IS(FINISH) | IS(STOCK));
    bool repeats = property.value_count < entries->count;
    repeats = heading_is_known(heading)
                  ? repeats && meanings & (IS(MARK) | IS(BAR))
                  : repeats || (entries->count <= FEW_ROWS && layout->contents[index].numbers == 0);
    repeats &= !(meanings & IS(ASSEMBLY)) && !is_date(property.cells[0]);
    /* A label that several lengths share may be the number of an article, or a size of rebar. */
    if (is_label) {
        bool is_shared = materials->names.count == 1 && 2 * property.value_count <= entries->count;
        sorts = meanings & IS(NUMBER) && (is_shared || (repeats && meanings & IS(BAR)));
        repeats = false;
    }
    if (!(mentions || sorts || repeats) || !materials_would_split(materials, &property)) {
        return NO_DOUBT;
    }
    /* That its cells repeat says little where other columns name the material. */
    return layout->has_materials && (mentions || sorts || materials->properties.count == 0)
               ? DOUBT
               : FAINT_DOUBT;
}

/* A part of a heading may mislead, as in `Hinge height`. So may `Type`, and `Profile name`, where
 * no two pieces share one and none speaks of a material. */
static bool may_be_no_material(const Layout *layout, const Entries *entries,
                               const Property *property) {
    if (!property->is_in_name || property->column == SECTION_COLUMN || property->value_count < 2) {
        return false;
    }
    Meanings meanings = layout->headings[property->column].meanings;
    bool are_marks = meanings & (IS(NAME) | IS(MARK) | IS(ID) | IS(NUMBER)) &&
                     property->value_count == entries->count && property->kind != IS(MATERIAL);
    return (are_marks || meanings & IS(UNKNOWN) || meanings == IS(TYPE)) &&
           property_mentions(property, entries->count) == 0;
}

/* Offers the columns of the materials, with `changes` added to them or taken from them. */
static void offer_materials(const Layout *layout, const Materials *materials, Question *question,
                            IntVector changes) {
    bool is_taken[MAX_COLUMNS - SECTION_COLUMN] = {0};
    for (int k = 0; k < materials->properties.count; k++) {
        is_taken[materials->properties.at[k].column - SECTION_COLUMN] =
            materials->properties.at[k].is_in_name;
    }
    for (int k = 0; k < changes.count; k++) {
        is_taken[changes.at[k] - SECTION_COLUMN] ^= true;
    }
    char label[FAULT_TEXT_SIZE] = "";
    const char *list = "";
    for (int c = SECTION_COLUMN; c < MAX_COLUMNS; c++) {
        if (is_taken[c - SECTION_COLUMN]) {
            phrase_append(label, property_name(layout, c));
            list = c == SECTION_COLUMN ? ",sections"
                                       : reader_format(layout->reader, "%s,%d", list, c + 1);
        }
    }
    question_offer(layout->reader, question, *list ? label : "none, so all pieces share bars",
                   "material_column=%s", *list ? list + 1 : "none");
}

/* The column of a second side that is too broad for a bar's, and not the same in all rows. */
static int side_of_panels(const Layout *layout) {
    enum { SLENDER = 6 };
    const double broadest_bar_metres = 0.3;
    const Contents *sizes = &layout->contents[layout->columns->index];
    for (int c = 0; c < layout->width; c++) {
        const Contents *own = &layout->contents[c];
        Unit unit = unit_of_length(layout->headings[c].unit);
        bool is_broad =
            own->largest * unit_in_metres(unit == NO_UNIT ? UNIT_MM : unit) > broadest_bar_metres ||
            3 * own->sum > sizes->sum;
        bool is_leg =
            layout->headings[c].meanings & IS(LETTER) && !layout->roles[c]; /* of a bent bar */
        bool is_akin =
            !is_leg && layout->headings[c].unit == layout->headings[layout->columns->index].unit;
        if (heading_property(layout->headings[c]) & (IS(WIDTH) | IS(HEIGHT)) &&
            c != layout->columns->index && own->varies && is_akin && is_broad &&
            SLENDER * own->sum > sizes->sum) {
            return c;
        }
    }
    return NO_COLUMN;
}

/* Boards of a few widths may be meant, or stock is given for each, and they are cut to length
 * alone. */
static Question *ask_of_panels(const Layout *layout, const Entries *entries, int side) {
    enum { LEAST_WIDTHS = 4 };
    int widths = property_of_column(layout, entries, side).value_count;
    bool are_panels =
        widths >= LEAST_WIDTHS && 2 * widths > entries->count && layout->options->has_common_stock;
    return question_ask(layout->reader, are_panels ? FAULT_INVALID : ASSUMED, layout->header->line,
                        "These look like panels, but Cleave cuts lengths alone, and will not cut "
                        "to column %s. Which columns tell the stock apart?",
                        layout_column_name(layout, side));
}

void materials_ask(const Layout *layout, const Entries *entries, const Materials *materials,
                   int width) {
    enum { MOST_DOUBTS = 6 };
    IntVector doubts = {0};
    for (int k = 0; k < materials->properties.count; k++) {
        if (may_be_no_material(layout, entries, &materials->properties.at[k])) {
            VECTOR_PUSH(layout->reader->scratch, doubts, materials->properties.at[k].column);
        }
    }
    for (int c = SECTION_COLUMN; c < width && doubts.count < MOST_DOUBTS; c += c < 0 ? 2 : 1) {
        bool is_left = c < 0 || !layout->roles[c] || c == layout->id->index;
        Doubt doubt = is_left ? doubt_of(layout, entries, materials, c) : NO_DOUBT;
        if (doubt == DOUBT) {
            VECTOR_PUSH(layout->reader->scratch, doubts, c);
        } else if (doubt == FAINT_DOUBT) {
            reader_warn(
                layout->reader, "%s may tell materials apart: if so, %s", property_name(layout, c),
                layout->has_materials ? "name it in material_column" : "send a list for each");
        }
    }
    int side = layout->has_materials ? side_of_panels(layout) : NO_COLUMN;
    if (doubts.count > 0 || side != NO_COLUMN) {
        Question *question =
            side != NO_COLUMN ? ask_of_panels(layout, entries, side)
                              : question_ask(layout->reader, ASSUMED, layout_top_row(layout)->line,
                                             "Which columns tell materials apart?");
        offer_materials(layout, materials, question, (IntVector){0});
        for (int k = 0; k < doubts.count; k++) {
            offer_materials(layout, materials, question,
                            (IntVector){.at = &doubts.at[k], .count = 1});
        }
        if (doubts.count > 1) {
            offer_materials(layout, materials, question, doubts);
        }
    }
}
