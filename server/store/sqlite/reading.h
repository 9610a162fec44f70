/* The calls of the SQLite store that any connection may make. See StoreType. */
#ifndef CLEAVE_SERVER_STORE_SQLITE_READING_H
#define CLEAVE_SERVER_STORE_SQLITE_READING_H

#include "server/store/listing.h"

StoreStatus sqlite_load(Store *store, const char *id, Job **job);
StoreStatus sqlite_read_request(Store *store, const char *id, Blob **text);
StoreStatus sqlite_read_history(Store *store, HistoryQuery query, History *history);
StoreStatus sqlite_list(Store *store, Listing *listing);
StoreStatus sqlite_read_batch(Store *store, BatchQuery query);
StoreStatus sqlite_list_unended(Store *store, const char *batch, Buffer *ids);

#endif
