/* Text in which a delimiter or blanks set cells apart. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_DELIMITED_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_DELIMITED_H

#include "schema/files/spreadsheet/sheet/sheet.h"

/* Reads the first `most` rows, through libcsv. A `sep=` line overrules `delimiter`. */
Sheet delimited_read(Reader *reader, Text text, char delimiter, int most);

/* The same where `gap` or more blanks end a cell, as in a printed report. With a gap of 1, words
 * stay together beside numbers, and so does a number with its fraction or its unit. */
Sheet spaced_read(Reader *reader, Text text, size_t gap, int most);

/* Whether the text has one of `delimiters` beside a digit, as a whole row of items would. */
bool text_resembles_row(const char *text, const char *delimiters);

#endif
