#include "schema/files/spreadsheet/item_list.h"

#include <stdio.h>
#include <string.h>

#include "schema/files/spreadsheet/columns.h"
#include "schema/files/spreadsheet/numeral.h"
#include "schema/files/spreadsheet/vocabulary.h"
#include "schema/wire/spelling.h"

/* Room for the items, and for titles, totals and notes among them. */
enum { MAX_ROWS = 2 * MAX_ITEMS };

static const char *const MARK_NAMES[] = {"point", "comma", NULL};
static const Field COPIES = {"quantity", .kind = KIND_INTEGER};

typedef struct Listing {
    Layout layout;
    Reader *reader;
    const Field *list;
    VECTOR(const SheetRow *) rows; /* those that are items */
    Mark mark;
    bool mark_given;
    bool shown[MARK_UNKNOWN]; /* by a number that has no other reading */
    json_t *items;
} Listing;

/* Takes a parameter out of the query. NULL if it is not there. */
static const char *take_parameter(Reader *reader, Query *query, const char *name) {
    const Parameter *taken = query_find(query, name);
    if (!taken) {
        return NULL;
    }
    Parameter *rest = ARENA_COPY(reader->scratch, Parameter, query->parameters, query->count);
    ptrdiff_t place = taken - query->parameters;
    query->count--;
    memmove(rest + place, rest + place + 1, (size_t)(query->count - place) * sizeof *rest);
    query->parameters = rest;
    if (query_find(query, name)) {
        reader_refuse(reader, FAULT_INVALID, 0, "query parameter %s is given twice", name);
    }
    return taken->value;
}

static Column *add_column(Layout *layout, const Field *field, Query *query) {
    char name[MESSAGE_SIZE];
    snprintf(name, sizeof name, "%s_column", field->name);
    Column *column = &layout->columns[layout->count++];
    *column = (Column){field, take_parameter(layout->reader, query, name), NO_COLUMN};
    return column;
}

static void declare_columns(Layout *layout, const Field *item, Query *query) {
    for (const Field *field = item->members; field->name; field++) {
        Column *column = add_column(layout, field, query);
        if (strcmp(field->name, "quantity") == 0) {
            layout->quantity = column;
        } else if (strcmp(field->name, "id") == 0) {
            layout->id = column;
        }
    }
    layout->has_quantities = layout->quantity != NULL;
    if (!layout->has_quantities) {
        layout->quantity = add_column(layout, &COPIES, query);
    }
}

static void read_mark(Listing *listing, const char *name) {
    listing->mark_given = name != NULL;
    if (!name) {
        return;
    }
    int mark = strcmp(name, ".") == 0   ? MARK_POINT
               : strcmp(name, ",") == 0 ? MARK_COMMA
                                        : name_index(name, MARK_NAMES);
    if (mark < 0) {
        fault_unknown_name(listing->reader->fault, "decimal mark", name, MARK_NAMES);
        reader_unwind(listing->reader);
    }
    listing->mark = (Mark)mark;
}

static bool holds_numbers(const Column *column) {
    return column->index != NO_COLUMN &&
           (column->field->kind == KIND_DECIMAL || column->field->kind == KIND_INTEGER);
}

/* A lone text, such as the heading of a section or a remark at the foot. */
static bool is_note(const Layout *layout, const SheetRow *row, bool at_foot) {
    const char *text = row->cells[row->width - 1];
    if (row->filled > 1 || (layout->header && layout->header->filled == 1) ||
        strspn(text, "0123456789") > 0) {
        return false;
    }
    return at_foot ? !sheet_resembles_row(text, ",;\t") : !strpbrk(text, "0123456789");
}

static bool is_total(const Layout *layout, const SheetRow *row, bool at_foot) {
    int size = layout->columns->index;
    for (int c = 0; c < row->width; c++) {
        bool may_label = c == 0 || c == size || c == layout->id->index || !*sheet_cell(row, size) ||
                         !*sheet_cell(row, c - 1);
        if (!may_label || !word_is_total(row->cells[c])) {
            continue;
        }
        if (!at_foot && numeral_is(sheet_cell(row, size))) {
            reader_refuse(layout->reader, FAULT_UNREADABLE, row->line,
                          "\"%.60s\" could be an item or a total: rename or remove the row",
                          row->cells[c]);
        }
        return true;
    }
    return false;
}

static bool repeats_header(const SheetRow *header, const SheetRow *row) {
    bool same = header && header->width == row->width;
    for (int c = 0; same && c < row->width; c++) {
        same = strcmp(header->cells[c], row->cells[c]) == 0;
    }
    return same;
}

static void select_rows(Listing *listing) {
    const Layout *layout = &listing->layout;
    const SheetRow *rows = layout->sheet.rows.at;
    int foot = layout->sheet.rows.count;
    while (foot > layout->first_row &&
           (is_total(layout, &rows[foot - 1], true) || is_note(layout, &rows[foot - 1], true))) {
        foot--;
    }
    for (int r = layout->first_row; r < layout->sheet.rows.count; r++) {
        const char *kind = is_total(layout, &rows[r], r >= foot)      ? "a total"
                           : is_note(layout, &rows[r], r >= foot)     ? "a note"
                           : repeats_header(layout->header, &rows[r]) ? "a repeated header"
                                                                      : NULL;
        if (kind) {
            reader_warn(listing->reader, "line %d was skipped as %s", rows[r].line, kind);
        } else {
            VECTOR_PUSH(listing->reader->scratch, listing->rows, &rows[r]);
        }
    }
}

