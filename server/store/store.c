#include "server/store/store.h"

#include <string.h>

#include "server/base/log.h"
#include "server/store/sqlite_store.h"

Store *store_open(const char *location) {
    if (strstr(location, "://")) {
        /* A URL may hold a password, so it is not repeated. */
        log_line("--db takes the path of a SQLite file, not a URL");
        return NULL;
    }
    return sqlite_store_open(location);
}
