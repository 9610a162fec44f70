/* The wire, as the daemon and the command line see it: requests in, JSON out. Neither of them
 * names a type of problem. Every function may be called from any thread.
 *
 * JSON leaves this layer as compact UTF-8 text from malloc, and NULL means that memory ran out. */
#ifndef CLEAVE_SCHEMA_SCHEMA_H
#define CLEAVE_SCHEMA_SCHEMA_H

#include <stdint.h>

#include "solver/engine/solve.h"

enum { FAULT_TEXT_SIZE = 512, NUMBER_TEXT_SIZE = 40 };

/* Lengths are in characters. */
enum {
    MAX_NAME_LENGTH = 1000,
    MAX_LABELS = 32,
    MAX_LABEL_KEY_LENGTH = 128,
    MAX_LABEL_VALUE_LENGTH = 1000,
    MAX_BATCH_JOBS = 1000,
};

enum {
    FAULT_UNREADABLE = 400,
    FAULT_TOO_LARGE = 413,
    FAULT_INVALID = 422,
    FAULT_UNAVAILABLE = 503, /* memory ran out or the daemon stops: the input is not to blame */
};

/* Why input was refused. The texts are valid UTF-8. */
typedef struct Fault {
    int status;
    char detail[FAULT_TEXT_SIZE];
    bool has_pointer;
    char pointer[FAULT_TEXT_SIZE]; /* a JSON Pointer; empty for the whole document */
    int line;                      /* from 1; 0 if no line is to blame */
    bool lacks_type;               /* whether the body is a file, and nothing says of which type */
} Fault;

/* A query parameter, decoded. It may hold any bytes but NUL. */
typedef struct Parameter {
    const char *name;
    const char *value;
} Parameter;

typedef struct Request {
    const char *name; /* NULL if none was given */
    int64_t priority;
    const char *labels;       /* a JSON object in the order of its keys, or NULL for none */
    const char *callback_url; /* or NULL; only the daemon can judge it */
    Problem problem;
    Options options;       /* with the start, which has passed the checker */
    bool names_time_limit; /* if not, the default stands in */
    const char *warnings;  /* a JSON array of strings */
    const char *questions; /* a JSON array of those whose first answers were assumed, or NULL */
    struct RequestStorage *storage;
} Request;

/* Call once, before any other thread exists. */
void schema_init(void);

/* From now on, long readings end with FAULT_UNAVAILABLE. */
void schema_interrupt(void);

/* Whether reading the body takes about a millisecond at most. */
bool body_is_quick(const char *body, size_t size);

/* The `encoding` for a body that is labelled with this charset, or NULL if the label is to be
 * passed over. It may be `charset` itself. */
const char *body_encoding(const char *body, size_t size, const char *charset);

/* Reads a JSON request or a file, told apart by content. `parameters` leave out those that the
 * caller handles itself, whose names `own_names` lists (ending with NULL) for spelling hints. */
Request *request_read(const char *body, size_t size, const Parameter *parameters, int count,
                      const char *const *own_names, Fault *fault);

/* The same. A refusal sets `*questions` to a JSON array from malloc, or to NULL if it has none. */
Request *request_read_or_ask(const char *body, size_t size, const Parameter *parameters, int count,
                             const char *const *own_names, Fault *fault, char **questions);

/* Reads {"jobs": [request, ...]}, and shows each request to `take` for the time of the call. That
 * may refuse it with a fault, which like any other then points into /jobs/K. Returns whether all
 * were taken. `parameters` apply to every request. `*questions` are those of the refused one, as
 * above. */
typedef bool RequestTaker(void *context, Request *request, Fault *fault);
bool batch_read(const char *body, size_t size, const Parameter *parameters, int count,
                RequestTaker *take, void *context, Fault *fault, char **questions);

/* Reads what request_write wrote. That may be longer than what was accepted, so the parser's budget
 * does not apply. */
Request *request_restore(const char *text, size_t size, Fault *fault);
void request_free(Request *request);

/* The request as understood, defaults filled in. Equal requests give equal text, and reading that
 * text gives the same request again. */
char *request_write(const Request *request);

/* A list may bring labels that change no plan, and that an earlier version did not read. Its store
 * holds the same submission in one of these forms. */
typedef enum OlderForm {
    FORM_WITHOUT_ITEM_IDS,
    FORM_WITHOUT_INFERRED, /* a unit, the one material and ids that nobody asked for: format 1 */
    OLDER_FORM_COUNT,
} OlderForm;

bool request_has_older_form(const Request *request, OlderForm form);
char *request_write_older(const Request *request, OlderForm form);

/* As request_write, with the member "questions" if there are any, and last "warnings" if there are
 * any or if columns of a file were read. Reading ignores both. */
char *request_preview(const Request *request);

/* The table of a list as it was read, even if it is refused. NULL comes with a fault. */
char *list_table_write(const char *body, size_t size, const Parameter *parameters, int count,
                       Fault *fault);

char *solution_write(const Request *request, Solution solution);

/* The solution as a table for a spreadsheet, in UTF-8 from malloc. */
char *solution_write_csv(const Request *request, Solution solution);

/* What a problem lacks that a solve with these options has proved infeasible: [{"material",
 * "detail"}]. It takes a further solve of up to two seconds, within what is left of the time limit.
 * NULL, too, for any other result and where the type has nothing to say. */
char *shortage_write(const Request *request, const Options *options, const Result *result,
                     const Observer *observer);

/* Reads what solution_write wrote, and checks it. The solution lives as long as the request. */
bool solution_read(Request *request, const char *text, size_t size, Solution *solution,
                   Fault *fault);

/* An objective or a bound of the solver as a JSON number in the user's units, or `null` for NAN.
 * objective_read turns that text back into exactly the same value. */
void objective_write(const Request *request, double value, char text[NUMBER_TEXT_SIZE]);
double objective_read(const Request *request, const char *text);

/* The answer to {"problem", "solution"}: {"feasible", "objective", "violations"}. */
char *check_answer(const char *body, size_t size, Fault *fault);

/* {"problems": [{"type", "sense", "methods", "cuts", "schema", "example"}]}. */
char *catalogue_write(void);

/* Whether `name` is a type of problem. If not, the fault names the nearest one. */
bool catalogue_has_type(const char *name, Fault *fault);

/* A 422 that says "unknown `kind` `name`" and suggests the nearest of `known` (ends with NULL). */
void fault_unknown_name(Fault *fault, const char *kind, const char *name, const char *const *known);

#endif
