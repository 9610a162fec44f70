/* Steps that the routes with a body share. Those that return false have replied with the error. */
#ifndef CLEAVE_SERVER_HTTP_ROUTES_SUBMISSION_H
#define CLEAVE_SERVER_HTTP_ROUTES_SUBMISSION_H

#include "server/http/exchange.h"

const char *body_of(const Exchange *exchange);

/* Runs the step on a thread that may take its time, unless the body is quick to read. */
void parse_body(Exchange *exchange, Step *step);

bool unpack_body(Exchange *exchange);
bool check_idempotency_key(Exchange *exchange);

/* Fills in a 422 that points to a field, and returns false. It does not reply. */
bool refuse_field(Fault *fault, const char *pointer, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Holds a request to the daemon's flags. It does not reply, but fills in the fault. */
bool admit_request(const Settings *settings, Request *request, Fault *fault);

/* After a command to submit: whether it was carried out, now or under the same key before. */
bool check_submitted(Exchange *exchange);

#endif
