#include "server/store/postgres/sql.h"

#include "server/store/postgres/format.h"

/* PG_CONFIGURE sets these two for the session. */
#define HOLDER "current_setting('cleave.holder')::bigint"
#define LEASE_END "clock_timestamp() + current_setting('cleave.lease')::interval"

#define FORMAT "3"
/* Other schemas of the database may have daemons of their own. */
#define TABLE_ID "'jobs'::regclass::oid"
#define TERMS(parameter) "string_to_array(rtrim(" parameter "), ' ')::integer[]"
#define OWN_ATTEMPT "id = $1 AND attempts = $2 AND holder = " HOLDER
#define NUMBER_OF_ID "(SELECT number FROM jobs WHERE id = $1)"
#define SELECT_BARE_JOB "SELECT " JOB_COLUMNS ", crashes, lone_crashes, NULL::bytea"
#define FIRST_QUEUED                                                                               \
    " FROM jobs WHERE state = 'queued' ORDER BY priority DESC, number LIMIT 1 FOR UPDATE SKIP "    \
    "LOCKED"
#define SELECT_JOB                                                                                 \
    "SELECT " JOB_COLUMNS ", crashes, lone_crashes,"                                               \
    " (SELECT solution FROM events WHERE job = number AND seq = solution_seq)"
#define LIST(filter)                                                                               \
    "SELECT number, " JOB_COLUMNS " FROM jobs WHERE number < $1" filter                            \
    " ORDER BY number DESC LIMIT $2"
#define CHANGING_PARAMETERS                                                                        \
    "$1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, "  \
    "$21, $22, $23"
/* A notice has the writer, the job's id and version, and 1 if the job is queued. */
#define NOTIFY(version, queued)                                                                    \
    "pg_notify('cleave', concat_ws(' ', " HOLDER ", id, " version ", " queued "))"
#define NOTIFY_CHANGE NOTIFY("version", "(state = 'queued')::int")

