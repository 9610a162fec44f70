#include "schema/files/spreadsheet/materials/materials.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "schema/files/spreadsheet/words/words.h"

bool materials_would_split(const Materials *materials, const Property *property) {
    for (int r = 0; r < materials->entry_count; r++) {
        if (property->values[r] !=
            property->values[materials->first_entry.at[materials->of_entry[r]]]) {
            return true;
        }
    }
    return false;
}

static void split_by(Materials *materials, Property *property) {
    json_t *numbers = json_object();
    property->is_in_name = true;
    materials->first_entry.count = 0;
    for (int r = 0; r < materials->entry_count; r++) {
        char key[DECIMAL_TEXT_SIZE];
        snprintf(key, sizeof key, "%d %d", materials->of_entry[r], property->values[r]);
        materials->of_entry[r] = number_for_key(numbers, key);
        if (materials->of_entry[r] == materials->first_entry.count) {
            VECTOR_PUSH(materials->reader->scratch, materials->first_entry, r);
        }
    }
}

/* It stays where it is only until the next is added. */
static Property *add_property(Materials *materials, Layout *layout, const Entries *entries,
                              Property property) {
    if (property.column != SECTION_COLUMN && !layout->roles[property.column]) {
        layout_assign(layout, property.column, ""); /* until it is found to be in the name */
    }
    for (int r = 0; r < entries->count; r++) {
        if (property.column == SECTION_COLUMN) {
            property.cells[r] = label_after_property(property.cells[r]);
        } else if (strlen(property.cells[r]) > MAX_NAME_BYTES) {
            /* Cells that differed only past the end of their keys would pass for the same. */
            reader_refuse(layout->reader, FAULT_INVALID, entries->at[r].row->line,
                          "%s is too long for a material, whose limit is %d characters",
                          property_name(layout, property.column), MAX_ID_LENGTH);
        }
    }
    property_fill_blanks(layout, entries, &property);
    VECTOR_PUSH(materials->reader->scratch, materials->properties, property);
    return &materials->properties.at[materials->properties.count - 1];
}

static void take_chosen_columns(Materials *materials, Layout *layout, const Entries *entries,
                                const char *choice) {
    char *rest = reader_format(layout->reader, "%s", choice);
    /* A heading may itself hold a comma. */
    const char *separators = layout_column_named(layout, choice) == NO_COLUMN ? "," : "";
    for (char *name = NULL; (name = strsep(&rest, separators));) {
        name += strspn(name, " ");
        int column = layout_column_named(layout, name);
        column = column == NO_COLUMN && strcmp(name, "sections") == 0 ? SECTION_COLUMN : column;
        if (column == NO_COLUMN || column == layout->columns->index ||
            materials->properties.count > MAX_COLUMNS) {
            const SheetRow *top = layout_top_row(layout);
            reader_refuse(layout->reader, FAULT_INVALID, top->line,
                          "material_column=%.60s must be none, sections, or columns other than the "
                          "length's, by their headings or by their numbers from 1 to %d",
                          choice, top->fields);
        }
        split_by(materials, add_property(materials, layout, entries,
                                         property_of_column(layout, entries, column)));
    }
}

/* The raw width is the bar's, and the finished one only the piece's. */
static int rank_of(Heading heading) {
    return heading.meanings & (IS(RAW) | IS(STOCK)) ? 2 : !(heading.meanings & IS(FINISHED));
}

static bool is_outranked(const Layout *layout, const Entries *entries, int column) {
    Meanings kind = heading_property(layout->headings[column]);
    for (int c = 0; c < layout->width && kind & (DIMENSIONS | IS(SIZE)); c++) {
        if (heading_property(layout->headings[c]) == kind &&
            rank_of(layout->headings[c]) > rank_of(layout->headings[column])) {
            bool is_filled = true;
            for (int r = 0; r < entries->count; r++) {
                is_filled &=
                    *sheet_cell(entries->at[r].row, c) || !*sheet_cell(entries->at[r].row, column);
            }
            if (is_filled) {
                return true;
            }
        }
    }
    return false;
}

/* A size such as 45x70x2100 describes the piece, and so does one that is a length itself. */
static bool describes_piece(const Layout *layout, const Entries *entries, int column) {
    const double largest_section = 60;
    int hits = 0;
    for (int r = 0; r < entries->count; r++) {
        const SheetRow *row = entries->at[r].row;
        Numeral length;
        Numeral size;
        hits +=
            numeral_at(row, column, &size)
                ? numeral_value(&size, MARK_POINT) > largest_section
                : numeral_at(row, column_in_row(layout->columns, row), &length) &&
                      label_mentions(sheet_cell(row, column), numeral_value(&length, MARK_POINT));
    }
    return 2 * hits > entries->count;
}

