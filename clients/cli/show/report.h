/* Jobs for people. All is read from the API's JSON, so local and remote jobs look the same. */
#ifndef CLEAVE_CLI_SHOW_REPORT_H
#define CLEAVE_CLI_SHOW_REPORT_H

#include "clients/cli/arguments.h"
#include "clients/cli/json.h"

typedef enum Format { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV } Format;

Format format_of(const Arguments *arguments);

bool job_has_ended(const json_t *job);
Exit exit_of_job(const json_t *job);

/* Prints a job, and returns the exit status that it stands for. If it has a solution, `detail` is
 * the request for FORMAT_TEXT and the table for FORMAT_CSV. Otherwise it is NULL. */
Exit report_job(Format format, const char *text, const char *detail);

/* Both leave out the warnings that only repeat a question. */
void report_warnings_of(const char *source, const json_t *warnings, const json_t *questions);
void report_warnings(const json_t *job);

void report_questions(const json_t *job);
void report_verdict(FILE *stream, const json_t *job);

/* A line for each job. */
void report_rows(const json_t *jobs, bool with_header);

/* Prints a job or a batch as the daemon sent it, and warns of solutions that it left out. */
void report_json(const char *text);

#endif
