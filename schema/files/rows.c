#include "schema/files/rows.h"

#include <string.h>

enum { SHOWN_SIZE = 40 };

static _Noreturn void refuse_word(const Rows *rows, Text word) {
    bool separated = memchr(word.at, ',', word.size) || memchr(word.at, ';', word.size);
    reader_refuse(rows->reader, FAULT_UNREADABLE, rows->line, "\"%.*s\" is not a number%s",
                  (int)(word.size < SHOWN_SIZE ? word.size : SHOWN_SIZE), word.at,
                  separated ? ": write decimals with a point, and set numbers apart with spaces"
                            : "");
}

static void split(Rows *rows, Text line) {
    for (Text word = text_take_word(&line); word.size > 0 && *word.at != '#';
         word = text_take_word(&line)) {
        Decimal number;
        if (!decimal_parse(word.at, word.size, &number)) {
            refuse_word(rows, word);
        }
        if (rows->width < MAX_ROW_WIDTH) {
            rows->words[rows->width] = word;
            rows->numbers[rows->width] = number;
        }
        rows->width++;
    }
}

bool rows_next(Rows *rows) {
    rows->width = 0;
    while (rows->width == 0 && rows->rest.size > 0) {
        rows->line++;
        split(rows, text_take_line(&rows->rest));
    }
    return rows->width > 0;
}

json_t *rows_json(const Rows *rows, int column) {
    return json_stringn_nocheck(rows->words[column].at, rows->words[column].size);
}