/* A delimiter within a cell, as in 1,250 without quotes, shifts the cells that follow it. */
static void check_widths(const Listing *listing) {
    const Layout *layout = &listing->layout;
    int narrowest = MAX_COLUMNS;
    for (int r = 0; r < listing->rows.count; r++) {
        narrowest = (int)min_i64(narrowest, listing->rows.at[r]->fields);
    }
    for (int r = 0; r < listing->rows.count; r++) {
        const SheetRow *row = listing->rows.at[r];
        const SheetRow *top = layout->header ? layout->header : listing->rows.at[0];
        bool stands_out = layout->sheet.delimiter == ',' && row->fields > narrowest;
        if (row->width > top->fields || (stands_out && row->fields > top->fields)) {
            reader_refuse(listing->reader, FAULT_UNREADABLE, row->line,
                          "the row has %d cells, but line %d has %d: put quotes around a number "
                          "or text that holds the delimiter, and give every column a heading",
                          row->fields, top->line, top->fields);
        }
    }
}

static Numeral numeral_at(const Listing *listing, const SheetRow *row, const Column *column) {
    const char *cell = sheet_cell(row, column->index);
    Numeral numeral;
    if (!*cell) {
        reader_refuse(listing->reader, FAULT_UNREADABLE, row->line,
                      "the %s in column %d is empty: fill it in, or remove the row",
                      column->field->name, column->index + 1);
    }
    if (!numeral_parse(cell, &numeral)) {
        reader_refuse(listing->reader, FAULT_UNREADABLE, row->line,
                      "the %s \"%.60s\" is not a number such as 12.5 or 23 5/8",
                      column->field->name, cell);
    }
    return numeral;
}

/* Checks that the column has numbers in one unit, and notes the decimal marks that they show. */
static void survey(Listing *listing, const Column *column) {
    const SheetRow *source = listing->layout.header;
    const char *unit = source ? heading_unit(sheet_cell(source, column->index)) : NULL;
    if (!unit && listing->layout.units) {
        source = listing->layout.units;
        unit = unit_named(sheet_cell(source, column->index));
    }
    bool headed = unit != NULL;
    for (int r = 0; r < listing->rows.count; r++) {
        const SheetRow *row = listing->rows.at[r];
        Numeral numeral = numeral_at(listing, row, column);
        if (numeral_mark(&numeral) != MARK_UNKNOWN) {
            listing->shown[numeral_mark(&numeral)] = true;
        }
        if (column == listing->layout.quantity) {
            if (numeral.unit && numeral.unit != unit_named("pcs")) {
                reader_refuse(
                    listing->reader, FAULT_UNREADABLE, row->line,
                    "the quantity is in %s: check the order and the headings of the columns",
                    numeral.unit);
            }
        } else if (r == 0 && !headed) {
            unit = numeral.unit;
            source = row;
        } else if (numeral.unit != unit && (numeral.unit || !headed)) {
            reader_refuse(listing->reader, FAULT_UNREADABLE, row->line,
                          "the %s is in %s, but on line %d in %s: use one unit, and name it in "
                          "the heading or after every number",
                          column->field->name, numeral.unit ? numeral.unit : "no unit",
                          source->line, unit ? unit : "no unit");
        }
    }
}

static json_t *read_number(const Listing *listing, const SheetRow *row, const Column *column) {
    Numeral numeral = numeral_at(listing, row, column);
    const char *cell = sheet_cell(row, column->index);
    Mark mark = numeral_mark(&numeral);
    mark = listing->mark_given || mark == MARK_UNKNOWN ? listing->mark : mark;
    if (mark != MARK_UNKNOWN) {
        if (!*numeral.plain[mark]) {
            reader_refuse(listing->reader, FAULT_UNREADABLE, row->line,
                          "the %s \"%.60s\" is not a number with decimal=%s", column->field->name,
                          cell, MARK_NAMES[mark]);
        }
        return json_string_nocheck(numeral.plain[mark]);
    }
    /* Those who set cells apart with commas write decimals with a point. */
    bool is_usual =
        listing->layout.sheet.delimiter == ',' && !strchr(cell, ',') && !listing->shown[MARK_COMMA];
    if (!is_usual && strcmp(numeral.plain[MARK_POINT], numeral.plain[MARK_COMMA]) != 0) {
        reader_refuse(listing->reader, FAULT_UNREADABLE, row->line,
                      "the %s \"%.60s\" is ambiguous: add decimal=point to the query for %s, or "
                      "decimal=comma for %s",
                      column->field->name, cell, numeral.plain[MARK_POINT],
                      numeral.plain[MARK_COMMA]);
    }
    return json_string_nocheck(numeral.plain[MARK_POINT]);
}

