#include "schema/files/spreadsheet/rows/remarks.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *one;     /* after "line 3 was" */
    const char *several; /* NULL if it is the same */
    const char *remedy;  /* a parameter; one that ends with = takes the lines */
} WORDINGS[NO_REMARK] = {
    [SKIPPED_ASKED] = {"skipped as asked", NULL, NULL},
    [SKIPPED_TOTAL] = {"skipped as a total", "skipped as totals", "keep_lines="},
    [SKIPPED_NOTE] = {"skipped as a note", "skipped as notes", NULL},
    [SKIPPED_HEADER] = {"skipped as a repeated header", "skipped as repeated headers", NULL},
    [SKIPPED_HIDDEN] = {"skipped as hidden", NULL, "hidden_rows=read"},
    [SKIPPED_OFF] = {"skipped as switched off", NULL, "enabled_column=none"},
    [SKIPPED_EMPTY] = {"skipped for having neither a size nor a quantity", NULL, NULL},
    [SKIPPED_NO_BAR] =
        {"skipped for having no length, as plates, hardware and assemblies have none", NULL, NULL},
    [READ_LIKE_TOTAL] = {"read as an item, but may be a total or the sum of those above",
                         "read as items, but may be totals or sums of those above", "skip_lines="},
    [READ_LIKE_STOCK] = {"read as an item, but may be stock", "read as items, but may be stock",
                         "skip_lines="},
    [READ_LIKE_GOODS] = {"read as cut from bars, but may be sheet goods or hardware", NULL,
                         "skip_lines="},
    [READ_LIKE_SEVERAL] = {"read as one item, but its label may hold a quantity",
                           "read as one item each, but their labels may hold quantities", NULL},
    [READ_FOLDED] = {"read though hidden in a folded group", NULL, "hidden_rows=skip"},
    [READ_STRUCK_OUT] = {"read though struck out", NULL, "skip_lines="},
};

const char *remark_text(Remark remark) {
    return WORDINGS[remark].one;
}

void remarks_add(Remarks *remarks, Remark remark, int line) {
    if (remark != NO_REMARK && remarks->counts[remark]++ < MOST_LINES_NAMED) {
        remarks->lines[remark][remarks->counts[remark] - 1] = line;
    }
}

static void list_lines(const Remarks *remarks, Remark remark, const char *separator,
                       char text[MESSAGE_SIZE]) {
    int count = remarks->counts[remark];
    for (int k = 0; k < min_int(count, MOST_LINES_NAMED); k++) {
        text += sprintf(text, "%s%d", k > 0 ? separator : "", remarks->lines[remark][k]);
    }
    if (count > MOST_LINES_NAMED) {
        sprintf(text, "%s...", separator);
    }
}

void remarks_warn(const Remarks *remarks, const Layout *layout) {
    for (Remark remark = 0; remark < NO_REMARK; remark++) {
        if (remarks->counts[remark] == 0) {
            continue;
        }
        bool several = remarks->counts[remark] > 1;
        const char *remedy = layout->is_stock ? NULL : WORDINGS[remark].remedy;
        char lines[MESSAGE_SIZE];
        char advice[2 * MESSAGE_SIZE] = "";
        if (remedy) {
            list_lines(remarks, remark, ",", lines);
            snprintf(advice, sizeof advice, ": if that is wrong, add %s%s to the query", remedy,
                     remedy[strlen(remedy) - 1] == '=' ? lines : "");
        }
        list_lines(remarks, remark, ", ", lines);
        reader_warn(layout->reader, "%s %s%s %s %s%s", several ? "lines" : "line", lines,
                    layout->is_stock ? " of the stock" : "", several ? "were" : "was",
                    several && WORDINGS[remark].several ? WORDINGS[remark].several
                                                        : WORDINGS[remark].one,
                    advice);
    }
}
