/* The charset of a Content-Type. */
#ifndef CLEAVE_SERVER_HTTP_ROUTES_CHARSET_H
#define CLEAVE_SERVER_HTTP_ROUTES_CHARSET_H

#include "server/http/exchange.h"

/* Lets it stand in for the parameter `encoding`, once the body is unpacked. Returns false if it has
 * replied with an error. */
bool heed_charset(Exchange *exchange);

#endif
