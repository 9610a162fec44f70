/* Finding the header of a list, which may take two rows, and reading its headings. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_HEADER_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_HEADER_H

#include "schema/files/spreadsheet/table/layout.h"

enum { MAX_TITLE_ROWS = 40 };

/* How good a header the row is. It is 0 unless the row names the size, and at least this if it
 * names another field too. */
enum { SCORE_OF_TWO_FIELDS = 2 * MAX_COLUMNS };
int header_score(const Layout *layout, const SheetRow *row);

/* The best score among the sheet's first rows, and the place of that row. */
int header_find(const Layout *layout, const Sheet *sheet, int *place);

/* Sets the layout's sheet, header and headings. The sheet has a row. */
void header_read(Layout *layout, Sheet sheet);

#endif
