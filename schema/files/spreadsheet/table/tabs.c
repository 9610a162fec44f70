/* Which sheet of a workbook holds the pieces, and which the stock. */
#include <stdio.h>
#include <string.h>

#include "schema/files/spreadsheet/table/table.h"
#include "schema/files/spreadsheet/words/words.h"
#include "schema/files/workbook/workbook.h"

static const Tab *chosen_tab(const Workbook *workbook, const char *choice) {
    char names[FAULT_TEXT_SIZE] = "";
    for (int k = 0; k < workbook->tabs.count; k++) {
        if (strcmp(name_key(workbook->tabs.at[k].name).text, name_key(choice).text) == 0) {
            return &workbook->tabs.at[k];
        }
        phrase_append(names,
                      reader_format(workbook->reader, "\"%.60s\"", workbook->tabs.at[k].name));
    }
    int number = xml_index(choice);
    if (number < 1 || number > workbook->tabs.count) {
        reader_refuse(workbook->reader, FAULT_INVALID, 0,
                      "sheet=%.60s must be a number from 1 to %d or one of %.300s", choice,
                      workbook->tabs.count, names);
    }
    return &workbook->tabs.at[number - 1];
}

/* How much a sheet looks like the list. Only those of the highest rank compete. */
typedef enum Rank {
    RANK_TEXT,
    RANK_HEADER_ALONE,
    RANK_HIDDEN,
    RANK_STOCK,
    RANK_NUMBERS,
    RANK_LIST
} Rank;

static Rank rank_of(const Layout *layout, const Workbook *workbook, const Tab *tab) {
    Sheet sheet = workbook_read_sheet(workbook, tab, 2 * MAX_TITLE_ROWS);
    const SheetRow *rows = sheet.rows.at;
    int place = 0;
    /* A note may speak of lengths, but is no header over rows of several cells. */
    bool has_header = header_find(layout, &sheet, &place) > 0 &&
                      (rows[place].filled > 1 || sheet_heads_numbers(&sheet, place));
    int first = sheet_first_with_number(&sheet);
    if (first == sheet.rows.count) {
        return has_header ? RANK_HEADER_ALONE : RANK_TEXT;
    }
    bool has_more_tables = false;
    for (int r = first + 1; r < sheet.rows.count; r++) {
        has_more_tables |= header_score(layout, &rows[r]) >= SCORE_OF_TWO_FIELDS;
    }
    if (label_is_stock(tab->name) ||
        (rows->filled == 1 && label_is_stock(sheet_first_cell(rows)) && !has_more_tables)) {
        return RANK_STOCK;
    }
    return tab->is_hidden ? RANK_HIDDEN : has_header ? RANK_LIST : RANK_NUMBERS;
}

/* The reading ends here, since any further question would hold for one sheet alone. */
static void ask_sheet(const Workbook *workbook, const Rank *ranks, Rank best, int count) {
    Reader *reader = workbook->reader;
    Question *question = question_ask(reader, FAULT_INVALID, 0,
                                      "%d sheets hold a list. Which is to be read?", count);
    for (int k = 0; k < workbook->tabs.count; k++) {
        if (ranks[k] == best || ranks[k] == RANK_NUMBERS) {
            question_offer(reader, question, workbook->tabs.at[k].name, "sheet=%d", k + 1);
        }
    }
    questions_settle(reader, false);
}

static const Tab *only_list(const Workbook *workbook, const Rank *ranks) {
    int best = 0;
    for (int k = 1; k < workbook->tabs.count; k++) {
        best = ranks[k] > ranks[best] ? k : best;
    }
    char unread[FAULT_TEXT_SIZE] = "";
    int count = 0;
    for (int k = 0; k < workbook->tabs.count; k++) {
        if (ranks[k] == ranks[best] && ranks[k] > RANK_TEXT) {
            count++;
        } else if (ranks[k] == RANK_NUMBERS || ranks[k] == RANK_HIDDEN) {
            phrase_append(unread,
                          reader_format(workbook->reader, "\"%.60s\"", workbook->tabs.at[k].name));
        }
    }
    if (count > 1) {
        ask_sheet(workbook, ranks, ranks[best], count);
    }
    if (workbook->tabs.count > 1) {
        reader_warn(workbook->reader, "the items were read from the sheet \"%.60s\"%s%.300s",
                    workbook->tabs.at[best].name, *unread ? ", and none from " : "", unread);
    }
    return &workbook->tabs.at[best];
}

static const Tab *only_stock(const Layout *layout, const Workbook *workbook, const Rank *ranks,
                             const Tab *items) {
    const Tab *found = NULL;
    for (int k = 0; k < workbook->tabs.count; k++) {
        const Tab *tab = &workbook->tabs.at[k];
        if (tab == items || ranks[k] != RANK_STOCK) {
            continue;
        }
        if (!layout->has_materials || layout->options->has_stock) {
            reader_warn(workbook->reader, "the sheet \"%.60s\" was skipped as stock%s", tab->name,
                        layout->has_materials ? ", since the query parameter stock replaces it"
                                              : "");
        } else if (found) {
            reader_refuse(workbook->reader, FAULT_INVALID, 0,
                          "both \"%.60s\" and \"%.60s\" could be the stock: rename one, or add the "
                          "query parameter stock",
                          found->name, tab->name);
        } else {
            found = tab;
        }
    }
    return found;
}

Source source_of_workbook(const Layout *layout, Text bytes) {
    Reader *reader = layout->reader;
    const char *choice = layout->options->sheet;
    const Workbook *workbook = workbook_open(reader, bytes);
    Rank *ranks = ARENA_NEW(reader->scratch, Rank, workbook->tabs.count);
    for (int k = 0; k < workbook->tabs.count; k++) {
        ranks[k] = rank_of(layout, workbook, &workbook->tabs.at[k]);
        if (reader->trace) {
            VECTOR_PUSH(reader->scratch, reader->trace->sheets, workbook->tabs.at[k].name);
        }
    }
    const Tab *items = choice ? chosen_tab(workbook, choice) : only_list(workbook, ranks);
    const Tab *stock = only_stock(layout, workbook, ranks, items);
    Source source = {.is_list = true};
    if (stock) {
        source.stock = sheet_checked(reader, workbook_read_sheet(workbook, stock, MAX_ROWS + 1));
    }
    source.items = sheet_checked(reader, workbook_read_sheet(workbook, items, MAX_ROWS + 1));
    return source;
}
