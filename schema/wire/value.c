#include "schema/wire/value.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "schema/wire/clock.h"
#include "schema/wire/decimal.h"
#include "schema/wire/real.h"
#include "schema/wire/spelling.h"
#include "schema/wire/table.h"
#include "schema/wire/utf8.h"

enum { SHOWN_LENGTH = 40 };

/* The value as a message shows it. */
static const char *shown(const Value *value) {
    const json_t *json = value->json;
    char *text = ARENA_NEW(value->reader->scratch, char, DECIMAL_TEXT_SIZE);
    switch (json_typeof(json)) {
    case JSON_OBJECT:
        return "an object";
    case JSON_ARRAY:
        return "an array";
    case JSON_STRING:
        snprintf(text, DECIMAL_TEXT_SIZE, "\"%.*s\"", SHOWN_LENGTH, json_string_value(json));
        return text;
    case JSON_INTEGER:
        decimal_format((Wide)json_integer_value(json) * MILLION, text);
        return text;
    case JSON_REAL:
        real_format(json_real_value(json), text);
        return text;
    default:
        return json_is_null(json) ? "null" : json_is_true(json) ? "true" : "false";
    }
}

static _Noreturn void refuse_kind(const Value *value, const char *wanted) {
    value_refuse(value, "must be %s, not %s", wanted, shown(value));
}

static _Noreturn void refuse_unknown(const Value *value, const char *kind, const char *name,
                                     const char *const *known) {
    char explanation[FAULT_TEXT_SIZE];
    explain_unknown(explanation, sizeof explanation, kind, name, known);
    value_refuse(value, ": %s", explanation);
}

static _Noreturn void refuse_member(const Value *object, const char *name) {
    const char *known[MAX_MEMBERS + 1] = {0};
    for (int k = 0; k < MAX_MEMBERS && object->field->members[k].name; k++) {
        known[k] = object->field->members[k].name;
    }
    Value stranger = {.reader = object->reader, .parent = object, .field = &(Field){.name = name}};
    refuse_unknown(&stranger, "field", name, known);
}

void value_refuse_misspelt(const Value *object, const char *name) {
    void *member = json_object_iter(object->json);
    for (int k = 0; member && k < MAX_MEMBERS; k++) {
        if (name_resembles(json_object_iter_key(member), name)) {
            refuse_member(object, json_object_iter_key(member));
        }
        member = json_object_iter_next(object->json, member);
    }
}

static void check_object(const Value *object) {
    if (!json_is_object(object->json)) {
        refuse_kind(object, "an object");
    }
    if (object->field->open) {
        return;
    }
    for (void *member = json_object_iter(object->json); member;
         member = json_object_iter_next(object->json, member)) {
        if (!field_member(object->field, json_object_iter_key(member))) {
            refuse_member(object, json_object_iter_key(member));
        }
    }
}

static void check_length(const Value *value, size_t length, const char *things) {
    const Field *field = value->field;
    if ((double)length < field->least) {
        value_refuse(value, "has %zu %s, and needs at least %.0f", length, things, field->least);
    }
    if (field->most > 0 && (double)length > field->most) {
        value_refuse(value, "has %zu %s, and the limit is %.0f", length, things, field->most);
    }
}

static void check_list(const Value *list) {
    if (json_is_array(list->json)) {
        check_length(list, (size_t)value_count(list), "entries");
    } else if (!list->field->or_count) {
        refuse_kind(list, "an array");
    }
}

static void check_tuple(const Value *tuple) {
    int wanted = field_member_count(tuple->field);
    if (json_is_array(tuple->json) && value_count(tuple) == wanted) {
        return;
    }
    char form[MESSAGE_SIZE];
    size_t used = 0;
    for (int k = 0; k < wanted; k++) {
        used += (size_t)snprintf(form + used, sizeof form - used, "%s%s%s", k == 0 ? "[" : "",
                                 tuple->field->members[k].name, k + 1 < wanted ? ", " : "]");
    }
    if (!json_is_array(tuple->json)) {
        refuse_kind(tuple, form);
    }
    value_refuse(tuple, "must be %s, not an array of %d", form, value_count(tuple));
}

static void check_shape(const Value *value) {
    Kind kind = value->field->kind;
    if (kind == KIND_OBJECT) {
        check_object(value);
    } else if (kind == KIND_LIST) {
        check_list(value);
    } else if (kind == KIND_MAP) {
        if (!json_is_object(value->json)) {
            refuse_kind(value, "an object");
        }
        check_length(value, json_object_size(value->json), "entries");
    } else if (kind == KIND_TUPLE) {
        check_tuple(value);
    } else if (kind == KIND_TEXT || kind == KIND_CHOICE) {
        if (!json_is_string(value->json)) {
            refuse_kind(value, "a string");
        }
        check_length(value, utf8_length(json_string_value(value->json)), "characters");
    }
}

