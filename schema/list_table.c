/* A list as it was read: its cells, what each column was taken for, and the rows that were skipped.
 * A list that is refused is shown as far as it was read, so that its author can put it right. */
#include "schema/document.h"
#include "schema/files/spreadsheet/materials/materials.h"
#include "schema/files/spreadsheet/table/table.h"
#include "schema/wire/writer.h"

#include <stdlib.h>

/* The first so many rows are shown, and as many of the later ones that were skipped. */
enum { MOST_ROWS_SHOWN = 500 };

typedef struct ListTable {
    const char *body;
    size_t size;
    Query query;
    Writer writer;
} ListTable;

static void write_columns(Writer *writer, const ListTrace *trace) {
    const Layout *layout = trace->layout;
    int width = 0;
    for (int r = 0; layout && r < layout->sheet.rows.count; r++) {
        width = max_int(width, layout->sheet.rows.at[r].width);
    }
    begin_array(writer, "columns");
    for (int c = 0; c < width; c++) {
        begin_object(writer, NULL);
        put_text(writer, "heading", layout->header ? sheet_cell(layout->header, c) : "");
        put_text_or_null(writer, "role",
                         layout->roles[c] && *layout->roles[c] ? layout->roles[c] : NULL);
        end_object(writer);
    }
    end_array(writer);
}

static void write_row(Writer *writer, const SheetRow *row, const char *skip) {
    begin_object(writer, NULL);
    put_integer(writer, "line", row->line);
    begin_array(writer, "cells");
    for (int c = 0; c < row->width; c++) {
        put_text(writer, NULL, row->cells[c]);
    }
    end_array(writer);
    put_text_or_null(writer, "skipped", skip);
    end_object(writer);
}

static void write_rows(Writer *writer, const ListTrace *trace) {
    const Layout *layout = trace->layout;
    int shown = 0;
    int left_out = 0;
    begin_array(writer, "rows");
    for (int r = layout ? layout->first_row : 0; layout && r < layout->sheet.rows.count; r++) {
        const char *skip = trace->skips ? trace->skips[r] : NULL;
        if (shown < (skip ? 2 : 1) * MOST_ROWS_SHOWN) {
            write_row(writer, &layout->sheet.rows.at[r], skip);
            shown++;
        } else {
            left_out++;
        }
    }
    end_array(writer);
    put_integer(writer, "more_rows", left_out);
}

static void write_names(Writer *writer, const char *key, const char *const *names, int count) {
    begin_array(writer, key);
    for (int k = 0; k < count; k++) {
        put_text(writer, NULL, names[k]);
    }
    end_array(writer);
}

static void write_findings(Writer *writer, const ListTrace *trace) {
    const json_t *problem = trace->problem;
    const Materials *materials = trace->materials;
    write_names(writer, "sheets", trace->sheets.at, trace->sheets.count);
    put_text_or_null(writer, "sheet", trace->layout ? trace->layout->sheet.name : NULL);
    put_text_or_null(writer, "unit", json_string_value(json_object_get(problem, "unit")));
    write_names(writer, "materials", materials ? materials->names.at : NULL,
                materials ? materials->names.count : 0);
    put_integer(writer, "items", (int64_t)json_array_size(json_object_get(problem, "items")));
    put_integer(writer, "stock", (int64_t)json_array_size(json_object_get(problem, "stock")));
}

static void write_refusal(Writer *writer, const Fault *fault) {
    begin_object(writer, "refusal");
    put_text(writer, "detail", fault->detail);
    if (fault->line) {
        put_integer(writer, "line", fault->line);
    }
    end_object(writer);
}

static void read_document(Reader *reader, void *context) {
    ListTable *table = context;
    document_read(reader, table->body, table->size, &table->query);
}

static void read_and_write(Reader *reader, void *context) {
    ListTable *table = context;
    ListTrace *trace = reader->trace = ARENA_NEW(reader->scratch, ListTrace, 1);
    /* A list that lacks only its stock or its capacity has been read. */
    bool is_read = reader_try(reader, read_document, table) || trace->problem;
    int status = is_read ? 0 : reader->fault->status;
    if (status == FAULT_TOO_LARGE || status == FAULT_UNAVAILABLE) {
        reader_unwind(reader);
    }
    is_read &= !questions_blame(reader, false);
    if (is_read) {
        questions_settle(reader, false);
    }
    const char *questions = questions_write(reader, is_read);
    Writer *writer = &table->writer;
    begin_object(writer, NULL);
    write_findings(writer, trace);
    write_columns(writer, trace);
    write_rows(writer, trace);
    put_json(writer, "questions", questions ? questions : "[]");
    put_json(writer, "warnings", reader_warnings(reader));
    if (is_read) {
        put_json(writer, "refusal", "null");
    } else {
        write_refusal(writer, reader->fault);
    }
    end_object(writer);
}

char *list_table_write(const char *body, size_t size, const Parameter *parameters, int count,
                       Fault *fault) {
    ListTable table = {body, size, .query = {.parameters = parameters, .count = count}};
    Reader *reader = reader_create(fault);
    if (!reader) {
        return NULL;
    }
    bool is_written = reader_run(reader, read_and_write, &table, fault);
    reader_destroy(reader);
    char *text = writer_finish(&table.writer);
    if (is_written && !text) {
        fault_no_memory(fault);
    } else if (!is_written) {
        free(text);
        text = NULL;
    }
    return text;
}
