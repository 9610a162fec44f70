/* Dates are milliseconds since 1970, and 0 is none. */
#ifndef CLEAVE_SERVER_BASE_DATE_H
#define CLEAVE_SERVER_BASE_DATE_H

#include <stdint.h>

enum { DATE_TEXT_SIZE = 32 };

int64_t date_now(void);

/* As in 2026-01-31T08:00:00.000Z. */
void date_write(int64_t date, char text[DATE_TEXT_SIZE]);

#endif
