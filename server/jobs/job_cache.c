#include "server/jobs/job_cache.h"

#include <math.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "solver/support/clock.h"
#include "solver/support/thread.h"

typedef struct CacheEntry {
    char id[JOB_ID_SIZE]; /* first, so that an entry is its own key */
    Job *job;
    bool deleted;
    bool running; /* in this daemon, which keeps the entry without a watch */
    int watch_count;
    LIST_HEAD(, Watch) sleepers;
} CacheEntry;

struct JobCache {
    pthread_mutex_t hold;
    pthread_mutex_t mutex;
    void *entries; /* a tree of <search.h> */
    LIST_HEAD(, Watch) sleepers;
    pthread_t timer;
    pthread_cond_t timer_woken;
    double timer_deadline;
    bool closed;
    bool shared;
};

static int compare_ids(const void *a, const void *b) {
    return strcmp(a, b);
}

static CacheEntry *find_entry(JobCache *cache, const char *id) {
    CacheEntry **found = tfind(id, &cache->entries, compare_ids);
    return found ? *found : NULL;
}

static CacheEntry *find_or_add_entry(JobCache *cache, const char *id) {
    CacheEntry *entry = find_entry(cache, id);
    if (entry) {
        return entry;
    }
    entry = calloc(1, sizeof *entry);
    if (!entry) {
        return NULL;
    }
    SET_TEXT(entry->id, id);
    if (!tsearch(entry, &cache->entries, compare_ids)) {
        free(entry);
        return NULL;
    }
    return entry;
}

static void free_entry(void *context) {
    CacheEntry *entry = context;
    job_release(entry->job);
    free(entry);
}

static void drop_if_unused(JobCache *cache, CacheEntry *entry) {
    if (!entry->running && entry->watch_count == 0) {
        tdelete(entry, &cache->entries, compare_ids);
        free_entry(entry);
    }
}

static bool has_news(const Watch *watch) {
    const Job *job = watch->entry->job;
    return !job || job_has_ended(job) || job->version > watch->alarm.version;
}

static void wake(Watch *watch) {
    watch->is_asleep = false;
    LIST_REMOVE(watch, of_entry);
    LIST_REMOVE(watch, of_cache);
    watch->alarm.ring(watch->alarm.context);
}

/* Returns the earliest deadline that is left. */
static double wake_until(JobCache *cache, double time) {
    double earliest = INFINITY;
    for (Watch *watch = LIST_FIRST(&cache->sleepers), *next = NULL; watch; watch = next) {
        next = LIST_NEXT(watch, of_cache);
        if (watch->alarm.deadline <= time) {
            wake(watch);
        } else {
            earliest = fmin(earliest, watch->alarm.deadline);
        }
    }
    return earliest;
}

static void *keep_time(void *context) {
    JobCache *cache = context;
    pthread_mutex_lock(&cache->mutex);
    while (!cache->closed) {
        cache->timer_deadline = wake_until(cache, clock_now());
        clock_wait(&cache->timer_woken, &cache->mutex, cache->timer_deadline);
    }
    wake_until(cache, INFINITY);
    pthread_mutex_unlock(&cache->mutex);
    return NULL;
}

JobCache *cache_create(bool shared) {
    JobCache *cache = malloc(sizeof *cache);
    if (!cache) {
        return NULL;
    }
    *cache = (JobCache){.hold = PTHREAD_MUTEX_INITIALIZER,
                        .mutex = PTHREAD_MUTEX_INITIALIZER,
                        .timer_woken = PTHREAD_COND_INITIALIZER,
                        .shared = shared};
    if (!thread_start(&cache->timer, keep_time, cache)) {
        free(cache);
        return NULL;
    }
    pthread_setname_np(cache->timer, "timer");
    return cache;
}

bool cache_is_shared(const JobCache *cache) {
    return cache->shared;
}

void cache_close(JobCache *cache) {
    pthread_mutex_lock(&cache->mutex);
    cache->closed = true;
    pthread_cond_signal(&cache->timer_woken);
    pthread_mutex_unlock(&cache->mutex);
}

void cache_free(JobCache *cache) {
    if (cache) {
        cache_close(cache);
        pthread_join(cache->timer, NULL);
        tdestroy(cache->entries, free_entry);
        free(cache);
    }
}

void cache_hold(JobCache *cache) {
    pthread_mutex_lock(&cache->hold);
}

void cache_let_go(JobCache *cache) {
    pthread_mutex_unlock(&cache->hold);
}

void cache_settle(JobCache *cache) {
    if (!cache->shared) {
        cache_hold(cache);
        cache_let_go(cache);
    }
}

