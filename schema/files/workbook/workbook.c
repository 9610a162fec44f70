/* Finding the parts of a workbook, through its relationships. */
#include "schema/files/workbook/workbook.h"

#include <string.h>

#define ZIP_SIGNATURE "PK\3\4"
#define COMPOUND_FILE_SIGNATURE "\xD0\xCF\x11\xE0"
#define SAVE_AS "open it in its spreadsheet, and save it as .xlsx or as CSV"

enum { SIGNATURE_SIZE = 4, MAX_SHEETS = 1000 };

/* What one part refers to. */
typedef struct Relationships {
    Reader *reader;
    const char *folder;
    json_t *sheets;  /* paths by id */
    json_t *by_type; /* the other paths, by the last word of their type */
} Relationships;

static bool has_signature(Text bytes, const char *signature) {
    return bytes.size >= SIGNATURE_SIZE && memcmp(bytes.at, signature, SIGNATURE_SIZE) == 0;
}

bool workbook_recognises(Text bytes) {
    return has_signature(bytes, ZIP_SIGNATURE) || has_signature(bytes, COMPOUND_FILE_SIGNATURE);
}

static void on_relationship(void *context, const char *name, const char **attributes) {
    Relationships *relationships = context;
    const char *type = strrchr(xml_attribute(attributes, "Type"), '/');
    const char *target = xml_attribute(attributes, "Target");
    if (strcmp(name, "Relationship") != 0 || !type) {
        return;
    }
    const char *path = package_path(relationships->reader, relationships->folder, target);
    bool is_sheet = strcmp(type, "/worksheet") == 0;
    json_object_set_new_nocheck(is_sheet ? relationships->sheets : relationships->by_type,
                                is_sheet ? xml_attribute(attributes, "Id") : type + 1,
                                json_string_nocheck(path));
}

/* Those of `folder/name` are in `folder/_rels/name.rels`. */
static Relationships relationships_of(Reader *reader, Package *package, const char *part) {
    const char *slash = strrchr(part, '/');
    const char *name = slash ? slash + 1 : part;
    const char *folder = reader_format(reader, "%.*s", (int)(name - part), part);
    Relationships relationships = {reader, folder, json_object(), json_object()};
    const char *path = reader_format(reader, "%s_rels/%s.rels", folder, name);
    if (package_has(package, path)) {
        package_parse(package, path, (XmlHandler){&relationships, .start = on_relationship});
    }
    return relationships;
}

static const char *path_in(const json_t *paths, const char *key) {
    return json_string_value(json_object_get(paths, key));
}

static bool on_shared_string(void *context, const char *name, CellText *text) {
    Workbook *workbook = context;
    if (strcmp(name, "si") == 0) {
        const char *kept = reader_format(workbook->reader, "%s", cell_text_finish(text));
        VECTOR_PUSH(workbook->reader->scratch, workbook->strings, kept);
    }
    return false;
}

static void on_tab(void *context, const char *name, const char **attributes) {
    Workbook *workbook = context;
    if (strcmp(name, "workbookPr") == 0) {
        workbook->counts_from_1904 |= xml_flag(attributes, "date1904");
    } else if (strcmp(name, "calcPr") == 0) {
        workbook->is_uncalculated = xml_flag(attributes, "fullCalcOnLoad");
    } else if (strcmp(name, "sheet") == 0) {
        if (workbook->tabs.count == MAX_SHEETS) {
            reader_refuse(workbook->reader, FAULT_INVALID, 0,
                          "the workbook has more sheets than the limit of %d", MAX_SHEETS);
        }
        const char *state = xml_attribute(attributes, "state");
        Tab tab = {json_string_value(json_string_nocheck(xml_attribute(attributes, "name"))),
                   path_in(workbook->sheet_paths, xml_attribute(attributes, "id")),
                   *state && strcmp(state, "visible") != 0};
        VECTOR_PUSH(workbook->reader->scratch, workbook->tabs, tab);
    }
}

static const char *find_main_part(const Workbook *workbook) {
    Package *package = workbook->package;
    const char *path =
        path_in(relationships_of(workbook->reader, package, "").by_type, "officeDocument");
    if (package_has(package, "content.xml") && package_has(package, "mimetype")) {
        reader_refuse(workbook->reader, FAULT_UNREADABLE, 0,
                      "the body is an OpenDocument file such as .ods, which is not read: " SAVE_AS);
    }
    if (!path || !strstr(path, ".xml")) {
        reader_refuse(workbook->reader, FAULT_UNREADABLE, 0,
                      "the body is a zip archive, but no .xlsx workbook: unpack it, or " SAVE_AS);
    }
    return path;
}

Workbook *workbook_open(Reader *reader, Text bytes) {
    if (has_signature(bytes, COMPOUND_FILE_SIGNATURE)) {
        reader_refuse(
            reader, FAULT_UNREADABLE, 0,
            "the body is an .xls workbook or one with a password, which is not read: " SAVE_AS);
    }
    Workbook *workbook = ARENA_NEW(reader->scratch, Workbook, 1);
    Package *package = package_open(reader, bytes);
    *workbook = (Workbook){.reader = reader, .package = package};
    const char *main_part = find_main_part(workbook);
    Relationships parts = relationships_of(reader, package, main_part);
    workbook->sheet_paths = parts.sheets;
    package_parse(package, main_part, (XmlHandler){workbook, .start = on_tab});
    if (workbook->tabs.count == 0) {
        reader_refuse(reader, FAULT_UNREADABLE, 0,
                      "the body is a file of Office, but has no sheets");
    }
    const char *strings = path_in(parts.by_type, "sharedStrings");
    const char *styles = path_in(parts.by_type, "styles");
    if (strings && package_has(package, strings)) {
        package_parse(package, strings, (XmlHandler){workbook, .end = on_shared_string});
    }
    if (styles && package_has(package, styles)) {
        styles_read(workbook, styles);
    }
    return workbook;
}
