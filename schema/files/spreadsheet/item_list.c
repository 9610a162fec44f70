#include "schema/files/spreadsheet/item_list.h"

#include <string.h>

#include "schema/files/spreadsheet/columns/columns.h"
#include "schema/files/spreadsheet/materials/materials.h"
#include "schema/files/spreadsheet/rows/rows.h"
#include "schema/files/spreadsheet/table/table.h"

/* Where the type has no quantities, a quantity repeats its row. */
static int64_t take_copies(const Layout *layout, json_t *item, int line) {
    const json_t *quantity = layout->has_quantities ? NULL : json_object_get(item, "quantity");
    Decimal copies = {.millionths = MILLION};
    if (quantity) {
        decimal_parse(json_string_value(quantity), json_string_length(quantity), &copies);
        json_object_del(item, "quantity");
    }
    if (copies.millionths < 0 || copies.millionths % MILLION != 0) {
        reader_refuse(layout->reader, FAULT_INVALID, line,
                      "quantity must be a whole number of at least 0");
    }
    return clamp_wide(copies.millionths / MILLION, INT64_MAX);
}

static json_t *read_items(Cells *cells, const Entries *entries, const Materials *materials,
                          const Field *list) {
    Reader *reader = cells->layout->reader;
    json_t *items = json_array();
    for (int r = 0; r < entries->count; r++) {
        const SheetRow *row = entries->at[r].row;
        json_t *item = cells_read_row(cells, row);
        const char *material = materials->names.at[materials->of_entry[r]];
        if (*material) {
            json_object_set_new_nocheck(item, "material", json_string_nocheck(material));
        }
        for (int64_t copies = take_copies(cells->layout, item, row->line); copies > 0; copies--) {
            if ((double)json_array_size(items) >= list->most) {
                reader_refuse(reader, FAULT_INVALID, row->line,
                              "the file has more items than the limit of %.0f", list->most);
            }
            json_array_append(items, item);
        }
    }
    if (entries->count == 0) {
        reader_warn(reader, "the list has no items");
    }
    return items;
}

static const char *describe_columns(const Layout *layout) {
    char used[FAULT_TEXT_SIZE] = "";
    for (int c = 0; c < MAX_COLUMNS; c++) {
        if (layout->roles[c] && *layout->roles[c]) {
            phrase_append(used, reader_format(layout->reader, "%s as %s",
                                              layout_column_name(layout, c), layout->roles[c]));
        }
    }
    const char *text = reader_format(layout->reader, "columns read: %s", used);
    return ARENA_COPY(layout->reader->arena, char, text, strlen(text) + 1);
}

static void note_inferred(ItemList *list, const Cells *cells) {
    const Layout *layout = cells->layout;
    const char **key = list->inferred;
    int id = layout->id->index;
    if (cells->unit != NO_UNIT && !layout->options->has_unit) {
        *key++ = "unit";
    }
    if (list->materials->names.count == 1 && *list->materials->names.at[0] &&
        !layout->options->material_column) {
        *key++ = "material";
    }
    if (id != NO_COLUMN && layout->header && !layout->id->choice &&
        heading_fit(layout->headings[id], "id") < FIT_WEAK) {
        *key = "id";
    }
}

static void read_stock(const Layout *layout, const Field *problem, Sheet stock, ItemList *list) {
    const Field *field = field_member(problem, "stock");
    if (stock.rows.count > 0 && field && !layout->options->has_stock) {
        json_object_set_new(list->problem, "stock",
                            stock_list_read(layout, list->materials, field, stock));
    } else if (stock.rows.count > 0) {
        reader_warn(layout->reader, "the stock from line %d on was skipped%s", stock.rows.at->line,
                    field ? ", since the query parameter stock replaces it" : "");
    }
}

static ItemList read_source(Layout *layout, const Field *problem, Source source) {
    Reader *reader = layout->reader;
    if (layout->columns->choice && !layout->columns->is_dimension &&
        strcmp(layout->columns->choice, "all") == 0) {
        source.items = sheet_stacked(reader, &source.items);
        layout->columns->choice = "1";
    }
    Sheet block = blocks_take_stock(layout, &source.items);
    ListTrace *trace = reader->trace ? reader->trace : &(ListTrace){0};
    header_read(layout, source.items);
    trace->layout = layout;
    columns_choose(layout);
    Entries entries = entries_select(layout);
    Materials *materials = ARENA_NEW(reader->scratch, Materials, 1);
    *materials = materials_find(layout, &entries);
    trace->materials = materials;
    unread_explain(layout, &entries, materials);
    Cells cells = cells_survey(layout, &entries);

    ItemList list = {json_object(), materials, layout->has_materials && !layout->options->has_unit,
                     .account = describe_columns(layout)};
    json_object_set_new(list.problem, "items",
                        read_items(&cells, &entries, materials, field_member(problem, "items")));
    if (cells.unit != NO_UNIT) {
        json_object_set_new(list.problem, "unit", json_string(UNIT_NAMES[cells.unit]));
    }
    read_stock(layout, problem, block.rows.count > 0 ? block : source.stock, &list);
    note_inferred(&list, &cells);
    trace->problem = list.problem;
    return list;
}

ItemList item_list_read(Reader *reader, const Field *problem, ListForm form, Text body,
                        Query *query) {
    Query rest = *query;
    ListOptions *options = ARENA_NEW(reader->scratch, ListOptions, 1);
    *options = list_options_take(reader, problem, &rest);
    Layout *layout = layout_create(reader, options, field_member(problem, "items")->element, &rest);
    Source source = form == LIST_WORKBOOK ? source_of_workbook(layout, body)
                                          : source_of_text(layout, body, form == LIST_ANY_TEXT);
    if (!source.is_list) {
        return (ItemList){0};
    }
    if (options->sheet && form != LIST_WORKBOOK) {
        reader_refuse(reader, FAULT_INVALID, 0,
                      "query parameter sheet is for a workbook, and the body is none");
    }
    *query = rest;
    ItemList list = read_source(layout, problem, source);
    reader->sheet = NULL;
    return list;
}

void item_list_respell_stock(const ItemList *list) {
    const json_t *stock = json_object_get(list->problem, "stock");
    for (size_t k = 0; k < json_array_size(stock); k++) {
        json_t *bar = json_array_get(stock, k);
        const char *name = json_string_value(json_object_get(bar, "material"));
        int material = name ? materials_number_of(list->materials, name) : -1;
        if (material >= 0) {
            json_object_set_new_nocheck(bar, "material",
                                        json_string_nocheck(list->materials->names.at[material]));
        }
    }
}
