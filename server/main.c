/* cleaved: the parts of the daemon, started and stopped in order.
 *
 *     http/   exchanges and routes: place orders with the scheduler, and read the board and store
 *     jobs/   the scheduler: runs workers, commits to the store, and publishes on the board
 *     store/  jobs on disk
 *     base/   threads, time, text and memory */
#include <signal.h>
#include <stdlib.h>

#include "server/base/heap.h"
#include "server/base/log.h"
#include "server/http/listener.h"
#include "server/http/server.h"
#include "server/settings.h"

/* Threads inherit the mask, which leaves these signals to await_stop. */
static sigset_t block_stop_signals(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    return signals;
}

/* A second signal ends the process at once, which is as safe as any crash. */
static void await_stop(const sigset_t *signals) {
    int received = 0;
    sigwait(signals, &received);
    pthread_sigmask(SIG_UNBLOCK, signals, NULL);
    log_line("stopping on %s", received == SIGTERM ? "SIGTERM" : "SIGINT");
}

static bool serve(const Settings *settings, Store *store, int listener, const char *address) {
    sigset_t signals = block_stop_signals();
    Board *board = board_create();
    Server *server = board ? server_create(store, board, settings->max_body) : NULL;
    JobLimits limits = {settings->workers, settings->job_memory, settings->max_queue,
                        settings->max_attempts, settings->retention_seconds};
    Scheduler *scheduler = server ? scheduler_start(store, board, limits) : NULL;
    bool healthy = scheduler && server_start(server, scheduler, listener);
    if (healthy) {
        log_line("cleaved %s listening on http://%s, database %s, workers %d", CLEAVE_VERSION,
                 address, settings->database, settings->workers);
        await_stop(&signals);
    } else {
        log_line("cannot start: out of memory, threads or file descriptors");
    }
    if (scheduler) {
        server_close(server);
        if (!scheduler_stop(scheduler)) {
            log_line("running jobs could not be saved, and will go on from their last commit");
            healthy = false;
        }
        board_close(board);
    }
    server_free(server);
    if (scheduler) {
        scheduler_free(scheduler);
    }
    board_free(board);
    return healthy;
}

int main(int count, char **arguments) {
    Settings settings = settings_read(count, arguments);
    /* A client that has gone, or a file that may not grow, is an error to handle. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    heap_init();
    schema_init();
    char address[ADDRESS_TEXT_SIZE];
    int listener = listener_open(settings.listen, address);
    Store *store = listener >= 0 ? store_open(settings.database) : NULL;
    if (!store) {
        return EXIT_FAILURE;
    }
    bool healthy = serve(&settings, store, listener, address);
    store->type->close(store);
    return healthy ? EXIT_SUCCESS : EXIT_FAILURE;
}
