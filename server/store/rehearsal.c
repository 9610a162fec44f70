#include "server/store/rehearsal.h"

#include <sys/random.h>

#include "server/base/date.h"
#include "solver/support/numbers.h"

/* Anybody may ask for a rehearsal, so its size has a limit. */
enum { REQUEST_BYTES = 32 << 10, MOST_JOBS = 128 };

void rehearse_submission(Store *store) {
    char noise[REQUEST_BYTES] = {0}; /* which a database cannot compress */
    if (getrandom(noise, sizeof noise, 0) < 0) {
        return;
    }
    Blob request = {.bytes = noise, .size = sizeof noise};
    Blob warnings = {.bytes = "[]", .size = 2};
    Job job = {.warnings = &warnings, .created_at = date_now(), .progress.state = JOB_CANCELLED};
    int64_t wanted = min_i64(1 + store->refused_bytes / REQUEST_BYTES, MOST_JOBS);
    char ids[MOST_JOBS][JOB_ID_SIZE];
    int count = 0;
    for (; count < wanted && make_id(job.created_at, job.id); count++) {
        SET_TEXT(ids[count], job.id);
        store->type->insert(store, &job, &request, (Keys){0});
    }
    while (count > 0) {
        store->type->remove(store, ids[--count]);
    }
}
