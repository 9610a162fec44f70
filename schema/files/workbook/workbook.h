/* An .xlsx workbook (ECMA-376), as sheets of text. */
#ifndef CLEAVE_SCHEMA_FILES_WORKBOOK_WORKBOOK_H
#define CLEAVE_SCHEMA_FILES_WORKBOOK_WORKBOOK_H

#include "schema/files/spreadsheet/sheet/sheet.h"

typedef struct Tab {
    const char *name;
    const char *path; /* NULL for a sheet without cells, such as a chart */
    bool is_hidden;
} Tab;

/* What a font does to the meaning of its text, as bits. */
enum { FONT_STRUCK = 1, FONT_RAISED = 2, FONT_LOWERED = 4 };

typedef struct Style {
    const char *format; /* a code of at most MAX_CELL_BYTES */
    int font;
} Style;

typedef struct Package Package;

/* It lives in the reader's scratch arena, and reads from its bytes for as long. */
typedef struct Workbook {
    Reader *reader;
    Package *package;
    json_t *sheet_paths; /* by id */
    VECTOR(Tab) tabs;
    VECTOR(const char *) strings;
    VECTOR(Style) styles;
    bool counts_from_1904;
    bool is_uncalculated; /* whether a program wrote it that leaves formulas to the spreadsheet */
} Workbook;

/* Whether the bytes are a zip archive or an older binary file of Office. */
bool workbook_recognises(Text bytes);

/* Refuses any other kind of workbook, and says how to save it. */
Workbook *workbook_open(Reader *reader, Text bytes);

/* The first `most` rows of a sheet. A formula gives its saved value, if it has one. */
Sheet workbook_read_sheet(const Workbook *workbook, const Tab *tab, int most);

/* The rest serves this folder. A longer text is cut, to one that is too long for every field. */
enum { MAX_CELL_BYTES = 1100, SHOWN_SIZE = 2 * MAX_CELL_BYTES + 1 };

/* What stands in <t> and <v>. Where it comes in runs, two characters before each give its font. */
typedef struct CellText {
    char bytes[MAX_CELL_BYTES + 1];
    size_t size;
    char run;               /* the font of the next run, or 0 outside one */
    bool is_open, is_saved; /* within <t> or <v>, and since one */
    bool is_phonetic;       /* within <rPh>, which spells the text a second time */
    bool is_inline;         /* since <is>, beside which a <v> does not count */
} CellText;

/* To be called at the start of every element, and with NULL for `attributes` at its end. */
void cell_text_follow(CellText *text, const char *name, const char **attributes);
void cell_text_add(CellText *text, Text more);
const char *cell_text_finish(CellText *text);

/* Leaves out the runs whose font has a bit of `unwanted`. Returns whether any text is left. */
bool runs_join(const char *runs, int cell_font, int unwanted, char text[MAX_CELL_BYTES + 1]);
int font_effect(const char *name, const char **attributes);
void styles_read(Workbook *workbook, const char *path);

/* Write what a format shows, but never round. The first returns whether a point is decimal. */
bool format_number(const char *format, double value, bool counts_from_1904, char text[SHOWN_SIZE]);
void format_text(const char *format, const char *cell, char text[SHOWN_SIZE]);

/* Names come without their prefixes. Either function may be NULL, and may refuse the body. */
typedef struct XmlHandler {
    void *context;
    void (*start)(void *context, const char *name, const char **attributes);
    bool (*end)(void *context, const char *name, CellText *text); /* true to read no more */
} XmlHandler;

/* The one spelling by which a part is found: in lower case, without escapes, `.` and `..`. */
const char *package_path(Reader *reader, const char *folder, const char *target);
Package *package_open(Reader *reader, Text bytes);
bool package_has(const Package *package, const char *path);
void package_parse(Package *package, const char *path, XmlHandler handler);
void package_count(Package *package, size_t bytes); /* towards the limit on XML */
_Noreturn void package_refuse_damage(const Package *package, const char *cause);

const char *xml_attribute(const char **attributes, const char *name); /* empty if there is none */
bool xml_flag(const char **attributes, const char *name);
int xml_index(const char *text); /* -1 unless the text is a whole number up to 10^9 */

#endif
