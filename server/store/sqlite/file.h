/* The database file: its lock, its format, and connections to it. Failures are logged. */
#ifndef CLEAVE_SERVER_STORE_SQLITE_FILE_H
#define CLEAVE_SERVER_STORE_SQLITE_FILE_H

#include <sqlite3.h>

/* Creates the file if need be, private to its owner, and locks out other daemons. Returns the
 * descriptor that holds the lock, or -1. Close it only after every connection, since closing any
 * descriptor of a file drops SQLite's own locks. */
int sqlite_file_lock(const char *path);

/* Migrates the file to the current format. One that is newer, or not Cleave's, is left untouched.
 * A stale log is set aside first. Both return NULL on failure. */
sqlite3 *sqlite_file_open_writer(const char *path, int lock);
sqlite3 *sqlite_file_open_reader(sqlite3 *writer);

/* A temporary copy in the current format, of a file that no daemon has open. The file is only read.
 * NULL on failure. */
sqlite3 *sqlite_file_snapshot(const char *path);

#endif
