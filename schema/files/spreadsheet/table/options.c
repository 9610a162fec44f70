#include "schema/files/spreadsheet/table/options.h"

#include <stdlib.h>
#include <string.h>

#include "schema/wire/spelling.h"

static const char *const MARKS[] = {"point", "comma", NULL};
static const char *const HIDDEN_ROWS[] = {"skip", "read", NULL};
static const char *const BLANK_MATERIALS[] = {"none", "above", NULL};

const Field LIST_PARAMETERS[] = {
    {"encoding", "That of a file's text: any name that iconv knows.", .kind = KIND_TEXT},
    {"sheet", "A workbook's sheet, by name or by number from 1.", .kind = KIND_TEXT},
    {"decimal", "The decimal mark in a list: point or comma.", .kind = KIND_TEXT},
    {"enabled_column", "The column that switches rows off, or none.", .kind = KIND_TEXT},
    {"hidden_rows", "What to do with a workbook's hidden rows: skip or read.", .kind = KIND_TEXT},
    {"blank_material", "What an empty material stands for: none, or the one above.",
     .kind = KIND_TEXT},
    {"skip_lines", "Lines of a list to leave out, such as 7,12-15.", .kind = KIND_TEXT},
    {"keep_lines", "Lines of a list to read as items, whatever they look like.", .kind = KIND_TEXT},
    {0},
};

static int choice_of(Reader *reader, const char *noun, const char *name,
                     const char *const *choices) {
    int choice = name ? name_index(name, choices) : NOT_GIVEN;
    if (name && choice < 0) {
        fault_unknown_name(reader->fault, noun, name, choices);
        reader_unwind(reader);
    }
    return choice;
}

static Mark mark_of(Reader *reader, const char *name) {
    return !name                    ? MARK_UNKNOWN
           : strcmp(name, ".") == 0 ? MARK_POINT
           : strcmp(name, ",") == 0 ? MARK_COMMA
                                    : (Mark)choice_of(reader, "decimal mark", name, MARKS);
}

static LineRanges take_lines(Reader *reader, Query *query, const char *name) {
    LineRanges ranges = {0};
    const char *text = query_take(reader, query, name);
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
        text = json_string_value(json_object_get(bar, field->element->members->name));
    }
    Numeral numeral;
    if (text && numeral_parse(text, &numeral)) {
        options->room =
            fmax(options->room, field->required ? numeral_value(&numeral, MARK_POINT) : NAN);
        options->has_lengths_with_units |= numeral.unit != NULL;
    }
}

ListOptions list_options_take(Reader *reader, const Field *problem, Query *query) {
    ListOptions options = {.has_unit = query_find(query, "unit") != NULL,
                           .has_stock = query_find(query, "stock") != NULL,
                           .room = NAN};
    options.mark = mark_of(reader, query_take(reader, query, "decimal"));
    options.sheet = query_take(reader, query, "sheet");
    options.enabled_column = query_take(reader, query, "enabled_column");
    options.hidden_rows = choice_of(reader, "way with hidden rows",
                                    query_take(reader, query, "hidden_rows"), HIDDEN_ROWS);
    options.skipped_lines = take_lines(reader, query, "skip_lines");
    options.kept_lines = take_lines(reader, query, "keep_lines");
    if (field_member(field_member(problem, "items")->element, "material")) {
        options.material_column = query_take(reader, query, "material_column");
        options.blank_material =
            choice_of(reader, "way with a blank material",
                      query_take(reader, query, "blank_material"), BLANK_MATERIALS);
    }
    for (int k = 0; k < query->count; k++) {
        const Parameter *parameter = &query->parameters[k];
        note_size(reader, field_member(problem, parameter->name), parameter, &options);
    }
    return options;
}
