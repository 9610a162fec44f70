/* Jobs and their events as JSON. Solutions are stored as JSON, and are only copied in. */
#ifndef CLEAVE_SERVER_HTTP_RENDER_H
#define CLEAVE_SERVER_HTTP_RENDER_H

#include "server/base/output.h"
#include "server/jobs/job.h"

void render_job(Output *output, const Job *job, bool with_solution);
void render_event(Output *output, const Event *event);

#endif
