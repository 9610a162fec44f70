#include "tests/server/stores.h"

#include <libpq-fe.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool has_postgres(void) {
    return getenv("CLEAVE_TEST_POSTGRES") != NULL;
}

bool place_execute(const Place *place, const char *sql) {
    PGconn *connection = PQconnectdb(place->location);
    PGresult *result = PQexec(connection, sql);
    bool succeeded = PQresultStatus(result) == PGRES_COMMAND_OK;
    PQclear(result);
    PQfinish(connection);
    return succeeded;
}

void place_create(Place *place, bool postgres) {
    static int count;
    *place = (Place){.location = "/tmp/cleave-test-XXXXXX"};
    const char *url = postgres ? getenv("CLEAVE_TEST_POSTGRES") : NULL;
    if (!url) {
        close(mkstemp(place->location));
        return;
    }
    snprintf(place->schema, sizeof place->schema, "test_%d_%d", getpid(), count++);
    snprintf(place->location, sizeof place->location, "%s%coptions=-csearch_path%%3D%s", url,
             strchr(url, '?') ? '&' : '?', place->schema);
    char sql[128];
    snprintf(sql, sizeof sql, "CREATE SCHEMA %s", place->schema);
    place_execute(place, sql);
}

void place_remove(const Place *place) {
    if (!*place->schema) {
        char reserve[sizeof place->location + sizeof "-reserve"];
        snprintf(reserve, sizeof reserve, "%s-reserve", place->location);
        unlink(reserve);
        unlink(place->location);
        return;
    }
    char sql[128];
    snprintf(sql, sizeof sql, "SET client_min_messages = error; DROP SCHEMA %s CASCADE",
             place->schema);
    place_execute(place, sql);
}

Request *sample_request(void) {
    static const char text[] = "{\"problem\": {\"type\": \"bin_packing\", \"capacity\": 1,"
                               " \"items\": [{\"size\": 1}]}, \"start\": {\"patterns\":"
                               " [{\"items\": [{\"item\": 0}]}]}}";
    return request_read(text, strlen(text), NULL, 0, NULL, &(Fault){0});
}
