/* Steps that the routes of a job share. The job is the one that the exchange's `id` names. */
#ifndef CLEAVE_SERVER_HTTP_ROUTES_LOOKUP_H
#define CLEAVE_SERVER_HTTP_ROUTES_LOOKUP_H

#include "server/http/exchange.h"

/* A cancelled job ends at once, unless the commit keeps failing. */
#define CANCEL_SECONDS 10.0

/* Starts to watch the job. Returns false if it has replied with an error. */
bool lookup_watch(Exchange *exchange);

/* Sets `job` from the cache, and to NULL if it was deleted. False if the cache does not know it. */
bool lookup_refresh(Exchange *exchange);

/* Sets `job`, from memory if that is current, and runs the step on an HTTP thread once the job has
 * ended or `deadline` has passed. Replies with an error if there is no such job. */
void lookup_job(Exchange *exchange, Step *step);

/* The same for a watched job that this exchange has just stored, which needs no reading. */
void lookup_new_job(Exchange *exchange, Step *step);

/* Runs the step on a reader thread, or replies with an error. */
void lookup_in_store(Exchange *exchange, Step *step);

/* Places a command for the job, under the condition of any If-Match, and then runs the step. */
void command_job(Exchange *exchange, CommandKind kind, Step *step);

/* Replies with `job` and its ETag. After a command it adds the Location, and leaves out a solution
 * that --reply-memory has no room for. */
void reply_job(Exchange *exchange, unsigned status);

/* Replies with `job`, or with 304 if the client has that version. */
void reply_job_if_changed(Exchange *exchange);

#endif
