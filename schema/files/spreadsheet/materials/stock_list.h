/* The stock that a file brings along with its pieces. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_STOCK_LIST_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_STOCK_LIST_H

#include "schema/files/spreadsheet/materials/materials.h"

/* `field` declares the list of stock, and `wanted` are the materials of the pieces. */
json_t *stock_list_read(const Layout *items, const Materials *wanted, const Field *field,
                        Sheet sheet);

#endif
