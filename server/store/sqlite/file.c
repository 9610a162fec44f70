#include "server/store/sqlite/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "schema/version.h"
#include "server/base/log.h"
#include "server/model/search.h"
#include "server/store/sqlite/wal.h"

enum { APPLICATION_ID = 0x436C7665 /* "Clve" */, BUSY_MILLISECONDS = 5000 };

/* The k-th entry takes a file from format k to format k + 1. Released entries never change.
 *
 * Dates are milliseconds since 1970. Objectives and bounds are decimal text, which is exact. What
 * is large lives outside `jobs`, whose rows are rewritten while a job runs. */
static const char *const MIGRATIONS[] = {
    "CREATE TABLE jobs (\n"
    "  number INTEGER PRIMARY KEY, -- the order of arrival\n"
    "  id TEXT NOT NULL UNIQUE,\n"
    "  idempotency_key TEXT,\n"
    "  name TEXT,\n"
    "  type TEXT NOT NULL,\n"
    "  sense TEXT NOT NULL,\n"
    "  priority INTEGER NOT NULL,\n"
    "  warnings TEXT NOT NULL,\n"
    "  created_at INTEGER NOT NULL,\n"
    "  version INTEGER NOT NULL,\n"
    "  state TEXT NOT NULL,\n"
    "  status TEXT NOT NULL,\n"
    "  stop_reason TEXT,\n"
    "  error TEXT,\n"
    "  objective TEXT,\n"
    "  bound TEXT,\n"
    "  gap REAL,\n"
    "  method TEXT,\n"
    "  seconds REAL NOT NULL,\n"
    "  nodes INTEGER NOT NULL,\n"
    "  lp_iterations INTEGER NOT NULL,\n"
    "  columns INTEGER NOT NULL,\n"
    "  cuts TEXT NOT NULL,\n"
    "  started_at INTEGER,\n"
    "  finished_at INTEGER,\n"
    "  attempts INTEGER NOT NULL, -- times that a worker took the job up\n"
    "  attempt_seq INTEGER NOT NULL, -- last_seq when that last happened\n"
    "  last_seq INTEGER NOT NULL,\n"
    "  solution_seq INTEGER NOT NULL, -- of the best incumbent, or 0\n"
    "  crashes INTEGER NOT NULL DEFAULT 0, -- times that the daemon died while it ran\n"
    "  lone_crashes INTEGER NOT NULL DEFAULT 0 -- the last in a row, alone and with no incumbent\n"
    ") STRICT;\n"
    "CREATE UNIQUE INDEX jobs_by_key ON jobs (idempotency_key) WHERE idempotency_key IS NOT NULL;\n"
    "CREATE INDEX jobs_in_queue ON jobs (priority DESC) WHERE state = 'queued';\n"
    "CREATE INDEX jobs_by_state ON jobs (state);\n"
    "CREATE INDEX jobs_by_type ON jobs (type);\n"
    "CREATE INDEX jobs_by_type_and_state ON jobs (type, state);\n"
    "CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE finished_at IS NOT NULL;\n"
    "CREATE TABLE requests (\n"
    "  job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,\n"
    "  request TEXT NOT NULL -- as understood\n"
    ") STRICT;\n"
    "CREATE TABLE events (\n"
    "  job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,\n"
    "  seq INTEGER NOT NULL,\n"
    "  kind INTEGER NOT NULL, -- 1 for a progress point, 2 for an incumbent\n"
    "  seconds REAL NOT NULL,\n"
    "  nodes INTEGER NOT NULL,\n"
    "  objective TEXT,\n"
    "  bound TEXT,\n"
    "  gap REAL,\n"
    "  source TEXT,\n"
    "  solution TEXT,\n"
    "  UNIQUE (job, seq)\n"
    ") STRICT;\n",

    "ALTER TABLE jobs ADD COLUMN shortage TEXT;\n"
    "ALTER TABLE jobs ADD COLUMN threads INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE jobs ADD COLUMN glpk_iterations INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE jobs ADD COLUMN labels TEXT;\n"
    "ALTER TABLE jobs ADD COLUMN batch TEXT;\n"
    "ALTER TABLE jobs ADD COLUMN batch_key TEXT;\n"
    "ALTER TABLE jobs ADD COLUMN batch_digest TEXT;\n"
    "ALTER TABLE jobs ADD COLUMN callback_url TEXT;\n"
    "ALTER TABLE jobs ADD COLUMN callback_origin TEXT;\n"
    "ALTER TABLE jobs ADD COLUMN callback_state TEXT;\n"
    "ALTER TABLE jobs ADD COLUMN callback_attempts INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE jobs ADD COLUMN callback_due INTEGER NOT NULL DEFAULT 0;\n"
    "CREATE INDEX jobs_by_batch ON jobs (batch) WHERE batch IS NOT NULL;\n"
    "CREATE INDEX jobs_by_batch_key ON jobs (batch_key) WHERE batch_key IS NOT NULL;\n"
    "CREATE INDEX outbox ON jobs (callback_origin, callback_due)\n"
    "  WHERE callback_state = 'pending' AND finished_at IS NOT NULL;\n"
    "DROP INDEX jobs_by_end;\n"
    "CREATE INDEX jobs_by_end ON jobs (finished_at)\n"
    "  WHERE finished_at IS NOT NULL AND callback_state IS NOT 'pending';\n"
    /* An inverted index from terms (model/search.h) to jobs' numbers, and nothing more. */
    "CREATE VIRTUAL TABLE search USING fts5 (\n"
    "  terms, content = '', detail = none, columnsize = 0, tokenize = ascii);\n"
    "INSERT INTO search (rowid, terms)\n"
    "  SELECT number, search_terms(name, labels) FROM jobs WHERE name IS NOT NULL;\n"
    /* A list's cursor is a job's number, so none is given out twice. */
    "CREATE TABLE numbering (highest_removed INTEGER NOT NULL) STRICT;\n"
    "INSERT INTO numbering VALUES (0);\n"
    "CREATE TRIGGER keep_numbering AFTER DELETE ON jobs BEGIN\n"
    "  UPDATE numbering SET highest_removed = old.number WHERE highest_removed < old.number;\n"
    "END;\n"
    /* Format 1 kept the blanks at the end of a header. */
    "UPDATE OR IGNORE jobs SET idempotency_key = rtrim(idempotency_key, char(32, 9))\n"
    "  WHERE idempotency_key <> rtrim(idempotency_key, char(32, 9));\n",

    "ALTER TABLE jobs ADD COLUMN questions TEXT;\n",
};

