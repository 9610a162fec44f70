#include "schema/wire/csv_writer.h"

#include <string.h>

#include "schema/wire/decimal.h"
#include "schema/wire/real.h"

static void put_cell(CsvWriter *csv, const char *start) {
    fputs(csv->in_row ? "," : "", csv->stream);
    fputs(start, csv->stream);
    csv->in_row = true;
}

void row_of_headings(CsvWriter *csv, const char *headings) {
    put_cell(csv, headings);
    row_end(csv);
}

void row_end(CsvWriter *csv) {
    fputs("\r\n", csv->stream);
    csv->in_row = false;
}

static bool opens_formula(const char *text) {
    text += strspn(text, " ");
    return *text && strchr("=+-@\t\r\n", *text);
}

void cell_text(CsvWriter *csv, const char *text) {
    if (!text || (!opens_formula(text) && !strpbrk(text, ",;\"\t\r\n"))) {
        put_cell(csv, text ? text : "");
        return;
    }
    /* Quotes alone do not stop a spreadsheet from evaluating a cell, but an apostrophe does. One
     * that splits at semicolons ignores quotes in mid-line, and so starts a cell after each. */
    put_cell(csv, "\"");
    for (const char *at = text; *at; at++) {
        if ((at == text || strchr(";\t\r\n", at[-1])) && (at == text || *at != '\n') &&
            opens_formula(at)) {
            fputc('\'', csv->stream);
        }
        if (*at == '"') {
            fputc('"', csv->stream);
        }
        fputc(*at, csv->stream);
    }
    fputc('"', csv->stream);
}

void cell_integer(CsvWriter *csv, int64_t integer) {
    cell_scaled(csv, integer, 1);
}

void cell_real(CsvWriter *csv, double real) {
    char text[REAL_TEXT_SIZE];
    real_format(real, text);
    put_cell(csv, text);
}

void cell_scaled(CsvWriter *csv, Wide value, int64_t scale) {
    char text[DECIMAL_TEXT_SIZE];
    decimal_format(value * (MILLION / scale), text);
    put_cell(csv, text);
}