const char *const POSTGRES_SQL[PG_COUNT] = {
    /* Plans are made once, perhaps on empty tables, and must go by the indexes all the same. The
     * server gives up a wait for a lock before the link loses patience, and from version 14 on it
     * drops any other statement once its connection has closed. */
    [PG_CONFIGURE] =
        "SELECT set_config(name, value, false) FROM (VALUES ('cleave.holder', $1::bigint::text),"
        " ('cleave.lease', $2::bigint || ' ms'),"
        " ('idle_in_transaction_session_timeout', $3::bigint::text),"
        " ('tcp_user_timeout', $2::bigint::text), ('statement_timeout', '30s'),"
        " ('lock_timeout', '4500ms'), ('client_connection_check_interval', '500ms'),"
        " ('default_transaction_isolation', 'read committed'),"
        " ('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on')),"
        " ('plan_cache_mode', 'force_generic_plan'), ('jit', 'off'), ('enable_seqscan', 'off'),"
        " ('enable_bitmapscan', 'off'), ('enable_sort', 'off')) AS settings (name, value)"
        " WHERE name LIKE 'cleave.%' OR current_setting(name, true) IS NOT NULL",
    [PG_LOAD] = SELECT_JOB " FROM jobs WHERE id = $1",
    [PG_READ_REQUEST] = "SELECT request FROM stored_requests WHERE job = " NUMBER_OF_ID,
    [PG_READ_HISTORY] =
        "SELECT " EVENT_COLUMNS " FROM (SELECT *, sum(octet_length(solution)) OVER (ORDER BY seq"
        " ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS earlier FROM events"
        " WHERE job = " NUMBER_OF_ID " AND seq > $2 AND kind & $3 <> 0) AS wanted"
        " WHERE coalesce(earlier, 0) < $4 ORDER BY seq",
    [PG_LIST] = LIST(""),
    [PG_LIST_BY_STATE] = LIST(" AND state = $3"),
    [PG_LIST_BY_TYPE] = LIST(" AND type = $3"),
    [PG_LIST_BY_BOTH] = LIST(" AND state = $3 AND type = $4"),
    [PG_LIST_BY_TERMS] =
        "SELECT number, " JOB_COLUMNS " FROM jobs WHERE number = ANY ((SELECT"
        " jobs_with_terms(" TERMS("$3") ", 0, $1, $2))::bigint[]) ORDER BY number DESC",
    [PG_READ_BATCH] =
        "SELECT " JOB_COLUMNS ", crashes, lone_crashes, CASE WHEN $2::bigint <> 0 THEN"
        " (SELECT solution FROM events WHERE job = number AND seq = solution_seq) END,"
        " number FROM jobs WHERE batch = $1 AND number > $3 ORDER BY number LIMIT $4",
    [PG_LIST_UNENDED] =
        "SELECT id FROM jobs WHERE batch = $1 AND finished_at IS NULL ORDER BY number",
    [PG_RECALL] = "SELECT wanted, (SELECT version FROM jobs WHERE id = wanted)"
                  " FROM unnest(string_to_array(rtrim($1), ' ')) AS wanted",
    /* A writer's session holds a lock on its holder's number. Whatever its last session was doing
     * has therefore been committed or rolled back before the next one reads anything. */
    [PG_END_OLD_SESSION] = "SELECT pg_terminate_backend(pid) FROM pg_locks"
                           " WHERE locktype = 'advisory' AND objsubid = 1"
                           " AND (classid::bigint << 32 | objid::bigint) = " HOLDER,
    [PG_MARK_SESSION] = "SELECT pg_advisory_lock(" HOLDER ")",
    [PG_BEGIN] = "BEGIN",
    [PG_COMMIT] = "COMMIT",
    [PG_LOCK_JOB] = "SELECT version FROM jobs WHERE id = $1 FOR UPDATE",
    /* In order, so that no two daemons wait for each other. */
    [PG_LOCK_KEYS] = "SELECT pg_advisory_xact_lock(" KEY_LOCKS ", hash) FROM (SELECT DISTINCT"
                     " unnest(string_to_array(rtrim($1), ' ')::int[]) AS hash ORDER BY 1) AS keys",
    [PG_LOCK_QUEUE] = "SELECT pg_advisory_xact_lock(" QUEUE_LOCK ", 0)"
                      " FROM tallies HAVING coalesce(sum(queued), 0) >= $1::bigint",
    [PG_MARK_IDLE] = "SELECT pg_advisory_lock_shared(" IDLE_LOCK ", " TABLE_ID "::int)",
    [PG_MARK_BUSY] = "SELECT pg_advisory_unlock_shared(" IDLE_LOCK ", " TABLE_ID "::int)",
    [PG_OTHERS_IDLE] =
        "SELECT FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 2"
        " AND classid = " IDLE_LOCK " AND objid = " TABLE_ID " AND pid <> pg_backend_pid()"
        " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())",
    /* A commit in doubt may have ended the job, which is then only read. */
    [PG_RENEW] = "WITH renewed AS (UPDATE jobs SET lease_end = " LEASE_END " WHERE " OWN_ATTEMPT
                 " AND state = 'running' RETURNING version, state) SELECT * FROM renewed UNION ALL"
                 " SELECT version, state FROM jobs WHERE " OWN_ATTEMPT " AND state <> 'running'",
    [PG_FIND_KEY] =
        "SELECT id, (request = $2)::int::bigint FROM jobs JOIN stored_requests ON job = number"
        " WHERE idempotency_key = $1",
    [PG_FIND_BATCH_KEY] = "SELECT batch, (batch_digest = $2)::int::bigint FROM jobs"
                          " WHERE batch_key = $1 LIMIT 1",
    [PG_PEEK_QUEUE] = "SELECT number, priority, crashes FROM jobs WHERE state = 'queued'"
                      " ORDER BY priority DESC, number LIMIT 1",
    [PG_NEXT_CALLBACK] =
        SELECT_BARE_JOB " FROM jobs WHERE callback_origin = $1"
                        " AND callback_state = 'pending' AND finished_at IS NOT NULL"
                        " ORDER BY callback_due, number LIMIT 1 FOR UPDATE SKIP LOCKED",
    [PG_CALLBACK_AFTER] =
        SELECT_BARE_JOB " FROM jobs WHERE callback_origin > $1"
                        " AND callback_state = 'pending' AND finished_at IS NOT NULL"
                        " ORDER BY callback_origin, callback_due, number LIMIT 1"
                        " FOR UPDATE SKIP LOCKED",
    [PG_UPDATE_CALLBACK] = "UPDATE jobs SET (" CALLBACK_COLUMNS ") = ($1, $2, $3),"
                           " version = version + (callback_attempts <> $2)::int"
                           " WHERE id = $4 AND callback_state = 'pending'",
    [PG_WITHOUT_TERMS] =
        "SELECT job, (SELECT name FROM jobs WHERE number = job),"
        " (SELECT labels FROM jobs WHERE number = job) FROM search"
        " WHERE terms = '{0}' AND job > $1 ORDER BY job LIMIT 1000 FOR UPDATE SKIP LOCKED",
    [PG_TO_INDEX] = "SELECT number, name, labels FROM jobs WHERE id = $1",
    [PG_SET_TERMS] = "UPDATE search SET terms = coalesce(" TERMS("$2") ", '{}') WHERE job = $1",
    [PG_NEXT_QUEUED] =
        SELECT_BARE_JOB ", (SELECT request FROM stored_requests WHERE job = number)" FIRST_QUEUED,
    [PG_NEXT_QUEUED_ALONE] = SELECT_BARE_JOB FIRST_QUEUED,
    [PG_ALLOW_IDLE] =
        "SELECT set_config('idle_in_transaction_session_timeout', $1::bigint::text, true)",
    [PG_PROBE] = "LOCK TABLE jobs, stored_requests, events IN ROW EXCLUSIVE MODE",
    [PG_INSERT] =
        "WITH job AS (INSERT INTO jobs (" CHANGING_COLUMNS ", " FIXED_COLUMNS ", crashes,"
        " lone_crashes, " KEY_COLUMNS ", format, holder, lease_end) VALUES (" CHANGING_PARAMETERS
        ", $24, $25, $26, $27, $28, $29, $30, $31, $32, $33, $34, $35, $36, $37, $38, $39, $40, "
        "$41,"
        " $42, $43, " FORMAT ", " HOLDER ", " LEASE_END ") RETURNING number, id, version, state),"
        " request AS (INSERT INTO stored_requests SELECT number, $44::bytea FROM job),"
        " terms AS (INSERT INTO search SELECT number, " TERMS(
            "$45") " FROM job WHERE $45 <> '')"
                   " SELECT " NOTIFY_CHANGE " FROM job WHERE state = 'queued'",
    [PG_UPDATE] =
        "UPDATE jobs SET (" CHANGING_COLUMNS ", format, holder, lease_end) = (" CHANGING_PARAMETERS
        ", " FORMAT ", " HOLDER ", " LEASE_END ") WHERE id = $24 RETURNING " NOTIFY_CHANGE,
    [PG_ADD_EVENT] = "INSERT INTO events (job, " EVENT_COLUMNS ") VALUES (" NUMBER_OF_ID
                     ", $2, $3, $4, $5, $6, $7, $8, $9, $10)",
    [PG_ADD_THREE_EVENTS] = "INSERT INTO events (job, " EVENT_COLUMNS ") SELECT " NUMBER_OF_ID ", *"
                            " FROM (VALUES ($2::bigint, $3::bigint, $4::float8, $5::bigint, $6, "
                            "$7, $8::float8, $9, $10::bytea),"
                            " ($11, $12, $13, $14, $15, $16, $17, $18, $19), ($20, $21, $22, $23, "
                            "$24, $25, $26, $27, $28)) AS rows",
    [PG_DROP_EVENT] = "DELETE FROM events WHERE job = " NUMBER_OF_ID " AND seq = $2",
    [PG_REMOVE] = "DELETE FROM jobs WHERE id = $1 RETURNING " NOTIFY("0", "0"),
    [PG_TALLY] = "SELECT sum(queued)::bigint, sum(running)::bigint, count(*) FROM tallies",
    /* One daemon at a time, or two could each lock the row that the other adds to. */
    [PG_FOLD_TALLIES] =
        "WITH folded AS (DELETE FROM tallies WHERE (session, block) IN (SELECT session, block"
        " FROM tallies WHERE (session, block) <> (pg_backend_pid(), -1)"
        " AND (SELECT pg_try_advisory_xact_lock(" QUEUE_LOCK ", 1)) FOR UPDATE SKIP LOCKED)"
        " RETURNING queued, running)"
        " INSERT INTO tallies AS t SELECT pg_backend_pid(), -1, coalesce(sum(queued), 0),"
        " coalesce(sum(running), 0) FROM folded ON CONFLICT (session, block) DO UPDATE"
        " SET queued = t.queued + excluded.queued, running = t.running + excluded.running",
    [PG_OLDEST_ENDED] =
        "SELECT id FROM jobs WHERE finished_at < $1"
        " AND callback_state IS DISTINCT FROM 'pending' ORDER BY finished_at LIMIT 1"
        " FOR UPDATE SKIP LOCKED",
    /* A daemon's leases end within a second of each other. They are taken together, or its last job
     * would seem to have run alone. A server that has just started lets holders renew theirs. */
    [PG_NOTE_CRASH] =
        "WITH lapsed AS MATERIALIZED (SELECT number, NOT EXISTS (SELECT FROM jobs other"
        "  WHERE state = 'running' AND holder = job.holder AND number <> job.number) AS alone"
        " FROM jobs job WHERE state = 'running' AND lease_end < now()"
        " AND pg_postmaster_start_time() < now() - $1::float8 * interval '1 s'"
        " AND NOT EXISTS (SELECT FROM jobs other WHERE state = 'running' AND holder = job.holder"
        "  AND lease_end BETWEEN now() AND job.lease_end + interval '1 s')"
        " FOR UPDATE SKIP LOCKED)"
        " UPDATE jobs SET lease_end = NULL, crashes = crashes + 1, lone_crashes = CASE"
        " WHEN solution_seq > attempt_seq THEN 0 ELSE lone_crashes + (SELECT alone::int FROM lapsed"
        " WHERE number = jobs.number) END"
        " WHERE number = ANY (ARRAY(SELECT number FROM lapsed)) RETURNING number",
    [PG_NEXT_RUNNING] =
        SELECT_BARE_JOB " FROM jobs WHERE state = 'running' AND lease_end IS NULL LIMIT 1",
};
