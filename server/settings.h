/* The daemon's flags, and the environment variables that stand in for them. */
#ifndef CLEAVE_SERVER_SETTINGS_H
#define CLEAVE_SERVER_SETTINGS_H

#include <stddef.h>

#include "schema/version.h"

enum { EXIT_USAGE = 2 };

typedef struct Settings {
    const char *listen;
    const char *database;
    int workers;
    size_t max_body;
    size_t job_memory;
} Settings;

/* Exits after --help and --version, and with EXIT_USAGE after a mistake. */
Settings settings_read(int count, char **arguments);

#endif