_Static_assert(sizeof MIGRATIONS / sizeof *MIGRATIONS == DATABASE_FORMAT, "one for each format");

/* Set before the first table exists, this lets free pages be given back without a rewrite. */
static const char NEW_FILE_SETTINGS[] = "PRAGMA auto_vacuum = INCREMENTAL";

static const char WRITER_SETTINGS[] = "PRAGMA journal_mode = WAL;"
                                      "PRAGMA synchronous = FULL;"
                                      "PRAGMA foreign_keys = ON;"
                                      "PRAGMA secure_delete = FAST;"
                                      "PRAGMA temp_store = MEMORY;"
                                      "PRAGMA journal_size_limit = 20000000";

/* The queue's length is kept in memory, and rolls back with the changes that it counts. */
static const char QUEUE_COUNTER[] =
    "CREATE TEMP TABLE queue AS SELECT count(*) AS length FROM jobs WHERE state = 'queued';"
    "CREATE TEMP TRIGGER queue_insert AFTER INSERT ON jobs WHEN new.state = 'queued'"
    " BEGIN UPDATE queue SET length = length + 1; END;"
    "CREATE TEMP TRIGGER queue_delete AFTER DELETE ON jobs WHEN old.state = 'queued'"
    " BEGIN UPDATE queue SET length = length - 1; END;"
    "CREATE TEMP TRIGGER queue_update AFTER UPDATE OF state ON jobs"
    " WHEN (old.state = 'queued') <> (new.state = 'queued')"
    " BEGIN UPDATE queue SET length = length + iif(new.state = 'queued', 1, -1); END";

/* This VFS keeps the log's index in memory instead of the -shm file, and shuts other programs out.
 */
static const char DISKLESS_INDEX_VFS[] = "unix-excl";

