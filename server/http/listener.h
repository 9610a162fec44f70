/* The listening socket. */
#ifndef CLEAVE_SERVER_HTTP_LISTENER_H
#define CLEAVE_SERVER_HTTP_LISTENER_H

#include <stdbool.h>

enum { ADDRESS_TEXT_SIZE = 80 };

/* Listens on HOST:PORT or [HOST]:PORT, which must be on loopback unless `anywhere`. Port 0 takes
 * any free one, and `bound` says which. Returns the socket, or logs the cause and returns -1. */
int listener_open(const char *address, bool anywhere, char bound[ADDRESS_TEXT_SIZE]);

#endif
