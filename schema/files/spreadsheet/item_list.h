/* Lists with one item a row, for every type whose problem has a list "items": delimited text, typed
 * lines and workbooks. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_ITEM_LIST_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_ITEM_LIST_H

#include "schema/wire/parameters.h"
#include "schema/wire/text.h"

typedef enum ListForm {
    LIST_WORKBOOK,  /* its bytes are no text */
    LIST_IF_MARKED, /* text, which is a list if a header, a delimiter or `4 x 1200` shows that */
    LIST_ANY_TEXT,
} ListForm;

enum { MAX_INFERRED = 3 };

typedef struct ItemList {
    json_t *problem; /* its items and perhaps its stock and unit, to be validated later; NULL for
                      * any other file */
    const struct Materials *materials;
    bool is_unit_open; /* whether it is a cut list, and the query names no unit */

    /* These live in the reader's arena. */
    const char *account; /* which columns were read */
    /* The keys, ending with NULL, that the file gave unasked and that change no plan. */
    const char *inferred[MAX_INFERRED + 1];
} ItemList;

/* `problem` declares the problem. If the body is a list, the parameters that say how to read it are
 * taken out of the query. */
ItemList item_list_read(Reader *reader, const Field *problem, ListForm form, Text body,
                        Query *query);

/* Gives the problem's stock the list's own spelling of each material. */
void item_list_respell_stock(const ItemList *list);

/* units.c: Once the query has given the stock and the kerf, finds the unit in which they and the
 * pieces make sense together, or asks. */
void item_list_settle_unit(Reader *reader, const ItemList *list);

#endif
