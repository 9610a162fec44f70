/* Rows in PostgreSQL's binary format, in which text and bytea are plain bytes. Every integer must
 * be a bigint, and every real number a float8. */
#ifndef CLEAVE_SERVER_STORE_POSTGRES_ROWS_H
#define CLEAVE_SERVER_STORE_POSTGRES_ROWS_H

#include <libpq-fe.h>

#include "server/store/rows.h"

enum { BINARY_FORMAT = 1, MAX_PARAMETERS = 48 };

/* It points into itself once a number is put, and is not copied after that. */
typedef struct Parameters {
    Row row;
    const char *values[MAX_PARAMETERS];
    int sizes[MAX_PARAMETERS];
    int formats[MAX_PARAMETERS];
    uint64_t numbers[MAX_PARAMETERS];
} Parameters;

typedef struct Rows {
    Row row;
    PGresult *result;
    int index;
} Rows;

Parameters parameters_none(void);

/* At least the size of the message that carries them. */
size_t parameters_size(const Parameters *parameters);

/* Takes over the result, which may be NULL, and stands before its first row. */
Rows rows_of(PGresult *result);
bool rows_advance(Rows *rows);

#endif
