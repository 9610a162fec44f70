#include "schema/files/spreadsheet/materials/materials.h"

#include "schema/files/spreadsheet/columns/columns.h"
#include "schema/files/spreadsheet/rows/rows.h"
#include "schema/files/spreadsheet/table/table.h"

/* A block without a header may stand in the columns of the pieces, with a label where they have
 * one. */
static void lend_header(const Layout *items, const Layout *layout, Sheet *block) {
    SheetRow *rows = block->rows.at;
    if (items->header && block->name == items->sheet.name && rows->filled == 1 &&
        sheet_first_with_number(block) == 1 &&
        numeral_is(sheet_cell(&rows[1], items->columns->index)) &&
        !numeral_is(sheet_cell(&rows[1], items->id->index)) &&
        !header_find(layout, block, &(int){0})) {
        rows[0] = *items->header;
    }
}

typedef struct Stocking {
    const Field *field;
    const Materials *wanted;
    const Materials *offered;
    MaterialIndex index;
    json_t *stock;
} Stocking;

static void add_bar(const Stocking *stocking, json_t *bar, int line, const char *material) {
    json_t *copy = reader_from_line(stocking->wanted->reader, json_copy(bar), line);
    json_object_set_new_nocheck(copy, "material", json_string_nocheck(material));
    json_array_append_new(stocking->stock, copy);
}

/* Rows multiply with materials, so the limit is held before their kinds take any memory. */
static void check_served(const Stocking *stocking, const json_t *bar, int line, const char *name,
                         int served) {
    Reader *reader = stocking->wanted->reader;
    if (served > 1 && json_object_get(bar, "quantity")) {
        reader_refuse(
            reader, FAULT_INVALID, line,
            "the stock of \"%.80s\" has a quantity, but could be of %d materials: give it the "
            "same columns of material as the pieces",
            name, served);
    }
    if (served > 1 && (double)json_array_size(stocking->stock) + served > stocking->field->most) {
        reader_refuse(reader, FAULT_INVALID, line,
                      "the stock of \"%.80s\" is a kind for each of %d materials, which takes the "
                      "kinds past the limit of %.0f: split the list, or give no material to stock "
                      "that serves all pieces",
                      name, served, stocking->field->most);
    }
}

/* Adds a kind of stock for each material that the row serves, or one that serves none. */
static void add_for_materials(Stocking *stocking, json_t *bar, int line, int entry) {
    const Materials *wanted = stocking->wanted;
    const Materials *offered = stocking->offered;
    const char *name = materials_describe(offered, entry, ~(Meanings)0);
    if (!*name || (wanted->properties.count == 0 && offered->names.count == 1)) {
        json_array_append_new(stocking->stock, bar);
        return;
    }
    int exact = materials_number_of(wanted, name);
    IntVector served = exact >= 0 ? (IntVector){.at = &exact, .count = 1}
                                  : material_index_search(&stocking->index, offered, entry, line);
    check_served(stocking, bar, line, name, served.count);
    for (int k = 0; k < served.count; k++) {
        add_bar(stocking, bar, line, wanted->names.at[served.at[k]]);
    }
    if (served.count == 0) {
        add_bar(stocking, bar, line, name);
    }
}

json_t *stock_list_read(const Layout *items, const Materials *wanted, const Field *field,
                        Sheet sheet) {
    Reader *reader = items->reader;
    reader->sheet = sheet.name;
    Layout *layout = layout_create(reader, items->options, field->element, NULL);
    lend_header(items, layout, &sheet);
    header_read(layout, sheet);
    columns_choose(layout);
    Entries entries = entries_select(layout);
    Materials offered = materials_find(layout, &entries);
    unread_explain(layout, &entries, &offered);
    Cells cells = cells_survey(layout, &entries);
    Stocking stocking = {field, wanted, &offered, material_index_of(wanted), json_array()};
    for (int r = 0; r < entries.count; r++) {
        const SheetRow *row = entries.at[r].row;
        add_for_materials(&stocking, cells_read_row(&cells, row), row->line, r);
    }
    reader_from_line(reader, stocking.stock, layout_top_row(layout)->line);
    reader->sheet = items->sheet.name;
    return stocking.stock;
}
