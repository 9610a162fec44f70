/* Finding the list in a file: its delimiter, or its sheet in a workbook. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_SOURCE_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_SOURCE_H

#include "schema/files/spreadsheet/table/layout.h"

typedef struct Source {
    bool is_list;
    Sheet items;
    Sheet stock; /* without rows, unless a workbook has such a sheet */
} Source;

/* Lines that only blanks divide are a list if they have a header, or if `takes_bare_numbers`. */
Source source_of_text(Layout *layout, Text text, bool takes_bare_numbers);

/* tabs.c */
Source source_of_workbook(const Layout *layout, Text bytes);

#endif
