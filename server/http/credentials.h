/* The files of secrets that the flags name, read before anything is served. */
#ifndef CLEAVE_SERVER_HTTP_CREDENTIALS_H
#define CLEAVE_SERVER_HTTP_CREDENTIALS_H

#include "server/http/tokens.h"
#include "server/settings.h"
#include "server/webhooks/sender.h"

/* Each pointer is NULL without its flag. */
typedef struct Credentials {
    Tokens *tokens;
    char *certificate; /* PEM */
    char *key;         /* PEM */
    Webhooks webhooks;
} Credentials;

/* Logs the cause of a failure. Free them in either case. */
bool credentials_load(Credentials *credentials, const Settings *settings);
void credentials_free(Credentials *credentials);

#endif
