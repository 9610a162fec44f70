/* The daemon's log, on standard error. */
#ifndef CLEAVE_SERVER_BASE_LOG_H
#define CLEAVE_SERVER_BASE_LOG_H

/* Writes one dated line. A backslash or a byte outside printable ASCII becomes \xNN, so no text can
 * forge another line. */
void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
