/* One item as it is typed: its numbers, what marks one as the quantity, and its label. */
#ifndef CLEAVE_SCHEMA_FILES_SPREADSHEET_TYPED_ENTRY_H
#define CLEAVE_SCHEMA_FILES_SPREADSHEET_TYPED_ENTRY_H

#include "schema/files/spreadsheet/words/label.h"
#include "schema/files/spreadsheet/words/numeral.h"

/* Which of two numbers is the quantity. */
typedef enum Order { ORDER_OPEN, QUANTITY_FIRST, SIZE_FIRST } Order;

typedef struct TypedEntry {
    int count; /* of its numbers, but for those of the label */
    Text numbers[2];
    Order order;    /* as marks such as `3x`, `(4)` and `@` show it */
    bool is_marked; /* whether anything but a delimiter says that this is a typed item */
    bool is_tight;  /* 4x1200 */
    char label[MAX_PHRASE + 2];
} TypedEntry;

/* The text is shorter than MAX_PHRASE. */
TypedEntry typed_entry_parse(const char *text);

#endif
