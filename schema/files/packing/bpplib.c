#include "schema/files/packing/bpplib.h"

#include <string.h>

#include "schema/files/packing/equal_sizes.h"
#include "schema/wire/question.h"

#define LAYOUT "a BPPLIB file has the number of rows, %s, and then a size in each row"

typedef struct Bpplib {
    Rows rows;
    const char *capacity_noun;
    int width; /* of every row of items; 0 until it is known */
    BpplibFile file;
} Bpplib;

static void read_header(Bpplib *bpplib) {
    Rows *rows = &bpplib->rows;
    if (!rows_next(rows) || rows->width > 2 || !rows_announce(rows, 0)) {
        reader_refuse(rows->reader, FAULT_UNREADABLE, rows->line,
                      "expected the number of rows: " LAYOUT, bpplib->capacity_noun);
    }
    int first_line = rows->line;
    if (rows->width == 2) {
        /* With quantities too, this could be a plain list that has no header at all. */
        bpplib->width = 1;
    } else if (!rows_next(rows) || rows->width != 1) {
        Question *question = question_ask(rows->reader, FAULT_UNREADABLE, rows->line,
                                          "expected %s alone: " LAYOUT ".", bpplib->capacity_noun,
                                          bpplib->capacity_noun);
        question_offer(rows->reader, question, "a list below its first number",
                       "layout=list&skip_lines=%d", first_line);
        questions_settle(rows->reader, false);
    }
    bpplib->file.capacity =
        reader_from_line(rows->reader, rows_json(rows, rows->width - 1), rows->line);
}

static void check_width(Bpplib *bpplib) {
    const Rows *rows = &bpplib->rows;
    if (bpplib->width == 0 && rows->width <= 2) {
        bpplib->width = rows->width;
    }
    static const char *const wanted[] = {"a size, or a size and a quantity",
                                         "a size alone, after the lines above",
                                         "a size and a quantity, after the lines above"};
    rows_check_width(rows, bpplib->width, wanted[bpplib->width]);
}

BpplibFile bpplib_read(Reader *reader, Text text, const char *capacity_noun,
                       const char *size_name) {
    Bpplib bpplib = {.rows = {.reader = reader, .rest = text},
                     .capacity_noun = capacity_noun,
                     .file.items = json_array()};
    read_header(&bpplib);
    EqualSizes *sizes =
        equal_sizes_create(reader, bpplib.rows.announced, size_name, bpplib.file.items);
    while (rows_next_item(&bpplib.rows, capacity_noun)) {
        check_width(&bpplib);
        if (bpplib.width == 1) {
            equal_sizes_add(sizes, &bpplib.rows);
        } else {
            json_t *item = rows_add_item(&bpplib.rows, bpplib.file.items, size_name, 0);
            json_object_set_new_nocheck(item, "quantity", rows_json(&bpplib.rows, 1));
        }
    }
    return bpplib.file;
}

/* Counts a line's numbers, and gives the first. -1 if it has a word that is none. */
static int take_numbers(Text *rest, double *first) {
    Text line = text_take_line(rest);
    int count = 0;
    for (Text word = text_take_word(&line); word.size > 0 && *word.at != '#';
         word = text_take_word(&line)) {
        Decimal number;
        if (!decimal_parse(word.at, word.size, &number) ||
            (count > 0 && memchr(word.at, '/', word.size))) {
            return -1;
        }
        *first = count++ == 0 ? (double)number.millionths / MILLION : *first;
    }
    return count;
}

Likeness bpplib_likeness(Text text) {
    enum { MOST_MISCOUNT = 4 };
    double head[2] = {0};
    double largest = 0;
    int rows = 0;
    int width = 0;
    bool widths_differ = false;
    while (text.size > 0) {
        double first = 0;
        int count = take_numbers(&text, &first);
        if (count < 0) {
            return BPPLIB_UNLIKE;
        }
        if (count > 0) {
            widths_differ |= rows > 0 && count != width;
            width = count;
            largest = rows < 2 ? 0 : fmax(largest, first);
            if (rows++ < 2) {
                head[rows - 1] = first;
            }
        }
    }
    if (widths_differ || head[0] == 0) {
        return BPPLIB_NO_LIST;
    }
    bool is_miscounted =
        head[0] < head[1] && largest <= head[1] && head[0] <= MOST_MISCOUNT * (rows - 2);
    return width == 1 && (head[0] == rows - 2 || is_miscounted) ? BPPLIB_OR_LIST : BPPLIB_UNLIKE;
}
