#include "schema/files/spreadsheet/materials/unread.h"

#include <stdio.h>

#include "schema/files/spreadsheet/table/contents.h"

static bool is_filled(const Entries *entries, int column) {
    for (int r = 0; r < entries->count; r++) {
        if (*sheet_cell(entries->at[r].row, column)) {
            return true;
        }
    }
    return false;
}

/* Whether it could have given a field of numbers that another column gives. */
static bool warn_of_rival(const Layout *layout, int index) {
    for (const Column *column = layout->columns; column < layout->columns + layout->count;
         column++) {
        const char *name = column->field->name;
        Fit fit = heading_fit(layout->headings[index], name);
        fit = column == layout->quantity && layout->headings[index].meanings == IS(TOTAL)
                  ? FIT_LOOSE
                  : fit;
        if (column == layout->id || column->choice || column->index == NO_COLUMN ||
            fit < (column == layout->quantity ? FIT_MULTIPLIER : FIT_LOOSE) ||
            column_contents(layout, index).numbers == 0 ||
            !columns_differ(layout, column->index, index)) {
            continue;
        }
        Fit own = heading_fit(layout->headings[column->index], name);
        if (fit == FIT_MULTIPLIER && own != FIT_FOR_THE_SAW) {
            reader_warn(layout->reader,
                        "column %s may multiply the quantity, but was not read: if it "
                        "does, add a column \"Total qty\"",
                        layout_column_name(layout, index).text);
        } else if (fit != FIT_MULTIPLIER) {
            reader_warn(layout->reader,
                        "the %s was read from column %s: if it is column %s, add "
                        "%s_column=%d to the query",
                        name, layout_column_name(layout, column->index).text,
                        layout_column_name(layout, index).text, name, index + 1);
        }
        return true;
    }
    return false;
}

static bool warn_of_switch(const Layout *layout, int index) {
    Heading heading = layout->headings[index];
    if (layout->options->enabled_column ||
        (heading_is_known(heading) &&
         !(heading.meanings & (IS(DONE) | IS(ENABLED) | IS(DISABLED))))) {
        return false;
    }
    Contents contents = column_contents(layout, index);
    int answers = contents.yes + contents.no;
    int rows = layout->sheet.rows.count - layout->first_row;
    bool may_switch = answers == contents.filled && (contents.no > 0 || contents.yes < rows);
    if (may_switch) {
        reader_warn(layout->reader,
                    "column %s may switch rows off: if it does, add enabled_column=%d to the query",
                    layout_column_name(layout, index).text, index + 1);
    } else if (heading.meanings & IS(DONE)) {
        reader_warn(layout->reader,
                    "column %s may mark rows as done, but all were read: to leave some "
                    "out, add skip_lines=LINES to the query",
                    layout_column_name(layout, index).text);
    }
    return may_switch || heading.meanings & IS(DONE);
}

static bool may_be_material(const Layout *layout, const Entries *entries,
                            const Materials *materials, int index) {
    const Meanings harmless = IS(LENGTH) | IS(WEIGHT) | IS(PRICE) | IS(QUANTITY) | IS(AMOUNT) |
                              IS(NUMBER) | IS(TOTAL) | IS(FINISHED);
    Heading heading =
        index == SECTION_COLUMN ? (Heading){IS(CATEGORY), NULL} : layout->headings[index];
    if (!layout->has_unit || layout->options->material_column ||
        (heading.meanings & harmless && !(heading.meanings & (IS(STOCK) | IS(FINISH))))) {
        return false;
    }
    Property property = property_of_column(layout, entries, index);
    bool sorts = property.kind ||
                 heading.meanings & (IS(TYPE) | IS(CATEGORY) | IS(CLASS) | IS(FINISH) | IS(STOCK));
    bool is_code = heading.meanings & IS(MARK) && property.value_count < entries->count;
    bool repeats = !heading_is_known(heading) &&
                   (property.value_count < entries->count || entries->count <= 3);
    sorts |= (is_code || repeats) && !(heading.meanings & IS(ASSEMBLY));
    return materials_would_split(materials, &property) &&
           (sorts || property_mentions(&property, entries->count) > 1);
}

static void warn_of_material(const Layout *layout, int index) {
    char remedy[MESSAGE_SIZE] = "send a list for each";
    if (layout->has_materials && index == SECTION_COLUMN) {
        snprintf(remedy, sizeof remedy, "add material_column=sections to the query");
    } else if (layout->has_materials) {
        snprintf(remedy, sizeof remedy,
                 "add material_column=%d to the query, with any other such columns after commas",
                 index + 1);
    }
    reader_warn(layout->reader, "%s%s may tell materials apart: if so, %s",
                index == SECTION_COLUMN ? "the headings of the sections" : "column ",
                index == SECTION_COLUMN ? "" : layout_column_name(layout, index).text, remedy);
}

static void explain(const Layout *layout, const Entries *entries, const Materials *materials,
                    int index) {
    if (layout->is_stock) {
        if (layout->headings[index].meanings & IS(PRICE)) {
            reader_warn(layout->reader,
                        "column %s of the stock was not read as the cost of a bar: "
                        "head one \"Price\" that gives it",
                        layout_column_name(layout, index).text);
        }
    } else if (layout->headings[index].meanings & IS(ALLOWANCE)) {
        reader_warn(layout->reader,
                    "column %s may add to the size, but was not read: if it does, add "
                    "a column \"Cut length\"",
                    layout_column_name(layout, index).text);
    } else if (!warn_of_rival(layout, index) && !warn_of_switch(layout, index) &&
               may_be_material(layout, entries, materials, index)) {
        warn_of_material(layout, index);
    }
}

void unread_warn(const Layout *layout, const Entries *entries, const Materials *materials) {
    char ignored[FAULT_TEXT_SIZE] = "";
    int width = 0;
    for (int r = 0; r < entries->count; r++) {
        width = max_int(width, entries->at[r].row->width);
    }
    for (int c = 0; c < width; c++) {
        if (!layout->is_read[c] && is_filled(entries, c)) {
            phrase_append(ignored, layout_column_name(layout, c).text);
            if (layout->reader->warning_count < MAX_WARNINGS) {
                explain(layout, entries, materials, c);
            }
        }
    }
    int id = layout->id->index;
    if (!layout->is_stock && may_be_material(layout, entries, materials, SECTION_COLUMN)) {
        warn_of_material(layout, SECTION_COLUMN);
    }
    if (!layout->is_stock && id != NO_COLUMN && layout->has_unit &&
        !layout->options->material_column) {
        Property labels = property_of_column(layout, entries, id);
        if (materials->names.count == 1 && property_mentions(&labels, entries->count) > 1) {
            warn_of_material(layout, id);
        }
    }
    if (*ignored) {
        reader_warn(layout->reader, "columns%s ignored: %.450s",
                    layout->is_stock ? " of the stock" : "", ignored);
    }
}
