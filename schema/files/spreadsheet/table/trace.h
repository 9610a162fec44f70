/* How far a list was read, for a table that shows it to its author (schema/list_table.c). The
 * reading fills it in as it goes, where the reader has one. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_TRACE_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_TRACE_H

#include "schema/files/spreadsheet/table/layout.h"

typedef struct ListTrace {
    VECTOR(const char *) sheets;       /* of a workbook */
    const Layout *layout;              /* NULL until it has its sheet */
    const char **skips;                /* by row: why it is no item, or NULL; NULL until known */
    const struct Materials *materials; /* or NULL */
    const json_t *problem;             /* NULL until the whole list is read */
} ListTrace;

#endif