/* In millionths. A cell without a number counts as 1, as a quantity that is left out does. */
static Wide amount_of(const json_t *number) {
    Decimal decimal = {.millionths = MILLION};
    if (number) {
        decimal_parse(json_string_value(number), json_string_length(number), &decimal);
    }
    return decimal.millionths;
}

/* A class is a number where the cell is one as JSON would write it. */
static json_t *read_text(const char *cell, const Field *field) {
    enum { EXACT_DIGITS = 15 };
    size_t size = strlen(cell);
    bool is_number = field->kind == KIND_LABEL && size <= EXACT_DIGITS &&
                     strspn(cell, "0123456789") == size && (*cell != '0' || size == 1);
    return is_number ? json_loads(cell, JSON_DECODE_ANY, NULL) : json_string_nocheck(cell);
}

static json_t *read_item(const Listing *listing, const SheetRow *row) {
    json_t *item = json_object();
    for (int k = 0; k < listing->layout.count; k++) {
        const Column *column = &listing->layout.columns[k];
        const char *cell = sheet_cell(row, column->index);
        if (*cell) {
            json_object_set_new_nocheck(item, column->field->name,
                                        holds_numbers(column) ? read_number(listing, row, column)
                                                              : read_text(cell, column->field));
        }
    }
    return reader_from_line(listing->reader, item, row->line);
}

static void add_item(Listing *listing, json_t *item, int line) {
    Wide copies = MILLION;
    if (!listing->layout.has_quantities) {
        copies = amount_of(json_object_get(item, "quantity"));
        json_object_del(item, "quantity");
    }
    if (copies < 0 || copies % MILLION != 0) {
        reader_refuse(listing->reader, FAULT_INVALID, line,
                      "quantity must be a whole number of at least 0");
    }
    for (; copies > 0; copies -= MILLION) {
        if ((double)json_array_size(listing->items) >= listing->list->most) {
            reader_refuse(listing->reader, FAULT_INVALID, line,
                          "the file has more items than the limit of %.0f", listing->list->most);
        }
        json_array_append(listing->items, item);
    }
}

/* A last row without a name, in which each number is the sum of its column, may be a total. */
static void check_last_row(const Listing *listing) {
    const Layout *layout = &listing->layout;
    int last = listing->rows.count - 1;
    if (last < 2 || *sheet_cell(listing->rows.at[last], layout->id->index)) {
        return;
    }
    for (const Column *column = layout->columns; column < layout->columns + layout->count;
         column++) {
        Wide balance = 0;
        for (int r = 0; holds_numbers(column) && r <= last; r++) {
            Wide amount = amount_of(read_number(listing, listing->rows.at[r], column));
            balance += r < last ? amount : -amount;
        }
        if (balance != 0) {
            return;
        }
    }
    int line = listing->rows.at[last]->line;
    if (layout->id->index != NO_COLUMN) {
        reader_refuse(listing->reader, FAULT_UNREADABLE, line,
                      "the row could be an item or the total of those above: name or remove it");
    }
    reader_warn(listing->reader, "line %d was read as an item, but is the sum of those above",
                line);
}

static void read_items(Listing *listing) {
    const Layout *layout = &listing->layout;
    select_rows(listing);
    check_widths(listing);
    for (int k = 0; k < layout->count; k++) {
        if (holds_numbers(&layout->columns[k])) {
            survey(listing, &layout->columns[k]);
        }
    }
    if (!listing->mark_given && listing->shown[MARK_POINT] != listing->shown[MARK_COMMA]) {
        listing->mark = listing->shown[MARK_POINT] ? MARK_POINT : MARK_COMMA;
    }
    listing->items = json_array();
    for (int r = 0; r < listing->rows.count; r++) {
        add_item(listing, read_item(listing, listing->rows.at[r]), listing->rows.at[r]->line);
    }
    check_last_row(listing);
}

ItemList item_list_read(Reader *reader, const Field *list, Text text, Query *query) {
    Listing listing = {
        .layout.reader = reader, .reader = reader, .list = list, .mark = MARK_UNKNOWN};
    Layout *layout = &listing.layout;
    Query rest = *query;
    declare_columns(layout, list->element, &rest);
    char delimiter = layout_recognise(layout, text);
    if (!delimiter) {
        return (ItemList){0};
    }
    read_mark(&listing, take_parameter(reader, &rest, "decimal"));
    *query = rest;

    const Sheet *sheet = &layout->sheet;
    layout->sheet = sheet_read(reader, text, delimiter, MAX_ROWS + 1);
    if (sheet->flaw) {
        reader_refuse(reader, FAULT_UNREADABLE, sheet->flaw_line, "%s", sheet->flaw);
    }
    if (sheet->rows.count > MAX_ROWS) {
        reader_refuse(reader, FAULT_INVALID, sheet->rows.at[MAX_ROWS].line,
                      "the file has more rows than the limit of %d", MAX_ROWS);
    }
    layout_find_columns(layout);
    read_items(&listing);
    return (ItemList){listing.items, layout_describe(layout)};
}
