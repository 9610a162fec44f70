/* The number format and the font of each style that a cell may have. */
#include <string.h>

#include "schema/files/workbook/workbook.h"

typedef struct StylesReading {
    Workbook *workbook;
    json_t *formats; /* codes by number */
    VECTOR(int) fonts;
} StylesReading;

/* ECMA-376, part 1, 18.8.30, with the dates that East Asian locales add. One code stands for all
 * that mean the same. */
static const char *built_in_format(int id) {
    bool is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return id == 9 || id == 10                ? "0%"
           : id == 20 || id == 21 || id == 46 ? "h:mm:ss"
           : id == 45 || id == 47             ? "m:ss"
           : is_date                          ? "d"
                                              : "";
}

int font_effect(const char *name, const char **attributes) {
    const char *value = xml_attribute(attributes, "val");
    if (strcmp(name, "strike") == 0) {
        return !*value || xml_flag(attributes, "val") ? FONT_STRUCK : 0;
    }
    return strcmp(value, "superscript") == 0 ? FONT_RAISED
           : strcmp(value, "subscript") == 0 ? FONT_LOWERED
                                             : 0;
}

static void add_style(StylesReading *reading, const char **attributes) {
    const char *id = xml_attribute(attributes, "numFmtId");
    const json_t *code = json_object_get(reading->formats, id);
    if (json_string_length(code) > MAX_CELL_BYTES) {
        package_refuse_damage(reading->workbook->package, "a number format is too long");
    }
    int font = xml_index(xml_attribute(attributes, "fontId"));
    Style style = {code ? json_string_value(code) : built_in_format(xml_index(id)),
                   font >= 0 && font < reading->fonts.count ? reading->fonts.at[font] : 0};
    VECTOR_PUSH(reading->workbook->reader->scratch, reading->workbook->styles, style);
}

/* The schema fixes the order. Named styles come before those of cells, and the formats and fonts
 * of conditional styles come after them, too late to matter. */
static void on_start(void *context, const char *name, const char **attributes) {
    StylesReading *reading = context;
    if (strcmp(name, "numFmt") == 0) {
        json_object_set_new_nocheck(reading->formats, xml_attribute(attributes, "numFmtId"),
                                    json_string_nocheck(xml_attribute(attributes, "formatCode")));
    } else if (strcmp(name, "font") == 0) {
        VECTOR_PUSH(reading->workbook->reader->scratch, reading->fonts, 0);
    } else if (strcmp(name, "cellXfs") == 0) {
        reading->workbook->styles.count = 0;
    } else if (strcmp(name, "xf") == 0) {
        add_style(reading, attributes);
    } else if (reading->fonts.count > 0) {
        reading->fonts.at[reading->fonts.count - 1] |= font_effect(name, attributes);
    }
}

void styles_read(Workbook *workbook, const char *path) {
    StylesReading reading = {workbook, .formats = json_object()};
    package_parse(workbook->package, path, (XmlHandler){&reading, .start = on_start});
}
