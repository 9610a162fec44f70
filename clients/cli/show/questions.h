/* The questions of a reading on standard error, with the flags that answer them. */
#ifndef CLEAVE_CLI_SHOW_QUESTIONS_H
#define CLEAVE_CLI_SHOW_QUESTIONS_H

#include "clients/cli/json.h"

/* `source` names the file, or is empty. The answers are numbered from 1. */
void show_question(const char *source, const json_t *question, bool marks_assumed);
void show_questions(const char *source, const json_t *questions);

/* Shows nothing if there are no parameters. */
void show_answers_given(json_t *parameters);

bool repeats_question(const char *warning, const json_t *questions);

#endif