static json_t *element_of(const Value *array, int index) {
    const Table *table = table_of(array->reader, array->json);
    return table ? table_row(table, index) : json_array_get(array->json, (size_t)index);
}

Value value_root(Reader *reader, json_t *json, const Field *field) {
    Value root = {.reader = reader, .field = field, .json = json};
    check_shape(&root);
    return root;
}

Value value_member(const Value *object, const char *name) {
    const Field *field = field_member(object->field, name);
    assert(field);
    Value member = {.reader = object->reader,
                    .parent = object,
                    .field = field,
                    .index = (int)(field - object->field->members)};
    member.json = object->field->kind == KIND_TUPLE ? element_of(object, member.index)
                                                    : json_object_get(object->json, name);
    if (json_is_null(member.json) && !member.field->required) {
        member.json = NULL;
    }
    if (member.json) {
        check_shape(&member);
    } else if (member.field->required) {
        value_refuse(&member, "is required");
    }
    return member;
}

int value_count(const Value *list) {
    const Table *table = table_of(list->reader, list->json);
    /* The parser's budget keeps it far below INT_MAX. */
    return table ? table->rows : (int)json_array_size(list->json);
}

Value value_at(const Value *list, int index) {
    Value element = {.reader = list->reader,
                     .parent = list,
                     .field = list->field->element,
                     .json = element_of(list, index),
                     .index = index};
    check_shape(&element);
    return element;
}

const char *value_map_text(const Value *map, const char *key) {
    Field field = *map->field->element;
    field.name = key;
    Value entry = {map->reader, map, &field, json_object_get(map->json, key), 0};
    check_shape(&entry);
    return value_text(&entry);
}

int value_choice(const Value *value) {
    if (!value->json) {
        return 0;
    }
    const char *name = json_string_value(value->json);
    int choice = name_index(name, value->field->choices);
    if (choice < 0) {
        refuse_unknown(value, value->field->noun, name, value->field->choices);
    }
    return choice;
}

/* A query parameter gives it as a string. */
bool value_boolean(const Value *value) {
    const char *text = json_is_string(value->json) ? json_string_value(value->json) : "";
    if (value->json && !json_is_boolean(value->json) && strcmp(text, "true") != 0 &&
        strcmp(text, "false") != 0) {
        refuse_kind(value, "true or false");
    }
    return json_is_true(value->json) || strcmp(text, "true") == 0;
}

const char *value_text(const Value *value) {
    return value->json ? ARENA_COPY(value->reader->arena, char, json_string_value(value->json),
                                    json_string_length(value->json) + 1)
                       : NULL;
}

const char *member_text(const Value *object, const char *name) {
    Value value = value_member(object, name);
    return value_text(&value);
}

/* `below` and `above` are how the number compares with the ends of the range, by sign. */
static void check_range(const Value *value, double below, double above) {
    const Field *field = value->field;
    if (field->positive && below >= 0) {
        refuse_kind(value, field->kind == KIND_DECIMAL ? "greater than 0 (at least 0.000001)"
                                                       : "greater than 0");
    }
    if (below > 0) {
        value_refuse(value, "must be at least %.0f, not %s", field->least, shown(value));
    }
    if (above > 0) {
        value_refuse(value, "is %s, and the limit is %.0f", shown(value), field->most);
    }
}

static Decimal read_exact(const Value *value, Unit unit, const char *wanted) {
    const json_t *json = value->json;
    Decimal decimal = {0};
    Length length;
    double seconds = 0;
    if (unit != NO_UNIT && json_is_string(json) && length_parse(json_string_value(json), &length)) {
        decimal = length_in(&length, unit);
    } else if (value->field->is_duration && json_is_string(json) &&
               clock_seconds(json_string_value(json), json_string_length(json), &seconds)) {
        decimal = decimal_of_real(seconds);
    } else if (json_is_integer(json)) {
        decimal.millionths = (Wide)json_integer_value(json) * MILLION;
    } else if (json_is_real(json)) {
        decimal = decimal_of_real(json_real_value(json));
    } else if (!json_is_string(json) ||
               !decimal_parse(json_string_value(json), json_string_length(json), &decimal)) {
        refuse_kind(value, wanted);
    }
    Wide least = (Wide)(int64_t)value->field->least * MILLION;
    Wide most = (Wide)(int64_t)value->field->most * MILLION;
    check_range(value, (decimal.millionths < least) - (decimal.millionths > least),
                decimal.millionths > most);
    return decimal;
}

