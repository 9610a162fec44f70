/* Jobs and events as the parameters and columns of a statement, in any database. */
#ifndef CLEAVE_SERVER_STORE_ROWS_H
#define CLEAVE_SERVER_STORE_ROWS_H

#include "server/model/job.h"
#include "server/store/store.h"

/* A walk along a statement's parameters, or along the columns of its current row. */
typedef struct Row {
    const struct RowType *type;
    void *statement; /* for the type, if it needs one */
    int position;    /* how many are done */
    bool failed;     /* memory ran out, or a value makes no sense */
    bool lacks_memory;
} Row;

/* A database's way with values. SQL's NULL is NULL bytes or NAN, and reads as the integer 0. */
typedef struct RowType {
    void (*put_integer)(Row *row, int64_t value);
    void (*put_real)(Row *row, double value);
    void (*put_bytes)(Row *row, const char *bytes, size_t size);
    int64_t (*get_integer)(Row *row);
    double (*get_real)(Row *row);
    const char *(*get_bytes)(Row *row, size_t *size);
} RowType;

/* Bound values are not copied, and must last until the statement is reset. NULL binds NULL. */
void row_put_integer(Row *row, int64_t value);
void row_put_text(Row *row, const char *text);
void row_put_blob(Row *row, const Blob *text);

void row_put_buffer(Row *row, const Buffer *text); /* which fails the row if it has failed */
int64_t row_get_integer(Row *row);
void row_get_text(Row *row, char *text, size_t size);
Blob *row_get_blob(Row *row);

#define CALLBACK_COLUMNS "callback_state, callback_attempts, callback_due"
void row_put_callback(Row *row, Callback callback);

#define KEY_COLUMNS "idempotency_key, batch_key, batch_digest"
void row_put_keys(Row *row, Keys keys);

/* Those that no update of a job writes. */
#define FIXED_COLUMNS                                                                              \
    "id, name, type, sense, priority, warnings, created_at, labels, batch, callback_url, "         \
    "callback_origin, questions, " CALLBACK_COLUMNS
void row_put_fixed(Row *row, const Job *job);

#define CHANGING_COLUMNS                                                                           \
    "version, state, status, stop_reason, error, objective, bound, gap, method, seconds, nodes, "  \
    "lp_iterations, columns, cuts, started_at, finished_at, attempts, attempt_seq, last_seq, "     \
    "solution_seq, shortage, threads, glpk_iterations"
void row_put_changing(Row *row, const Job *job);

/* Returns NULL only if the row has failed. */
#define JOB_COLUMNS FIXED_COLUMNS ", " CHANGING_COLUMNS
Job *row_get_job(Row *row);
/* The name among those columns, or NULL. It lasts as long as the row, which does not move on. */
const char *row_peek_name(Row *row);

#define EVENT_COLUMNS "seq, kind, seconds, nodes, objective, bound, gap, source, solution"
void row_put_event(Row *row, const Event *event);
Event row_get_event(Row *row);

/* Those of a list's filters that are not NULL. */
void row_put_filters(Row *row, const char *state, const char *type);
JobState row_get_state(Row *row);
/* Returns the size of the event's solution. */
size_t row_get_event_into(Row *row, History *history);
/* JOB_COLUMNS, the two counts of crashes, and the solution. NULL on failure. */
Job *row_get_whole_job(Row *row);
/* The same, for the query's visitor. */
void row_visit_batch_job(Row *row, BatchQuery *query);

/* An id, which is added with its NUL. */
void row_get_id_into(Row *row, Buffer *ids);

#endif
