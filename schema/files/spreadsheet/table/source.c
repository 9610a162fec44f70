#include "schema/files/spreadsheet/table/table.h"

#include <string.h>

#include "schema/files/spreadsheet/text/text.h"

enum { SAMPLE_SIZE = 8 << 10 };

static bool is_table(const Sheet *sheet) {
    const SheetRow *rows = sheet->rows.at;
    int first = 0;
    while (first < sheet->rows.count && (rows[first].filled < 2 || *rows[first].cells[0] == '#' ||
                                         row_count_numbers(&rows[first]) == 0)) {
        first++;
    }
    if (first == sheet->rows.count || sheet->delimiter != '\t') {
        return first < sheet->rows.count;
    }
    /* Benchmark files may have tabs too, but their first rows differ in length. */
    first = sheet_first_with_number(sheet);
    for (int r = first; r < sheet->rows.count && r <= first + 2; r++) {
        if (rows[r].filled < 2 || rows[r].filled != rows[first].filled) {
            return false;
        }
    }
    return true;
}

/* Benchmark files open with counts that blanks alone set apart, or hold AMPL's assignments. */
static bool opens_as_benchmark(Text text) {
    if (memmem(text.at, text.size, ":=", 2)) {
        return true;
    }
    while (text.size > 0) {
        Text line = text_take_line(&text);
        Text word = text_take_word(&line);
        Decimal number;
        if (word.size > 0 && decimal_parse(word.at, word.size, &number)) {
            Text next = text_take_word(&line);
            return next.size == 0 || *next.at == '#';
        }
        if (word.size > 0 && *word.at != '#' && memchr(word.at, ',', word.size)) {
            return false;
        }
    }
    return false;
}

typedef struct Guess {
    char delimiter; /* 0 if the text is no table */
    int score;      /* of its header, or up to 3 without one of several headings */
    int numbers;    /* in its first row that has any */
    int headings;
} Guess;

static Guess guess_delimiter(const Layout *layout, Text sample) {
    bool is_benchmark = opens_as_benchmark(sample);
    bool is_ampl = memmem(sample.at, sample.size, ":=", 2) != NULL;
    Guess best = {0};
    /* The comma comes last, since it also stands within numbers. */
    for (const char *delimiter = ";\t|,"; *delimiter; delimiter++) {
        Sheet sheet = delimited_read(layout->reader, sample, *delimiter, MAX_TITLE_ROWS);
        int place = 0;
        int score = header_find(layout, &sheet, &place);
        /* A benchmark file's comments and its name may speak of lengths too. */
        bool is_header = score > 0 && !(is_ampl && sheet.rows.at[place].filled == 1) &&
                         !(is_benchmark && strpbrk(sheet.rows.at[place].cells[0], "#=0123456789"));
        int headings = is_header ? sheet.rows.at[place].filled : 0;
        if (headings <= 1) {
            /* A lone heading above no number is a title, or a header that another delimiter
             * divides. */
            bool heads_numbers = headings == 1 && sheet_heads_numbers(&sheet, place);
            score = heads_numbers ? 3 : !is_benchmark && is_table(&sheet) ? 2 : headings;
        }
        /* More cells alone do not count, since headings such as `Length, mm` hold commas. */
        if (best.headings > 1 && best.numbers > 0 ? score / MAX_COLUMNS > best.score / MAX_COLUMNS
                                                  : score > best.score) {
            int first = sheet_first_with_number(&sheet);
            best = (Guess){*delimiter, score,
                           first < sheet.rows.count ? row_count_numbers(&sheet.rows.at[first]) : 0,
                           headings};
        }
    }
    return best;
}

/* The least blanks between the cells of a report that has a header of several, or 0. */
static size_t guess_gap(const Layout *layout, Text sample) {
    for (size_t gap = 2; gap >= 1 && !memmem(sample.at, sample.size, ":=", 2); gap--) {
        Sheet sheet = spaced_read(layout->reader, sample, gap, MAX_TITLE_ROWS);
        int place = 0;
        if (header_find(layout, &sheet, &place) < SCORE_OF_TWO_FIELDS ||
            *sheet.rows.at[place].cells[0] == '#') {
            continue;
        }
        for (int r = place + 1; r < sheet.rows.count; r++) {
            const SheetRow *row = &sheet.rows.at[r];
            if (row->fields == sheet.rows.at[place].fields && row->fields > 1 &&
                row_count_numbers(row) > 0) {
                return gap;
            }
        }
    }
    return 0;
}

