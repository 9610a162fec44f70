#include "server/http/listener.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "server/base/log.h"
#include "server/base/parse.h"

static int refuse(const char *address, const char *cause) {
    log_line("cannot listen on %s: %s", address, cause);
    return -1;
}

/* Returns the port, or NULL if the address has the wrong form. */
static const char *split_address(const char *address, char host[NI_MAXHOST]) {
    const char *colon = strrchr(address, ':');
    int64_t port = 0;
    if (!colon || colon == address || !parse_count(colon + 1, 0, UINT16_MAX, &port)) {
        return NULL;
    }
    int brackets = address[0] == '[' && colon[-1] == ']';
    snprintf(host, NI_MAXHOST, "%.*s", (int)(colon - address) - 2 * brackets, address + brackets);
    return colon + 1;
}

static bool is_loopback(const struct addrinfo *place) {
    if (place->ai_family == AF_INET) {
        const struct sockaddr_in *address = (const void *)place->ai_addr;
        return ntohl(address->sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    }
    const struct sockaddr_in6 *address = (const void *)place->ai_addr;
    return IN6_IS_ADDR_LOOPBACK(&address->sin6_addr);
}

/* Where a name has both kinds of address, clients are surest to try IPv4. */
static const struct addrinfo *prefer_ipv4(const struct addrinfo *places) {
    for (const struct addrinfo *place = places; place; place = place->ai_next) {
        if (place->ai_family == AF_INET) {
            return place;
        }
    }
    return places;
}

static int listen_at(const char *address, const struct addrinfo *place, bool anywhere) {
    if (!anywhere && !is_loopback(place)) {
        return refuse(
            address,
            "an address beyond loopback needs --token-file, or --no-auth to let anyone in");
    }
    int listener = socket(place->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener < 0) {
        return refuse(address, strerror(errno));
    }
    if (setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(listener, place->ai_addr, place->ai_addrlen) != 0 ||
        listen(listener, SOMAXCONN) != 0) {
        refuse(address, strerror(errno));
        close(listener);
        return -1;
    }
    return listener;
}

static void describe(int listener, char text[ADDRESS_TEXT_SIZE]) {
    struct sockaddr_storage address = {0};
    socklen_t size = sizeof address;
    char host[INET6_ADDRSTRLEN] = "";
    char port[sizeof "65535"] = "";
    if (getsockname(listener, (struct sockaddr *)&address, &size) == 0) {
        getnameinfo((struct sockaddr *)&address, size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV);
    }
    snprintf(text, ADDRESS_TEXT_SIZE, strchr(host, ':') ? "[%s]:%s" : "%s:%s", host, port);
}

int listener_open(const char *address, bool anywhere, char bound[ADDRESS_TEXT_SIZE]) {
    char host[NI_MAXHOST];
    const char *port = split_address(address, host);
    if (!port) {
        return refuse(address, "--listen takes HOST:PORT, such as 127.0.0.1:8080");
    }
    struct addrinfo hints = {.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    struct addrinfo *places = NULL;
    int code = getaddrinfo(host, port, &hints, &places);
    if (code != 0) {
        return refuse(address, gai_strerror(code));
    }
    int listener = listen_at(address, prefer_ipv4(places), anywhere);
    freeaddrinfo(places);
    if (listener >= 0) {
        describe(listener, bound);
    }
    return listener;
}
