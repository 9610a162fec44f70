/* The release, which the daemon and the command line share. */
#ifndef CLEAVE_SCHEMA_VERSION_H
#define CLEAVE_SCHEMA_VERSION_H

#define CLEAVE_VERSION "0.1.0"

#endif
