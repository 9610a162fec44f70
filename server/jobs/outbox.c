#include "server/jobs/outbox.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "server/base/date.h"
#include "server/base/log.h"
#include "server/metrics/metrics.h"
#include "solver/support/clock.h"
#include "solver/support/random.h"

/* Pauses double from a second to an hour, and so many attempts take a day. */
enum { MOST_ATTEMPTS = 36 };
static const double LONGEST_PAUSE_SECONDS = 3600;

/* A receiver may ask for a longer pause, but not keep a job from --retention for good. */
static const double LONGEST_RETRY_AFTER_SECONDS = 86400;

/* A small server is not flooded. A delivery that has proved slow no longer counts towards this. */
enum { MOST_FRESH_DELIVERIES = 8 };
static const double FRESH_SECONDS = 0.25;

/* Commits are so far apart at least, to leave the disk to the jobs, and at most, to find what other
 * daemons have left. */
static const double LEAST_REST_SECONDS = 0.005;
static const double MOST_REST_SECONDS = 1;

/* Where nobody shares the store, a lease only has to outlast those rests. */
static const double OWN_LEASE_SECONDS = 3;

/* Another daemon may allow an origin that this one does not, and may be away for as long as a
 * receiver may. Sweeps are some leases apart, so that after an outage it also has time to start. */
static const double UNCLAIMED_SECONDS = 86400;
enum { LEASES_BETWEEN_SWEEPS = 6, MOST_SWEPT_AT_ONCE = 256 };

enum { NO_ORIGIN = -1 };

typedef struct Lease {
    Delivery delivery;
    int origin; /* NO_ORIGIN if it is not allowed */
    double start;
    double renewal;
    bool is_posted;  /* if not, it was taken in the transaction at hand */
    bool is_written; /* its result, in that transaction */
    struct Lease *next;
} Lease;

struct Outbox {
    Store *store;
    JobCache *cache;
    const Origins *origins;
    Sender *sender; /* NULL without an origin */
    Lease *leases;
    Random random;
    double last_commit;
    double due;
    double sweep_due;
};

static double lease_seconds(const Store *store) {
    return store->sharing ? store->lease_seconds : OWN_LEASE_SECONDS;
}

static double time_of_next_sweep(const Store *store) {
    return clock_now() + LEASES_BETWEEN_SWEEPS * lease_seconds(store);
}

Outbox *outbox_create(Store *store, JobCache *cache, const Webhooks *webhooks,
                      void (*wake)(void *context), void *context) {
    Outbox *outbox = malloc(sizeof *outbox);
    bool sends = webhooks->origins->count > 0;
    Sender *sender = outbox && sends ? sender_start(webhooks, wake, context) : NULL;
    if (!outbox || (sends && !sender)) {
        free(outbox);
        return NULL;
    }
    *outbox = (Outbox){store,
                       cache,
                       webhooks->origins,
                       sender,
                       .random = {(uint64_t)date_now()},
                       .sweep_due = store->sharing ? time_of_next_sweep(store) : 0};
    return outbox;
}

static int64_t date_in(double seconds) {
    return date_now() + (int64_t)(1000 * seconds);
}

static void due_by(Outbox *outbox, double time) {
    outbox->due = fmin(outbox->due, time);
}

static void write_lease(Outbox *outbox, Lease *lease) {
    Store *store = outbox->store;
    double seconds = lease_seconds(store);
    Callback callback = lease->delivery.job->callback;
    callback.due = date_in(seconds);
    store->type->update_callback(store, lease->delivery.job->id, callback);
    lease->renewal = clock_now() + seconds / 3;
}

static CallbackState state_after(const Delivery *delivery) {
    bool is_last = delivery->is_final || delivery->job->callback.attempts + 1 >= MOST_ATTEMPTS;
    return !*delivery->failure ? CALLBACK_DELIVERED : is_last ? CALLBACK_FAILED : CALLBACK_PENDING;
}

/* Jitter keeps the webhooks that failed together from coming again together. */
static void write_result(Outbox *outbox, Lease *lease) {
    const Job *job = lease->delivery.job;
    double pause = fmin(exp2((double)job->callback.attempts), LONGEST_PAUSE_SECONDS);
    pause = fmax(pause, fmin(lease->delivery.retry_after, LONGEST_RETRY_AFTER_SECONDS));
    Callback callback = {state_after(&lease->delivery), job->callback.attempts + 1,
                         date_in(pause * (1 + random_unit(&outbox->random) / 10))};
    outbox->store->type->update_callback(outbox->store, job->id, callback);
    lease->is_written = true;
}

static int room_at(Outbox *outbox, int origin) {
    int under_way = 0;
    int fresh = 0;
    for (const Lease *lease = outbox->leases; lease; lease = lease->next) {
        bool counts = lease->origin == origin && !lease->is_written;
        under_way += counts;
        if (counts && clock_now() < lease->start + FRESH_SECONDS) {
            fresh++;
            due_by(outbox, lease->start + FRESH_SECONDS);
        }
    }
    return min_int(MOST_FRESH_DELIVERIES - fresh, MAX_DELIVERIES_UNDER_WAY - under_way);
}

/* Returns whether there was one. */
static bool take_due(Outbox *outbox, int origin) {
    Job *job = NULL;
    Store *store = outbox->store;
    if (store->type->next_callback(store, outbox->origins->names[origin], &job) != STORE_OK) {
        return false;
    }
    double wait = (double)(job->callback.due - date_now()) / 1000;
    Lease *lease = wait <= 0 ? malloc(sizeof *lease) : NULL;
    if (!lease) {
        due_by(outbox, clock_now() + wait);
        job_release(job);
        return false;
    }
    *lease = (Lease){{.job = job}, origin, clock_now(), .next = outbox->leases};
    outbox->leases = lease;
    write_lease(outbox, lease);
    due_by(outbox, lease->start + FRESH_SECONDS);
    return true;
}

