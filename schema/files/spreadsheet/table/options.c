#include "schema/files/spreadsheet/table/table.h"

#include <stdlib.h>
#include <string.h>

static const char *const MARKS[] = {"point", "comma", NULL};
static const char *const HIDDEN_ROWS[] = {"skip", "read", NULL};
static const char *const BLANK_MATERIALS[] = {"none", "above", NULL};

const Field LIST_PARAMETERS[] = {
    {"encoding", "That of a file's text: any name that iconv knows.", .kind = KIND_TEXT},
    {"sheet", "A workbook's sheet, by name or by number from 1.", .kind = KIND_TEXT},
    {"decimal", "The decimal mark in a list: point or comma.", .kind = KIND_TEXT},
    {"enabled_column", "The column that switches rows off, or none.", .kind = KIND_TEXT},
    {"multiplier_column", "The column by which quantities are multiplied, or none.",
     .kind = KIND_TEXT},
    {"layout", "What a file of bare numbers is: list or benchmark.", .kind = KIND_TEXT},
    {"hidden_rows", "What to do with a workbook's hidden rows: skip or read.", .kind = KIND_TEXT},
    {"blank_material", "What an empty material stands for: none, or the one above.",
     .kind = KIND_TEXT},
    {"skip_lines", "Lines of a list to leave out, such as 7,12-15.", .kind = KIND_TEXT},
    {"keep_lines", "Lines of a list to read as items, whatever they look like.", .kind = KIND_TEXT},
    {0},
};

static Mark take_mark(Reader *reader, Query *query) {
    const Parameter *given = query_find(query, "decimal");
    if (given && (strcmp(given->value, ".") == 0 || strcmp(given->value, ",") == 0)) {
        return *query_take(reader, query, "decimal") == '.' ? MARK_POINT : MARK_COMMA;
    }
    int mark = query_take_choice(reader, query, "decimal", "decimal mark", MARKS);
    return mark == NOT_GIVEN ? MARK_UNKNOWN : (Mark)mark;
}

static LineRanges read_lines(Reader *reader, const char *name, const char *text) {
    LineRanges ranges = {0};
    for (const char *rest = text; rest && *rest;) {
        char *end = NULL;
        Range range = {.least = strtol(rest, &end, 10)};
        range.most = *end == '-' ? strtol(end + 1, &end, 10) : range.least;
        if (range.least < 1 || range.most < range.least || (*end && *end != ',')) {
            reader_refuse(reader, FAULT_INVALID, 0,
                          "query parameter %s must list lines as 7,12-15 does, not \"%.60s\"", name,
                          text);
        }
        VECTOR_PUSH(reader->scratch, ranges, range);
        rest = end + (*end == ',');
    }
    return ranges;
}

bool line_ranges_hold(const LineRanges *ranges, int line) {
    for (int k = 0; k < ranges->count; k++) {
        if (line >= ranges->at[k].least && line <= ranges->at[k].most) {
            return true;
        }
    }
    return false;
}

/* Notes a parameter that gives a size, such as that of a bar. */
static void note_size(Reader *reader, const Field *field, const Parameter *parameter,
                      ListOptions *options) {
    if (!field || !field->parameter ||
        (field->kind != KIND_DECIMAL && !(field->kind == KIND_LIST && field->element->members))) {
        return;
    }
    const char *text = parameter->value;
    if (field->kind == KIND_LIST) {
        json_t *bar = parameter_object(reader, parameter, field->element);
        options->has_common_stock |= !json_object_get(bar, "material");
        text = json_string_value(json_object_get(bar, field->element->members->name));
    }
    Numeral numeral;
    if (text && numeral_parse(text, &numeral)) {
        options->room =
            fmax(options->room, field->required ? numeral_value(&numeral, MARK_POINT) : NAN);
        Unit unit = field->required ? unit_of_length(numeral.unit) : NO_UNIT;
        if (unit != NO_UNIT) {
            options->room_metres = fmax(options->room_metres,
                                        numeral_value(&numeral, MARK_POINT) * unit_in_metres(unit));
        }
        options->has_lengths_with_units |= numeral.unit != NULL;
    }
}

ListOptions list_options_take(Reader *reader, const Field *problem, Query *query) {
    ListOptions options = {.has_unit = query_find(query, "unit") != NULL,
                           .has_stock = query_find(query, "stock") != NULL,
                           .room = NAN,
                           .room_metres = NAN};
    options.mark = take_mark(reader, query);
    options.sheet = query_take(reader, query, "sheet");
    options.enabled_column = query_take(reader, query, "enabled_column");
    options.multiplier_column = query_take(reader, query, "multiplier_column");
    options.hidden_rows =
        query_take_choice(reader, query, "hidden_rows", "way with hidden rows", HIDDEN_ROWS);
    options.skipped_lines =
        read_lines(reader, "skip_lines", query_take(reader, query, "skip_lines"));
    options.keep_lines = query_take(reader, query, "keep_lines");
    options.kept_lines = read_lines(reader, "keep_lines", options.keep_lines);
    if (field_member(field_member(problem, "items")->element, "material")) {
        options.material_column = query_take(reader, query, "material_column");
        options.blank_material = query_take_choice(reader, query, "blank_material",
                                                   "way with a blank material", BLANK_MATERIALS);
    }
    for (int k = 0; k < query->count; k++) {
        const Parameter *parameter = &query->parameters[k];
        note_size(reader, field_member(problem, parameter->name), parameter, &options);
    }
    return options;
}
