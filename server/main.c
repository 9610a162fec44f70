/* cleaved: the parts of the daemon, started and stopped in order.
 *
 *     http/     exchanges and routes: give commands to the scheduler, and read the cache and store
 *     jobs/     the scheduler: runs workers, commits to the store, and publishes in the job cache
 *     webhooks/ signing and sending them
 *     store/    jobs in SQLite or PostgreSQL
 *     metrics/  counts for /metrics
 *     model/    a job and its history
 *     base/     threads, time, text and memory */
#include <signal.h>
#include <stdlib.h>

#include "server/base/heap.h"
#include "server/base/log.h"
#include "server/copy.h"
#include "server/http/listener.h"
#include "server/http/routes/routes.h"
#include "server/http/server.h"
#include "server/open_store.h"
#include "server/settings.h"

/* Threads inherit the mask, which leaves these signals to await_stop. */
static sigset_t block_signals(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    return signals;
}

/* A second signal to stop ends the process at once, which is as safe as any crash. */
static void await_stop(sigset_t *signals, Tokens *tokens) {
    int received = 0;
    while (sigwait(signals, &received) == 0 && received == SIGHUP) {
        if (tokens) {
            tokens_reload(tokens);
        } else {
            log_line("SIGHUP ignored: there is no --token-file to read again");
        }
    }
    sigdelset(signals, SIGHUP);
    pthread_sigmask(SIG_UNBLOCK, signals, NULL);
    log_line("stopping on %s", received == SIGTERM ? "SIGTERM" : "SIGINT");
}

static bool serve(const Settings *settings, const Credentials *credentials, Store *store,
                  int listener, const char *address) {
    sigset_t signals = block_signals();
    JobCache *cache = cache_create(store->sharing != NULL);
    Server *server = cache ? server_create(store, cache, settings, credentials) : NULL;
    JobLimits limits = {settings->workers,      settings->job_memory,        settings->max_queue,
                        settings->max_attempts, settings->retention_seconds, settings->preempt};
    const Webhooks *webhooks = &credentials->webhooks;
    Scheduler *scheduler = server ? scheduler_start(store, cache, limits, webhooks) : NULL;
    bool healthy = scheduler && server_start(server, ROUTER, scheduler, listener);
    if (healthy) {
        log_line("cleaved %s listening on %s://%s, database %s, workers %d", CLEAVE_VERSION,
                 settings->tls_cert ? "https" : "http", address, store->name, settings->workers);
        await_stop(&signals, credentials->tokens);
    } else if (!scheduler || !settings->tls_cert) {
        log_line("cannot start: out of memory, threads or file descriptors");
    }
    if (scheduler) {
        server_close(server);
        schema_interrupt();
        if (!scheduler_stop(scheduler)) {
            log_line("running jobs could not be saved, and will go on from their last commit");
            healthy = false;
        }
        cache_close(cache);
    }
    server_free(server);
    if (scheduler) {
        scheduler_free(scheduler);
    }
    cache_free(cache);
    return healthy;
}

int main(int count, char **arguments) {
    /* A reload that comes during the start waits until the daemon serves. */
    sigset_t reload;
    sigemptyset(&reload);
    sigaddset(&reload, SIGHUP);
    pthread_sigmask(SIG_BLOCK, &reload, NULL);
    Settings settings = settings_read(count, arguments);
    /* A client that has gone, or a file that may not grow, is an error to handle. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    heap_init();
    schema_init();
    if (settings.copy_from) {
        bool copied = store_copy(settings.copy_from, settings.database, settings.lease_seconds);
        return copied ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    char address[ADDRESS_TEXT_SIZE];
    Credentials credentials;
    int listener =
        credentials_load(&credentials, &settings)
            ? listener_open(settings.listen, settings.token_file || settings.no_auth, address)
            : -1;
    Store *store = listener >= 0 ? store_open(settings.database, settings.lease_seconds) : NULL;
    bool healthy = store && serve(&settings, &credentials, store, listener, address);
    if (store) {
        healthy &= store->type->close(store);
    }
    credentials_free(&credentials);
    return healthy ? EXIT_SUCCESS : EXIT_FAILURE;
}
