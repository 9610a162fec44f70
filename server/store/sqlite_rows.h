/* Jobs and events as rows of SQLite's tables. Each function follows the column list above it. */
#ifndef CLEAVE_SERVER_STORE_SQLITE_ROWS_H
#define CLEAVE_SERVER_STORE_SQLITE_ROWS_H

#include <sqlite3.h>

#include "server/jobs/job.h"

/* A walk along a statement's parameters, or along the columns of its current row. */
typedef struct Row {
    sqlite3_stmt *statement;
    int position; /* how many are done */
    bool failed;  /* memory ran out, or a value makes no sense */
} Row;

/* Bound values are not copied, and must last until the statement is reset. NULL binds NULL. */
void row_put_integer(Row *row, int64_t value);
void row_put_text(Row *row, const char *text);
void row_put_blob(Row *row, const Blob *text);

int64_t row_get_integer(Row *row);
void row_get_text(Row *row, char *text, size_t size);
Blob *row_get_blob(Row *row);

#define FIXED_COLUMNS "id, name, type, sense, priority, warnings, created_at"
#define FIXED_VALUES "?, ?, ?, ?, ?, ?, ?"
void row_put_fixed(Row *row, const Job *job);

#define CHANGING_COLUMNS                                                                           \
    "version, state, status, stop_reason, error, objective, bound, gap, method, seconds, nodes, "  \
    "lp_iterations, columns, cuts, started_at, finished_at, attempts, attempt_seq, last_seq, "     \
    "solution_seq"
#define CHANGING_VALUES "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?"
void row_put_changing(Row *row, const Job *job);

/* Returns NULL only if the row has failed. */
#define JOB_COLUMNS FIXED_COLUMNS ", " CHANGING_COLUMNS
Job *row_get_job(Row *row);

#define EVENT_COLUMNS "seq, kind, seconds, nodes, objective, bound, gap, source, solution"
#define EVENT_VALUES "?, ?, ?, ?, ?, ?, ?, ?, ?"
void row_put_event(Row *row, const Event *event);
Event row_get_event(Row *row);

#endif
