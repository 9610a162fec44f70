/* The tables in PostgreSQL, and their versions. */
#ifndef CLEAVE_SERVER_STORE_POSTGRES_FORMAT_H
#define CLEAVE_SERVER_STORE_POSTGRES_FORMAT_H

#include "server/store/postgres/link.h"

/* The first keys of the advisory locks, which other programs in the database must not use. */
#define FORMAT_LOCK "1131181669"
#define QUEUE_LOCK "1131181670"
#define KEY_LOCKS "1131181671"
#define IDLE_LOCK "1131181672"

/* Creates or upgrades the tables in one transaction, or logs why it leaves them untouched. */
bool postgres_migrate(Link *link);

#endif
