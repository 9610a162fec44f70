#include "schema/files/spreadsheet/rows/rows.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *one;     /* after "line 3 was" */
    const char *several; /* NULL if it is the same */
    const char *remedy;  /* a parameter; one that ends with = takes the lines */
    bool is_asked;       /* whether the other reading is likely enough for a question */
} WORDINGS[REMARK_COUNT] = {
    [READ_LIKE_TOTAL] = {.one = "read as an item, but may be a total or the sum of those above",
                         "read as items, but may be totals or sums of those above",
                         "skip_lines=",
                         true},
    [READ_LIKE_STOCK] = {.one = "read as an item, but may be stock",
                         "read as items, but may be stock",
                         "skip_lines=",
                         true},
    [READ_LIKE_GOODS] = {.one = "read as cut from bars, but may be sheet goods or hardware",
                         NULL,
                         "skip_lines=",
                         true},
    [READ_LIKE_TITLE] = {.one = "read as one item, but is unlike the other lines",
                         "read as one item each, but are unlike the other lines",
                         "skip_lines=",
                         true},
    [READ_LIKE_SEVERAL] = {.one = "read as one item, but its label may hold a quantity",
                           "read as one item each, but their labels may hold quantities"},
    [READ_FOLDED] = {.one = "read though hidden in a folded group", NULL, "hidden_rows=skip"},
    [READ_STRUCK_OUT] = {.one = "read though struck out", NULL, "skip_lines=", true},
    [UNREADABLE] = {.one = "not readable", .is_asked = true},
    [SKIPPED_ASKED] = {.one = "skipped as asked"},
    [SKIPPED_RULE] = {.one = "skipped as a rule"},
    [SKIPPED_TOTAL] = {.one = "skipped as a total", "skipped as totals", "keep_lines="},
    [SKIPPED_NOTE] = {.one = "skipped as a note", "skipped as notes"},
    [SKIPPED_HEADER] = {.one = "skipped as a repeated header", "skipped as repeated headers"},
    [SKIPPED_COLUMN_NUMBERS] = {.one = "skipped as the numbers of the columns",
                                NULL,
                                "keep_lines="},
    [SKIPPED_MERGED] = {.one = "skipped as merged with the row above", NULL, "keep_lines="},
    [SKIPPED_HIDDEN] = {.one = "skipped as hidden", NULL, "hidden_rows=read"},
    [SKIPPED_OFF] = {.one = "skipped as switched off", NULL, "enabled_column=none"},
    [SKIPPED_EMPTY] = {.one = "skipped for having neither a size nor a quantity"},
    [SKIPPED_NO_BAR] =
        {.one = "skipped for having no length, as plates, hardware and assemblies have none"},
};

/* A set of remarks, as bits. */
#define ONLY(remark) (1U << (remark))

/* The lines that have one of the remarks, as in `7,12-15`. In prose, each of the first few is
 * named. */
static const char *list_lines(const Layout *layout, const Remark *remarks, unsigned set,
                              bool is_prose) {
    enum { MOST_NAMED = 12, LINE_SIZE = 12 };
    const SheetRow *rows = layout->sheet.rows.at;
    int count = layout->sheet.rows.count;
    char *list = ARENA_NEW(layout->reader->scratch, char,
                           LINE_SIZE *(is_prose ? MOST_NAMED + 1 : count + 1));
    char *end = list;
    for (int r = 0, named = 0, last = -1; r < count && !(is_prose && named > MOST_NAMED); r++) {
        if (!(ONLY(remarks[r]) & set) || rows[r].line == last) {
            continue;
        }
        bool follows = !is_prose && rows[r].line == last + 1;
        last = rows[r].line;
        if (!follows || r + 1 == count || !(ONLY(remarks[r + 1]) & set) ||
            rows[r + 1].line != last + 1) {
            end = stpcpy(end, follows ? "-" : end == list ? "" : is_prose ? ", " : ",");
            end +=
                named++ == MOST_NAMED && is_prose ? sprintf(end, "...") : sprintf(end, "%d", last);
        }
    }
    return list;
}

/* Such as "lines 3, 5 were skipped as notes". */
static const char *describe(const Layout *layout, const Remark *remarks, Remark remark) {
    const char *lines = list_lines(layout, remarks, ONLY(remark), true);
    bool several = strchr(lines, ',');
    return reader_format(layout->reader, "%s %s%s %s %s", several ? "lines" : "line", lines,
                         layout->is_stock ? " of the stock" : "", several ? "were" : "was",
                         several && WORDINGS[remark].several ? WORDINGS[remark].several
                                                             : WORDINGS[remark].one);
}

