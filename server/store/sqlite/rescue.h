/* Saving the jobs when the database's files are deleted, moved or replaced.
 *
 * SQLite would go on committing to files that no start will find. The daemon still has them open,
 * though, and so it can read all that they held for as long as it runs. */
#ifndef CLEAVE_SERVER_STORE_SQLITE_RESCUE_H
#define CLEAVE_SERVER_STORE_SQLITE_RESCUE_H

#include <sqlite3.h>
#include <stdbool.h>

typedef struct Rescue Rescue;

/* For the writer's connection, and a descriptor of its file. NULL if memory ran out. */
Rescue *rescue_create(sqlite3 *database, int descriptor);

/* Whether the database and its log are still where the next start will look. A loss is logged. */
bool rescue_check_files(Rescue *rescue);

/* Between transactions: after a loss, saves what was committed where it can be found. Returns when
 * to try again, or INFINITY. */
double rescue_try(Rescue *rescue);

/* Before the connection closes: tries a last time. Returns false, and logs it, unless the jobs are
 * in the database's folder. */
bool rescue_finish(Rescue *rescue);

#endif
