/* The calls of the PostgreSQL store that read many rows. See StoreType. */
#ifndef CLEAVE_SERVER_STORE_POSTGRES_READING_H
#define CLEAVE_SERVER_STORE_POSTGRES_READING_H

#include "server/store/listing.h"

StoreStatus postgres_read_history(Store *store, HistoryQuery query, History *history);
StoreStatus postgres_list(Store *store, Listing *listing);
StoreStatus postgres_read_batch(Store *store, BatchQuery query);
StoreStatus postgres_list_unended(Store *store, const char *batch, Buffer *ids);

#endif
