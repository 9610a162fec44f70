/* The events in a job's life, each of which is logged and counted once it is committed. */
#ifndef CLEAVE_SERVER_METRICS_JOURNAL_H
#define CLEAVE_SERVER_METRICS_JOURNAL_H

#include "server/jobs/ledger.h"

/* An order that was carried out. */
void journal_order(const Order *order);

/* A new version of a job that a worker has. `before` is NULL for the attempt's first. */
void journal_change(const Job *before, const Job *job);

void journal_end(const Job *job);

/* Notes how many jobs wait and run. On the ledger's thread. */
void journal_load(const Ledger *ledger);

/* A solve has asked for further threads. This one is called by its worker, at once. */
void journal_threads(const char *id, int granted, int wanted);

#endif
