/* Giving the jobs in PostgreSQL their terms (model/search.h). */
#ifndef CLEAVE_SERVER_STORE_POSTGRES_TERMS_H
#define CLEAVE_SERVER_STORE_POSTGRES_TERMS_H

#include "server/store/store.h"

/* Adds the terms to insert a job with, which may be the term 0 for now. */
void postgres_add_terms(Store *store, const Job *job, Buffer *terms);

/* StoreType's `catch_up`, for the jobs to which this daemon has given the term 0. */
double postgres_index_deferred(Store *store);

/* At the start, for those that daemons of format 1 stored or that a crash left. If it fails, they
 * are still found. */
void postgres_index_missing(Store *store);

#endif
