/* Which database file a write-ahead log belongs to.
 *
 * SQLite goes by the name alone. If a backup has taken the place of the file, it lays the old log's
 * pages over the backup, which corrupts it. Two signs give such a log away: the file is not in WAL
 * mode, as no copy by VACUUM INTO is, or the log was marked for another file. */
#ifndef CLEAVE_SERVER_STORE_SQLITE_WAL_H
#define CLEAVE_SERVER_STORE_SQLITE_WAL_H

#include <stdbool.h>

/* Each `path` is that of the database, and each `descriptor` has the database open. */

/* Whether the file's header says that it has no log. An empty file has none. */
bool wal_is_off(int descriptor);

bool wal_exists(const char *path);
bool wal_is_stale(const char *path, int descriptor);

/* Notes on the log which file it belongs to, where the file system has extended attributes. */
void wal_mark(const char *path);

/* Before any connection: gets a stale log out of SQLite's way. Failure is logged. */
bool wal_set_aside(const char *path);

#endif
