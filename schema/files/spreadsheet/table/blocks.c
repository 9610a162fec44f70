#include "schema/files/spreadsheet/table/table.h"

#include <string.h>

#include "schema/files/spreadsheet/words/words.h"

static bool has_numbers(const SheetRow *rows, int count) {
    for (int r = 0; r < count; r++) {
        if (row_count_numbers(&rows[r]) > 0) {
            return true;
        }
    }
    return false;
}

/* A title, or a header that begins with `Stock` or `Stock length`. */
static bool opens_stock(const SheetRow *row) {
    return label_is_stock(sheet_first_cell(row)) && row_count_numbers(row) == 0;
}

static bool opens_pieces(const Layout *items, const SheetRow *row) {
    return row->filled > 1 ? header_score(items, row) > 0 : label_is_parts(sheet_first_cell(row));
}

static int end_of_block(const Layout *items, const Sheet *sheet, int start) {
    int end = start + 1;
    for (bool is_under_way = false; end < sheet->rows.count; end++) {
        if (is_under_way && opens_pieces(items, &sheet->rows.at[end])) {
            break;
        }
        is_under_way |= row_count_numbers(&sheet->rows.at[end]) > 0;
    }
    return end;
}

/* A list that is all headed `Stock`, or has a column of that name, is the pieces. */
static bool leaves_pieces(const Layout *items, const Sheet *sheet, int start, int end) {
    SheetRow *rows = sheet->rows.at;
    if (end < sheet->rows.count) {
        return !opens_stock(&rows[end]) &&
               (has_numbers(rows, start) || has_numbers(rows + end, sheet->rows.count - end));
    }
    Sheet above = {.rows = {rows, start, start}};
    return has_numbers(rows, start) &&
           (rows[start].filled == 1 || header_find(items, &above, &(int){0}) > 0);
}

static Sheet take_rows(const Layout *items, Sheet *sheet) {
    Sheet block = {.name = sheet->name, .delimiter = sheet->delimiter};
    SheetRow *rows = sheet->rows.at;
    for (int start = 0, end = 0; start < sheet->rows.count; start = max_int(start + 1, end)) {
        end = opens_stock(&rows[start]) ? end_of_block(items, sheet, start) : start;
        if (has_numbers(rows + start, end - start) && leaves_pieces(items, sheet, start, end)) {
            block.rows.at = ARENA_COPY(items->reader->scratch, SheetRow, rows + start, end - start);
            block.rows.count = block.rows.capacity = end - start;
            memmove(rows + start, rows + end, (size_t)(sheet->rows.count - end) * sizeof *rows);
            sheet->rows.count -= end - start;
            break;
        }
    }
    return block;
}

static int rows_with_cell(const Sheet *sheet, int first_row, int column) {
    int count = 0;
    for (int r = first_row; r < sheet->rows.count; r++) {
        count += *sheet_cell(&sheet->rows.at[r], column) != '\0';
    }
    return count;
}

/* An empty column, with a whole list on its left and a table of its own on its right, or NO_COLUMN.
 * Such a table has a size too, or goes on where the list does not. */
static int find_gap(const Layout *items, const Sheet *sheet, int place) {
    const SheetRow *header = &sheet->rows.at[place];
    for (int gap = 2; gap < header->width - 2; gap++) {
        SheetRow left = {.width = gap, .filled = gap, .cells = header->cells};
        SheetRow right = {.width = header->width - gap, .filled = 2, .cells = header->cells + gap};
        if (*header->cells[gap] || !*header->cells[gap + 1] ||
            header_score(items, &left) < SCORE_OF_TWO_FIELDS ||
            rows_with_cell(sheet, place, gap) > 0) {
            continue;
        }
        bool has_price = false;
        for (int c = 0; c < right.width; c++) {
            has_price |= (heading_parse(right.cells[c]).meanings & (IS(PRICE) | IS(STOCK))) != 0;
        }
        bool is_ragged =
            rows_with_cell(sheet, place, gap + 1) != rows_with_cell(sheet, place, gap - 1);
        if (header_score(items, &right) >= SCORE_OF_TWO_FIELDS ||
            numeral_is(header->cells[gap + 2]) ||
            (has_price && (is_ragged || opens_stock(&right)))) {
            return gap;
        }
    }
    return NO_COLUMN;
}

/* The sheet with the cells from `first` to before `end` alone, each in its own column. */
static Sheet slice(Reader *reader, const Sheet *sheet, int first, int end) {
    SheetBuilder builder = {.arena = reader->scratch, .sheet.name = sheet->name};
    for (const SheetRow *row = sheet->rows.at; row < sheet->rows.at + sheet->rows.count; row++) {
        builder.row = (SheetRow){.line = row->line, .look = row->look};
        for (int c = first; c < min_int(end, row->width); c++) {
            sheet_set_cell(&builder, c, row->cells[c], sheet_marks(row, c));
        }
        sheet_end_row(&builder);
    }
    return builder.sheet;
}

static Sheet take_columns(const Layout *items, Sheet *sheet) {
    int place = 0;
    int gap = header_find(items, sheet, &place) > 0 && !items->columns->choice
                  ? find_gap(items, sheet, place)
                  : NO_COLUMN;
    if (gap == NO_COLUMN) {
        return (Sheet){0};
    }
    Reader *reader = items->reader;
    int line = sheet->rows.at[place].line;
    Sheet beside = slice(reader, sheet, gap, MAX_COLUMNS);
    *sheet = slice(reader, sheet, 0, gap);
    for (int r = 0; r < beside.rows.count && beside.rows.at[r].line <= line; r++) {
        const SheetRow *row = &beside.rows.at[r];
        for (int c = gap; c < row->width && row_count_numbers(row) == 0; c++) {
            if (label_is_stock(row->cells[c])) {
                return beside;
            }
        }
        if (header_score(items, row) >= SCORE_OF_TWO_FIELDS) {
            reader_refuse(reader, FAULT_UNREADABLE, line,
                          "a second list stands beside the first, from column %d on: put it below, "
                          "or head it \"Stock\"",
                          gap + 2);
        }
    }
    reader_warn(reader, "what stands beside the list, from column %d on, was skipped", gap + 2);
    return (Sheet){0};
}

Sheet blocks_take_stock(const Layout *items, Sheet *sheet) {
    Sheet beside = take_columns(items, sheet);
    return beside.rows.count > 0 ? beside : take_rows(items, sheet);
}
