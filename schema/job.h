/* A job as clients see it, whether the daemon or the command line has solved it. */
#ifndef CLEAVE_SCHEMA_JOB_H
#define CLEAVE_SCHEMA_JOB_H

#include <stdio.h>

#include "schema/schema.h"
#include "schema/wire/writer.h"

enum { WORD_SIZE = 48 }; /* holds the name of a type, method, source, status or stop reason */

enum { CUTS_TEXT_SIZE = MAX_CUT_FAMILIES * (WORD_SIZE + 24) };

#define SET_TEXT(array, text) snprintf(array, sizeof(array), "%s", text)

typedef enum JobState { JOB_QUEUED, JOB_RUNNING, JOB_FINISHED, JOB_CANCELLED, JOB_FAILED } JobState;

/* By state, and then NULL. */
extern const char *const JOB_STATE_NAMES[];

bool job_state_parse(const char *name, JobState *state);

/* The objective and bound are JSON numbers in the user's units, and empty until known. */
typedef struct Score {
    char objective[NUMBER_TEXT_SIZE];
    char bound[NUMBER_TEXT_SIZE];
    double gap; /* NAN until both are known */
} Score;

/* How far a job has come. Words are as on the wire, and empty for null. */
typedef struct JobProgress {
    JobState state;
    char status[WORD_SIZE];
    char stop_reason[WORD_SIZE];
    char error[FAULT_TEXT_SIZE];
    Score score;
    char method[WORD_SIZE];
    double seconds;
    int64_t nodes;
    int64_t threads;
    int64_t lp_iterations;
    int64_t glpk_iterations;
    int64_t columns;
    char cuts[CUTS_TEXT_SIZE]; /* a JSON object of counts by family */
} JobProgress;

/* The values are the solver's, and may be NAN. Sets the status too, to what needs no proof. */
void job_progress_set_score(JobProgress *progress, const Request *request, double objective,
                            double bound);

/* Both ways between the solver's statistics and a job's. */
void job_progress_set_work(JobProgress *progress, const ProblemType *type, const Statistics *work);
Statistics job_progress_work(const JobProgress *progress, const ProblemType *type);

/* The members of a job that owe nothing to a queue. */
typedef struct JobView {
    const char *name; /* or NULL */
    const char *type;
    const char *sense;
    int64_t priority;
    const JobProgress *progress;
    /* JSON. */
    const char *solution; /* NULL to leave it out */
    const char *warnings;
    const char *shortage;  /* or NULL */
    const char *labels;    /* or NULL */
    const char *questions; /* or NULL */
} JobView;

void put_job_members(Writer *writer, const JobView *job);
void put_score(Writer *writer, const Score *score);
void put_seconds(Writer *writer, double seconds);

/* A message may quote any bytes that a client sent, and may be cut in mid-character. */
void put_detail(Writer *writer, const char *message);

#endif