/* curl -d strips the line ends, and then the header and all the rows are one line. */
static void refuse_one_line(const Layout *layout, Text sample, char delimiter) {
    Sheet sheet = delimited_read(layout->reader, sample, delimiter, 2);
    if (sheet.rows.count != 1 || row_count_numbers(sheet.rows.at) == 0) {
        return;
    }
    const SheetRow *row = sheet.rows.at;
    int headings = 0;
    for (int c = 0; c < row->width && !numeral_is(row->cells[c]); c++) {
        Meanings meanings = phrase_meanings(row->cells[c]);
        headings += strlen(row->cells[c]) > 1 && meanings & (IS(LENGTH) | IS(SIZE) | IS(QUANTITY) |
                                                             IS(DURATION) | IS(WEIGHT) | IS(NAME));
    }
    if (headings > 1 || row_count_numbers(row) > 2) {
        reader_refuse(
            layout->reader, FAULT_UNREADABLE, 1,
            "the whole list is one line: give each item its own. curl -d strips the ends of "
            "lines, and --data-binary keeps them");
    }
}

/* A title that fills the sample hides how the rows are divided, and 4,2000 could be one number. */
static void require_numbers_in(Reader *reader, Text sample, const Sheet *sheet) {
    int lines = 0;
    for (; sample.size > 0; lines++) {
        text_take_line(&sample);
    }
    int first = sheet_first_with_number(sheet);
    if (first < sheet->rows.count &&
        (first >= MAX_TITLE_ROWS || sheet->rows.at[first].line > lines)) {
        reader_refuse(reader, FAULT_UNREADABLE, sheet->rows.at[first].line,
                      "the first number must stand within %d rows and %d KiB: shorten the title",
                      MAX_TITLE_ROWS, SAMPLE_SIZE >> 10);
    }
}

static Sheet read_typed(Layout *layout, Text text) {
    const char *place = layout->quantity->choice;
    if (place && strcmp(place, "1") != 0 && strcmp(place, "2") != 0) {
        reader_refuse(layout->reader, FAULT_INVALID, 0,
                      "in lines such as 4 x 1200, write quantity_column=1 or quantity_column=2");
    }
    layout->quantity->choice = NULL;
    return typed_read(layout->reader, text,
                      (TypedOptions){layout->columns->field->name, place, layout->options->room,
                                     layout->is_timed});
}

Source source_of_text(Layout *layout, Text text, bool takes_bare_numbers) {
    Reader *reader = layout->reader;
    Text sample = {text.at, text.size < SAMPLE_SIZE ? text.size : SAMPLE_SIZE};
    Text unskipped = sample;
    for (int line = 1;
         unskipped.size > 0 && line_ranges_hold(&layout->options->skipped_lines, line); line++) {
        text_take_line(&unskipped);
    }
    Guess guess = guess_delimiter(layout, unskipped);
    /* A title of typed lines may speak of a length, but has no column of numbers below it. */
    bool is_clear =
        (guess.headings > 1 && (guess.numbers > 0 || layout->is_timed)) || guess.numbers > 1;
    size_t gap = is_clear ? 0 : guess_gap(layout, sample);
    if (guess.delimiter && sample.size == text.size && !memchr(text.at, '\n', text.size) &&
        !memchr(text.at, '\r', text.size) && !layout->columns->choice &&
        !typed_recognises(sample)) {
        refuse_one_line(layout, sample, guess.delimiter);
    }
    Sheet sheet;
    if (!is_clear && !gap && layout_needs_size_alone(layout) && typed_recognises(sample)) {
        sheet = read_typed(layout, text);
    } else if (guess.delimiter && !gap) {
        sheet = delimited_read(reader, text, guess.delimiter, MAX_ROWS + 1);
    } else if (gap || takes_bare_numbers || layout->columns->choice) {
        sheet = spaced_read(reader, text, gap ? gap : 1, MAX_ROWS + 1);
    } else {
        return (Source){0};
    }
    if (guess.headings <= 1 && !gap && sheet.delimiter) {
        require_numbers_in(reader, sample, &sheet);
    }
    return (Source){true, .items = sheet_checked(reader, sheet)};
}
