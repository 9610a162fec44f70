/* Making a sheet of delimited text, of a printed report or of typed lines. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_TEXT_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_TEXT_H

#include "schema/files/spreadsheet/words/words.h"
#include "schema/wire/question.h"

/* delimited.c: Text in which a delimiter or blanks set cells apart. */

/* Reads the first `most` rows, through libcsv. A `sep=` line overrules `delimiter`. */
Sheet delimited_read(Reader *reader, Text text, char delimiter, int most);

/* The same where `gap` or more blanks end a cell, as in a printed report. With a gap of 1, words
 * stay together beside numbers, and so does a number with its fraction or its unit. */
Sheet spaced_read(Reader *reader, Text text, size_t gap, int most);

/* Whether the text has one of `delimiters` beside a digit, as a whole row of items would. */
bool text_resembles_row(const char *text, const char *delimiters);

/* typed_entry.c: One item as it is typed: its numbers, what marks one as the quantity, and its
 * label. */

/* Which of two numbers is the quantity. */
typedef enum Order { ORDER_OPEN, QUANTITY_FIRST, SIZE_FIRST } Order;

typedef struct TypedEntry {
    int count; /* of its numbers, but for those of the label */
    Text numbers[2];
    Order order;    /* as marks such as `3x`, `(4)` and `@` show it */
    bool is_marked; /* whether anything but a delimiter says that this is a typed item */
    bool is_tight;  /* 4x1200 */
    bool is_named;  /* rail:1250 */
    bool is_halved; /* 3 x TBD */
    char label[MAX_PHRASE + 2];
} TypedEntry;

/* The text is shorter than MAX_PHRASE. */
TypedEntry typed_entry_parse(const char *text);

/* typed.c: Lists as people type them: `4 x 1200`, `3x 2400 rail`, `12 @ 380`, `1200 x 4`. */

/* Whether one of its first lines has such a form. */
bool typed_recognises(Text text);

typedef struct TypedOptions {
    const char *size_name;
    const char *quantity_place; /* "1" or "2" if the query says which number counts, or NULL */
    double room;                /* the size of the largest holder, or NAN */
    bool is_timed;              /* whether `5:40` is a duration */
} TypedOptions;

/* The list as a sheet with a header. */
Sheet typed_read(Reader *reader, Text text, TypedOptions options);

#endif
