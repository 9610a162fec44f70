/* CSV and TSV files with one item a row, for every type whose problem has a list "items". */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_ITEM_LIST_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_ITEM_LIST_H

#include "schema/wire/parameters.h"
#include "schema/wire/text.h"

typedef struct ItemList {
    json_t *items;       /* each with its line, to be validated later; NULL for any other file */
    const char *account; /* which columns were read, in the reader's arena */
} ItemList;

/* `list` declares the items. If the text is such a file, the parameters that say how to read it,
 * `decimal` and FIELD_column, are taken out of the query. */
ItemList item_list_read(Reader *reader, const Field *list, Text text, Query *query);

#endif
