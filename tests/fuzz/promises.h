/* What must hold for any input. A broken promise is printed, and aborts the program. */
#ifndef CLEAVE_TESTS_FUZZ_PROMISES_H
#define CLEAVE_TESTS_FUZZ_PROMISES_H

#include "schema/schema.h"

/* A refusal blames the input, and says why in valid UTF-8. */
void require_clear_refusal(const Fault *fault);

void require_json(const char *text);

/* The request is written and read back unchanged. A small one is also solved for a moment. */
void require_sound_request(Request *request);

#endif
