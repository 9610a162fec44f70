#include "server/jobs/leases.h"

#include "server/base/log.h"

static bool is_stamp_of(Stamp stamp, const Job *job) {
    return job && stamp.version == job->version && stamp.state == job->standing.state;
}

/* The commit in doubt did take place, so what is staged now is written on top of it. */
static void confirm(Ledger *ledger, Attempt *attempt) {
    Job *staged = attempt->staged;
    attempt->staged = job_share(attempt->doubted);
    ledger_show(ledger, attempt);
    if (staged && staged->version > attempt->shown->version) {
        attempt->staged = staged;
    } else {
        job_release(staged);
    }
}

static void renew(Ledger *ledger, Attempt *attempt) {
    Store *store = ledger->store;
    Stamp stored = {0};
    StoreStatus status = store->sharing->renew(store, attempt->shown, &stored);
    if (status != STORE_OK && status != STORE_MISSING) {
        return; /* the commit will fail */
    }
    if (is_stamp_of(stored, attempt->doubted)) {
        confirm(ledger, attempt);
    }
    job_release(attempt->doubted);
    attempt->doubted = NULL;
    attempt->renews = false;
    if (!is_stamp_of(stored, attempt->shown)) {
        log_line("job %s stopped here: another daemon has taken it over, cancelled or deleted it",
                 attempt->shown->id);
        ledger_forget(ledger, attempt);
    } else if (stored.state != JOB_RUNNING) {
        ledger_forget(ledger, attempt);
    }
}

void leases_secure(Ledger *ledger, const Batch *batch) {
    Store *store = ledger->store;
    store->sharing->reserve(store, batch->orders, ledger->limits.max_queue);
    for (Attempt *attempt = ledger->attempts, *next = NULL; attempt; attempt = next) {
        next = attempt->next;
        if (attempt->renews) {
            renew(ledger, attempt);
        }
    }
    for (size_t k = 0; k + JOB_ID_SIZE <= ledger->withdrawn.size; k += JOB_ID_SIZE) {
        store->type->remove(store, ledger->withdrawn.bytes + k);
    }
}

/* A submitter is refused, and will try again. With a key it finds the job if that was stored.
 * Without one it would make a second, so the first is withdrawn. Claims are left to lapse. */
void leases_doubt(Ledger *ledger, const Batch *batch) {
    for (Attempt *attempt = ledger->attempts; attempt; attempt = attempt->next) {
        if (attempt->staged && !attempt->doubted) {
            attempt->doubted = job_share(attempt->staged);
        }
    }
    for (const Order *order = batch->orders; order; order = order->next) {
        if (order->kind == ORDER_SUBMIT && order->outcome == OUTCOME_DONE && !order->key) {
            buffer_add(&ledger->withdrawn, order->id, JOB_ID_SIZE);
        }
    }
}
