/* The thread that posts webhooks. All go side by side, so none waits for another. */
#ifndef CLEAVE_SERVER_WEBHOOKS_SENDER_H
#define CLEAVE_SERVER_WEBHOOKS_SENDER_H

#include "server/base/origin.h"
#include "server/model/job.h"
#include "server/webhooks/signature.h"
#include <stdatomic.h>

/* To one origin. Each takes a connection. */
enum { MAX_DELIVERIES_UNDER_WAY = 64 };

/* What the operator allows. */
typedef struct Webhooks {
    const Origins *origins;
    SigningKeys keys;
    const char *ca_file; /* NULL to trust the system's authorities */
} Webhooks;

/* One attempt to tell of a job's end. It is the sender's from sender_post until `is_done`. */
typedef struct Delivery {
    Job *job;
    atomic_bool is_done;
    char failure[80];   /* empty if the receiver took it; never a part of the URL */
    bool is_final;      /* a failure that no retry can mend */
    double retry_after; /* the seconds that the receiver asks to be left alone, or 0 */

    /* The sender's own. */
    void *transfer;
    void *headers;
    char *body;
    struct Delivery *next;
} Delivery;

typedef struct Sender Sender;

/* `done` is called on the sender's thread after each delivery. NULL on failure. */
Sender *sender_start(const Webhooks *webhooks, void (*done)(void *context), void *context);

void sender_post(Sender *sender, Delivery *delivery);

/* Drops the deliveries that are under way. Takes NULL. */
void sender_stop(Sender *sender);

#endif
