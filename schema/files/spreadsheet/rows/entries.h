/* Which rows of a list are items. Every other one is named in a warning. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_ENTRIES_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_ENTRIES_H

#include "schema/files/spreadsheet/table/layout.h"

typedef struct Entry {
    const SheetRow *row;
    const char *section; /* the lone text that heads its part of the list; empty for none */
} Entry;

typedef VECTOR(Entry) Entries;

Entries entries_select(const Layout *layout);

#endif