static bool lags(const CacheEntry *entry, int64_t version) {
    return entry && !entry->deleted && (!entry->job || entry->job->version < version);
}

/* `job` is NULL for a deletion. A running job that gets no entry is read from the store. */
static void publish(JobCache *cache, const char *id, Job *job) {
    bool running = !cache->shared && job && job->progress.state == JOB_RUNNING;
    pthread_mutex_lock(&cache->mutex);
    CacheEntry *entry = running ? find_or_add_entry(cache, id) : find_entry(cache, id);
    if (cache->shared ? lags(entry, job ? job->version : INT64_MAX) : entry != NULL) {
        job_release(entry->job);
        entry->job = job_share(job);
        entry->deleted = !job;
        entry->running = running;
        for (Watch *watch = LIST_FIRST(&entry->sleepers), *next = NULL; watch; watch = next) {
            next = LIST_NEXT(watch, of_entry);
            if (has_news(watch)) {
                wake(watch);
            }
        }
        drop_if_unused(cache, entry);
    }
    pthread_mutex_unlock(&cache->mutex);
}

void cache_publish(JobCache *cache, Job *job) {
    publish(cache, job->id, job);
}

void cache_publish_deletion(JobCache *cache, const char *id) {
    publish(cache, id, NULL);
}

bool cache_watch(JobCache *cache, Watch *watch, const char *id) {
    cache_unwatch(cache, watch);
    pthread_mutex_lock(&cache->mutex);
    watch->entry = find_or_add_entry(cache, id);
    if (watch->entry) {
        watch->entry->watch_count++;
    }
    pthread_mutex_unlock(&cache->mutex);
    return watch->entry != NULL;
}

void cache_unwatch(JobCache *cache, Watch *watch) {
    if (watch->entry) {
        pthread_mutex_lock(&cache->mutex);
        watch->entry->watch_count--;
        drop_if_unused(cache, watch->entry);
        pthread_mutex_unlock(&cache->mutex);
        watch->entry = NULL;
    }
}

bool cache_look(JobCache *cache, const Watch *watch, Job **job) {
    pthread_mutex_lock(&cache->mutex);
    *job = job_share(watch->entry->job);
    bool known = *job || watch->entry->deleted;
    pthread_mutex_unlock(&cache->mutex);
    return known;
}

/* The watch began before the job was read, so unless the store is shared, anything published since
 * then is at least as new. */
void cache_offer(JobCache *cache, const Watch *watch, Job *job) {
    if (cache->shared) {
        cache_publish(cache, job);
        return;
    }
    pthread_mutex_lock(&cache->mutex);
    if (!watch->entry->job && !watch->entry->deleted) {
        watch->entry->job = job_share(job);
    }
    pthread_mutex_unlock(&cache->mutex);
}

bool cache_lags(JobCache *cache, const char *id, int64_t version) {
    pthread_mutex_lock(&cache->mutex);
    bool lagging = lags(find_entry(cache, id), version);
    pthread_mutex_unlock(&cache->mutex);
    return lagging;
}

static void list_entry(const void *node, VISIT visit, void *ids) {
    const CacheEntry *entry = *(CacheEntry *const *)node;
    if ((visit == postorder || visit == leaf) && entry->job) {
        buffer_add_text(ids, entry->id);
        buffer_add_text(ids, " ");
    }
}

void cache_list(JobCache *cache, Buffer *ids) {
    pthread_mutex_lock(&cache->mutex);
    twalk_r(cache->entries, list_entry, ids);
    pthread_mutex_unlock(&cache->mutex);
}

void cache_sleep(JobCache *cache, Watch *watch, Alarm alarm) {
    pthread_mutex_lock(&cache->mutex);
    watch->alarm = alarm;
    if (cache->closed || has_news(watch)) {
        alarm.ring(alarm.context);
    } else {
        watch->is_asleep = true;
        LIST_INSERT_HEAD(&watch->entry->sleepers, watch, of_entry);
        LIST_INSERT_HEAD(&cache->sleepers, watch, of_cache);
        if (alarm.deadline < cache->timer_deadline) {
            cache->timer_deadline = alarm.deadline;
            pthread_cond_signal(&cache->timer_woken);
        }
    }
    pthread_mutex_unlock(&cache->mutex);
}

void cache_wake(JobCache *cache, Watch *watch) {
    pthread_mutex_lock(&cache->mutex);
    if (watch->is_asleep) {
        wake(watch);
    }
    pthread_mutex_unlock(&cache->mutex);
}
