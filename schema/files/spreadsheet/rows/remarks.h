/* Warnings of the lines of a list that were skipped or are in doubt, one for each reason. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_REMARKS_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_REMARKS_H

#include "schema/files/spreadsheet/table/layout.h"

typedef enum Remark {
    SKIPPED_ASKED,
    SKIPPED_TOTAL,
    SKIPPED_NOTE,
    SKIPPED_HEADER,
    SKIPPED_HIDDEN,
    SKIPPED_OFF,
    SKIPPED_EMPTY,
    SKIPPED_NO_BAR,
    READ_LIKE_TOTAL,
    READ_LIKE_STOCK,
    READ_LIKE_GOODS,
    READ_LIKE_SEVERAL,
    READ_FOLDED,
    READ_STRUCK_OUT,
    NO_REMARK,
} Remark;

static inline bool remark_skips(Remark remark) {
    return remark < READ_LIKE_TOTAL;
}

enum { MOST_LINES_NAMED = 12 };

/* Zeroed, it is ready. */
typedef struct Remarks {
    int counts[NO_REMARK];
    int lines[NO_REMARK][MOST_LINES_NAMED];
} Remarks;

/* Such as "skipped as a total". */
const char *remark_text(Remark remark);

void remarks_add(Remarks *remarks, Remark remark, int line);
void remarks_warn(const Remarks *remarks, const Layout *layout);

#endif
