/* The text of a cell, which may come in runs of different fonts, and the table of shared strings.
 */
#ifndef CLEAVE_SCHEMA_FILES_WORKBOOK_STRINGS_H
#define CLEAVE_SCHEMA_FILES_WORKBOOK_STRINGS_H

#include "schema/files/spreadsheet/sheet/sheet.h"
#include "schema/files/workbook/package.h"

/* Any longer text is cut. What is left of it is still too long for every field. */
enum { MAX_CELL_BYTES = 1100 };

/* Zeroed, it is empty. */
typedef struct CellText {
    char bytes[MAX_CELL_BYTES + 1];
    size_t size;
    bool is_open;     /* within <t> or <v> */
    bool is_phonetic; /* within <rPh>, which spells the text a second time */
} CellText;

/* To be called at the start and at the end of every element. */
void cell_text_follow(CellText *text, const char *name, bool starts);
void cell_text_add(CellText *text, Text more);

/* Empties it, and returns what it held, valid until more is added. */
const char *cell_text_take(CellText *text);

typedef VECTOR(const char *) SharedStrings;

SharedStrings shared_strings_read(Reader *reader, Package *package, const char *path);

#endif
