#include "schema/wire/table.h"

#include <string.h>

#include "schema/wire/decimal.h"
#include "schema/wire/field.h"

enum {
    MAX_TABLES = 4,
    MAX_WIDTH = 4,
    MAX_CELLS = MAX_WIDTH * MAX_PAIRS, /* more are left to jansson, and so to its budget */
    WHOLE_DIGITS = 12,
    DIGITS_BEFORE_POINT = 9,
};

/* The scans below return where they ended, or NULL at anything that is not plain. They check no
 * bounds: the text has a closing brace further on, and none of them passes one. */

static inline unsigned digit_at(const char *at) {
    return (unsigned)(*at - '0');
}

static inline const char *skip_spaces(const char *at) {
    while (*at <= ' ' && (*at == ' ' || *at == '\n' || *at == '\r' || *at == '\t')) {
        at++;
    }
    return at;
}

static const char *scan_decimals(const char *at, int64_t *millionths) {
    const char *start = at;
    for (int64_t unit = MILLION / 10; unit > 0 && digit_at(at) < 10; unit /= 10) {
        *millionths += unit * digit_at(at++);
    }
    return at > start ? at : NULL;
}

static inline const char *scan_number(const char *at, int64_t *cell) {
    bool negative = *at == '-';
    const char *start = negative ? at + 1 : at;
    uint64_t whole = 0;
    for (at = start; digit_at(at) < 10; at++) {
        whole = whole * 10 + digit_at(at);
    }
    ptrdiff_t digits = at - start;
    if (digits == 0 || digits > WHOLE_DIGITS || (*start == '0' && digits > 1)) {
        return NULL;
    }
    *cell = (int64_t)whole * MILLION;
    if (*at == '.') {
        at = digits <= DIGITS_BEFORE_POINT ? scan_decimals(at + 1, cell) : NULL;
    }
    *cell = negative ? -*cell : *cell;
    return at;
}

static inline const char *scan_row(const char *at, int64_t row[MAX_WIDTH], int *width) {
    if (*at != '[') {
        return NULL;
    }
    int count = 0;
    do {
        at = scan_number(skip_spaces(at + 1), &row[count++]);
        if (!at) {
            return NULL;
        }
        at = skip_spaces(at);
    } while (*at == ',' && count < MAX_WIDTH);
    *width = count;
    return *at == ']' ? at + 1 : NULL;
}

/* From the opening bracket. The cells are the caller's to free, whatever the outcome. */
static const char *scan_table(Arena *arena, const char *at, Table *table) {
    VECTOR(int64_t) cells = {0};
    do {
        VECTOR_RESERVE(arena, cells, cells.count + MAX_WIDTH);
        table->cells = cells.at;
        int width = 0;
        at = scan_row(skip_spaces(at + 1), cells.at + cells.count, &width);
        if (!at || (cells.count > 0 && width != table->width) || cells.count > MAX_CELLS) {
            return NULL;
        }
        table->width = width;
        cells.count += width;
        at = skip_spaces(at);
    } while (*at == ',');
    table->rows = cells.count / table->width;
    return *at == ']' ? at + 1 : NULL;
}

/* The tables of a text. The members of the document's members that are arrays are numbered in the
 * order of the text, which jansson keeps. */
typedef struct Finds {
    int count;
    struct {
        Table table;
        Text inside; /* what lies between its outer brackets */
        size_t number;
    } at[MAX_TABLES];
} Finds;

/* From an opening bracket. Passes over the inside of a table, and stays put at any other array. */
static const char *try_array(Arena *arena, const char *at, size_t number, Finds *finds) {
    Table table = {0};
    const char *end = scan_table(arena, at, &table);
    if (!end) {
        arena_free(arena, table.cells);
        return at;
    }
    finds->at[finds->count].table = table;
    finds->at[finds->count].inside = (Text){at + 1, (size_t)(end - at - 2)};
    finds->at[finds->count++].number = number;
    return end - 2;
}

/* From the opening quote to the closing one, or to `end`. */
static const char *skip_string(const char *at, const char *end) {
    for (at++; at < end && *at != '"'; at++) {
        at += *at == '\\' && at + 1 < end;
    }
    return at;
}

/* It may be misled by text that is no JSON, but then jansson refuses what is left of that. */
static Finds find_tables(Arena *arena, Text text) {
    Finds finds = {0};
    const char *end = memrchr(text.at, '}', text.size);
    ptrdiff_t objects = 0;
    ptrdiff_t arrays = 0;
    size_t number = 0;
    for (const char *at = text.at; end && at < end && finds.count < MAX_TABLES; at++) {
        objects += (*at == '{') - (*at == '}');
        arrays += (*at == '[') - (*at == ']');
        if (*at == '"') {
            at = skip_string(at, end);
        } else if (*at == '[' && objects == 2 && arrays == 1) {
            at = try_array(arena, at, number++, &finds);
        }
    }
    return finds;
}

static Text text_without(Arena *arena, Text text, const Finds *finds) {
    size_t size = text.size;
    for (int k = 0; k < finds->count; k++) {
        size -= finds->at[k].inside.size;
    }
    char *rest = arena_resize(arena, NULL, size, 1);
    char *out = rest;
    const char *from = text.at;
    for (int k = 0; k < finds->count; k++) {
        Text inside = finds->at[k].inside;
        out = mempcpy(out, from, (size_t)(inside.at - from));
        from = inside.at + inside.size;
    }
    memcpy(out, from, (size_t)(text.at + text.size - from));
    return (Text){rest, size};
}

static const json_t *numbered_array(json_t *document, size_t number) {
    for (void *outer = json_object_iter(document); outer;
         outer = json_object_iter_next(document, outer)) {
        json_t *object = json_object_iter_value(outer);
        for (void *inner = json_object_iter(object); inner;
             inner = json_object_iter_next(object, inner)) {
            if (json_is_array(json_object_iter_value(inner)) && number-- == 0) {
                return json_object_iter_value(inner);
            }
        }
    }
    return NULL;
}

json_t *table_parse_json(Reader *reader, Text text, size_t flags) {
    Arena *arena = arena_child(reader->scratch);
    Finds finds = find_tables(arena, text);
    json_t *document = NULL;
    if (finds.count > 0) {
        Text rest = text_without(arena, text, &finds);
        document = json_loadb(rest.at, rest.size, flags, NULL);
    }
    if (!document) {
        arena_destroy(arena);
        return NULL;
    }
    for (int k = 0; k < finds.count; k++) {
        Table *table = ARENA_COPY(arena, Table, &finds.at[k].table, 1);
        table->stand_in = numbered_array(document, finds.at[k].number);
        table->next = reader->tables;
        reader->tables = table;
    }
    return document;
}

const Table *table_of(const Reader *reader, const json_t *json) {
    const Table *table = reader->tables;
    while (table && table->stand_in != json) {
        table = table->next;
    }
    return table;
}

json_t *table_row(const Table *table, int row) {
    json_t *numbers = json_array();
    for (int k = 0; k < table->width; k++) {
        int64_t cell = table->cells[row * table->width + k];
        json_array_append_new(numbers, cell % MILLION == 0 ? json_integer(cell / MILLION)
                                                           : json_real((double)cell / MILLION));
    }
    return numbers;
}
