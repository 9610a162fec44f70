#include "schema/files/spreadsheet/table/table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Field COPIES = {"quantity", .kind = KIND_INTEGER};

static Column *add_column(Layout *layout, const Field *field, Query *query) {
    const char *name = reader_format(layout->reader, "%s_column", field->name);
    Column *column = &layout->columns[layout->count++];
    *column = (Column){field, query ? query_take(layout->reader, query, name) : NULL, NO_COLUMN,
                       NO_COLUMN, false};
    return column;
}

/* The parameter stays in the query, since it also names the problem's dimensions. */
static void add_dimensions(Layout *layout, const Query *query) {
    static const Field SIZE = {"size", .kind = KIND_DECIMAL};
    const Parameter *names = query_find(query, "dimensions");
    char *rest = names ? reader_format(layout->reader, "%s", names->value) : NULL;
    do {
        layout->columns[layout->count++] =
            (Column){&SIZE, strsep(&rest, ","), NO_COLUMN, NO_COLUMN, true};
    } while (rest && layout->count < MAX_LIST_FIELDS - 2);
}

Layout *layout_create(Reader *reader, const ListOptions *options, const Field *element,
                      Query *query) {
    Layout *layout = ARENA_NEW(reader->scratch, Layout, 1);
    *layout = (Layout){reader,
                       options,
                       .is_stock = !query,
                       .multiplier = NO_COLUMN,
                       .size_unit = NO_COLUMN,
                       .enabled = NO_COLUMN};
    for (const Field *field = element->members; field->name; field++) {
        if (strcmp(field->name, "material") == 0) {
            layout->has_materials = true;
            continue;
        }
        if (field->kind == KIND_LIST) {
            add_dimensions(layout, query);
            continue;
        }
        if (field->repeats_item) {
            continue;
        }
        Column *column = add_column(layout, field, query);
        if (strcmp(field->name, "quantity") == 0) {
            layout->quantity = column;
        } else if (strcmp(field->name, "id") == 0) {
            layout->id = column;
        }
    }
    layout->has_unit = field_member(element, "length") != NULL;
    layout->is_timed = field_member(element, "duration") != NULL;
    layout->has_quantities = layout->quantity != NULL;
    if (!layout->has_quantities) {
        layout->quantity = add_column(layout, &COPIES, query);
    }
    return layout;
}

bool layout_needs_size_alone(const Layout *layout) {
    bool is_alone = !layout->columns->is_dimension;
    for (int k = 1; k < layout->count; k++) {
        is_alone &= !layout->columns[k].field->required;
    }
    return is_alone;
}

int row_count_numbers(const SheetRow *row) {
    int count = 0;
    for (int c = 0; c < row->width; c++) {
        count += numeral_is(row->cells[c]);
    }
    return count;
}

int sheet_first_with_number(const Sheet *sheet) {
    int r = 0;
    while (r < sheet->rows.count && row_count_numbers(&sheet->rows.at[r]) == 0) {
        r++;
    }
    return r;
}

const SheetRow *layout_top_row(const Layout *layout) {
    return layout->header ? layout->header : &layout->sheet.rows.at[layout->first_row];
}

bool heading_is_named(const char *heading, const char *name) {
    NameKey whole = name_key(heading);
    NameKey start = name_key(name);
    size_t size = strlen(start.text);
    return strncmp(whole.text, start.text, size) == 0 &&
           strchr("([", whole.text[size + strspn(whole.text + size, " ")]);
}

int layout_column_named(const Layout *layout, const char *name) {
    const SheetRow *top = layout_top_row(layout);
    char *end = NULL;
    long number = strtol(name, &end, 10);
    if (!*end) {
        return number >= 1 && number <= top->fields ? (int)number - 1 : NO_COLUMN;
    }
    int matches = 0;
    int index = NO_COLUMN;
    for (int exactly = 1; exactly >= 0 && matches == 0; exactly--) {
        for (int c = 0; layout->header && c < top->width; c++) {
            if (exactly ? strcmp(name_key(top->cells[c]).text, name_key(name).text) == 0
                        : heading_is_named(top->cells[c], name)) {
                matches++;
                index = c;
            }
        }
    }
    return matches == 1 ? index : NO_COLUMN;
}

int layout_assign(Layout *layout, int index, const char *role) {
    if (index != NO_COLUMN) {
        layout->roles[index] = role;
    }
    return index;
}

const char *layout_column_name(const Layout *layout, int index) {
    const char *heading = layout->header ? sheet_cell(layout->header, index) : "";
    return reader_format(layout->reader, "%d%s%.40s%s", index + 1, *heading ? " (\"" : "", heading,
                         *heading ? "\")" : "");
}

bool layout_is_material(const Layout *layout, int index) {
    const char *choice = layout->is_stock ? NULL : layout->options->material_column;
    char *rest = choice ? reader_format(layout->reader, "%s", choice) : NULL;
    bool is_named = choice && layout_column_named(layout, choice) == index;
    for (const char *name = NULL; (name = strsep(&rest, ","));) {
        is_named |= layout_column_named(layout, name + strspn(name, " ")) == index;
    }
    return is_named;
}

void layout_offer_column(const Layout *layout, Question *question, const char *role, int index,
                         const char *none) {
    Reader *reader = layout->reader;
    if (index == NO_COLUMN) {
        question_offer(reader, question, none, "%s_column=none", role);
        return;
    }
    const char *heading = layout->header ? sheet_cell(layout->header, index) : "";
    const char *label =
        *heading ? reader_format(reader, "%.60s%s", heading,
                                 layout->sheet.is_hidden[index] ? ", which is hidden" : "")
                 : reader_format(reader, "column %d", index + 1);
    question_offer(reader, question, label, "%s_column=%d", role, index + 1);
}

void phrase_append(char text[FAULT_TEXT_SIZE], const char *more) {
    size_t used = strlen(text);
    snprintf(text + used, FAULT_TEXT_SIZE - used, "%s%s", used ? ", " : "", more);
}

bool sheet_heads_numbers(const Sheet *sheet, int place) {
    return place + 1 < sheet->rows.count &&
           numeral_is(sheet_first_cell(&sheet->rows.at[place + 1]));
}
