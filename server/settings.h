/* The daemon's flags, and the environment variables that stand in for them. */
#ifndef CLEAVE_SERVER_SETTINGS_H
#define CLEAVE_SERVER_SETTINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "schema/version.h"
#include "server/base/origin.h"

enum { EXIT_USAGE = 2 };

typedef struct Settings {
    const char *listen;
    const char *database;
    double lease_seconds;
    const char *copy_from; /* NULL to serve */
    int workers;
    bool preempt;

    const char *token_file; /* NULL for none */
    bool no_auth;
    Origins cors_origins;
    const char *tls_cert; /* both or neither are NULL */
    const char *tls_key;

    size_t max_body;
    size_t body_memory;
    size_t reply_memory;
    int64_t max_connections;
    double read_timeout_seconds;
    size_t job_memory;
    int64_t max_queue;
    double max_time_limit_seconds; /* INFINITY for none */
    int64_t max_attempts;
    double retention_seconds;        /* INFINITY to keep every job */
    const char *webhook_secret_file; /* NULL for none */
    const char *webhook_ca_file;     /* NULL for the system's authorities */
    Origins webhook_origins;         /* as origin_of_url gives them */
} Settings;

/* Exits after --help and --version, and with EXIT_USAGE after a mistake. */
Settings settings_read(int count, char **arguments);

#endif
