#include "server/jobs/notice_listener.h"

#include <poll.h>
#include <stdlib.h>

#include "solver/support/clock.h"
#include "solver/support/thread.h"

enum { REST_MILLISECONDS = 200 };

static const double POLL_SECONDS = 2;
/* How soon the thread sees that it is to stop. */
static const double LISTEN_SECONDS = 0.1;

struct NoticeListener {
    Store *store;
    JobCache *cache;
    void (*wake)(void *context);
    void *context;
    pthread_t thread;
    atomic_bool stopping;
};

static void pass_on(void *context, const Notice *notice) {
    const NoticeListener *listener = context;
    if (notice->queued) {
        listener->wake(listener->context);
    }
    if (!cache_lags(listener->cache, notice->id, notice->version ? notice->version : INT64_MAX)) {
        return;
    }
    Job *job = NULL;
    StoreStatus status = listener->store->type->load(listener->store, notice->id, &job);
    if (status == STORE_OK) {
        cache_publish(listener->cache, job);
    } else if (status == STORE_MISSING) {
        cache_publish_deletion(listener->cache, notice->id);
    }
    job_release(job);
}

/* Even with nothing to ask about, this finds out a connection that has gone silent. */
static void catch_up(NoticeListener *listener) {
    Buffer ids = {0};
    cache_list(listener->cache, &ids);
    if (!ids.failed) {
        listener->store->sharing->recall(listener->store, &ids, pass_on, listener);
    }
    buffer_free(&ids);
}

static void *listen_to_store(void *context) {
    NoticeListener *listener = context;
    Store *store = listener->store;
    for (double poll_time = 0; !atomic_load(&listener->stopping);) {
        Notice notice;
        StoreStatus status =
            store->sharing->await_notice(store, clock_now() + LISTEN_SECONDS, &notice);
        if (status == STORE_FAILED) {
            poll(NULL, 0, REST_MILLISECONDS);
            poll_time = 0;
            continue;
        }
        if (status == STORE_OK) {
            pass_on(listener, &notice);
        }
        if (clock_now() >= poll_time) {
            catch_up(listener);
            poll_time = clock_now() + POLL_SECONDS;
        }
    }
    return NULL;
}

NoticeListener *notice_listener_start(Store *store, JobCache *cache, void (*wake)(void *context),
                                      void *context) {
    NoticeListener *listener = malloc(sizeof *listener);
    Store *reader = listener ? store->type->open_reader(store) : NULL;
    if (reader) {
        *listener =
            (NoticeListener){.store = reader, .cache = cache, .wake = wake, .context = context};
        if (thread_start(&listener->thread, listen_to_store, listener)) {
            pthread_setname_np(listener->thread, "listener");
            return listener;
        }
        reader->type->close(reader);
    }
    free(listener);
    return NULL;
}

void notice_listener_stop(NoticeListener *listener) {
    if (listener) {
        atomic_store(&listener->stopping, true);
        pthread_join(listener->thread, NULL);
        listener->store->type->close(listener->store);
        free(listener);
    }
}
