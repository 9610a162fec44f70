/* Who is let in, judged by a request's headers alone. */
#ifndef CLEAVE_SERVER_HTTP_ACCESS_H
#define CLEAVE_SERVER_HTTP_ACCESS_H

#include "server/http/exchange.h"

/* Checks the host, the origin and the token, and notes a refusal if one fails. */
bool access_check(Exchange *exchange);

/* Whether the path needs no token. */
bool access_is_open(const char *path);

/* Whether a browser is asking what a page of a listed origin may send. */
bool access_is_preflight(const Exchange *exchange);
void access_answer_preflight(Exchange *exchange);

#endif
