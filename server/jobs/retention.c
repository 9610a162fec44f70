#include "server/jobs/retention.h"

#include <math.h>

#include "server/base/date.h"
#include "server/base/log.h"
#include "solver/support/clock.h"

enum { STEP_JOBS = 256 };

static const double STEP_SECONDS = 0.005;
/* A job outstays its time by a tenth at most, within these bounds. */
static const double MIN_REST_SECONDS = 0.5;
static const double MAX_REST_SECONDS = 60;

typedef struct Sweep {
    char ids[STEP_JOBS][JOB_ID_SIZE];
    int count;
} Sweep;

/* Returns whether more jobs may be due. */
static bool remove_ended(Store *store, int64_t before, Sweep *sweep) {
    double deadline = clock_now() + STEP_SECONDS;
    do {
        if (store->type->oldest_ended(store, before, sweep->ids[sweep->count]) != STORE_OK) {
            return false;
        }
        store->type->remove(store, sweep->ids[sweep->count++]);
    } while (sweep->count < STEP_JOBS && clock_now() < deadline);
    return true;
}

double retention_step(Store *store, Board *board, double seconds) {
    Sweep sweep = {0};
    int64_t before = (int64_t)fmax(0, (double)date_now() - 1000 * seconds);
    store->type->begin(store);
    /* Shrinking moves pages, so it waits until none that it would move is about to be removed. */
    bool more = remove_ended(store, before, &sweep) || store->type->shrink(store);
    board_hold(board);
    bool committed = store->type->commit(store) == STORE_OK;
    for (int k = 0; committed && k < sweep.count; k++) {
        board_publish_deletion(board, sweep.ids[k]);
    }
    board_let_go(board);
    if (committed && sweep.count > 0) {
        log_line("ended jobs removed under --retention: %d", sweep.count);
    }
    double rest = fmin(fmax(seconds / 10, MIN_REST_SECONDS), MAX_REST_SECONDS);
    return clock_now() + (committed && more ? STEP_SECONDS : rest);
}