static void warn_of(const Layout *layout, const Remark *remarks, Remark remark) {
    const char *remedy = layout->is_stock ? NULL : WORDINGS[remark].remedy;
    const char *lines = remedy && remedy[strlen(remedy) - 1] == '='
                            ? list_lines(layout, remarks, ONLY(remark), false)
                            : "";
    const char *advice =
        remedy && strlen(lines) < MESSAGE_SIZE
            ? reader_format(layout->reader, ": if that is wrong, add %s%s to the query", remedy,
                            lines)
            : "";
    reader_warn(layout->reader, "%s%s", describe(layout, remarks, remark), advice);
}

/* Each answer replaces skip_lines and keep_lines, and so repeats what the query has of them. */
static void offer_rows(const Layout *layout, const Remark *remarks, Question *question,
                       unsigned skipped, unsigned kept) {
    Reader *reader = layout->reader;
    const char *lines = list_lines(layout, remarks, skipped, true);
    const char *skips = list_lines(layout, remarks, skipped | ONLY(SKIPPED_ASKED), false);
    const char *keeps = list_lines(layout, remarks, kept, false);
    const char *before = layout->options->keep_lines;
    keeps = before && *keeps ? reader_format(reader, "%s,%s", before, keeps) : keeps;
    const char *label =
        skipped ? reader_format(reader, "leave out line%s %s", strchr(lines, ',') ? "s" : "", lines)
                : "read them all";
    question_offer(reader, question, label, "%s%s%s%s%s", *skips ? "skip_lines=" : "", skips,
                   *skips && *keeps ? "&" : "", *keeps ? "keep_lines=" : "", keeps);
}

/* One question holds all such rows, since answers to two would overwrite each other. */
static void ask_of_rows(const Layout *layout, const Remark *remarks, Question *question,
                        unsigned doubts) {
    Reader *reader = layout->reader;
    unsigned unreadable = doubts & ONLY(UNREADABLE);
    if (!question) {
        question = question_ask(reader, ASSUMED, 0, "Which lines are items?");
        question->has_own_warning = true;
    }
    for (Remark remark = 0; remark < REMARK_COUNT; remark++) {
        const char *text = doubts & ONLY(remark) ? describe(layout, remarks, remark) : "";
        if (*text && (remark != UNREADABLE || strchr(text, ','))) {
            question->detail = reader_format(reader, "%s L%s.", question->detail, text + 1);
        }
    }
    unsigned open = doubts & ~unreadable;
    unsigned subset = 0;
    do {
        offer_rows(layout, remarks, question, unreadable | subset, open & ~subset);
        subset = (subset - open) & open; /* the next one */
    } while (subset);
    /* They may be readable by another column. */
    if (unreadable && layout->is_in_doubt) {
        offer_rows(layout, remarks, question, 0, doubts);
    }
}

void remarks_report(const Layout *layout, const Remark *remarks, Question *question) {
    ListTrace *trace = layout->reader->trace;
    const char **skips = ARENA_NEW(layout->reader->scratch, const char *, layout->sheet.rows.count);
    unsigned present = 0;
    for (int r = 0; r < layout->sheet.rows.count; r++) {
        present |= ONLY(remarks[r]);
        skips[r] = remarks[r] > UNREADABLE ? WORDINGS[remarks[r]].one : NULL;
    }
    if (trace && trace->layout == layout) {
        trace->skips = skips;
    }
    unsigned doubts = 0;
    for (Remark remark = NO_REMARK + 1; remark < REMARK_COUNT; remark++) {
        doubts |= WORDINGS[remark].is_asked ? present & ONLY(remark) : 0;
        if (present & ONLY(remark) && remark != UNREADABLE && remark != SKIPPED_RULE) {
            warn_of(layout, remarks, remark);
        }
    }
    if (doubts && !layout->is_stock) {
        ask_of_rows(layout, remarks, question, doubts);
    }
    if (present & (ONLY(SKIPPED_HIDDEN) | ONLY(READ_FOLDED)) && !layout->is_stock &&
        layout->options->hidden_rows == NOT_GIVEN) {
        bool skips_some = present & ONLY(SKIPPED_HIDDEN);
        question =
            question_ask(layout->reader, ASSUMED, 0, "Are the hidden rows part of the list?");
        question->has_own_warning = true;
        for (int k = 0; k < 2; k++) {
            question_offer(layout->reader, question, k == skips_some ? "yes" : "no",
                           "hidden_rows=%s", k == skips_some ? "read" : "skip");
        }
    }
}
