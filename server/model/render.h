/* Jobs, their events and errors as JSON. Solutions are stored as JSON, and are only copied in. */
#ifndef CLEAVE_SERVER_MODEL_RENDER_H
#define CLEAVE_SERVER_MODEL_RENDER_H

#include "schema/wire/writer.h"
#include "server/model/job.h"

void render_job(Writer *writer, const Job *job, bool with_solution);

/* The body of its webhook. */
void render_job_ended(Writer *writer, const Job *job);

/* The bytes that render_job writes with the solution, which is not copied for this. */
size_t render_job_size(const Job *job);

void render_event(Writer *writer, const Event *event);
void render_fault(Writer *writer, const Fault *fault, const char *questions, const char *title);

#endif
