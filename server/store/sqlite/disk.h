/* The way out of a full disk, which SQLite does not look after.
 *
 * Even a deletion writes to the log first. So the database file gets its room before each commit,
 * after which a checkpoint cannot fail for want of space and the log can be written over. Where the
 * log itself is too short, a reserve file beside it is given up. */
#ifndef CLEAVE_SERVER_STORE_SQLITE_DISK_H
#define CLEAVE_SERVER_STORE_SQLITE_DISK_H

#include <sqlite3.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct Disk Disk;

/* For the writer's connection, and a descriptor of its file. NULL if memory ran out. */
Disk *disk_create(sqlite3 *database, int descriptor);

/* Whether the file system has so little room left that a small job might not fit. */
bool disk_is_nearly_full(const Disk *disk);

/* Returns false if the disk has no room for the database to grow to so many pages. */
bool disk_allocate(Disk *disk, int64_t pages);

/* Call after a checkpoint, which may have shortened the file. */
void disk_note_checkpoint(Disk *disk);

/* Returns whether there was a reserve to give up. */
bool disk_release_reserve(Disk *disk);

/* Between transactions: takes back what it can of a reserve that was given up. */
void disk_restore_reserve(Disk *disk);

#endif