static int open_locked(const char *path, int flags) {
    int descriptor = open(path, flags | O_CLOEXEC, 0600);
    if (descriptor < 0) {
        log_line("cannot open the database %s: %s", path, strerror(errno));
        return -1;
    }
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
        log_line("cannot lock the database %s: %s", path,
                 errno == EWOULDBLOCK ? "another daemon is using it" : strerror(errno));
        close(descriptor);
        return -1;
    }
    return descriptor;
}

int sqlite_file_lock(const char *path) {
    return open_locked(path, O_RDWR | O_CREAT);
}

static bool complain(sqlite3 *database) {
    log_line("cannot use the database %s: %s", sqlite3_db_filename(database, "main"),
             sqlite3_errmsg(database));
    return false;
}

static bool execute(sqlite3 *database, const char *sql) {
    return sqlite3_exec(database, sql, NULL, NULL, NULL) == SQLITE_OK || complain(database);
}

/* search_terms(name, labels) in SQL. */
static void give_terms(sqlite3_context *context, int count, sqlite3_value **values) {
    (void)count;
    Buffer terms = {0};
    add_job_terms(&terms, (const char *)sqlite3_value_text(values[0]),
                  (const char *)sqlite3_value_text(values[1]));
    if (terms.failed) {
        sqlite3_result_error_nomem(context);
    } else {
        sqlite3_result_text64(context, terms.bytes, terms.size, SQLITE_TRANSIENT, SQLITE_UTF8);
    }
    buffer_free(&terms);
}

static sqlite3 *connect_to(const char *path, const char *vfs) {
    sqlite3 *database = NULL;
    int code = sqlite3_open_v2(path, &database, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, vfs);
    if (code == SQLITE_OK) {
        code = sqlite3_create_function(database, "search_terms", 2, SQLITE_UTF8, NULL, give_terms,
                                       NULL, NULL);
    }
    if (code != SQLITE_OK) {
        log_line("cannot open the database %s: %s", path, sqlite3_errstr(code));
        sqlite3_close(database);
        return NULL;
    }
    sqlite3_busy_timeout(database, BUSY_MILLISECONDS);
    return database;
}

/* The format of a file that this version can use, which is 0 for an empty one, or else -1. */
static int usable_format(sqlite3 *database) {
    static const char sql[] = "SELECT application_id, user_version,"
                              " (SELECT count(*) FROM sqlite_schema)"
                              " FROM pragma_application_id, pragma_user_version";
    sqlite3_stmt *statement = NULL;
    if (sqlite3_prepare_v2(database, sql, -1, &statement, NULL) != SQLITE_OK ||
        sqlite3_step(statement) != SQLITE_ROW) {
        complain(database);
        sqlite3_finalize(statement);
        return -1;
    }
    int application = sqlite3_column_int(statement, 0);
    int format = sqlite3_column_int(statement, 1);
    bool empty = application == 0 && format == 0 && sqlite3_column_int(statement, 2) == 0;
    sqlite3_finalize(statement);
    const char *path = sqlite3_db_filename(database, "main");
    if (!empty && (application != APPLICATION_ID || format < 1)) {
        log_line("cannot use the database %s: it belongs to another program", path);
        return -1;
    }
    if (format > DATABASE_FORMAT) {
        log_line("cannot use the database %s: its format %d is newer than this version's %d", path,
                 format, DATABASE_FORMAT);
        return -1;
    }
    return format;
}

/* All steps are one transaction, so a failure leaves the old format whole. */
static bool migrate(sqlite3 *database, int format) {
    if (format == DATABASE_FORMAT) {
        return true;
    }
    bool done = execute(database, "BEGIN IMMEDIATE");
    for (; done && format < DATABASE_FORMAT; format++) {
        done = execute(database, MIGRATIONS[format]);
    }
    char stamp[100];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d; COMMIT",
             APPLICATION_ID, DATABASE_FORMAT);
    return done && execute(database, stamp);
}

