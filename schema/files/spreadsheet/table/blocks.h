/* Other tables on the sheet of the pieces: above, below or beside them. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_BLOCKS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_BLOCKS_H

#include "schema/files/spreadsheet/table/layout.h"

/* Takes them out of the sheet, and returns the one that is stock. It has no rows if there is none.
 */
Sheet blocks_take_stock(const Layout *items, Sheet *sheet);

#endif
