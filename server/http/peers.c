#include "server/http/peers.h"

#include <math.h>
#include <netdb.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/queue.h>

#include "schema/schema.h"
#include "server/base/log.h"
#include "server/metrics/metrics.h"
#include "solver/support/clock.h"
#include "solver/support/thread.h"

/* This much of a body must come within each --read-timeout. */
enum { BODY_STEP_BYTES = 64 << 10 };

/* Surplus peers take the few places from which others could be told of the limit. */
static const double SURPLUS_SECONDS = 1;
static const double SWEEP_SECONDS = 0.25;

struct Peer {
    Peers *peers;
    int socket;
    char address[INET6_ADDRSTRLEN];
    bool surplus;
    size_t credit; /* bytes of the body since the deadline was set */
    char *query;   /* of its latest request, or NULL */

    /* Under the mutex. */
    double deadline;
    bool cut_off;
    void (*leave)(void *context);
    void *leave_context;
    LIST_ENTRY(Peer) link;
};

struct Peers {
    const Settings *settings;
    int limit;
    pthread_t sweeper;
    pthread_mutex_t mutex;
    pthread_cond_t woken;
    LIST_HEAD(, Peer) all;
    int count;   /* without the surplus */
    bool asleep; /* the sweeper, for want of peers */
    bool stopping;
};

/* libmicrohttpd takes no reply in the middle of a request, so this one goes around it. */
static void send_refusal(const Peer *peer, unsigned status, const char *detail) {
    const char *title = MHD_get_reason_phrase_for(status);
    char body[FAULT_TEXT_SIZE + 128];
    int length = snprintf(body, sizeof body, "{\"title\":\"%s\",\"status\":%u,\"detail\":\"%s\"}\n",
                          title, status, detail);
    char reply[sizeof body + 256];
    length = snprintf(reply, sizeof reply,
                      "HTTP/1.1 %u %s\r\nConnection: close\r\nRetry-After: 1\r\n"
                      "Content-Type: application/problem+json\r\nContent-Length: %d\r\n\r\n%s",
                      status, title, length, body);
    send(peer->socket, reply, (size_t)length, MSG_DONTWAIT | MSG_NOSIGNAL);
}

/* The socket stays libmicrohttpd's, which closes it only after the peer has left the list. */
static void cut_off(Peer *peer, unsigned status, const char *detail) {
    log_line("refused %u from %s: %s", status, peer->address, detail);
    metrics_count_reply(NULL, NULL, status);
    if (!peer->peers->settings->tls_cert) {
        send_refusal(peer, status, detail);
    }
    shutdown(peer->socket, SHUT_RDWR);
    peer->cut_off = true;
}

static void cut_off_late(Peer *peer) {
    if (peer->surplus) {
        cut_off(peer, MHD_HTTP_SERVICE_UNAVAILABLE,
                "the daemon has all the connections that --max-connections allows");
        return;
    }
    char detail[128];
    snprintf(detail, sizeof detail,
             "--read-timeout allows %g s for the headers, and for each %d bytes of the body",
             peer->peers->settings->read_timeout_seconds, BODY_STEP_BYTES);
    cut_off(peer, MHD_HTTP_REQUEST_TIMEOUT, detail);
}

/* libmicrohttpd does not watch the socket of a suspended connection. */
static bool has_left(const Peer *peer) {
    return poll(&(struct pollfd){.fd = peer->socket, .events = POLLRDHUP}, 1, 0) > 0;
}

static void *sweep(void *context) {
    Peers *peers = context;
    pthread_mutex_lock(&peers->mutex);
    while (!peers->stopping) {
        double now = clock_now();
        for (Peer *peer = LIST_FIRST(&peers->all); peer; peer = LIST_NEXT(peer, link)) {
            if (now > peer->deadline && !peer->cut_off) {
                cut_off_late(peer);
            } else if (peer->leave && has_left(peer)) {
                peer->leave(peer->leave_context);
            }
        }
        peers->asleep = LIST_EMPTY(&peers->all);
        clock_wait(&peers->woken, &peers->mutex, peers->asleep ? INFINITY : now + SWEEP_SECONDS);
        if (peers->asleep && !peers->stopping) {
            /* No wake-up for each of many short connections. */
            peers->asleep = false;
            clock_wait(&peers->woken, &peers->mutex, clock_now() + SWEEP_SECONDS);
        }
    }
    pthread_mutex_unlock(&peers->mutex);
    return NULL;
}

