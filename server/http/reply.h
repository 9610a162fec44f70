/* Replies. Each reply_ function ends its step, and may be called on any thread. */
#ifndef CLEAVE_SERVER_HTTP_REPLY_H
#define CLEAVE_SERVER_HTTP_REPLY_H

#include "server/http/exchange.h"

/* A list of headers ends with one that has no name. NULL is the empty list. */
typedef struct Header {
    const char *name;
    const char *value;
} Header;

/* Takes over the response. `content_type` may be NULL. */
void reply_with(Exchange *exchange, unsigned status, struct MHD_Response *response,
                const char *content_type, const Header *headers);

void reply_empty(Exchange *exchange, unsigned status, const Header *headers);

typedef struct Content {
    char *text; /* from malloc, or NULL if memory ran out */
    size_t size;
    const char *type;
} Content;

/* Both take over the text. Past --reply-memory they refuse, or after a command send no body. */
void reply_text(Exchange *exchange, unsigned status, Content content, const Header *headers);
void reply_json(Exchange *exchange, unsigned status, char *json, const Header *headers);

/* 304, where the 200 would have `size` bytes. */
void reply_not_modified(Exchange *exchange, size_t size, const Header *headers);

/* Errors, as RFC 9457 has them. */
void reply_fault(Exchange *exchange, const Fault *fault, const Header *headers);
void reply_error(Exchange *exchange, int status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A fault with the questions of its reading, which it takes over. They may be NULL. */
void reply_questions(Exchange *exchange, const Fault *fault, char *questions);

/* The error for an outcome other than OUTCOME_DONE and OUTCOME_REPEATED. */
void reply_refusal(Exchange *exchange, Outcome outcome);
void reply_unready(Exchange *exchange, Outcome outcome); /* the same, but always with 503 */
void reply_store_failure(Exchange *exchange, StoreStatus status);

#endif
