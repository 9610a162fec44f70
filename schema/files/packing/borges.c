#include "schema/files/packing/borges.h"

#include <inttypes.h>

#include "schema/files/packing/rows.h"

#define HEADER "the numbers of items and of classes, the capacity and the classes in a bin"

json_t *borges_read(Reader *reader, Text text) {
    Rows rows = {.reader = reader, .rest = text};
    rows_expect(&rows, 4, HEADER);
    if (!rows_announce(&rows, 0)) {
        reader_refuse(reader, FAULT_UNREADABLE, rows.line, "expected " HEADER);
    }
    int64_t classes = rows_whole(&rows, 1, "the number of classes");
    json_t *capacity = reader_from_line(reader, rows_json(&rows, 2), rows.line);
    json_t *max_classes = reader_from_line(reader, rows_json(&rows, 3), rows.line);

    json_t *items = json_array();
    int64_t lowest = 1; /* classes count from 0 or from 1 */
    int64_t highest = 0;
    while (rows_next_item(&rows, "the header")) {
        rows_check_width(&rows, 2, "a size and a class");
        int64_t label = rows_whole(&rows, 1, "the class");
        lowest = min_i64(lowest, label);
        highest = max_i64(highest, label);
        if (lowest < 0 || highest - lowest >= classes) {
            reader_refuse(reader, FAULT_INVALID, rows.line,
                          "class %" PRId64 " is outside the %" PRId64 " that line %d announces",
                          label, classes, rows.announcing_line);
        }
        json_t *item = rows_add_item(&rows, items, "size", 0);
        json_object_set_new_nocheck(item, "class", json_integer(label));
    }
    return json_pack("{sososo}", "capacity", capacity, "max_classes", max_classes, "items", items);
}
