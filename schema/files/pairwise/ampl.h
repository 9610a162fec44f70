/* The statements of an AMPL data file, as far as the benchmarks use them. */
#ifndef CLEAVE_SCHEMA_FILES_PAIRWISE_AMPL_H
#define CLEAVE_SCHEMA_FILES_PAIRWISE_AMPL_H

#include "schema/files/words.h"

typedef struct Statement {
    const char *head; /* the words before `:=`, with a space between them; NULL ends a list */
    void (*read)(Words *words, void *context); /* up to the `;` */
    int stage;              /* it must come after those of lower stages, in the list too */
    const char *other_head; /* NULL, or a head that may stand for `head` */
    void (*read_other)(Words *words, void *context);
} Statement;

/* Reads a file that has each of the statements once, and nothing else. */
void ampl_read(Reader *reader, Text text, const Statement *statements, void *context);

/* Whether the statement has another entry. */
bool ampl_has_entry(Words *words);

/* The whole numbers that begin an entry: `(1,2)`, `[1,2]` or `1 2`. */
void ampl_key(Words *words, int64_t *key, int count, const char *what);

#endif