/* There A, B, C and D are the legs of a bent bar. */
static bool is_bending_schedule(const Layout *layout) {
    for (int c = 0; c < layout->header->width; c++) {
        const char *heading = layout->header->cells[c];
        if (*heading == 'A' && !isalpha((unsigned char)heading[1]) && !(heading[1] & 0x80)) {
            return true;
        }
    }
    return false;
}

static bool is_property(const Layout *layout, const Entries *entries, int column) {
    Heading heading = layout->headings[column];
    Heading size = layout->headings[layout->columns->index];
    Meanings kind = heading_property(heading);
    /* Where the width is cut, so may the height be. */
    bool is_doubtful = (heading.meanings & IS(LETTER) && is_bending_schedule(layout)) ||
                       (kind == IS(HEIGHT) && !(size.meanings & IS(LENGTH)));
    is_doubtful |= kind & DIMENSIONS && heading.meanings & IS(UNKNOWN) &&
                   layout->contents[column].numbers == 0;
    const Contents *own = &layout->contents[column];
    is_doubtful |=
        kind == IS(PROFILE) && column == 0 && own->rises && own->least == 1 && own->counts > 3;
    return kind && !layout->roles[column] && !is_doubtful &&
           !is_outranked(layout, entries, column) &&
           !(kind == IS(SIZE) && describes_piece(layout, entries, column));
}

/* `Material type` and `Material code` may say no more than `Material` does. */
static bool is_secondary(const Layout *layout, const Property *property) {
    return layout->headings[property->column].meanings &
           (IS(TYPE) | IS(MARK) | IS(ID) | IS(DESCRIPTION));
}

/* Whether its cells are the names of materials, though its heading does not say so. */
static bool names_materials(const Layout *layout, const Entries *entries, int column) {
    Meanings heading = layout->headings[column].meanings;
    bool is_catalogue = heading & (IS(TYPE) | IS(STOCK)) ||
                        (heading & IS(DESCRIPTION) && column != layout->id->index);
    int named = 0;
    for (int r = 0; r < entries->count; r++) {
        const char *cell = sheet_cell(entries->at[r].row, column);
        MaterialLabel label = label_as_material(cell);
        bool is_family = heading & IS(TYPE) && phrase_meanings(cell) & IS(SHAPE_DETAIL) &&
                         strlen(cell) > 1 && (!label.says_more || label.has_word);
        if (*cell && !is_family &&
            !(label.hash && (!label.says_more || (is_catalogue && label.has_section)))) {
            return false;
        }
        named += *cell != '\0';
    }
    return named > 1 && !(heading & IS(OTHER)) && !describes_piece(layout, entries, column);
}

static void take_unheaded_columns(Materials *materials, Layout *layout, const Entries *entries) {
    for (int c = SECTION_COLUMN; c < layout_top_row(layout)->fields;
         c += c == SECTION_COLUMN ? 2 : 1) {
        if (c != SECTION_COLUMN && ((layout->roles[c] && c != layout->id->index) ||
                                    !names_materials(layout, entries, c))) {
            continue;
        }
        Property property = property_of_column(layout, entries, c);
        bool is_type = c != SECTION_COLUMN && layout->headings[c].meanings & IS(TYPE);
        if ((is_type || property_mentions(&property, entries->count) > 1) &&
            materials_would_split(materials, &property)) {
            property.kind = IS(PROFILE);
            split_by(materials, add_property(materials, layout, entries, property));
        }
    }
}

static void take_default_columns(Materials *materials, Layout *layout, const Entries *entries) {
    for (int c = 0; c < layout->width; c++) {
        if (is_property(layout, entries, c)) {
            add_property(materials, layout, entries, property_of_column(layout, entries, c));
        }
    }
    for (int pass = 0; pass < 2; pass++) {
        for (int k = 0; k < materials->properties.count; k++) {
            Property *property = &materials->properties.at[k];
            if (is_secondary(layout, property)
                    ? pass == 1 && materials_would_split(materials, property)
                    : pass == 0 && property->value_count > 1) {
                split_by(materials, property);
            }
        }
    }
    take_unheaded_columns(materials, layout, entries);
}

/* Where nothing varies, the name is in the column that is most plainly the material's. */
static void name_only_material(Materials *materials, const Layout *layout) {
    Property *best = NULL;
    int best_rank = 0;
    for (int k = 0; k < materials->properties.count && materials->entry_count > 0; k++) {
        Property *property = &materials->properties.at[k];
        int rank = property->kind == IS(MATERIAL) ? 4 : property->kind == IS(PROFILE) ? 3 : 0;
        rank -= rank && is_secondary(layout, property) ? 2 : 0;
        if (rank > best_rank && *property->cells[0]) {
            best = property;
            best_rank = rank;
        }
    }
    if (best) {
        best->is_in_name = true;
    }
}

