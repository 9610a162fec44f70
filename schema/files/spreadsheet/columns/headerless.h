/* The columns of a list without a header. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_HEADERLESS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_HEADERLESS_H

#include "schema/files/spreadsheet/table/layout.h"

/* Only a size, a quantity and a text can be told apart. It may leave the size without a column. */
void headerless_choose_columns(Layout *layout);

#endif
