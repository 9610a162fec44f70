/* Putting the questions of a reading to the person at the terminal. */
#ifndef CLEAVE_CLI_INTERVIEW_H
#define CLEAVE_CLI_INTERVIEW_H

#include "clients/cli/json.h"

/* Adds the parameters of each chosen answer to the object `answers`, and returns whether that has
 * changed it. Nothing is asked without a terminal, or once its input has ended. `is_piped` says
 * that standard input has brought the file. */
bool interview(const char *source, const json_t *questions, json_t *answers, bool is_piped);

#endif