const char *materials_describe(const Materials *materials, int entry, Meanings constants) {
    char name[sizeof(NameKey)] = "";
    for (int k = 0; k < materials->properties.count; k++) {
        const Property *property = &materials->properties.at[k];
        size_t used = strlen(name);
        if ((property->is_in_name || property->kind & constants) && *property->cells[entry]) {
            snprintf(name + used, sizeof name - used, "%s%s", used ? " " : "",
                     property->cells[entry]);
        }
    }
    return reader_format(materials->reader, "%s", name);
}

/* Stock may be given for `oak 45`, though all is oak and so the name is `45`. */
static void add_longer_names(Materials *materials) {
    static const Meanings CONSTANTS[] = {IS(MATERIAL), IS(MATERIAL) | IS(PROFILE), ~(Meanings)0};
    for (size_t k = 0; k < sizeof CONSTANTS / sizeof *CONSTANTS; k++) {
        for (int m = 0; m < materials->first_entry.count; m++) {
            const char *name =
                materials_describe(materials, materials->first_entry.at[m], CONSTANTS[k]);
            if (*materials->names.at[m] && materials_number_of(materials, name) < 0) {
                json_object_set_new_nocheck(materials->numbers, material_key(name).text,
                                            json_integer(m));
            }
        }
    }
}

/* A width of 45 alone and a thickness of 45 alone would both be named 45, and so share bars. */
static void name_materials(Materials *materials) {
    Reader *reader = materials->reader;
    materials->numbers = json_object();
    for (int m = 0; m < materials->first_entry.count; m++) {
        const char *name = materials_describe(materials, materials->first_entry.at[m], 0);
        if (materials_number_of(materials, name) >= 0) {
            name = reader_format(reader, "%s (%d)", name, m + 1);
        }
        json_object_set_new_nocheck(materials->numbers, material_key(name).text, json_integer(m));
        VECTOR_PUSH(reader->scratch, materials->names, name);
    }
}

int materials_number_of(const Materials *materials, const char *name) {
    json_t *number = json_object_get(materials->numbers, material_key(name).text);
    return number ? (int)json_integer_value(number) : -1;
}

static void warn_of_columns(const Materials *materials, const Layout *layout,
                            const Entries *entries) {
    char columns[FAULT_TEXT_SIZE] = "";
    for (int k = 0; k < materials->properties.count; k++) {
        if (materials->properties.at[k].is_in_name) {
            phrase_append(columns, property_name(layout, materials->properties.at[k].column));
        }
    }
    if (*columns && materials->names.count > 1) {
        reader_warn(layout->reader,
                    "the pieces are of %d materials, by %.300s: to let them all share bars, add "
                    "material_column=none to the query",
                    materials->names.count, columns);
    } else if (*columns) {
        reader_warn(layout->reader, "the material was read from %s", columns);
    }
    int unnamed = materials->names.count > 1 ? materials_number_of(materials, "") : -1;
    if (unnamed >= 0) {
        property_ask_of_blanks(layout, entries->at[materials->first_entry.at[unnamed]].row->line,
                               BLANK_NONE);
    }
}

Materials materials_find(Layout *layout, const Entries *entries) {
    Reader *reader = layout->reader;
    Materials materials = {reader, entries->count,
                           .of_entry = ARENA_NEW(reader->scratch, int, entries->count)};
    if (entries->count > 0) {
        VECTOR_PUSH(reader->scratch, materials.first_entry, 0);
    }
    const char *choice = layout->options->material_column;
    bool has_none = !layout->has_materials || (choice && strcmp(choice, "none") == 0);
    bool is_chosen = !has_none && choice && !layout->is_stock;
    if (is_chosen) {
        take_chosen_columns(&materials, layout, entries, choice);
    } else if (!has_none) {
        take_default_columns(&materials, layout, entries);
    }
    if (!is_chosen && materials.first_entry.count == 1) {
        name_only_material(&materials, layout);
    }
    for (int k = 0; k < materials.properties.count; k++) {
        int column = materials.properties.at[k].column;
        if (materials.properties.at[k].is_in_name && column >= 0 && !*layout->roles[column]) {
            layout_assign(layout, column, "material");
        }
    }
    name_materials(&materials);
    add_longer_names(&materials);
    if (!is_chosen && !layout->is_stock) {
        warn_of_columns(&materials, layout, entries);
    }
    return materials;
}
