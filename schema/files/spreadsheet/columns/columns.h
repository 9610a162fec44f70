/* Choosing the column of each field, by the headings and by what the cells hold. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_COLUMNS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_COLUMNS_H

#include "schema/files/spreadsheet/table/layout.h"

/* Refuses the list where two columns could give a field and nothing settles it. */
void columns_choose(Layout *layout);

/* Refuses a list without quantities if an unread column could hold them. */
void columns_require_no_hidden_quantity(const Layout *layout);

#endif