static int64_t read_whole(const Value *value, const char *wanted) {
    if (!value->json) {
        return (int64_t)value->field->fallback;
    }
    Decimal decimal = read_exact(value, NO_UNIT, wanted);
    Wide whole = decimal.millionths / MILLION;
    if (decimal.rounded || whole * MILLION != decimal.millionths) {
        refuse_kind(value, wanted);
    }
    return (int64_t)whole;
}

int64_t value_integer(const Value *value) {
    return read_whole(value,
                      value->field->or_count ? "an array or a whole number" : "a whole number");
}

int64_t member_integer(const Value *object, const char *name) {
    Value value = value_member(object, name);
    return value_integer(&value);
}

Label member_label(const Value *object, const char *name) {
    Value value = value_member(object, name);
    if (!json_is_string(value.json)) {
        return (Label){.number = read_whole(&value, "a whole number or a string")};
    }
    value.field = &(const Field){name, .kind = KIND_TEXT, .most = MAX_ID_LENGTH};
    check_shape(&value);
    return (Label){.text = member_text(object, name)};
}

static double read_real(const Value *value) {
    double real = json_number_value(value->json);
    const char *text = json_string_value(value->json);
    if (!json_is_number(value->json) && !(text && real_parse(text, &real))) {
        refuse_kind(value, "a number");
    }
    check_range(value, value->field->least - real, real - value->field->most);
    return real + 0.0; /* -0 is written back as 0, so it is read as 0 */
}

double member_real(const Value *object, const char *name) {
    Value value = value_member(object, name);
    return value.json ? read_real(&value) : value.field->fallback;
}

const double *value_reals(const Value *list) {
    int count = value_count(list);
    double *reals = ARENA_NEW(list->reader->arena, double, count);
    const Table *table = table_of(list->reader, list->json);
    const double *scanned = table ? table->reals : NULL;
    const Field *field = list->field->element;
    for (int k = 0; k < count; k++) {
        if (scanned && scanned[k] > field->least && scanned[k] <= field->most) {
            reals[k] = scanned[k] + 0.0;
            continue;
        }
        Value element = value_at(list, k);
        reals[k] = read_real(&element);
    }
    return reals;
}

Scale scale_start(void) {
    return (Scale){.step = MILLION};
}

int64_t scale_factor(Scale scale) {
    return MILLION / scale.step;
}

static void widen_scale(Scale *scale, const Value *value, int64_t millionths) {
    if (!scale_include(scale, millionths)) {
        char step[DECIMAL_TEXT_SIZE];
        char largest[DECIMAL_TEXT_SIZE];
        decimal_format(scale->step, step);
        decimal_format(scale->largest, largest);
        value_refuse(value,
                     "is %s, so the problem has a value of %s in steps of %s, and the limit is "
                     "10^12 steps: use fewer decimals",
                     shown(value), largest, step);
    }
}

static int64_t read_decimal(const Value *value, Unit unit, const char *wanted, Scale *scale) {
    if (!value->json) {
        return (int64_t)value->field->fallback * MILLION;
    }
    Decimal decimal = read_exact(value, unit, wanted);
    if (decimal.rounded) {
        char text[LENGTH_TEXT_SIZE];
        length_format(decimal.millionths, unit, text);
        value_warn(value, "was rounded to six decimals, %s", text);
    }
    widen_scale(scale, value, (int64_t)decimal.millionths);
    return (int64_t)decimal.millionths;
}

int64_t value_decimal(const Value *value, Scale *scale) {
    const char *wanted = value->field->is_duration
                             ? "a number such as 12.5, or a time such as \"5:40\" or \"90s\""
                             : "a number such as 12.5 or \"23 5/8\"";
    return read_decimal(value, NO_UNIT, wanted, scale);
}

int64_t member_decimal(const Value *object, const char *name, Scale *scale) {
    Value value = value_member(object, name);
    return value_decimal(&value, scale);
}

int64_t member_length(const Value *object, const char *name, Unit unit, Scale *scale) {
    Value value = value_member(object, name);
    return read_decimal(&value, unit,
                        "a number such as 12.5 or \"23 5/8\", with or without mm, cm, m, in or ft",
                        scale);
}

Unit member_unit(const Value *object, const char *name) {
    const char *text = json_string_value(value_member(object, name).json);
    Length length;
    return text && length_parse(text, &length) ? length.unit : NO_UNIT;
}
