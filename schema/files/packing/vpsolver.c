#include "schema/files/packing/vpsolver.h"

#include "schema/files/packing/rows.h"

/* To BPPLIB, the first line announces rows and the second has one number. So only a file of one
 * dimension starts alike, and as BPPLIB's it must end with the third line, which has a size. */
bool vpsolver_recognises(Reader *reader, Text text) {
    Rows rows = {.reader = reader, .rest = text};
    if (!rows_next(&rows) || rows.width != 1 || !rows_announce(&rows, 0) || !rows_next(&rows) ||
        rows.width != rows.announced || !rows_next(&rows) || rows.width != 1) {
        return false;
    }
    return rows.announced > 1 || (rows_next(&rows) && rows.width > 1);
}

BpplibFile vpsolver_read(Reader *reader, Text text, const char *size_name) {
    Rows rows = {.reader = reader, .rest = text};
    rows_expect(&rows, 1, "the number of dimensions");
    int dimensions = (int)rows_whole(&rows, 0, "the number of dimensions");
    if (dimensions != 1) {
        reader_refuse(reader, FAULT_INVALID, rows.line,
                      "this VPSolver file has %d dimensions, and only one is solved", dimensions);
    }
    rows_expect(&rows, 1, "the capacity");
    BpplibFile file = {reader_from_line(reader, rows_json(&rows, 0), rows.line), json_array()};
    rows_expect(&rows, 1, "the number of rows");
    if (!rows_announce(&rows, 0)) {
        reader_refuse(reader, FAULT_UNREADABLE, rows.line,
                      "expected the number of rows of a VPSolver file");
    }
    while (rows_next_item(&rows, "in this VPSolver file")) {
        rows_check_width(&rows, 2, "a size and a demand, as in a VPSolver file");
        json_t *item = rows_add_item(&rows, file.items, size_name, 0);
        json_object_set_new_nocheck(item, "quantity", rows_json(&rows, 1));
    }
    return file;
}
