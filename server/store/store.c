#include "server/store/store.h"

#include <string.h>

#include "server/base/log.h"
#include "server/store/postgres_store.h"
#include "server/store/sqlite_store.h"

Store *store_open(const char *location, double lease_seconds) {
    if (strstr(location, "postgresql://") == location ||
        strstr(location, "postgres://") == location) {
        return postgres_store_open(location, lease_seconds);
    }
    if (strstr(location, "://")) {
        /* A URL may hold a password, so it is not repeated. */
        log_line("--db takes the path of a SQLite file, or a URL that begins with postgresql://");
        return NULL;
    }
    return sqlite_store_open(location);
}

/* Both histories are in order of seq, and `job` has lost only what thinning has dropped. */
void store_write_history(Store *store, const History *stored, const Job *job) {
    const History *history = &job->history;
    int next = 0;
    for (int k = 0; k < stored->count; k++) {
        int64_t seq = stored->events[k].seq;
        if (next < history->count && history->events[next].seq == seq) {
            next++;
        } else {
            store->type->drop_event(store, job->id, seq);
        }
    }
    for (; next < history->count; next++) {
        store->type->add_event(store, job->id, &history->events[next]);
    }
}
