/* A request within a reading that is under way. */
#ifndef CLEAVE_SCHEMA_REQUEST_H
#define CLEAVE_SCHEMA_REQUEST_H

#include "schema/document.h"

/* Applies the query to the document, and validates it. The request is in the reader's arena. */
Request *request_of(Reader *reader, const Document *document, const Query *query);

/* After a refusal, which may be only the outcome of a wrong answer: puts an open question in its
 * place. Returns all questions as a JSON array from malloc, or NULL. */
char *request_ask_instead(Reader *reader, const Query *query);

#endif
