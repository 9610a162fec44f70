/* Calls to a daemon, repeated while it is away or busy. */
#ifndef CLEAVE_CLI_DAEMON_H
#define CLEAVE_CLI_DAEMON_H

#include "clients/cli/arguments.h"

typedef struct Daemon Daemon;

Daemon *daemon_open(const Arguments *arguments);
void daemon_close(Daemon *daemon);

/* A call on /v1/jobs[/ID[/PART]]. It must be safe to repeat. */
typedef struct Call {
    const char *method; /* NULL for GET */
    const char *id;
    const char *part;
    const Parameter *query;
    int query_count;
    const char *key; /* for the Idempotency-Key */
    const char *body;
    size_t size;
} Call;

/* The body of a successful reply, from malloc. Anything else ends the program. */
char *daemon_call(Daemon *daemon, Call call);

#endif
