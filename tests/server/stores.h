/* Empty stores for tests: a SQLite file, or a schema in the database CLEAVE_TEST_POSTGRES names. */
#ifndef CLEAVE_TESTS_SERVER_STORES_H
#define CLEAVE_TESTS_SERVER_STORES_H

#include "server/store/store.h"

typedef struct Place {
    char location[512];
    char schema[48]; /* empty for SQLite */
} Place;

bool has_postgres(void);
void place_create(Place *place, bool postgres);
void place_remove(const Place *place);

/* On PostgreSQL, through a connection of its own. Returns whether it succeeded. */
bool place_execute(const Place *place, const char *sql);

/* A small job's request, which has a start. */
Request *sample_request(void);

#endif
