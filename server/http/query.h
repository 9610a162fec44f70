/* Query parameters. A function that returns false has replied with the error. */
#ifndef CLEAVE_SERVER_HTTP_QUERY_H
#define CLEAVE_SERVER_HTTP_QUERY_H

#include "server/http/exchange.h"

/* Decodes them into `parameters`. Those in `names`, which ends with NULL, may come once each, and
 * `label` more often. Others are refused unless `allow_others`. */
bool query_read(Exchange *exchange, const char *const *names, bool allow_others);

/* NULL if it is absent or empty. */
const char *query_text(const Exchange *exchange, const char *name);

/* These leave the value alone if the parameter is absent. */
bool query_count(Exchange *exchange, const char *name, int64_t least, int64_t most, int64_t *count);
bool query_flag(Exchange *exchange, const char *name, bool *flag);

/* Sets `deadline` from `wait`. */
bool query_wait(Exchange *exchange);

/* Adds a parameter unless the query has one of that name. There is room for one such call. */
bool query_supply(Exchange *exchange, Parameter parameter);

/* Leaves in `parameters` only those that are not in `names`. */
void query_drop(Exchange *exchange, const char *const *names);

#endif
