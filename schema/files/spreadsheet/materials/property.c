#include "schema/files/spreadsheet/materials/materials.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "schema/files/spreadsheet/words/words.h"

/* If not, the digits that its value drops may be all that tells two article numbers apart. */
static bool is_exact(const Numeral *numeral) {
    const double largest = 1e20; /* well within what a Decimal holds */
    return !numeral_decimal(numeral, MARK_POINT).rounded &&
           fabs(numeral_value(numeral, MARK_POINT)) < largest;
}

NameKey material_key(const char *text) {
    Numeral numeral;
    if (!numeral_parse(text, &numeral) || !is_exact(&numeral)) {
        return name_key(text);
    }
    NameKey key;
    bool is_usual = !numeral.unit || unit_of_length(numeral.unit) == UNIT_MM;
    char number[DECIMAL_TEXT_SIZE];
    decimal_format(numeral_decimal(&numeral, MARK_POINT).millionths, number);
    snprintf(key.text, sizeof key.text, "%s%s", number, is_usual ? "" : numeral.unit);
    return key;
}

int number_for_key(json_t *numbers, const char *key) {
    json_t *number = json_object_get(numbers, key);
    if (!number) {
        number = json_integer((json_int_t)json_object_size(numbers));
        json_object_set_new_nocheck(numbers, key, number);
    }
    return (int)json_integer_value(number);
}

static void number_values(Property *property, int count) {
    json_t *numbers = json_object();
    for (int r = 0; r < count; r++) {
        bool repeats = r > 0 && strcmp(property->cells[r], property->cells[r - 1]) == 0;
        property->values[r] = repeats
                                  ? property->values[r - 1]
                                  : number_for_key(numbers, material_key(property->cells[r]).text);
    }
    property->value_count = (int)json_object_size(numbers);
}

Property property_of_column(const Layout *layout, const Entries *entries, int column) {
    Arena *arena = layout->reader->scratch;
    Property property = {column,
                         column == SECTION_COLUMN ? IS(MATERIAL)
                                                  : heading_property(layout->headings[column]),
                         ARENA_NEW(arena, const char *, entries->count),
                         ARENA_NEW(arena, int, entries->count),
                         0,
                         false};
    for (int r = 0; r < entries->count; r++) {
        const char *cell = column == SECTION_COLUMN ? entries->at[r].section
                                                    : sheet_cell(entries->at[r].row, column);
        bool is_ditto = r > 0 && (strcmp(cell, "\"") == 0 || strcmp(cell, "〃") == 0 ||
                                  (phrase_meanings(cell) & ~IS(FILLER)) == IS(DITTO));
        property.cells[r] = is_ditto ? property.cells[r - 1] : cell;
    }
    number_values(&property, entries->count);
    return property;
}

const char *property_name(const Layout *layout, int column) {
    return column == SECTION_COLUMN
               ? "the headings of the sections"
               : reader_format(layout->reader, "column %s", layout_column_name(layout, column));
}

/* As in a list that names each material once, on the first of its rows. */
static bool is_named_once(const Property *property, int count) {
    int named = 0;
    int runs = 0;
    for (int r = 0; r < count; r++) {
        named += *property->cells[r] != '\0';
        runs += r > 0 && *property->cells[r - 1] && !*property->cells[r];
    }
    int blanks = count - named;
    return blanks >= 2 && *property->cells[0] && (runs >= 2 || blanks >= named) &&
           (property->value_count == named + 1 || blanks >= named);
}

void property_ask_of_blanks(const Layout *layout, int line, int assumed) {
    Reader *reader = layout->reader;
    if (layout->options->blank_material != NOT_GIVEN || questions_offer(reader, "blank_material")) {
        return;
    }
    Question *question =
        question_ask(reader, ASSUMED, line, "What does an empty material stand for?");
    for (int k = 0; k < 2; k++) {
        bool is_above = (k == 0) == (assumed == BLANK_ABOVE);
        question_offer(reader, question, is_above ? "the one above it" : "a material of its own",
                       "blank_material=%s", is_above ? "above" : "none");
    }
}

void property_fill_blanks(const Layout *layout, const Entries *entries, Property *property) {
    int count = entries->count;
    int choice = layout->options->blank_material;
    bool describes_stuff = !(property->kind & (DIMENSIONS | IS(COLOUR) | IS(GRADE)));
    if (property->column == SECTION_COLUMN ||
        (choice == NOT_GIVEN ? !describes_stuff || !is_named_once(property, count)
                             : choice == BLANK_NONE)) {
        return;
    }
    for (int r = 1; r < count; r++) {
        if (!*property->cells[r]) {
            property_ask_of_blanks(layout, entries->at[r].row->line, BLANK_ABOVE);
            property->cells[r] = property->cells[r - 1];
        }
    }
    number_values(property, count);
}

int property_mentions(const Property *property, int entry_count) {
    uint64_t first = 0;
    for (int r = 0, seen = 0; r < entry_count; r++) {
        uint64_t hash = property->values[r] < seen ? 0 : label_as_material(property->cells[r]).hash;
        if (first && hash && hash != first) {
            return 2;
        }
        first = first ? first : hash;
        seen = max_int(seen, property->values[r] + 1);
    }
    return first != 0;
}