static bool is_abandoned(const Outbox *outbox, const Job *job) {
    int64_t due = max_i64(job->callback.due, job->finished_at);
    return !origins_have(outbox->origins, job->callback_origin->bytes) &&
           (!outbox->store->sharing || due < date_in(-UNCLAIMED_SECONDS));
}

/* Takes over the job, and makes its last attempt one that sends nothing. */
static void give_up(Outbox *outbox, Job *job) {
    Lease *lease = malloc(sizeof *lease);
    if (!lease) {
        job_release(job);
        return;
    }
    *lease = (Lease){{job, .failure = "which --webhook-allow does not list", .is_final = true},
                     NO_ORIGIN,
                     clock_now(),
                     .next = outbox->leases};
    outbox->leases = lease;
    write_result(outbox, lease);
}

/* Ends the webhooks that no daemon will send, which would otherwise be pending for ever. */
static void sweep(Outbox *outbox) {
    Store *store = outbox->store;
    char origin[ORIGIN_SIZE] = "";
    int swept = 0;
    for (Job *job = NULL; swept < MOST_SWEPT_AT_ONCE &&
                          store->type->callback_after(store, origin, &job) == STORE_OK;) {
        if (is_abandoned(outbox, job)) {
            give_up(outbox, job);
            swept++;
        } else {
            SET_TEXT(origin, job->callback_origin->bytes);
            job_release(job);
        }
    }
    outbox->sweep_due = swept == MOST_SWEPT_AT_ONCE ? 0 : time_of_next_sweep(store);
}

static void write_changes(Outbox *outbox, bool takes_new) {
    for (Lease *lease = outbox->leases; lease; lease = lease->next) {
        if (atomic_load(&lease->delivery.is_done)) {
            write_result(outbox, lease);
        } else if (clock_now() >= lease->renewal) {
            write_lease(outbox, lease);
        }
    }
    if (clock_now() >= outbox->sweep_due) {
        sweep(outbox);
    }
    for (int origin = 0; takes_new && origin < outbox->origins->count; origin++) {
        for (int room = room_at(outbox, origin); room > 0 && take_due(outbox, origin);) {
            room--;
        }
    }
}

/* A path or a query may hold a secret, so the log has the origin alone. */
static void announce(const Outbox *outbox, const Lease *lease) {
    const Job *job = lease->delivery.job;
    CallbackState state = state_after(&lease->delivery);
    metrics_count_webhook(state, clock_now() - lease->start);
    log_line("job %s webhook %s: attempt %" PRId64 " to %s%s%s", job->id,
             CALLBACK_STATE_NAMES[state], job->callback.attempts + 1, job->callback_origin->bytes,
             *lease->delivery.failure ? ", " : "", lease->delivery.failure);
    Job *whole = NULL;
    if (cache_lags(outbox->cache, job->id, INT64_MAX) &&
        outbox->store->type->load(outbox->store, job->id, &whole) == STORE_OK) {
        cache_publish(outbox->cache, whole);
    }
    job_release(whole);
}

static void drop_lease(Lease **link) {
    Lease *lease = *link;
    *link = lease->next;
    job_release(lease->delivery.job);
    free(lease);
}

/* After a failed commit, results wait for the next one, and what was to be taken is not. */
static void settle_leases(Outbox *outbox, bool is_committed) {
    for (Lease **link = &outbox->leases; *link;) {
        Lease *lease = *link;
        if (is_committed && lease->is_written) {
            announce(outbox, lease);
        }
        if (is_committed ? lease->is_written : !lease->is_posted) {
            drop_lease(link);
            continue;
        }
        if (!lease->is_posted) {
            sender_post(outbox->sender, &lease->delivery);
        }
        lease->is_posted = true;
        lease->is_written = false;
        lease->renewal = is_committed ? lease->renewal : 0;
        due_by(outbox, lease->renewal);
        link = &lease->next;
    }
}

double outbox_serve(Outbox *outbox, bool has_news, bool is_last) {
    due_by(outbox, has_news ? outbox->last_commit + LEAST_REST_SECONDS : INFINITY);
    Store *store = outbox->store;
    if (has_news && !store->sharing) {
        /* A job that has just ended may have an origin that is not allowed. */
        outbox->sweep_due = 0;
    }
    if (clock_now() < outbox->due && !(is_last && outbox->leases)) {
        return outbox->due;
    }
    outbox->due = INFINITY;
    store->type->begin(store);
    write_changes(outbox, !is_last);
    cache_hold(outbox->cache);
    bool is_committed = store->type->commit(store) == STORE_OK;
    settle_leases(outbox, is_committed);
    cache_let_go(outbox->cache);
    double now = outbox->last_commit = clock_now();
    double least = is_committed ? LEAST_REST_SECONDS : MOST_REST_SECONDS;
    due_by(outbox, outbox->sweep_due);
    due_by(outbox, outbox->sender ? now + MOST_REST_SECONDS : INFINITY);
    outbox->due = fmax(now + least, outbox->due);
    return outbox->due;
}

void outbox_free(Outbox *outbox) {
    if (outbox) {
        sender_stop(outbox->sender);
        while (outbox->leases) {
            drop_lease(&outbox->leases);
        }
        free(outbox);
    }
}
