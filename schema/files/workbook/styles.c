#include "schema/files/workbook/styles.h"

#include <string.h>

#include "schema/wire/length.h"

typedef enum List { IN_OTHER, IN_FORMATS, IN_FONTS, IN_CELL_STYLES } List;

typedef struct StylesReading {
    Reader *reader;
    List list;
    json_t *formats; /* by number: their places in `format_styles` */
    Styles format_styles;
    VECTOR(bool) fonts_strike;
    Styles styles;
} StylesReading;

/* ECMA-376, part 1, 18.8.30, with the numbers that East Asian locales add. */
static bool is_built_in_date(int format) {
    return (format >= 14 && format <= 22) || (format >= 27 && format <= 36) ||
           (format >= 45 && format <= 47) || (format >= 50 && format <= 58);
}

/* Reads the part of a code that is for positive numbers. Literal text is quoted or escaped. */
static Style style_of_code(const char *code) {
    enum { LITERAL_SIZE = 64 }; /* longer than any unit */
    Style style = {0};
    char literal[LITERAL_SIZE + 1];
    size_t size = 0;
    bool quoted = false;
    const char *end = code + strlen(code);
    for (const char *at = code; at < end && (quoted || *at != ';'); at++) {
        if (*at == '"') {
            quoted = !quoted;
        } else if (quoted || *at == '\'' || (*at == '\\' && ++at < end)) {
            literal[size] = *at;
            size += *at != ' ' && size < LITERAL_SIZE;
        } else if (*at == '[') {
            at += strcspn(at, "]");
        } else if (*at == '_' || *at == '*') {
            at++;
        } else {
            style.is_date |= strchr("dmyhsDMYHS", *at) != NULL;
            size = strchr("0#?", *at) ? 0 : size;
        }
    }
    style.unit = unit_name(unit_spelt(literal, size));
    return style;
}

static void add_style(StylesReading *reading, const char **attributes) {
    const char *format = xml_attribute(attributes, "numFmtId");
    const json_t *place = json_object_get(reading->formats, format);
    Style style = place ? reading->format_styles.at[json_integer_value(place)]
                        : (Style){.is_date = is_built_in_date(xml_index(format))};
    int font = xml_index(xml_attribute(attributes, "fontId"));
    style.is_struck_out =
        font >= 0 && font < reading->fonts_strike.count && reading->fonts_strike.at[font];
    VECTOR_PUSH(reading->reader->scratch, reading->styles, style);
}

static List list_named(const char *name) {
    return strcmp(name, "numFmts") == 0   ? IN_FORMATS
           : strcmp(name, "fonts") == 0   ? IN_FONTS
           : strcmp(name, "cellXfs") == 0 ? IN_CELL_STYLES
                                          : IN_OTHER;
}

static void on_start(void *context, const char *name, const char **attributes) {
    StylesReading *reading = context;
    if (reading->list == IN_OTHER) {
        reading->list = list_named(name);
    } else if (reading->list == IN_FORMATS) {
        json_object_set_new_nocheck(reading->formats, xml_attribute(attributes, "numFmtId"),
                                    json_integer(reading->format_styles.count));
        VECTOR_PUSH(reading->reader->scratch, reading->format_styles,
                    style_of_code(xml_attribute(attributes, "formatCode")));
    } else if (reading->list == IN_FONTS && strcmp(name, "font") == 0) {
        VECTOR_PUSH(reading->reader->scratch, reading->fonts_strike, false);
    } else if (reading->list == IN_FONTS && strcmp(name, "strike") == 0 &&
               reading->fonts_strike.count > 0) {
        reading->fonts_strike.at[reading->fonts_strike.count - 1] =
            !*xml_attribute(attributes, "val") || xml_flag(attributes, "val");
    } else if (reading->list == IN_CELL_STYLES && strcmp(name, "xf") == 0) {
        add_style(reading, attributes);
    }
}

static void on_end(void *context, const char *name) {
    if (list_named(name) != IN_OTHER) {
        ((StylesReading *)context)->list = IN_OTHER;
    }
}

Styles styles_read(Reader *reader, Package *package, const char *path) {
    StylesReading reading = {reader, .formats = json_object()};
    package_parse(package, path, (XmlHandler){&reading, on_start, .end = on_end});
    return reading.styles;
}
