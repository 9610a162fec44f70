#include "server/jobs/relay.h"

#include <poll.h>
#include <stdlib.h>

#include "solver/support/clock.h"

enum { REST_MILLISECONDS = 200 };

static const double POLL_SECONDS = 2;
/* How soon the thread sees that it is to stop. */
static const double LISTEN_SECONDS = 0.1;

struct Relay {
    Store *store;
    Board *board;
    void (*wake)(void *context);
    void *context;
    pthread_t thread;
    atomic_bool stopping;
};

static void pass_on(void *context, const Notice *notice) {
    const Relay *relay = context;
    if (notice->queued) {
        relay->wake(relay->context);
    }
    if (!board_lags(relay->board, notice->id, notice->version ? notice->version : INT64_MAX)) {
        return;
    }
    Job *job = NULL;
    StoreStatus status = relay->store->type->load(relay->store, notice->id, &job);
    if (status == STORE_OK) {
        board_publish(relay->board, job);
    } else if (status == STORE_MISSING) {
        board_publish_deletion(relay->board, notice->id);
    }
    job_release(job);
}

/* Even with nothing to ask about, this finds out a connection that has gone silent. */
static void catch_up(Relay *relay) {
    Buffer ids = {0};
    board_list(relay->board, &ids);
    if (!ids.failed) {
        relay->store->sharing->recall(relay->store, &ids, pass_on, relay);
    }
    buffer_free(&ids);
}

static void *listen_to_store(void *context) {
    Relay *relay = context;
    Store *store = relay->store;
    for (double poll_time = 0; !atomic_load(&relay->stopping);) {
        Notice notice;
        StoreStatus status =
            store->sharing->await_notice(store, clock_now() + LISTEN_SECONDS, &notice);
        if (status == STORE_FAILED) {
            poll(NULL, 0, REST_MILLISECONDS);
            poll_time = 0;
            continue;
        }
        if (status == STORE_OK) {
            pass_on(relay, &notice);
        }
        if (clock_now() >= poll_time) {
            catch_up(relay);
            poll_time = clock_now() + POLL_SECONDS;
        }
    }
    return NULL;
}

Relay *relay_start(Store *store, Board *board, void (*wake)(void *context), void *context) {
    Relay *relay = malloc(sizeof *relay);
    Store *reader = relay ? store->type->open_reader(store) : NULL;
    if (reader) {
        *relay = (Relay){.store = reader, .board = board, .wake = wake, .context = context};
        if (pthread_create(&relay->thread, NULL, listen_to_store, relay) == 0) {
            pthread_setname_np(relay->thread, "relay");
            return relay;
        }
        reader->type->close(reader);
    }
    free(relay);
    return NULL;
}

void relay_stop(Relay *relay) {
    if (relay) {
        atomic_store(&relay->stopping, true);
        pthread_join(relay->thread, NULL);
        relay->store->type->close(relay->store);
        free(relay);
    }
}