/* Even reading takes room for the log's index, which a full disk may not have. */
static sqlite3 *connect_writer(const char *path) {
    sqlite3 *database = connect_to(path, NULL);
    if (!database || sqlite3_exec(database, "PRAGMA user_version", NULL, NULL, NULL) == SQLITE_OK ||
        sqlite3_extended_errcode(database) != SQLITE_IOERR_SHMSIZE) {
        return database;
    }
    sqlite3_db_config(database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    sqlite3_close(database);
    log_line("the disk is full: until the next start, no other program can open the database");
    return connect_to(path, DISKLESS_INDEX_VFS);
}

sqlite3 *sqlite_file_open_writer(const char *path, int lock) {
    /* In full, a path cannot be taken for one of SQLite's special names, such as ":memory:". */
    char full_path[PATH_MAX];
    if (!realpath(path, full_path)) {
        log_line("cannot open the database %s: %s", path, strerror(errno));
        return NULL;
    }
    if (wal_is_stale(full_path, lock) && !wal_set_aside(full_path)) {
        return NULL;
    }
    bool has_log = wal_exists(full_path);
    sqlite3 *database = connect_writer(full_path);
    if (!database) {
        return NULL;
    }
    int format = usable_format(database);
    if (format < 0) {
        /* Closing would otherwise fold the log into a file that is not ours to change. */
        sqlite3_db_config(database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, has_log, NULL);
    } else if ((format > 0 || execute(database, NEW_FILE_SETTINGS)) &&
               execute(database, WRITER_SETTINGS) && migrate(database, format) &&
               execute(database, QUEUE_COUNTER)) {
        wal_mark(full_path);
        return database;
    }
    sqlite3_close(database);
    return NULL;
}

sqlite3 *sqlite_file_open_reader(sqlite3 *writer) {
    sqlite3_vfs *vfs = NULL;
    sqlite3_file_control(writer, "main", SQLITE_FCNTL_VFS_POINTER, (void *)&vfs);
    /* Opened read-only, it would weaken the lock that DISKLESS_INDEX_VFS relies on. */
    sqlite3 *reader = connect_to(sqlite3_db_filename(writer, "main"), vfs->zName);
    if (reader && !execute(reader, "PRAGMA query_only = ON")) {
        sqlite3_close(reader);
        return NULL;
    }
    return reader;
}

/* Even a reader makes a log where there is none, unless it is told that the file cannot change.
 * It then also ignores a stale log. That takes a URI, in which every byte of the path is escaped.
 */
static sqlite3 *connect_read_only(const char *path, int lock) {
    char full_path[PATH_MAX];
    if (!realpath(path, full_path)) {
        log_line("cannot open the database %s: %s", path, strerror(errno));
        return NULL;
    }
    sqlite3_str *text = sqlite3_str_new(NULL);
    sqlite3_str_appendall(text, "file:");
    for (const char *byte = full_path; *byte; byte++) {
        sqlite3_str_appendf(text, "%%%02X", (unsigned char)*byte);
    }
    sqlite3_str_appendf(text, "?immutable=%d",
                        !wal_exists(full_path) || wal_is_stale(full_path, lock));
    char *uri = sqlite3_str_finish(text);
    sqlite3 *database = NULL;
    int code = uri ? sqlite3_open_v2(uri, &database, SQLITE_OPEN_READONLY | SQLITE_OPEN_URI, NULL)
                   : SQLITE_NOMEM;
    sqlite3_free(uri);
    if (code != SQLITE_OK) {
        log_line("cannot open the database %s: %s", path, sqlite3_errstr(code));
        sqlite3_close(database);
        return NULL;
    }
    return database;
}

static bool copy_pages(sqlite3 *from, sqlite3 *to) {
    sqlite3_backup *backup = sqlite3_backup_init(to, "main", from, "main");
    int code = backup ? sqlite3_backup_step(backup, -1) : sqlite3_errcode(to);
    sqlite3_backup_finish(backup);
    if (code != SQLITE_DONE) {
        log_line("cannot take a snapshot of the database %s: %s", sqlite3_db_filename(from, "main"),
                 sqlite3_errstr(code));
    }
    return code == SQLITE_DONE;
}

sqlite3 *sqlite_file_snapshot(const char *path) {
    int lock = open_locked(path, O_RDONLY);
    if (lock < 0) {
        return NULL;
    }
    sqlite3 *original = connect_read_only(path, lock);
    int format = original ? usable_format(original) : -1;
    /* A database without a name is a temporary file. */
    sqlite3 *snapshot = format >= 0 ? connect_to("", NULL) : NULL;
    if (snapshot && !(copy_pages(original, snapshot) && migrate(snapshot, format))) {
        sqlite3_close(snapshot);
        snapshot = NULL;
    }
    sqlite3_close(original);
    close(lock);
    return snapshot;
}
