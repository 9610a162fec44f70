/* The statements of the PostgreSQL store, which each connection prepares. */
#ifndef CLEAVE_SERVER_STORE_POSTGRES_SQL_H
#define CLEAVE_SERVER_STORE_POSTGRES_SQL_H

typedef enum PostgresSql {
    PG_CONFIGURE,
    PG_LOAD,
    PG_READ_REQUEST,
    PG_READ_HISTORY,
    PG_LIST,
    PG_LIST_BY_STATE,
    PG_LIST_BY_TYPE,
    PG_LIST_BY_BOTH,
    PG_RECALL,
    PG_READER_COUNT,
    PG_END_OLD_SESSION = PG_READER_COUNT,
    PG_MARK_SESSION,
    PG_BEGIN,
    PG_COMMIT,
    PG_LOCK_JOB,
    PG_LOCK_KEYS,
    PG_LOCK_QUEUE,
    PG_RENEW,
    PG_FIND_KEY,
    PG_NEXT_QUEUED,
    PG_INSERT,
    PG_UPDATE,
    PG_ADD_EVENT,
    PG_DROP_EVENT,
    PG_REMOVE,
    PG_TALLY,
    PG_FOLD_TALLIES,
    PG_OLDEST_ENDED,
    PG_NOTE_CRASH,
    PG_NEXT_RUNNING,
    PG_COUNT,
} PostgresSql;

extern const char *const POSTGRES_SQL[PG_COUNT];

#endif
