#include "server/store/sqlite/sql.h"

#include "server/store/sqlite/rows.h"

#define NUMBER_OF_ID "(SELECT number FROM jobs WHERE id = ?)"
#define SELECT_BARE_JOB "SELECT " JOB_COLUMNS ", crashes, lone_crashes, NULL FROM jobs "
#define SELECT_JOB                                                                                 \
    "SELECT " JOB_COLUMNS                                                                          \
    ", crashes, lone_crashes, (SELECT solution FROM events WHERE job = number AND seq = "          \
    "solution_seq) FROM jobs "
/* Every index ends in the job's number, so naming one rules out a scan or a sort. A plus sign keeps
 * SQLite from planning anew for each state, in the hope of using jobs_in_queue. */
#define LIST(index, filter)                                                                        \
    "SELECT number, " JOB_COLUMNS " FROM jobs " index " WHERE " filter                             \
    " number < ? ORDER BY number DESC"

#define FIRST_QUEUED                                                                               \
    "INDEXED BY jobs_in_queue WHERE state = 'queued' ORDER BY priority DESC, number LIMIT 1"
#define HAS_TERMS "(name IS NOT NULL OR labels IS NOT NULL)"

const char *const SQL_TEXTS[SQL_COUNT] = {
    [SQL_LOAD] = SELECT_JOB "WHERE id = ?",
    [SQL_READ_REQUEST] = "SELECT request FROM requests WHERE job = " NUMBER_OF_ID,
    [SQL_READ_HISTORY] = "SELECT " EVENT_COLUMNS " FROM events WHERE job = " NUMBER_OF_ID
                         " AND seq > ? AND kind & ? ORDER BY seq",
    [SQL_LIST] = LIST("NOT INDEXED", ""),
    [SQL_LIST_BY_STATE] = LIST("INDEXED BY jobs_by_state", "state = +? AND"),
    [SQL_LIST_BY_TYPE] = LIST("INDEXED BY jobs_by_type", "type = ? AND"),
    [SQL_LIST_BY_BOTH] = LIST("INDEXED BY jobs_by_type_and_state", "state = +? AND type = ? AND"),
    [SQL_LIST_BY_TERMS] =
        "SELECT number, " JOB_COLUMNS " FROM search CROSS JOIN jobs ON number = search.rowid"
        " WHERE search MATCH '0 OR (' || ? || ')' AND search.rowid < ?"
        " ORDER BY search.rowid DESC",
    [SQL_READ_BATCH] =
        "SELECT " JOB_COLUMNS ", crashes, lone_crashes, iif(?,"
        " (SELECT solution FROM events WHERE job = number AND seq = solution_seq), NULL)"
        " FROM jobs INDEXED BY jobs_by_batch WHERE batch = ? ORDER BY number",
    [SQL_LIST_UNENDED] = "SELECT id FROM jobs INDEXED BY jobs_by_batch"
                         " WHERE batch = ? AND finished_at IS NULL ORDER BY number",
    [SQL_BEGIN] = "BEGIN IMMEDIATE",
    [SQL_COMMIT] = "COMMIT",
    [SQL_ROLLBACK] = "ROLLBACK",
    [SQL_FIND_KEY] = "SELECT id, request = ? FROM jobs JOIN requests ON job = number"
                     " WHERE idempotency_key = ?",
    [SQL_FIND_BATCH_KEY] = "SELECT batch, batch_digest = ? FROM jobs WHERE batch_key = ? LIMIT 1",
    [SQL_NEXT_QUEUED] = SELECT_BARE_JOB FIRST_QUEUED,
    [SQL_PEEK_QUEUE] = "SELECT number, priority, crashes FROM jobs " FIRST_QUEUED,
    [SQL_NEXT_CALLBACK] =
        SELECT_BARE_JOB "INDEXED BY outbox WHERE callback_origin = ?"
                        " AND callback_state = 'pending' AND finished_at IS NOT NULL"
                        " ORDER BY callback_due, number LIMIT 1",
    [SQL_CALLBACK_AFTER] =
        SELECT_BARE_JOB "INDEXED BY outbox WHERE callback_origin > ?"
                        " AND callback_state = 'pending' AND finished_at IS NOT NULL"
                        " ORDER BY callback_origin, callback_due, number LIMIT 1",
    [SQL_UPDATE_CALLBACK] = "UPDATE jobs SET (" CALLBACK_COLUMNS ") = (?1, ?2, ?3),"
                            " version = version + (callback_attempts <> ?2)"
                            " WHERE id = ?4 AND callback_state = 'pending'",
    [SQL_INDEX_TERMS] = "INSERT INTO search (rowid, terms)"
                        " SELECT number, iif(number >= ?, '0', search_terms(name, labels))"
                        " FROM jobs WHERE number BETWEEN ? AND ? AND " HAS_TERMS,
    /* The index keeps no copy of a job's terms, and must be told just those that it has. */
    [SQL_UNINDEX_TERMS] =
        "INSERT INTO search (search, rowid, terms) SELECT 'delete', number,"
        " coalesce((SELECT '0' FROM search('0') WHERE rowid = number), search_terms(name, labels))"
        " FROM jobs WHERE id = ? AND number < ? AND " HAS_TERMS,
    [SQL_NEXT_DEFERRED] = "SELECT number FROM search('0') CROSS JOIN jobs ON number = search.rowid",
    [SQL_UNDEFER] = "INSERT INTO search (search, rowid, terms) VALUES ('delete', ?, '0')",
    [SQL_INSERT] = "INSERT INTO jobs (number, " KEY_COLUMNS ", " JOB_COLUMNS ")"
                   " VALUES ((SELECT 1 + max(highest_removed, coalesce((SELECT max(number) FROM "
                   "jobs), 0)) FROM numbering), ?, ?, ?, " FIXED_VALUES ", " CHANGING_VALUES ")",
    [SQL_INSERT_REQUEST] = "INSERT INTO requests (job, request) VALUES (last_insert_rowid(), ?)",
    [SQL_UPDATE] = "UPDATE jobs SET (" CHANGING_COLUMNS ") = (" CHANGING_VALUES ") WHERE id = ?",
    [SQL_ADD_EVENT] = "INSERT INTO events (job, " EVENT_COLUMNS ")"
                      " VALUES (" NUMBER_OF_ID ", " EVENT_VALUES ")",
    [SQL_DROP_EVENT] = "DELETE FROM events WHERE job = " NUMBER_OF_ID " AND seq = ?",
    [SQL_REMOVE] = "DELETE FROM jobs WHERE id = ?",
    [SQL_QUEUE_LENGTH] = "SELECT length FROM queue",
    [SQL_OLDEST_ENDED] = "SELECT id FROM jobs INDEXED BY jobs_by_end WHERE finished_at < ?"
                         " AND callback_state IS NOT 'pending'"
                         " ORDER BY finished_at LIMIT 1",
    [SQL_NOTE_CRASH] = "UPDATE jobs SET crashes = crashes + 1,"
                       " lone_crashes = iif(solution_seq > attempt_seq, 0, lone_crashes + alone)"
                       " FROM (SELECT count(*) = 1 AS alone FROM jobs WHERE state = 'running')"
                       " WHERE state = 'running'",
    [SQL_NEXT_RUNNING] = SELECT_BARE_JOB "INDEXED BY jobs_by_state WHERE state = 'running' LIMIT 1",
    [SQL_PAGE_COUNT] = "PRAGMA page_count",
    [SQL_VERSION] = "SELECT version FROM jobs WHERE id = ?",
    /* Gives a row for each page that it frees. So few fit the smallest reserve. */
    [SQL_SHRINK] = "PRAGMA incremental_vacuum(32)",
};