Peers *peers_start(const Settings *settings, int limit) {
    Peers *peers = malloc(sizeof *peers);
    if (!peers) {
        return NULL;
    }
    *peers = (Peers){.settings = settings,
                     .limit = limit,
                     .mutex = PTHREAD_MUTEX_INITIALIZER,
                     .woken = PTHREAD_COND_INITIALIZER};
    if (!thread_start(&peers->sweeper, sweep, peers)) {
        free(peers);
        return NULL;
    }
    pthread_setname_np(peers->sweeper, "sweeper");
    return peers;
}

void peers_stop(Peers *peers) {
    if (!peers) {
        return;
    }
    pthread_mutex_lock(&peers->mutex);
    peers->stopping = true;
    pthread_cond_signal(&peers->woken);
    pthread_mutex_unlock(&peers->mutex);
    pthread_join(peers->sweeper, NULL);
    free(peers);
}

int peers_count(Peers *peers) {
    pthread_mutex_lock(&peers->mutex);
    int count = peers->count;
    pthread_mutex_unlock(&peers->mutex);
    return count;
}

static Peer *welcome(Peers *peers, struct MHD_Connection *connection) {
    int socket = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    Peer *peer = malloc(sizeof *peer);
    if (!peer) {
        shutdown(socket, SHUT_RDWR);
        return NULL;
    }
    *peer = (Peer){.peers = peers, .socket = socket};
    const struct sockaddr *address =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
    socklen_t size =
        address->sa_family == AF_INET ? sizeof(struct sockaddr_in) : sizeof(struct sockaddr_in6);
    getnameinfo(address, size, peer->address, sizeof peer->address, NULL, 0, NI_NUMERICHOST);
    pthread_mutex_lock(&peers->mutex);
    peer->surplus = peers->count >= peers->limit;
    peers->count += !peer->surplus;
    peer->deadline =
        clock_now() + (peer->surplus ? SURPLUS_SECONDS : peers->settings->read_timeout_seconds);
    LIST_INSERT_HEAD(&peers->all, peer, link);
    if (peers->asleep) {
        pthread_cond_signal(&peers->woken);
    }
    pthread_mutex_unlock(&peers->mutex);
    return peer;
}

void peers_notice(void *context, struct MHD_Connection *connection, void **slot,
                  enum MHD_ConnectionNotificationCode code) {
    Peers *peers = context;
    if (code == MHD_CONNECTION_NOTIFY_STARTED) {
        *slot = welcome(peers, connection);
    } else if (*slot) {
        Peer *peer = *slot;
        pthread_mutex_lock(&peers->mutex);
        LIST_REMOVE(peer, link);
        peers->count -= !peer->surplus;
        pthread_mutex_unlock(&peers->mutex);
        free(peer->query);
        free(peer);
        *slot = NULL;
    }
}

Peer *peer_of(struct MHD_Connection *connection) {
    return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

const char *peer_address(const Peer *peer) {
    return peer->address;
}

bool peer_is_surplus(const Peer *peer) {
    return peer->surplus;
}

bool peer_await(Peer *peer, Awaited awaited) {
    Peers *peers = peer->peers;
    double deadline =
        awaited == AWAIT_NOTHING ? INFINITY : clock_now() + peers->settings->read_timeout_seconds;
    peer->credit = 0;
    pthread_mutex_lock(&peers->mutex);
    if (awaited == AWAIT_REQUEST) {
        deadline += IDLE_CONNECTION_SECONDS;
    } else if (awaited == AWAIT_HEADERS) {
        deadline = fmin(deadline, peer->deadline);
    }
    peer->deadline = deadline;
    bool connected = !peer->cut_off;
    pthread_mutex_unlock(&peers->mutex);
    return connected;
}

void peer_has_sent(Peer *peer, size_t size) {
    peer->credit += size;
    if (peer->credit >= BODY_STEP_BYTES) {
        peer_await(peer, AWAIT_BODY);
    }
}

void peer_refuse(Peer *peer, unsigned status, const char *detail) {
    pthread_mutex_lock(&peer->peers->mutex);
    cut_off(peer, status, detail);
    pthread_mutex_unlock(&peer->peers->mutex);
}

void peer_on_leaving(Peer *peer, void (*leave)(void *context), void *context) {
    pthread_mutex_lock(&peer->peers->mutex);
    peer->leave = leave;
    peer->leave_context = context;
    pthread_mutex_unlock(&peer->peers->mutex);
}

void peer_keep_query(Peer *peer, char *query) {
    free(peer->query);
    peer->query = query;
}

const char *peer_query(const Peer *peer) {
    return peer->query ? peer->query : "";
}
