/* The daemon's log, on standard error. */
#ifndef CLEAVE_SERVER_BASE_LOG_H
#define CLEAVE_SERVER_BASE_LOG_H

/* Writes one dated line. Control characters become `?`, so no text can forge another line. */
void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
