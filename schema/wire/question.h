/* Doubts about a reading that would change the plan, each with the parameters that settle it.
 *
 * A reading goes on with the likeliest answer even where it may not assume it, so that all doubts
 * come at once. No two questions of a reading may offer the same parameter. */
#ifndef CLEAVE_SCHEMA_WIRE_QUESTION_H
#define CLEAVE_SCHEMA_WIRE_QUESTION_H

#include "schema/wire/reader.h"

typedef struct Answer {
    const char *label;
    const char *parameters; /* as in `skip_lines=7&keep_lines=9`; nothing in them needs an escape */
} Answer;

/* In place of the status of a refusal: the job goes ahead with the first answer. */
enum { ASSUMED = 0 };

typedef struct Question {
    int status;
    int line; /* or 0 */
    const char *sheet;
    const char *detail;
    VECTOR(Answer)
    answers;              /* the likeliest first; without any, it is only a warning or a refusal */
    bool has_own_warning; /* if not, one is made of it */
} Question;

Question *question_ask(Reader *reader, int status, int line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Adds an answer. The format gives its parameters. */
void question_offer(Reader *reader, Question *question, const char *label, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Whether an answer to a question so far begins with the parameter. */
bool questions_offer(const Reader *reader, const char *parameter);

/* Makes the first question that is not ASSUMED the reader's fault, or with `is_strict` any. Returns
 * whether there is one. */
bool questions_blame(Reader *reader, bool is_strict);

/* Refuses the input where questions_blame finds a fault, and otherwise warns of each assumption. */
void questions_settle(Reader *reader, bool is_strict);

/* A JSON array that lives in the arena, or NULL if there is no question. */
const char *questions_write(Reader *reader, bool went_ahead);

#endif
