/* The release, which the daemon and the command line share. */
#ifndef CLEAVE_SCHEMA_VERSION_H
#define CLEAVE_SCHEMA_VERSION_H

#define CLEAVE_VERSION "0.3.0"

/* The format of the databases that it writes. It opens each from 1 to this. */
enum { DATABASE_FORMAT = 3 };

#endif
